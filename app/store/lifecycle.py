"""A solve's changes of state. Each function is one step of its caller's transaction.

    queued ⇄ running → succeeded | failed | cancelled

An end is final. Whoever ends a solve first writes its one result, so a worker that was given up
for dead can do no harm when it wakes.
"""

from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from typing import Any
from uuid import uuid4

import sqlalchemy as sa

from app.store.result_rows import ResultRows
from app.store.solves import UNFINISHED, NoSuchSolveError, Record, Status
from app.store.tables import callbacks, milestone_results, projects, schedules, solves

# Built once, since building a statement takes longer than running it.
_ID = sa.bindparam("solve_id", type_=sa.Text)
_STATE = solves.select().where(solves.c.id == _ID)
_DOCUMENT = sa.select(projects.c.document).where(projects.c.solve_id == _ID)
_QUEUED = sa.select(sa.func.count(solves.c.id)).filter_by(
    status="queued", owner=sa.bindparam("owner")
)
_UPDATE = (
    solves.update()
    .where(solves.c.id == _ID, solves.c.status.in_(sa.bindparam("only", expanding=True)))
    .returning(solves)
)
_END = _UPDATE.values(reply_size=solves.c.reply_size + sa.bindparam("result_size"))


@dataclass(frozen=True)
class Submission:
    owner: str
    document: str
    time_limit: float
    name: str | None = None
    metadata: str | None = None
    request_id: str | None = None
    idempotency_key: str | None = None
    fingerprint: str | None = None
    parent_id: str | None = None
    root_id: str | None = None
    revision: int = 0
    callback_url: str | None = None

    def as_revision_of(self, parent: Record) -> "Submission":
        return replace(
            self, parent_id=parent.id, root_id=parent.root_id, revision=parent.revision + 1
        )


def create(connection: sa.Connection, submission: Submission) -> Record:
    solve_id = str(uuid4())
    record = Record(
        solve_id,
        submission.name,
        "queued",
        _now(),
        parent_id=submission.parent_id,
        root_id=submission.root_id or solve_id,
        revision=submission.revision,
        request_size=len(submission.document),
        reply_size=len(submission.metadata or ""),
        callback_url=submission.callback_url,
        metadata=submission.metadata,
    )
    fields = vars(submission) | record._asdict() | {"solve_id": record.id}
    for table in (solves, projects):
        connection.execute(table.insert(), {k: v for k, v in fields.items() if k in table.c})
    return record


def find_retried(connection: sa.Connection, owner: str, key: str | None) -> Any:
    """The id and fingerprint of the caller's solve with the same idempotency key, if any."""
    if key is None:
        return None
    query = sa.select(solves.c.id, solves.c.fingerprint).filter_by(owner=owner, idempotency_key=key)
    return connection.execute(query).first()


def count_queued(connection: sa.Connection, owner: str) -> int:
    return connection.execute(_QUEUED, {"owner": owner}).scalar_one()


def state(connection: sa.Connection, solve_id: str) -> Any:
    """The solve's row, or None if it is gone."""
    return connection.execute(_STATE, {"solve_id": solve_id}).first()


def start(connection: sa.Connection, solve_id: str) -> str | None:
    """Mark the solve as running and give its request; None if it has ended or is gone."""
    if not _change(connection, solve_id, UNFINISHED, status="running", started_at=_now()):
        return None
    return str(connection.scalar(_DOCUMENT, {"solve_id": solve_id}))


def note_progress(connection: sa.Connection, solve_id: str, progress: str) -> None:
    _change(connection, solve_id, ("running",), progress=progress)


def requeue(connection: sa.Connection, solve_id: str, **also: int) -> None:
    _change(
        connection, solve_id, ("running",), status="queued", started_at=None, progress=None, **also
    )


def request_cancel(connection: sa.Connection, owner: str, solve_id: str) -> Status:
    """Flag the solve as cancelled, and give its status, which then holds until the commit."""
    update = solves.update().filter_by(id=solve_id, owner=owner).values(cancel_requested=True)
    status: Status | None = connection.scalar(update.returning(solves.c.status))
    if status is None:
        raise NoSuchSolveError(solve_id)
    return status


def end(
    connection: sa.Connection, solve_id: str, status: Status, error: str | None, result_size: int
) -> Any:
    """Mark the solve as ended and return its row, or None if it had ended before or is gone."""
    changes = {"status": status, "error": error, "finished_at": _now(), "progress": None}
    which = {"solve_id": solve_id, "only": UNFINISHED}
    return connection.execute(_END, which | changes | {"result_size": result_size}).first()


def save_result(connection: sa.Connection, solve_id: str, rows: ResultRows) -> None:
    connection.execute(schedules.insert(), rows.schedule | {"solve_id": solve_id})
    if rows.milestones:
        own = [each | {"solve_id": solve_id} for each in rows.milestones]
        connection.execute(milestone_results.insert(), own)


def delete(connection: sa.Connection, owner: str, solve_id: str) -> None:
    if not connection.execute(solves.delete().filter_by(id=solve_id, owner=owner)).rowcount:
        raise NoSuchSolveError(solve_id)


def delete_older_than(connection: sa.Connection, age: timedelta, at_most: int) -> int:
    """Delete solves that ended over `age` ago, unless their callback is still being tried."""
    old = (
        sa.select(solves.c.id)
        .outerjoin(callbacks)
        .where(solves.c.finished_at < _now() - age, callbacks.c.due_at.is_(None))
        .limit(at_most)
    )
    return connection.execute(solves.delete().where(solves.c.id.in_(old))).rowcount


def _change(connection: sa.Connection, solve_id: str, only: tuple[Status, ...], **to: Any) -> Any:
    return connection.execute(_UPDATE, {"solve_id": solve_id, "only": only, **to}).first()


def _now() -> datetime:
    return datetime.now(UTC)
