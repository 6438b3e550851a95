"""The FastAPI application: its routes and its middleware."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from importlib.metadata import version

from fastapi import FastAPI
from fastapi_offline import FastAPIOffline
from starlette.middleware.cors import CORSMiddleware
from starlette.middleware.gzip import GZipMiddleware

from app.api import openapi, problem_details
from app.api.path_prefix import PathPrefix
from app.api.request_logging import RequestLogging
from app.api.routes import (
    agenda,
    calibrate,
    check,
    comparison,
    convert,
    downloads,
    evaluate,
    load,
    monitoring,
    page,
    revisions,
    solves,
)
from app.api.service import Service
from app.api.visits import Visits
from app.settings import Settings

_LEAST_COMPRESSED_BYTES = 16_000

_DESCRIPTION = """
Post activities, precedences, resources and milestones, and get a schedule back. Leeway meets the
deadlines if it can, and then raises **F**, the weighted sum of the time reserves before them. A
reserve is the time from a milestone's completion to its deadline. Time is counted in whole
**periods** from 0. With a `calendar`, a period is a working day, hour or minute.

| To | Give | And read |
| --- | --- | --- |
| Let Leeway choose who and how | `skills`, `modes`, and budgets with `renewable: false` | \
`assigned`, `mode` |
| Know the odds, or raise them | `simulations`, or `objective: on_time` | `risk`, `criticality` |
| Replan with few changes | `baseline`, `move_cost`, `reassign_cost`, `frozen_until` | `moved` |
| Start from a spreadsheet, Primavera or MS Project | The file, to **POST /convert** | `project` |

To try it, open **POST /solve**, pick an example, and press **Execute**. **Schemas**, at the foot of
this page, describes every field.
"""


def create_app(service: Service) -> FastAPI:
    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        watching = asyncio.create_task(service.waiters.watch())
        yield
        watching.cancel()

    app = FastAPIOffline(
        title="Leeway",
        version=version("leeway-scheduler"),
        description=_DESCRIPTION,
        lifespan=lifespan,
        redoc_url=None,
        swagger_ui_parameters={"tryItOutEnabled": True, "validatorUrl": None},
        generate_unique_id_function=lambda route: route.name,
    )
    app.state.service = service
    app.include_router(solves.router)
    app.include_router(revisions.router)
    app.include_router(downloads.router)
    app.include_router(load.router)
    app.include_router(agenda.router)
    app.include_router(comparison.router)
    app.include_router(convert.router)
    app.include_router(check.router)
    app.include_router(evaluate.router)
    app.include_router(calibrate.router)
    app.include_router(monitoring.router)
    app.include_router(page.router)
    _add_middleware(app, service.settings)
    problem_details.install(app)
    openapi.complete(app)
    return app


def _add_middleware(app: FastAPI, settings: Settings) -> None:
    """Add the middleware, from the innermost to the outermost."""
    app.add_middleware(GZipMiddleware, minimum_size=_LEAST_COMPRESSED_BYTES, compresslevel=3)
    app.add_middleware(Visits)
    app.add_middleware(RequestLogging)
    if settings.root_path:
        app.add_middleware(PathPrefix, prefix=settings.root_path)
    if settings.cors_origins:
        app.add_middleware(
            CORSMiddleware,
            allow_origins=settings.cors_origins,
            allow_methods=["GET", "HEAD", "POST", "DELETE"],
            allow_headers=["Authorization", "Content-Type", "Idempotency-Key", "X-Request-ID"],
            expose_headers=["Content-Disposition", "Location", "Retry-After", "X-Request-ID"],
        )
