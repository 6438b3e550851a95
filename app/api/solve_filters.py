"""The query parameters that choose which solves are listed."""

from datetime import UTC, datetime, time
from typing import Annotated
from uuid import UUID

from fastapi import Depends, Query
from pydantic import BeforeValidator

from app.schemas.fields import Name
from app.schemas.queries import read_query_date
from app.store.solves import Filters, Status

_HOW_WRITTEN = "A time without an offset is in UTC, and a bare date means its beginning in UTC."


def _in_utc(text: str) -> datetime:
    if not isinstance(moment := read_query_date(text), datetime):
        moment = datetime.combine(moment, time())
    try:
        return moment.astimezone(UTC) if moment.tzinfo else moment.replace(tzinfo=UTC)
    except OverflowError:
        raise ValueError("must be a date and time that exist") from None


_Timestamp = Annotated[datetime, BeforeValidator(_in_utc)]


async def _filters(
    status: Annotated[Status | None, Query(description="Only solves with this status.")] = None,
    name: Annotated[
        Name | None, Query(description="Only solves whose project has exactly this name.")
    ] = None,
    parent: Annotated[
        UUID | None,
        Query(description="Only revisions that were made from this solve, which may be deleted."),
    ] = None,
    created_after: Annotated[
        _Timestamp | None, Query(description=f"Only solves created after this time. {_HOW_WRITTEN}")
    ] = None,
    created_before: Annotated[
        _Timestamp | None,
        Query(description=f"Only solves created before this time. {_HOW_WRITTEN}"),
    ] = None,
) -> Filters:
    parent_id = None if parent is None else str(parent)
    return Filters(status, name, parent_id, created_after, created_before)


TheFilters = Annotated[Filters, Depends(_filters)]
