"""Children that are kept between short calls, since a new one is slow at first."""

import os
import time
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Lock

from solver.processes.child import Child
from solver.processes.fork_server import Preparation

_SHORT_SECONDS = 1
"""A longer call may leave much memory behind, and hardly notices the cost of a new child."""
_MOST_CALLS = 2000


class Pool:
    def __init__(self, prepare: Preparation, most_idle: int, max_bytes: int | None = None) -> None:
        self._prepare, self._most_idle, self._max_bytes = prepare, most_idle, max_bytes
        self._forget()
        if hasattr(os, "register_at_fork"):
            os.register_at_fork(after_in_child=self._forget)

    @contextmanager
    def child(self, *, new: bool = False) -> Iterator[Child]:
        """Lend a child for one call. If the call has not ended with the block, kill the child."""
        child = (None if new else self._take()) or Child(self._prepare, self._max_bytes)
        began = time.monotonic()
        try:
            yield child
        finally:
            is_short = time.monotonic() - began < _SHORT_SECONDS
            if not (is_short and child.calls < _MOST_CALLS and self._keep(child)):
                child.close()

    def _take(self) -> Child | None:
        with self._lock:
            while self._idle:
                if (child := self._idle.pop()).is_reusable:
                    return child
                child.close()
        return None

    def _keep(self, child: Child) -> bool:
        with self._lock:
            if is_kept := len(self._idle) < self._most_idle and child.is_reusable:
                self._idle.append(child)
        return is_kept

    def _forget(self) -> None:
        self._idle: list[Child] = []
        self._lock = Lock()
