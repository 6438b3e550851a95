"""The queue of callbacks.

A worker claims one by moving its due time ahead. If the worker dies, it simply falls due again.
"""

from collections.abc import Collection
from datetime import datetime
from typing import NamedTuple

import sqlalchemy as sa

from app.store.database import Database
from app.store.solves import CallbackStatus, Status
from app.store.tables import callbacks, solves


class Due(NamedTuple):
    solve_id: str
    receiver: str
    attempts: int
    """Those before this one."""
    url: str
    status: Status
    finished_at: datetime


def add(database: Database, connection: sa.Connection, solve_id: str, receiver: str) -> None:
    row = {"solve_id": solve_id, "receiver": receiver, "status": "pending", "attempts": 0}
    connection.execute(callbacks.insert().values(**row, due_at=database.clock()))


def due(database: Database, but_for: Collection[str], at_most: int) -> list[Due]:
    """List the callbacks that are due, oldest first, except those to the receivers in `but_for`."""
    query = (
        sa.select(*callbacks.c["solve_id", "receiver", "attempts"])
        .add_columns(*solves.c["callback_url", "status", "finished_at"])
        .join_from(callbacks, solves)
        .where(callbacks.c.due_at <= sa.select(database.clock()).scalar_subquery())
        .where(callbacks.c.receiver.not_in(but_for))
        .order_by(callbacks.c.due_at)
        .limit(at_most)
    )
    with database.read() as connection:
        return [Due(*row) for row in connection.execute(query)]


def claim(database: Database, callback: Due, seconds: float) -> bool:
    """Reserve a callback for one attempt. Return False if another worker was quicker."""
    update = callbacks.update().filter_by(
        solve_id=callback.solve_id, status="pending", attempts=callback.attempts
    )
    update = update.values(attempts=callback.attempts + 1, due_at=database.clock() + seconds)
    with database.write() as connection:
        return bool(connection.execute(update).rowcount)


def note_delivery(database: Database, callback: Due) -> None:
    update = callbacks.update().filter_by(solve_id=callback.solve_id)
    with database.write() as connection:
        connection.execute(update.values(status="delivered", due_at=None, error=None))


def note_failure(database: Database, callback: Due, error: str, retry_in: float | None) -> None:
    """Record a failed attempt, unless a later attempt has overtaken it."""
    update = callbacks.update().filter_by(
        solve_id=callback.solve_id, status="pending", attempts=callback.attempts + 1
    )
    status: CallbackStatus = "failed" if retry_in is None else "pending"
    due_at = None if retry_in is None else database.clock() + retry_in
    with database.write() as connection:
        connection.execute(update.values(status=status, due_at=due_at, error=error))


def count_pending(database: Database) -> int:
    query = sa.select(sa.func.count()).where(callbacks.c.due_at.is_not(None))
    with database.read() as connection:
        return connection.execute(query).scalar_one()
