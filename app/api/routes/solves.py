"""The routes that make, read, cancel and delete solves."""

from typing import Annotated
from uuid import UUID

from fastapi import APIRouter, Depends, Header, Path, Query, Request, Response

from app import logs
from app.api import solve_replies
from app.api.access import Caller
from app.api.bodies import declared, received_json
from app.api.examples import GARAGE, GARAGE_REPLANNED, GATE
from app.api.problem_details import replies
from app.api.service import Service, TheService
from app.api.solve_filters import TheFilters
from app.api.solve_replies import Solve, SolvePage, solve_reply
from app.api.submissions import Sender, read_submission
from app.api.views import Group, NoGroup, refuse_a_view, viewed
from app.jobs.children import is_large
from app.schemas.request import SolveRequest
from app.store import solves
from app.store.database import OUTAGES
from app.store.lifecycle import Submission
from app.store.solves import UNFINISHED, NoSuchSolveError, Record

router = APIRouter(tags=["Solves"], responses=replies(401, 403, 422, 503))

_CANCEL_WAIT_SECONDS = 5


async def _solve_id(
    solve_id: Annotated[str, Path(alias="id", description="The solve's id.")],
) -> str:
    logs.also_about(solve_id=well_formed(solve_id))
    return solve_id


def well_formed(solve_id: str) -> str:
    try:
        UUID(solve_id)
    except ValueError:
        raise NoSuchSolveError(solve_id) from None
    return solve_id


SolveId = Annotated[str, Depends(_solve_id)]
Wait = Annotated[
    float,
    Query(
        ge=0, le=60, description="How many seconds to wait for the solve to end before replying."
    ),
]
IdempotencyKey = Annotated[
    str | None,
    Header(
        alias="Idempotency-Key",
        min_length=1,
        max_length=255,
        description="Makes a retry safe: the same key and body give the same solve.",
    ),
]


@router.post(
    "/solve",
    summary="Schedule a project",
    response_model=Solve,
    response_description="The solve has ended.",
    responses={
        202: {
            "model": Solve,
            "description": "The solve has not ended yet. Poll the URL in the `Location` header.",
        },
        **replies(400, 404, 408, 409, 413, 415, 429),
    },
    openapi_extra=declared(SolveRequest, GARAGE, GATE, GARAGE_REPLANNED),
)
async def create_solve(
    service: TheService,
    caller: Caller,
    request: Request,
    wait: Wait = 10,
    key: IdempotencyKey = None,
) -> Response:
    """Stores and queues the solve, then waits up to `wait` seconds for its result."""
    record = await _accept(service, caller, request, key)
    return await answer_accepted(service, caller, record, wait)


@router.get("/solves", summary="List solves", response_description="One page, newest first.")
async def list_solves(
    service: TheService,
    caller: Caller,
    filters: TheFilters,
    limit: Annotated[int, Query(ge=1, le=500, description="The most solves on a page.")] = 50,
    cursor: Annotated[str | None, Query(description="The previous page's `next_cursor`.")] = None,
) -> SolvePage:
    """A solve must match all the filters that are given. Repeat them with each `cursor`."""
    before = solve_replies.place_of(cursor) if cursor else None
    records = await service.read(
        solves.newest, service.database, caller, limit + 1, filters, before
    )
    return solve_replies.page(records, limit)


@router.get(
    "/solves/{id}",
    summary="Get a solve",
    response_model=Solve,
    response_description="The solve as it stands.",
    responses=replies(404),
)
async def get_solve(
    service: TheService, caller: Caller, solve_id: SolveId, wait: Wait = 0, group: Group = None
) -> Response:
    record = await service.glance(caller, solve_id)
    if group is None:
        record = await _after_waiting(service, caller, record, wait)
    else:
        await _waited(service, caller, record, wait)
        record = await viewed(service, caller, solve_id, group)
    return solve_reply(record, 200, service.settings.root_path)


@router.get(
    "/solves/{id}/project",
    summary="Get a solve's request",
    responses={
        200: {
            "description": "The request, exactly as it came.",
            "content": declared(SolveRequest, GARAGE)["requestBody"]["content"],
        },
        **replies(404),
    },
)
async def get_project(
    service: TheService, caller: Caller, solve_id: SolveId, group: NoGroup = None
) -> Response:
    refuse_a_view(group, "The request is given exactly as it came")
    document = await service.project(caller, await service.glance(caller, solve_id))
    return Response(document, media_type="application/json")


@router.post(
    "/solves/{id}/cancel",
    summary="Cancel a solve",
    response_model=Solve,
    response_description="The solve has ended.",
    responses={
        202: {
            "model": Solve,
            "description": "The solve will end, but its worker has not answered yet.",
        },
        **replies(404),
    },
)
async def cancel_solve(service: TheService, caller: Caller, solve_id: SolveId) -> Response:
    """A running solve keeps its best schedule so far. One that has ended stays as it is."""
    await service.write(service.dispatcher.cancel, caller, solve_id)
    record = await service.glance(caller, solve_id)
    record = await _after_waiting(service, caller, record, _CANCEL_WAIT_SECONDS)
    return solve_reply(record, _status(record), service.settings.root_path)


@router.delete(
    "/solves/{id}",
    summary="Delete a solve",
    status_code=204,
    response_description="The solve is deleted, with its project and result.",
    responses=replies(404),
)
async def delete_solve(service: TheService, caller: Caller, solve_id: SolveId) -> None:
    """Stops the solve if it is running."""
    await service.write(service.dispatcher.delete, caller, solve_id)


async def store(service: Service, submission: Submission) -> Record:
    record = await service.write(service.dispatcher.submit, submission)
    # A large reply is loaded anew when it is due, and takes no room while its caller waits.
    return record._replace(metadata=None, result=None) if is_large(record.reply_size) else record


async def answer_accepted(service: Service, caller: str, record: Record, wait: float) -> Response:
    logs.also_about(solve_id=record.id)
    try:
        record = await _after_waiting(service, caller, record, wait)
    except OUTAGES:  # a new solve is stored, so its caller must learn its id whatever happens now
        if record.status not in UNFINISHED:
            raise
    return solve_reply(record, _status(record), service.settings.root_path)


async def _accept(service: Service, caller: str, request: Request, key: str | None) -> Record:
    async with received_json(request, service) as body:
        sender = Sender(caller, logs.current("request_id"), key)
        read = await service.accept(len(body), read_submission, body, sender, service.settings)
        return await store(service, read)


async def _after_waiting(service: Service, caller: str, record: Record, seconds: float) -> Record:
    return await service.for_reply(caller, await _waited(service, caller, record, seconds))


async def _waited(service: Service, caller: str, record: Record, seconds: float) -> Record:
    if record.status in UNFINISHED and seconds > 0:
        await service.waiters.until_ended(record.id, seconds)
        record = await service.glance(caller, record.id)
    return record


def _status(record: Record) -> int:
    return 202 if record.status in UNFINISHED else 200
