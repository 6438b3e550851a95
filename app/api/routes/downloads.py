"""The routes that give a solve's result as a document."""

import json
from collections.abc import Callable
from typing import Annotated, TypeVar

from fastapi import APIRouter, HTTPException, Query, Response
from fastapi.responses import HTMLResponse

from app.api.access import Caller
from app.api.problem_details import replies
from app.api.routes.solves import SolveId
from app.api.service import Service, TheService
from app.formats.export import WRITERS, ExportFormat
from app.report.page import CONTENT_SECURITY_POLICY, render
from app.schemas.request import SolveRequest
from app.schemas.result import Result
from app.store import solves

Document = TypeVar("Document")

router = APIRouter(
    tags=["Solves"],
    responses=replies(401, 403, 404, 422, 503)
    | {409: replies(409)[409] | {"description": "The solve has no result, or none yet."}},
)


@router.get(
    "/solves/{id}/report",
    summary="Get a solve's report",
    response_class=HTMLResponse,
    response_description="One self-contained page, to read, print or forward.",
)
async def get_report(service: TheService, caller: Caller, solve_id: SolveId) -> HTMLResponse:
    policy = f"{CONTENT_SECURITY_POLICY}; frame-ancestors 'none'"
    page = await _document(service, caller, solve_id, render)
    return HTMLResponse(page, headers={"Content-Security-Policy": policy})


@router.get(
    "/solves/{id}/export",
    summary="Get a solve's schedule as a file",
    response_class=Response,
    responses={
        200: {
            "description": "The schedule with its project. `/convert` reads it back.",
            "content": {writer.media_type: {} for writer in WRITERS.values()},
        }
    },
)
async def export_solve(
    service: TheService,
    caller: Caller,
    solve_id: SolveId,
    kind: Annotated[ExportFormat, Query(alias="format", description="The kind of file.")],
) -> Response:
    writer = WRITERS[kind]
    content = await _document(service, caller, solve_id, writer.write)
    disposition = f'attachment; filename="schedule-{solve_id}{writer.suffix}"'
    return Response(content, 200, {"Content-Disposition": disposition}, writer.media_type)


async def _document(
    service: Service, caller: str, solve_id: str, write: Callable[[SolveRequest, Result], Document]
) -> Document:
    record = await service.read(solves.get, service.database, caller, solve_id)
    if (result := record.result) is None:
        raise HTTPException(409, f"The solve is {record.status}, and has no result.")
    request = await service.read(solves.get_project, service.database, caller, solve_id)
    return await service.compute(
        len(request) + len(result),
        lambda: write(
            SolveRequest.model_validate(json.loads(request)), Result.model_validate_json(result)
        ),
    )
