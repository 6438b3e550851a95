FROM python:3.11-slim AS build
RUN python -m venv /opt/leeway
WORKDIR /source
COPY pyproject.toml constraints.txt README.md ./
COPY alembic alembic
COPY solver solver
COPY app app
RUN /opt/leeway/bin/pip install --no-cache-dir --constraint constraints.txt '.[exact,mpp]' \
    && /opt/leeway/bin/pip uninstall --yes pip setuptools

FROM python:3.11-slim
RUN apt-get update \
    && apt-get install --yes --no-install-recommends default-jre-headless \
    && rm -r /var/lib/apt/lists
RUN useradd --uid 10001 --create-home leeway && install --directory --owner leeway /data
COPY --from=build /opt/leeway /opt/leeway
ENV PATH=/opt/leeway/bin:$PATH PYTHONUNBUFFERED=1 \
    LEEWAY_PRECOMPILED_DIR=/opt/leeway/precompiled \
    NUMBA_CACHE_DIR=/data/cache \
    LEEWAY_HEALTH_FILE=/dev/shm/leeway-health
# This code serves the kind of processor that builds the image. Any other compiles once, into /data.
RUN NUMBA_CACHE_DIR=$LEEWAY_PRECOMPILED_DIR \
    python -c "from app.scheduling.solving import warm_up_everything; warm_up_everything()"
USER 10001
WORKDIR /data
VOLUME /data
EXPOSE 8000
# The start period has room for compiling on a slow machine. It ends at the first check that passes.
HEALTHCHECK --interval=10s --timeout=3s --start-period=15m \
    CMD find "$LEEWAY_HEALTH_FILE" -newermt '10 seconds ago' | grep -q .
ENTRYPOINT ["leeway"]
CMD ["serve", "--host", "0.0.0.0"]
