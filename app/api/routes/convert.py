"""The route that reads a project from a file. It answers at once, and stores nothing."""

import json
from typing import Annotated

from fastapi import APIRouter, Query, Response

from app.api.access import KNOWN_CALLER
from app.api.bodies import RawBody
from app.api.examples import GARAGE_TABLE
from app.api.problem_details import replies
from app.api.service import TheService
from app.formats import detect
from app.formats.imported import Conversion, Hints
from app.limits import Limits

router = APIRouter(
    tags=["Plans"], responses=replies(400, 401, 403, 408, 413, 422), dependencies=[KNOWN_CALLER]
)


@router.post(
    "/convert",
    summary="Read a project from a file",
    response_model=Conversion,
    response_description="The project as JSON, with warnings about what was assumed or left out.",
    openapi_extra={
        "requestBody": {
            "required": True,
            "description": "The file itself: CSV, XLSX, MS Project XML or .mpp, Primavera XER "
            "or P6 XML, a file of GanttProject, ProjectLibre or another planning tool, "
            "JSON or a benchmark format.",
            "content": {
                "text/csv": {"schema": {"type": "string"}, "example": GARAGE_TABLE},
                "application/octet-stream": {"schema": {"type": "string", "format": "binary"}},
            },
        }
    },
)
async def convert(service: TheService, body: RawBody, hints: Annotated[Hints, Query()]) -> Response:
    # A small archive can unpack to a large workbook.
    size = 1000 * len(body) if body.startswith(b"PK") else len(body)
    text = await service.compute(size, _convert, body, service.settings, hints)
    return Response(text, media_type="application/json")


def _convert(body: bytes, limits: Limits, hints: Hints) -> str:
    return json.dumps(detect.convert(body, limits, hints).conversion())
