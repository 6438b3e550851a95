"""Where solves are accepted, cancelled, ended and deleted: each in one transaction."""

from collections.abc import Callable

import sqlalchemy as sa

from app.jobs import queue
from app.schemas.result import Result
from app.settings import Settings
from app.store import lifecycle, migrating, solves, tallies
from app.store.database import Database
from app.store.lifecycle import Submission
from app.store.notifications import Notifications, Topic
from app.store.solves import Record, Status

_SHORT_SECONDS = 5


class QueueFullError(Exception):
    """The caller has as many solves waiting as it may."""


class KeyReusedError(Exception):
    """The idempotency key came before, with another body."""


def migrate(database: Database) -> None:
    queue.migrate(database)
    migrating.upgrade(database)


def status_of(result: Result | None) -> Status:
    """A solve that is cancelled early enough has no result."""
    return "succeeded" if result and result.stats.stopped_by != "cancelled" else "cancelled"


class Dispatcher:
    def __init__(self, database: Database, settings: Settings) -> None:
        self.database, self.settings = database, settings
        self.notifications = Notifications(database)
        self.queue = queue.Queue(database)

    def submit(self, submission: Submission, time_limit: float) -> Record:
        """Store and queue a solve, or give the one that the same idempotency key made before."""
        owner = submission.owner
        with self.notifications.write(lock=f"caller {owner}") as (connection, hint):
            earlier = lifecycle.find_retried(connection, submission)
            if earlier is None:
                if lifecycle.count_queued(connection, owner) >= self.settings.max_queued:
                    raise QueueFullError(
                        f"Your queued solves are at {self.settings.name('max_queued')}."
                    )
                record = lifecycle.create(connection, submission)
                # Partitions take turns: no backlog holds up another caller, or a short solve.
                partition = f"{owner}:{'short' if time_limit <= _SHORT_SECONDS else 'long'}"
                self.queue.add(connection, record.id, partition)
                hint("queued", record.id)
                return record
        if earlier.fingerprint != submission.fingerprint:
            raise KeyReusedError(
                f"This Idempotency-Key made solve {earlier.id} from another body. "
                "Send that body again, or use a new key."
            )
        return solves.get(self.database, owner, earlier.id)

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

    def finish(self, solve_id: str, result: Result | None) -> bool:
        """Store the result. False if the solve had already ended."""
        with self.notifications.write() as (connection, hint):
            first = self._end(connection, hint, solve_id, status_of(result))
            if first and result is not None:
                lifecycle.save_result(connection, solve_id, result)
        return first

    def fail(self, solve_id: str, reason: str) -> None:
        with self.notifications.write() as (connection, hint):
            self._end(connection, hint, solve_id, "failed", reason)

    def close(self) -> None:
        self.notifications.close()
        self.database.close()

    def _end(
        self,
        connection: sa.Connection,
        hint: Callable[[Topic, str], None],
        solve_id: str,
        status: Status,
        error: str | None = None,
    ) -> bool:
        ended = lifecycle.end(connection, solve_id, status, error)
        if ended is not None:
            tallies.add(connection, ended)
            hint("ended", solve_id)
        return ended is not None
