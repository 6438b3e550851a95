"""The OpenAPI document, from which callers generate their clients."""

from typing import Any

from fastapi import FastAPI
from pydantic.json_schema import models_json_schema

from app.api import problem_details
from app.schemas.calibration import CalibrationRequest
from app.schemas.request import EvaluateRequest, SolveRequest
from app.schemas.revision import Revision


def complete(app: FastAPI) -> None:
    """Add to the application's document what FastAPI can't find out from the routes."""
    app.openapi()["components"]["schemas"] |= _schemas_unseen_by_fastapi()


def _schemas_unseen_by_fastapi() -> dict[str, Any]:
    _, found = models_json_schema(
        [
            (SolveRequest, "validation"),
            (EvaluateRequest, "validation"),
            (CalibrationRequest, "validation"),
            (Revision, "validation"),
            (problem_details.Problem, "serialization"),
        ],
        ref_template="#/components/schemas/{model}",
    )
    schemas: dict[str, Any] = found["$defs"]
    changes = schemas["Scenario"]["properties"]["changes"]
    schemas["Scenario"]["properties"]["changes"] = {
        "$ref": "#/components/schemas/Revision",
        "description": changes["description"],
    }
    return schemas
