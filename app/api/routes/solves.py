"""The routes that make, read, cancel and delete solves."""

import hashlib
import json
from contextlib import suppress
from typing import Annotated
from uuid import UUID

from fastapi import APIRouter, Depends, Header, Path, Query, Response

from app import logs
from app.api import solve_replies
from app.api.access import Caller
from app.api.bodies import JsonBody, declared
from app.api.examples import GARAGE
from app.api.problem_details import replies
from app.api.service import Service, TheService
from app.api.solve_replies import Solve, SolvePage, solve_reply
from app.limits import Limits
from app.schemas.request import SolveRequest
from app.store import solves
from app.store.database import OUTAGES
from app.store.lifecycle import Submission
from app.store.solves import UNFINISHED, NoSuchSolveError, Record, Status
from app.validation.json_text import decode, parse_json
from app.validation.reading import read_request

router = APIRouter(tags=["Solves"], responses=replies(401, 403, 422, 503))

_CANCEL_WAIT_SECONDS = 5


async def _solve_id(
    solve_id: Annotated[str, Path(alias="id", description="The solve's id.")],
) -> str:
    try:
        UUID(solve_id)
    except ValueError:
        raise NoSuchSolveError(solve_id) from None
    logs.also_about(solve_id=solve_id)
    return solve_id


SolveId = Annotated[str, Depends(_solve_id)]
Wait = Annotated[
    float,
    Query(ge=0, le=60, description="Seconds to hold the reply while the solve has not ended."),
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
        202: {"model": Solve, "description": "The solve is stored, and `Location` leads to it."},
        **replies(400, 404, 409, 413, 415, 429),
    },
    openapi_extra=declared(SolveRequest, GARAGE),
)
async def create_solve(
    service: TheService, caller: Caller, body: JsonBody, wait: Wait = 10, key: IdempotencyKey = None
) -> Response:
    """Stores and queues the solve, then waits up to `wait` seconds for its result."""
    accepted = await service.accept(len(body), _accept, body, caller, key, service.settings)
    record = await service.write(service.dispatcher.submit, *accepted)
    logs.also_about(solve_id=record.id)
    with suppress(*OUTAGES):  # it is stored, so the caller must learn its id whatever happens now
        record = await _after_waiting(service, caller, record, wait)
    return solve_reply(record, 202 if record.status in UNFINISHED else 200)


@router.get("/solves", summary="List solves", response_description="One page, newest first.")
async def list_solves(
    service: TheService,
    caller: Caller,
    status: Annotated[Status | None, Query(description="Only solves with this status.")] = None,
    limit: Annotated[int, Query(ge=1, le=500, description="The most solves on a page.")] = 50,
    cursor: Annotated[str | None, Query(description="The last page's `next_cursor`.")] = None,
) -> SolvePage:
    before = solve_replies.place_of(cursor) if cursor else None
    records = await service.read(solves.newest, service.database, caller, limit + 1, status, before)
    return solve_replies.page(records, limit)


@router.get(
    "/solves/{id}",
    summary="Get a solve",
    response_model=Solve,
    response_description="The solve as it stands.",
    responses=replies(404),
)
async def get_solve(
    service: TheService, caller: Caller, solve_id: SolveId, wait: Wait = 0
) -> Response:
    record = await service.read(solves.get, service.database, caller, solve_id)
    return solve_reply(await _after_waiting(service, caller, record, wait))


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
async def get_project(service: TheService, caller: Caller, solve_id: SolveId) -> Response:
    document = await service.read(solves.get_project, service.database, caller, solve_id)
    return Response(document, media_type="application/json")


@router.post(
    "/solves/{id}/cancel",
    summary="Cancel a solve",
    response_model=Solve,
    response_description="The solve has ended.",
    responses={
        202: {"model": Solve, "description": "Its worker has not answered yet. It will end."},
        **replies(404),
    },
)
async def cancel_solve(service: TheService, caller: Caller, solve_id: SolveId) -> Response:
    """A running solve keeps its best schedule so far. One that has ended stays as it is."""
    await service.write(service.dispatcher.cancel, caller, solve_id)
    record = await service.read(solves.get, service.database, caller, solve_id)
    record = await _after_waiting(service, caller, record, _CANCEL_WAIT_SECONDS)
    return solve_reply(record, 202 if record.status in UNFINISHED else 200)


@router.delete(
    "/solves/{id}",
    summary="Delete a solve",
    status_code=204,
    response_description="It is gone, with its project and result.",
    responses=replies(404),
)
async def delete_solve(service: TheService, caller: Caller, solve_id: SolveId) -> None:
    """Stops the solve if it is running."""
    await service.write(service.dispatcher.delete, caller, solve_id)


def _accept(body: bytes, caller: str, key: str | None, limits: Limits) -> tuple[Submission, float]:
    text = decode(body)
    document = parse_json(text, limits)
    request = read_request(document, limits)
    submission = Submission(
        caller,
        text,
        request.name,
        metadata=None if request.metadata is None else json.dumps(request.metadata),
        request_id=logs.current("request_id"),
        idempotency_key=key,
        fingerprint=key
        and hashlib.sha256(json.dumps(document, sort_keys=True).encode()).hexdigest(),
    )
    return submission, request.options.time_limit


async def _after_waiting(service: Service, caller: str, record: Record, seconds: float) -> Record:
    if record.status not in UNFINISHED or seconds == 0:
        return record
    await service.waiters.until_ended(record.id, seconds)
    return await service.read(solves.get, service.database, caller, record.id)
