"""Where solves are accepted, cancelled, ended and deleted: each in one transaction."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import sqlalchemy as sa

from app.jobs import queue
from app.jobs.callback_urls import host_and_port
from app.jobs.children import LARGE
from app.settings import Settings
from app.store import callbacks, lifecycle, migrating, solves, tallies
from app.store.database import OUTAGES, Database
from app.store.lifecycle import Submission
from app.store.notifications import Notifications, Topic
from app.store.result_rows import ResultRows
from app.store.solves import Record, Status

_SHORT_SECONDS = 5


class QueueFullError(Exception):
    """The caller has as many solves waiting as it may."""


class KeyReusedError(Exception):
    """The idempotency key came before, with another body."""


def migrate(database: Database) -> None:
    # A first connection refuses an unfit database. The queue creates one that is missing.
    with suppress(*OUTAGES):
        database.read().close()
    queue.migrate(database)
    migrating.upgrade(database)


class Dispatcher:
    def __init__(self, database: Database, settings: Settings) -> None:
        self.database, self.settings = database, settings
        self.notifications = Notifications(database)
        self.queue = queue.Queue(database)

    def submit(self, submission: Submission) -> Record:
        """Store and queue a solve, or give the one that the same idempotency key made before."""
        owner = submission.owner
        with self.notifications.write(lock=f"caller {owner}") as (connection, hint):
            earlier = lifecycle.find_retried(connection, owner, submission.idempotency_key)
            if earlier is None:
                if lifecycle.count_queued(connection, owner) >= self.settings.max_queued:
                    raise QueueFullError(
                        f"Your queued solves are at {self.settings.name('max_queued')}."
                    )
                record = lifecycle.create(connection, submission)
                # Partitions take turns: no backlog holds up another caller, or a short solve.
                length = "short" if submission.time_limit <= _SHORT_SECONDS else "long"
                self.queue.add(connection, record.id, f"{owner}:{length}")
                hint("queued", record.id)
                return record
        return self._again(owner, earlier, submission.fingerprint)

    def find_retried(self, owner: str, key: str, fingerprint: str) -> Record | None:
        """The solve that this idempotency key made, if there is one."""
        with self.database.read() as connection:
            earlier = lifecycle.find_retried(connection, owner, key)
        return earlier and self._again(owner, earlier, fingerprint)

    def cancel(self, owner: str, solve_id: str) -> None:
        """End a queued solve now, or ask the worker to end a running one."""
        with self.notifications.write() as (connection, hint):
            if lifecycle.request_cancel(connection, owner, solve_id) == "queued":
                self._end(connection, hint, solve_id, "cancelled")
            hint("cancelled", solve_id)

    def delete(self, owner: str, solve_id: str) -> None:
        with self.notifications.write() as (connection, hint):
            lifecycle.delete(connection, owner, solve_id)
            hint("cancelled", solve_id)
            hint("ended", solve_id)

    def finish(self, solve_id: str, rows: ResultRows | None) -> bool:
        """Store the result. False if the solve had already ended."""
        # A solve that is cancelled early enough has no result.
        status, size = (rows.status, len(rows.schedule["document"])) if rows else ("cancelled", 0)
        with self.notifications.write() as (connection, hint):
            first = self._end(connection, hint, solve_id, status, result_size=size)
            if first and rows is not None:
                lifecycle.save_result(connection, solve_id, rows)
        return first

    def fail(self, solve_id: str, reason: str) -> None:
        with self.notifications.write() as (connection, hint):
            self._end(connection, hint, solve_id, "failed", reason)

    def close(self) -> None:
        self.notifications.close()
        self.database.close()

    def _again(self, owner: str, earlier: Any, fingerprint: str | None) -> Record:
        if earlier.fingerprint != fingerprint:
            raise KeyReusedError(
                f"This Idempotency-Key made solve {earlier.id} from another body. "
                "Send that body again, or use a new key."
            )
        return solves.get(self.database, owner, earlier.id, LARGE)

    def _end(
        self,
        connection: sa.Connection,
        hint: Callable[[Topic, str], None],
        solve_id: str,
        status: Status,
        error: str | None = None,
        result_size: int = 0,
    ) -> bool:
        ended = lifecycle.end(connection, solve_id, status, error, result_size)
        if ended is not None:
            tallies.add(connection, ended)
            hint("ended", solve_id)
            if ended.callback_url is not None:
                receiver = f"{ended.owner} {host_and_port(ended.callback_url)}"
                callbacks.add(self.database, connection, solve_id, receiver)
                hint("callback", solve_id)
        return ended is not None
