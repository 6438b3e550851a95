"""The route that compares a solve with an older one."""

from typing import Annotated, Literal

from fastapi import APIRouter, HTTPException, Query, Response

from app.api.access import Caller
from app.api.documents import ERRORS, Stored, as_page, finished, other_finished, read_solve
from app.api.routes.solves import SolveId
from app.api.service import TheService
from app.api.views import Group
from app.comparison.comparing import Compared
from app.comparison.page import render
from app.faults import BadInputError, fault
from app.schemas.comparison import Comparison
from app.store.solves import NoSuchSolveError

router = APIRouter(tags=["Solves"], responses=ERRORS)


@router.get(
    "/solves/{id}/comparison",
    summary="Compare a solve with an older one",
    response_model=Comparison,
    responses={
        200: {
            "description": "How far the dates moved, what changed, and which changes moved them.",
            "content": {"text/html": {}},
        }
    },
)
async def get_comparison(
    service: TheService,
    caller: Caller,
    solve_id: SolveId,
    older: Annotated[
        str | None,
        Query(alias="with", description="The older solve's id. By default it is the `parent`."),
    ] = None,
    kind: Annotated[
        Literal["json", "html"],
        Query(alias="format", description="`html` gives one self-contained page."),
    ] = "json",
    group: Group = None,
) -> Response:
    record, new = await finished(service, caller, solve_id)
    if older is None and record.parent_id is None:
        detail = (
            'This solve is no revision, so it has no parent. Give an older solve\'s id as "with".'
        )
        raise BadInputError([fault((), detail)])
    if older is not None:
        _, old = await other_finished(service, caller, older, "with")
    else:
        try:
            _, old = await finished(service, caller, str(record.parent_id), "The older solve")
        except NoSuchSolveError:
            raise HTTPException(404, "The solve's parent has been deleted.") from None
    text = await service.compute(sum(map(len, old + new)), _written, old, new, group, kind)
    return as_page(text) if kind == "html" else Response(text, media_type="application/json")


def _written(old: Stored, new: Stored, group: str | None, kind: str) -> str:
    compared = Compared(read_solve(old), read_solve(new), group)
    return render(compared) if kind == "html" else compared.comparison.model_dump_json()
