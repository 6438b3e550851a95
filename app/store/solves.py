"""Reading solves."""

from collections.abc import Collection
from datetime import datetime
from typing import Any, Literal, NamedTuple

import sqlalchemy as sa

from app.store.database import Database
from app.store.tables import callbacks, projects, schedules, solves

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
    metadata: str | None = None
    result: str | None = None


class NoSuchSolveError(Exception):
    """There is no solve with this id, or it is another caller's."""


_COLUMNS: dict[str, sa.ColumnElement[Any]] = {
    **{f"callback_{column.name}": column for column in callbacks.c},
    **{column.name: column for column in solves.c},
    "root_id": sa.func.coalesce(solves.c.root_id, solves.c.parent_id, solves.c.id),
    "revision": sa.func.coalesce(
        solves.c.revision, sa.cast(solves.c.parent_id.is_not(None), sa.Integer)
    ),
}
_SUMMARY = [_COLUMNS[name] for name in Record._fields[:-2]]
_OWNED = (solves.c.id == sa.bindparam("solve_id")) & (solves.c.owner == sa.bindparam("caller"))
_FITS = solves.c.reply_size <= sa.bindparam("up_to", type_=sa.BigInteger)
_WHOLE = (
    sa.select(
        *_SUMMARY, sa.case((_FITS, projects.c["metadata"])), sa.case((_FITS, schedules.c.document))
    )
    .select_from(solves.join(projects).outerjoin(schedules).outerjoin(callbacks))
    .where(_OWNED)
)


def get(database: Database, owner: str, solve_id: str, up_to: int = 2**62) -> Record:
    """A solve. Its metadata and result are left out if its `reply_size` is above `up_to`."""
    return Record(*_owned(database, _WHOLE, owner, solve_id, up_to=up_to))


def get_project(database: Database, owner: str, solve_id: str) -> str:
    query = sa.select(projects.c.document).join(solves).where(_OWNED)
    return str(_owned(database, query, owner, solve_id).document)


def newest(
    database: Database,
    owner: str,
    count: int,
    status: Status | None = None,
    before: tuple[datetime, str] | None = None,
) -> list[Record]:
    """List a caller's solves, newest first, without their metadata and results.

    `before` is the creation time and the id of the last solve on the previous page.
    """
    query = (
        sa.select(*_SUMMARY).select_from(solves.outerjoin(callbacks)).where(solves.c.owner == owner)
    )
    if status is not None:
        query = query.where(solves.c.status == status)
    if before is not None:
        query = query.where(sa.tuple_(solves.c.created_at, solves.c.id) < before)
    query = query.order_by(solves.c.created_at.desc(), solves.c.id.desc()).limit(count)
    with database.read() as connection:
        return [Record(*row) for row in connection.execute(query)]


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


def _owned(database: Database, query: sa.Executable, owner: str, solve_id: str, **more: int) -> Any:
    with database.read() as connection:
        row = connection.execute(query, {"solve_id": solve_id, "caller": owner, **more}).first()
    if row is None:
        raise NoSuchSolveError(solve_id)
    return row
