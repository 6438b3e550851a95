"""Hints that a solve has changed, within this process and, on PostgreSQL, between processes.

A hint may be lost or come twice. Everyone who listens also polls, so hints only make things quick.
"""

import logging
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import Event, Thread
from typing import Literal
from uuid import uuid4

import psycopg
import sqlalchemy as sa

from app.store.database import Database, cause

log = logging.getLogger(__name__)

Topic = Literal["queued", "cancelled", "ended", "callback"]

_CHANNEL = "leeway"
_NOTIFY = sa.select(sa.func.pg_notify(_CHANNEL, sa.bindparam("payload", type_=sa.Text)))


class Notifications:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._sender = uuid4().hex
        self._listeners: dict[str, list[Callable[[str], None]]] = defaultdict(list)
        self._closed = Event()
        if database.is_postgres:
            Thread(target=self._listen, name="notifications", daemon=True).start()

    def on(self, topic: Topic, listener: Callable[[str], None]) -> None:
        """Call `listener` with the solve's id, from any thread."""
        self._listeners[topic].append(listener)

    @contextmanager
    def write(
        self, lock: str | None = None
    ) -> Iterator[tuple[sa.Connection, Callable[[Topic, str], None]]]:
        """A transaction, and a function that sends a hint once it has committed."""
        hints: list[tuple[Topic, str]] = []
        with self._database.write(lock) as connection:
            yield connection, lambda topic, solve_id: hints.append((topic, solve_id))
            if self._database.is_postgres:
                for hint in hints:
                    connection.execute(_NOTIFY, {"payload": " ".join([self._sender, *hint])})
        for hint in hints:
            self._deliver(*hint)

    def close(self) -> None:
        self._closed.set()

    def _deliver(self, topic: str, solve_id: str) -> None:
        for listener in self._listeners[topic]:
            listener(solve_id)

    def _listen(self) -> None:
        is_reported = False
        while not self._closed.is_set():
            try:
                with self._database.connect_directly() as connection:
                    connection.execute(f"LISTEN {_CHANNEL}")
                    is_reported = False
                    self._pass_on(connection)
            except psycopg.Error as error:
                if not is_reported:
                    log.warning("Polling, since LISTEN fails", extra={"cause": cause(error)})
                is_reported = True
            self._closed.wait(1)

    def _pass_on(self, connection: psycopg.Connection) -> None:
        while not self._closed.is_set():
            for notice in connection.notifies(timeout=1):
                match notice.payload.split():
                    case [sender, topic, solve_id] if sender != self._sender:
                        self._deliver(topic, solve_id)
