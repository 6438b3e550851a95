"""A child process, as its parent sees it."""

import os
import signal
import time
from collections.abc import Callable
from contextlib import suppress
from multiprocessing import Pipe
from multiprocessing.connection import Connection
from threading import Thread
from typing import Any

from solver.processes import inside
from solver.processes.fork_server import Preparation, server
from solver.processes.inside import Terms


class ChildLostError(Exception):
    """The child ended without an answer, as it does when it runs out of memory."""


class Child:
    """A child process that runs one call at a time, until it is closed.

    A child's own child has the same limit, and ends with it. Where no process can be forked, a
    thread stands in, without a limit.
    """

    def __init__(self, prepare: Preparation, max_bytes: int | None = None) -> None:
        self._pid: int | None = None
        self._thread: Thread | None = None
        self._answer: tuple[str, Any] | None = None
        self._neighbours, self._has_given_way = 0, False
        self.calls = 0
        if server.can_fork:
            self._connection = self._fork(prepare, _terms(max_bytes))
        else:
            self._connection, theirs = Pipe()
            self._thread = Thread(target=inside.serve, args=[theirs], daemon=True)
            self._thread.start()

    @property
    def has_answered(self) -> bool:
        return self._answer is not None

    @property
    def is_reusable(self) -> bool:
        """Whether the child is an idle, living process whose priority has not been lowered."""
        is_as_new = self._pid is not None and not self._has_given_way
        return is_as_new and self.has_answered and not self._connection.poll()

    def start(self, work: Callable[..., object], *args: object) -> None:
        """Call `work` with a `Line` and these arguments. They and the answer are pickled."""
        self._answer, self.calls = None, self.calls + 1
        self._send("call", work, args)

    def listen(self, seconds: float) -> list[Any]:
        """Wait up to `seconds` for the answer, and return the news that the call sent meanwhile."""
        news, until = [], time.monotonic() + seconds
        while not self.has_answered and (left := until - time.monotonic()) > 0:
            if not self._connection.poll(left):
                break
            try:
                kind, content = self._connection.recv()
            except (EOFError, OSError):
                self._pid = None
                raise ChildLostError from None
            if kind == "news":
                news.append(content)
            else:
                self._answer = kind, content
        return news

    def result(self) -> Any:
        """Return what the call returned, or raise what it raised."""
        assert self._answer
        (kind, content), self._answer = self._answer, ("returned", None)
        if kind == "raised":
            raise content.rebuilt()
        return content

    def ask_to_stop(self) -> None:
        self._send("stop")

    def share_cores_with(self, neighbours: int) -> None:
        """Tell the child to leave cores for this many solves in other processes."""
        if neighbours != self._neighbours and self._thread is None:
            self._neighbours = neighbours
            self._send("neighbours", neighbours)

    def give_way(self, niceness: int) -> None:
        """Lower the child's scheduling priority by `niceness`, for good."""
        if self._pid is not None and not self._has_given_way:
            self._has_given_way = True
            with suppress(OSError):
                own = os.getpriority(os.PRIO_PROCESS, 0)
                os.setpriority(os.PRIO_PGRP, self._pid, own + niceness)

    def close(self) -> None:
        """End the child now, whatever it is doing."""
        if self._pid is not None and not self.has_answered:
            for kill in (os.killpg, os.kill):
                with suppress(OSError):
                    kill(self._pid, signal.SIGKILL)
                    break
        self._connection.close()
        if self._thread is not None:
            self._thread.join(1)

    def _fork(self, prepare: Preparation, terms: Terms) -> Connection:
        for _ in range(2):  # the server may die just as it is asked
            connection = server.connect(prepare)
            try:
                inside.send(connection, terms)
                (self._pid,) = connection.recv()
            except (EOFError, OSError):
                connection.close()
            else:
                return connection
        raise ChildLostError

    def _send(self, *message: object) -> None:
        with suppress(OSError):  # listening will tell that it is gone
            inside.send(self._connection, *message)


def _terms(max_bytes: int | None) -> Terms:
    if inside.own_terms is None:
        return Terms(max_bytes)
    niceness = os.getpriority(os.PRIO_PROCESS, 0)
    return Terms(max_bytes or inside.own_terms.max_bytes, os.getpgrp(), niceness)
