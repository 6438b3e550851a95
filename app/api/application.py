"""The FastAPI application, and its OpenAPI document."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from importlib.metadata import version
from typing import Any

from fastapi import FastAPI
from fastapi.responses import RedirectResponse
from fastapi_offline import FastAPIOffline
from pydantic.json_schema import models_json_schema

from app.api import problem_details
from app.api.request_logging import RequestLogging
from app.api.routes import convert, downloads, evaluate, monitoring, solves
from app.api.service import Service
from app.schemas.request import EvaluateRequest, SolveRequest

_DESCRIPTION = """
Post activities, precedences, resources and milestones, and get a schedule back. Leeway meets the
deadlines if it can, and then raises **F**, the weighted sum of the time reserves before them.

To try it, open **POST /solve** and press **Execute**.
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
    app.include_router(downloads.router)
    app.include_router(convert.router)
    app.include_router(evaluate.router)
    app.include_router(monitoring.router)
    app.add_api_route("/", lambda: RedirectResponse("/docs"), include_in_schema=False)
    app.add_middleware(RequestLogging)
    problem_details.install(app)
    app.openapi()["components"]["schemas"] |= _schemas_unseen_by_fastapi()
    return app


def _schemas_unseen_by_fastapi() -> dict[str, Any]:
    _, found = models_json_schema(
        [
            (SolveRequest, "validation"),
            (EvaluateRequest, "validation"),
            (problem_details.Problem, "serialization"),
        ],
        ref_template="#/components/schemas/{model}",
    )
    schemas: dict[str, Any] = found["$defs"]
    return schemas
