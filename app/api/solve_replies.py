"""A solve, as the caller gets it."""

import json
from base64 import urlsafe_b64decode, urlsafe_b64encode
from datetime import UTC, datetime
from uuid import UUID

from fastapi import Response

from app.faults import BadInputError, fault
from app.schemas.fields import Metadata
from app.schemas.replies import Reply, if_present
from app.schemas.result import Progress, Result
from app.store.solves import Record, Status


class SolveSummary(Reply):
    """A solve without its result."""

    id: str
    """Names the solve in the other routes."""
    name: str | None
    """The project's name."""
    status: Status
    """`succeeded`, `failed` and `cancelled` are final."""
    created_at: datetime
    """When it was accepted."""
    started_at: datetime | None
    """When a worker began on it."""
    finished_at: datetime | None
    """When it ended."""
    error: str | None
    """Why it failed."""
    progress: Progress | None = if_present()
    """The best figures so far, while it runs."""


class Solve(SolveSummary):
    """A request to schedule a project, and what has become of it."""

    metadata: Metadata | None = if_present()
    """The project's metadata, if it has any."""
    result: Result | None
    """The schedule, once it has succeeded or was cancelled while running."""


class SolvePage(Reply):
    """Solves, newest first."""

    items: list[SolveSummary]
    """At most `limit` of them."""
    next_cursor: str | None
    """Pass it as `cursor` for the next page. Null on the last one."""


def solve_reply(record: Record, status: int = 200) -> Response:
    """The stored JSON goes in as it is: a large result would take long to parse and write again."""
    body = _summary(record).model_dump_json().removesuffix("}")
    if record.metadata is not None:
        body += f',"metadata":{record.metadata}'
    body += f',"result":{record.result or "null"}}}'
    return Response(body, status, {"Location": f"/solves/{record.id}"}, "application/json")


def page(records: list[Record], limit: int) -> SolvePage:
    """`records` has one more than `limit` if there is a next page."""
    cursor = None
    if len(records) > limit:
        last = records[limit - 1]
        place = f"{last.created_at.isoformat(timespec='microseconds')} {last.id}"
        cursor = urlsafe_b64encode(place.encode()).decode().rstrip("=")
    return SolvePage(items=[_summary(record) for record in records[:limit]], next_cursor=cursor)


def place_of(cursor: str) -> tuple[datetime, str]:
    try:
        created_at, solve_id = urlsafe_b64decode(f"{cursor}==").decode().split(" ")
        return datetime.fromisoformat(created_at).astimezone(UTC), str(UUID(solve_id))
    except (ValueError, OverflowError):
        detail = 'The query parameter "cursor" is not a "next_cursor" of this service.'
        raise BadInputError([fault((), detail)]) from None


def _summary(record: Record) -> SolveSummary:
    progress = record.progress and json.loads(record.progress)
    return SolveSummary.model_validate(record._asdict() | {"progress": progress})
