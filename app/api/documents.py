"""Writing a document from a solve's request and result, in a child process."""

from collections.abc import Callable
from typing import TypeVar

from fastapi import HTTPException
from fastapi.responses import HTMLResponse

from app.api.problem_details import replies
from app.api.routes.solves import well_formed
from app.api.service import Service
from app.report.page import content_security_policy
from app.schemas.request import SolveRequest
from app.schemas.result import Result
from app.store.solves import NoSuchSolveError, Record
from app.validation.reading import read_stored

Document = TypeVar("Document")
Write = Callable[[SolveRequest, Result], Document]
Stored = tuple[str, str]
"""A solve's request and its result, as JSON."""

ERRORS = replies(401, 403, 404, 413, 422, 503) | {
    409: replies(409)[409] | {"description": "The solve has no result, or none yet."}
}


async def document(
    service: Service, caller: str, solve_id: str, write: Write[Document], more_bytes: int = 0
) -> Document:
    _, stored = await finished(service, caller, solve_id)
    return await service.compute(sum(map(len, stored)) + more_bytes, _written, write, stored)


async def finished(
    service: Service, caller: str, solve_id: str, called: str = "The solve"
) -> tuple[Record, Stored]:
    """Load a solve with its request and its result as JSON, or refuse it if it has no result."""
    record, request = await service.for_work(caller, solve_id)
    if record.result is None:
        raise HTTPException(409, f"{called} is {record.status}, and has no result.")
    return record, (request, record.result)


async def other_finished(
    service: Service, caller: str, solve_id: str, parameter: str
) -> tuple[Record, Stored]:
    """Do the same for an older solve, whose id a query parameter gives."""
    try:
        return await finished(service, caller, well_formed(solve_id), "The older solve")
    except NoSuchSolveError:
        detail = f'There is no solve with the id that "{parameter}" gives.'
        raise HTTPException(404, detail) from None


def read_solve(stored: Stored) -> tuple[SolveRequest, Result]:
    return read_stored(stored[0]), Result.model_validate_json(stored[1])


def as_page(page: str) -> HTMLResponse:
    policy = f"{content_security_policy(page)}; frame-ancestors 'none'"
    return HTMLResponse(page, headers={"Content-Security-Policy": policy})


def _written(write: Write[Document], stored: Stored) -> Document:
    return write(*read_solve(stored))
