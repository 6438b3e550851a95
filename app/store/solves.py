"""Reading solves."""

from collections.abc import Collection
from datetime import UTC, datetime
from functools import cache
from typing import Any, Literal, NamedTuple

import sqlalchemy as sa

from app.store.database import Database
from app.store.tables import Moment, NameKey, callbacks, projects, schedules, solves

Status = Literal["queued", "running", "succeeded", "failed", "cancelled"]
CallbackStatus = Literal["pending", "delivered", "failed"]
UNFINISHED: tuple[Status, ...] = ("queued", "running")


class Record(NamedTuple):
    """A solve. `progress`, `metadata` and `result` are JSON text."""

    id: str
    name: str | None
    status: Status
    created_at: datetime
    started_at: datetime | None = None
    finished_at: datetime | None = None
    error: str | None = None
    progress: str | None = None
    parent_id: str | None = None
    root_id: str = ""
    """The id of the first solve in its chain of revisions, even if that one is deleted."""
    revision: int = 0
    """How many revisions lead from that first solve to this one."""
    request_size: int = 0
    reply_size: int = 0
    callback_url: str | None = None
    callback_status: CallbackStatus | None = None
    callback_attempts: int | None = None
    callback_due_at: float | None = None
    callback_error: str | None = None
    f: float | None = None
    makespan: int | None = None
    deadlines_met: bool | None = None
    metadata: str | None = None
    result: str | None = None


class Filters(NamedTuple):
    """What a listed solve must match. None matches every solve."""

    status: Status | None = None
    name: str | None = None
    parent_id: str | None = None
    created_after: datetime | None = None
    created_before: datetime | None = None


Place = tuple[datetime, str]
"""A solve's creation time and its id, by which the list is ordered."""


class NoSuchSolveError(Exception):
    """There is no solve with this id, or it is another caller's."""


def _looked_up(column: sa.Column[Any]) -> sa.ScalarSelect[Any]:
    """A value from the solve's row in another table. For a join, PostgreSQL may read all of it."""
    return sa.select(column).where(column.table.c.solve_id == solves.c.id).scalar_subquery()


_COLUMNS: dict[str, sa.ColumnElement[Any]] = {
    **{
        f"callback_{column.name}": sa.case((solves.c.callback_url.is_not(None), _looked_up(column)))
        for column in callbacks.c
    },
    **{column.name: _looked_up(column) for column in schedules.c},
    **{column.name: column for column in solves.c},
    "root_id": sa.func.coalesce(solves.c.root_id, solves.c.parent_id, solves.c.id),
    "revision": sa.func.coalesce(
        solves.c.revision, sa.cast(solves.c.parent_id.is_not(None), sa.Integer)
    ),
}
_SUMMARY = [_COLUMNS[name].label(name) for name in Record._fields[:-2]]
_OWNED = (solves.c.id == sa.bindparam("solve_id")) & (solves.c.owner == sa.bindparam("caller"))
_FITS = solves.c.reply_size <= sa.bindparam("up_to", type_=sa.BigInteger)
_WHOLE = sa.select(
    *_SUMMARY,
    *(
        sa.case((_FITS, _looked_up(each)))
        for each in (projects.c["metadata"], schedules.c.document)
    ),
).where(_OWNED)
_FIRST, _LAST = datetime.min.replace(tzinfo=UTC), datetime.max.replace(tzinfo=UTC)


def get(database: Database, owner: str, solve_id: str, up_to: int = 2**62) -> Record:
    """A solve. Its metadata and result are left out if its `reply_size` is above `up_to`."""
    return Record(*_owned(database, _WHOLE, owner, solve_id, up_to=up_to))


def get_project(database: Database, owner: str, solve_id: str) -> str:
    query = sa.select(projects.c.document).join(solves).where(_OWNED)
    return str(_owned(database, query, owner, solve_id).document)


def newest(
    database: Database, owner: str, count: int, filters: Filters, before: Place | None = None
) -> list[Record]:
    """List a caller's solves, newest first, without their metadata and results.

    `before` is the place of the last solve on the previous page.
    """
    keys = {"parent_id": filters.parent_id, "name_key": filters.name, "status": filters.status}
    wanted = {key: value for key, value in keys.items() if value is not None} | {"owner": owner}
    until, last_id = min(before or (_LAST, ""), (filters.created_before or _LAST, ""))
    bounds = {"after": filters.created_after or _FIRST, "until": until, "last_id": last_id}
    with database.read() as connection:
        rows = connection.execute(_page(*wanted), wanted | bounds | {"count": count})
        return [Record(*row) for row in rows]


def unfinished(database: Database, ids: Collection[str]) -> dict[str, bool]:
    """Those of the solves that have yet to end, each with whether a caller has cancelled it."""
    query = sa.select(solves.c.id, solves.c.cancel_requested, solves.c.status)
    with database.read() as connection:
        rows = connection.execute(query.where(solves.c.id.in_(ids)))
        return {row.id: row.cancel_requested for row in rows if row.status in UNFINISHED}


def count_unfinished(database: Database) -> dict[Status, int]:
    query = sa.select(solves.c.status, sa.func.count()).where(solves.c.status.in_(UNFINISHED))
    with database.read() as connection:
        counts = dict(connection.execute(query.group_by(solves.c.status)).all())
    return {status: counts.get(status, 0) for status in UNFINISHED}


@cache
def _page(*keys: str) -> sa.Executable:
    """The query for the newest solves with given values in these columns, which begin an index.

    It reads a page's worth of that index, from where the page begins, and keeps what matches. No
    other index has that order. If it simply asked for the values, PostgreSQL might guess from its
    statistics that they are common, take another index, and pass over most of the table.
    """
    given = {key: sa.bindparam(key, type_=sa.Text) for key in keys}
    values = [NameKey(value) if key == "name_key" else value for key, value in given.items()]
    order = [solves.c[name] for name in (*keys, "created_at", "id")]
    # Values in subqueries are hidden from the statistics, which might suggest sorting "few" rows.
    hidden = (sa.select(value).scalar_subquery() for value in values)
    top = sa.tuple_(*hidden, sa.bindparam("until", type_=Moment), sa.bindparam("last_id"))
    read = (
        sa.select(*_SUMMARY, solves.c.owner, solves.c.name_key)
        .where(sa.tuple_(*order) < top, *(solves.c[key].is_not(None) for key in keys))
        .order_by(*map(sa.desc, order))
        .limit(sa.bindparam("count", type_=sa.Integer))
        .subquery()
    )
    return (
        sa.select(*(read.c[each.name] for each in _SUMMARY))
        .where(*(read.c[key] == value for key, value in zip(keys, values, strict=True)))
        .where(read.c.created_at > sa.bindparam("after"))
        .order_by(read.c.created_at.desc(), read.c.id.desc())
    )


def _owned(database: Database, query: sa.Executable, owner: str, solve_id: str, **more: int) -> Any:
    with database.read() as connection:
        row = connection.execute(query, {"solve_id": solve_id, "caller": owner, **more}).first()
    if row is None:
        raise NoSuchSolveError(solve_id)
    return row
