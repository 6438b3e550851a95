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
ENV PATH=/opt/leeway/bin:$PATH PYTHONUNBUFFERED=1
USER 10001
WORKDIR /data
# Compiled into the user's cache. On another kind of processor the first start compiles again.
RUN python -c "from app.scheduling.solving import warm_up_everything; warm_up_everything()"
VOLUME /data
EXPOSE 8000
HEALTHCHECK --interval=10s --timeout=3s --start-period=120s \
    CMD ["python", "-c", "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/health')"]
ENTRYPOINT ["leeway"]
CMD ["serve", "--host", "0.0.0.0"]
