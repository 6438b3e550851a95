"""The routes for operators: alive, ready, and the metrics."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import get_args

from fastapi import APIRouter, HTTPException, Response
from fastapi.responses import PlainTextResponse
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4, Metric, generate_latest
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, HistogramMetricFamily
from prometheus_client.utils import floatToGoString

from app.api.access import KNOWN_CALLER
from app.api.problem_details import replies
from app.api.service import Service, TheService
from app.schemas.replies import Reply
from app.store import callbacks, heartbeats, solves, tallies
from app.store.database import Database

router = APIRouter(tags=["Operations"])


class Health(Reply):
    """The answer to a health or readiness check that passed."""

    status: str
    """Always `ok`."""


@router.head("/health", include_in_schema=False)
@router.get(
    "/health",
    summary="Check that the process is alive",
    response_description="The process has started, and answers.",
    responses={
        503: replies(503)[503] | {"description": "The process is still compiling the solver."}
    },
)
async def health(service: TheService) -> Health:
    _refuse_while_starting(service)
    return Health(status="ok")


@router.head("/ready", include_in_schema=False)
@router.get(
    "/ready",
    summary="Check that the service can solve now",
    response_description="The database answers, and a worker is alive.",
    responses={
        503: replies(503)[503] | {"description": "The service can't solve now. `detail` says why."}
    },
)
async def ready(service: TheService) -> Health:
    if service.stopping:
        raise HTTPException(503, "This process is shutting down.")
    _refuse_while_starting(service)
    if not await service.read(heartbeats.alive, service.database):
        raise HTTPException(503, "No worker is alive. Solves are accepted, and wait for one.")
    return Health(status="ok")


@router.get(
    "/metrics",
    summary="Prometheus metrics",
    response_class=PlainTextResponse,
    response_description="The figures of the whole service, the same from every API process.",
    responses=replies(401, 403, 503),
    dependencies=[KNOWN_CALLER],
)
async def metrics(service: TheService) -> Response:
    text = await service.read(generate_latest, _Collector(service.database))
    return Response(text, media_type=CONTENT_TYPE_PLAIN_0_0_4)


def _refuse_while_starting(service: Service) -> None:
    if service.starting:
        raise HTTPException(
            503, "This process is starting. It compiles the solver, which can take a few minutes."
        )


@dataclass
class _Collector:
    """Reads the figures from the database, so that workers need no port of their own."""

    database: Database

    def collect(self) -> Iterator[Metric]:
        counts, workers = solves.count_unfinished(self.database), heartbeats.alive(self.database)
        yield GaugeMetricFamily("leeway_queue_depth", "Solves that wait.", counts["queued"])
        yield GaugeMetricFamily("leeway_solves_running", "Solves that run.", counts["running"])
        yield GaugeMetricFamily("leeway_workers", "Workers that are alive.", len(workers))
        pending = callbacks.count_pending(self.database)
        yield GaugeMetricFamily("leeway_callbacks_pending", "Callbacks still tried.", pending)

        rows = tallies.read(self.database)
        outcomes = CounterMetricFamily("leeway_solves", "Solves that ended.", labels=["status"])
        for status in get_args(solves.Status):
            if status not in solves.UNFINISHED:
                ended = (row for row in rows if (row.measure, row.status) == ("wait", status))
                outcomes.add_metric([status], sum(row["count"] for row in ended))
        yield outcomes

        for measure, meaning in (("wait", "Time in the queue."), ("solve", "Time on a worker.")):
            own = [row for row in rows if row.measure == measure]
            buckets = [
                (floatToGoString(edge), sum(row["count"] for row in own if row.at_most <= edge))
                for edge in tallies.BUCKETS
            ]
            total = sum(row.seconds for row in own)
            yield HistogramMetricFamily(f"leeway_{measure}_seconds", meaning, buckets, total)
