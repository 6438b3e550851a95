"""A solve, as the caller gets it."""

import json
from base64 import urlsafe_b64decode, urlsafe_b64encode
from datetime import UTC, datetime
from typing import Any
from uuid import UUID

from fastapi import Response

from app.faults import BadInputError, fault
from app.schemas.fields import Metadata
from app.schemas.replies import Reply, if_present
from app.schemas.result import Progress, Result
from app.store.solves import CallbackStatus, Place, Record, Status


class Callback(Reply):
    """The event that tells `callback_url` of the solve's end."""

    url: str
    """The request's `callback_url`."""
    status: CallbackStatus
    """`pending` until the solve has ended and the receiver has answered with 2xx, or until Leeway
    has given up."""
    attempts: int
    """How many times the event has been sent."""
    next_attempt_at: datetime | None
    """When the event will be sent again, unless an attempt under way succeeds."""
    error: str | None
    """Why the last attempt failed."""


class _SolveState(Reply):
    """What every reply about a solve has."""

    id: str
    """The solve's id, which the routes under `/solves/{id}` take."""
    name: str | None
    """The project's name."""
    status: Status
    """Where the solve stands. `succeeded`, `failed` and `cancelled` are final."""
    created_at: datetime
    """When the service accepted the solve."""
    started_at: datetime | None
    """When a worker began the solve."""
    finished_at: datetime | None
    """When the solve ended."""
    error: str | None
    """Why the solve failed, if it did."""
    progress: Progress | None = if_present()
    """While the solve runs: the figures of its best schedule so far."""
    parent: str | None = if_present()
    """For a revision: the id of the solve that it was made from, which may be gone."""
    callback: Callback | None = if_present()
    """With a `callback_url`: what has become of the event."""


class SolveSummary(_SolveState):
    """A solve with the main figures of its result, but without the result itself."""

    F: int | float | None
    """The result's score F, to about 16 digits. It is null while the solve has no result."""
    makespan: int | None
    """The result's length in periods. It is null while the solve has no result."""
    deadlines_met: bool | None
    """Whether the result meets every deadline. It is null while the solve has no result."""


class Solve(_SolveState):
    """A request to schedule a project, and what has become of it."""

    metadata: Metadata | None = if_present()
    """The project's metadata, if it has any."""
    result: Result | None
    """The schedule, once the solve has succeeded or was cancelled while running."""


class SolvePage(Reply):
    """Solves, newest first."""

    items: list[SolveSummary]
    """The solves on this page, at most `limit` of them."""
    next_cursor: str | None
    """Pass it as `cursor` for the next page. Null on the last one."""


def solve_reply(record: Record, status: int, root_path: str) -> Response:
    """Build the reply around the stored JSON, as parsing a large result would take long."""
    parts = [_SolveState.model_validate(_fields(record)).model_dump_json().removesuffix("}")]
    if record.metadata is not None:
        parts += [',"metadata":', record.metadata]
    parts += [',"result":', record.result or "null", "}"]
    location = f"{root_path}/solves/{record.id}"
    return Response("".join(parts), status, {"Location": location}, "application/json")


def page(records: list[Record], limit: int) -> SolvePage:
    """Build a page. `records` has one more than `limit` if there is a next page."""
    cursor = None
    if len(records) > limit:
        last = records[limit - 1]
        cursor = cursor_at((last.created_at, last.id))
    return SolvePage(items=[_summary(record) for record in records[:limit]], next_cursor=cursor)


def cursor_at(place: Place) -> str:
    created_at, solve_id = place
    text = f"{created_at.isoformat(timespec='microseconds')} {solve_id}"
    return urlsafe_b64encode(text.encode()).decode().rstrip("=")


def place_of(cursor: str) -> Place:
    try:
        created_at, solve_id = urlsafe_b64decode(f"{cursor}==").decode().split(" ")
        return datetime.fromisoformat(created_at).astimezone(UTC), str(UUID(solve_id))
    except (ValueError, OverflowError):
        detail = 'The query parameter "cursor" is not a "next_cursor" of this service.'
        raise BadInputError([fault((), detail)]) from None


def _summary(record: Record) -> SolveSummary:
    score = record.f
    if score is not None and score.is_integer() and abs(score) < 2**53:
        score = int(score)  # as the result writes it
    return SolveSummary.model_validate(_fields(record) | {"F": score})


def _fields(record: Record) -> dict[str, Any]:
    progress = record.progress and json.loads(record.progress)
    derived = {"progress": progress, "parent": record.parent_id, "callback": _callback(record)}
    return record._asdict() | derived


def _callback(record: Record) -> Callback | None:
    if record.callback_url is None:
        return None
    due_at = record.callback_due_at
    return Callback(
        url=record.callback_url,
        status=record.callback_status or "pending",
        attempts=record.callback_attempts or 0,
        next_attempt_at=None if due_at is None else datetime.fromtimestamp(due_at, UTC),
        error=record.callback_error,
    )
