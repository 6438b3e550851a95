"""The routes that give a solve's result as a document."""

import json
from collections.abc import Callable
from typing import TypeVar

from fastapi import APIRouter, HTTPException
from fastapi.responses import HTMLResponse

from app.api.access import Caller
from app.api.problems import replies
from app.api.service import Service, TheService
from app.api.solves import SolveId
from app.plan.request import SolveRequest
from app.plan.result import Result
from app.report.page import CONTENT_SECURITY_POLICY, render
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
