"""The route that gives a solve's load against its capacities."""

from functools import partial
from typing import Annotated

from fastapi import APIRouter, Query, Response

from app.api.access import Caller
from app.api.documents import ERRORS, document
from app.api.routes.solves import SolveId
from app.api.service import TheService
from app.api.visits import current_visit
from app.results.load_table import load_table
from app.schemas.load import LoadQuery, LoadTable
from app.schemas.request import SolveRequest
from app.schemas.result import Result
from app.views.load import load_in_view
from app.views.view import View

router = APIRouter(tags=["Solves"], responses=ERRORS)


@router.get(
    "/solves/{id}/load",
    summary="Get a solve's load against capacity",
    response_model=LoadTable,
    response_description="An item for each resource or skill in each bucket of time.",
)
async def get_load(
    service: TheService,
    caller: Caller,
    solve_id: SolveId,
    query: Annotated[LoadQuery, Query()],
) -> Response:
    await current_visit().enter(service.table_slots)
    text = await document(service, caller, solve_id, partial(_as_json, query))
    return Response(text, media_type="application/json")


def _as_json(query: LoadQuery, request: SolveRequest, result: Result) -> str:
    if query.group is None:
        table = load_table(query, request, result)
    else:
        table = load_in_view(query, View(request, result, query.group))
    return table.model_dump_json(by_alias=True)
