"""The OpenAPI document, from which callers generate their clients."""

import json
from collections.abc import Iterator
from typing import Any

from fastapi import FastAPI
from pydantic.json_schema import models_json_schema

from app.api import problem_details
from app.api.bodies import reference
from app.schemas.calibration import CalibrationRequest
from app.schemas.event import SolveEnded
from app.schemas.experience import Experience
from app.schemas.request import EvaluateRequest, SolveRequest
from app.schemas.revision import Revision

Json = dict[str, Any]

_BYTES = "application/octet-stream"
_JSON = "application/json"

_TRUE_TYPES: dict[tuple[str, str], Json] = {
    ("Scenario", "changes"): reference(Revision),
    ("Conversion", "project"): reference(SolveRequest),
    ("Calibration", "experience"): {
        "allOf": [reference(Experience)],
        "required": list(Experience.model_fields),
    },
}
"""By model and field, the types that are narrower than the models can declare."""

_SIGNING_HEADERS = {
    "webhook-id": "The event's id. It is the same each time that the event is sent.",
    "webhook-timestamp": "When this attempt was made, in seconds since 1970.",
    "webhook-signature": "The signatures, as the Standard Webhooks specification describes them.",
}


def complete(app: FastAPI) -> None:
    """Add what FastAPI can't find out from the routes, and fit the document to the generators."""
    document = app.openapi()
    document["webhooks"] = {"solve.ended": {"post": _callback()}}
    schemas = document["components"]["schemas"]
    schemas |= _schemas_unseen_by_fastapi()
    for (model, name), kind in _TRUE_TYPES.items():
        fields = schemas[model]["properties"]
        fields[name] = kind | {"description": fields[name]["description"]}
    for schema in schemas.values():
        for field in schema.get("properties", {}).values():
            _describe_default(field)
    for operation in _operations(document):
        for reply in operation["responses"].values():
            if "content" in reply:
                reply["content"] = _typed(reply["content"])


def _schemas_unseen_by_fastapi() -> Json:
    _, found = models_json_schema(
        [
            (SolveRequest, "validation"),
            (EvaluateRequest, "validation"),
            (CalibrationRequest, "validation"),
            (Revision, "validation"),
            (problem_details.Problem, "serialization"),
            (SolveEnded, "serialization"),
        ],
        ref_template="#/components/schemas/{model}",
    )
    schemas: Json = found["$defs"]
    return schemas


def _operations(document: Json) -> Iterator[Json]:
    for path in document["paths"].values():
        yield from path.values()


def _describe_default(field: Json) -> None:
    """Move a field's default into its description, and into `x-default` for programs.

    openapi-typescript takes a field with a `default` to be always there, and so it would make
    callers write every such field.
    """
    if (default := field.pop("default", None)) is not None:
        field["x-default"] = default
        field["description"] += f" The default is `{json.dumps(default)}`."


def _typed(content: Json) -> Json:
    """A reply's media types, each with a schema, and with JSON and then bytes first.

    openapi-python-client reads every reply as the first of the types that it knows.
    """
    typed = {}
    for media_type in sorted(content, key=lambda each: (each != _JSON, each != _BYTES)):
        file = {"type": "string"} | ({} if _is_text(media_type) else {"format": "binary"})
        typed[media_type] = {"schema": file} | content[media_type]
    return typed


def _is_text(media_type: str) -> bool:
    return media_type.startswith("text/")


def _callback() -> Json:
    header = {"in": "header", "required": True, "schema": {"type": "string"}}
    return {
        "operationId": "solve_ended",
        "summary": "A solve has ended",
        "description": "Leeway posts this event to the `callback_url` of a solve or a revision.",
        "parameters": [
            header | {"name": name, "description": meaning}
            for name, meaning in _SIGNING_HEADERS.items()
        ],
        "requestBody": {"required": True, "content": {_JSON: {"schema": reference(SolveEnded)}}},
        "responses": {
            "2XX": {"description": "The event was received."},
            "410": {"description": "The event is not wanted, and Leeway does not send it again."},
            "default": {"description": "Leeway sends the event again later."},
        },
    }
