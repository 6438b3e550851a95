"""The cores that this process may use, shared among all of its solves."""

import math
import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from threading import Condition
from typing import TypeVar

Value = TypeVar("Value")


class Cores:
    """Runs slices of work first come, first served, and never more at once than there are cores."""

    def __init__(self, count: int) -> None:
        self.count = count
        self._pool = ThreadPoolExecutor(count, thread_name_prefix="solver")
        self._changed = Condition()
        self._solves = self._busy = self._lent = 0

    def run(self, slices: Sequence[Callable[[], Value]]) -> list[Value]:
        return list(self._pool.map(self._on_a_core, slices))

    @contextmanager
    def joined(self) -> Iterator[None]:
        """Counts the enclosed solve among those that share the cores."""
        with self._changed:
            self._solves += 1
        try:
            yield
        finally:
            with self._changed:
                self._solves -= 1

    @contextmanager
    def lend(self) -> Iterator[int]:
        """One solve's share, for a library that runs threads of its own.

        Lent cores can't be called back, so one always stays open to slices.
        """
        with self._changed:
            share = max(1, min(self.count // max(self._solves, 1), self.count - self._lent))
            self._lent += share
        try:
            yield share
        finally:
            with self._changed:
                self._lent -= share
                self._changed.notify_all()

    def _on_a_core(self, work: Callable[[], Value]) -> Value:
        with self._changed:
            self._changed.wait_for(lambda: self._busy < max(1, self.count - self._lent))
            self._busy += 1
        try:
            return work()
        finally:
            with self._changed:
                self._busy -= 1
                self._changed.notify()


@cache
def shared_cores() -> Cores:
    return Cores(usable_cores())


if hasattr(os, "register_at_fork"):  # a forked child inherits the pool, but none of its threads
    os.register_at_fork(after_in_child=shared_cores.cache_clear)


def usable_cores(root: Path = Path("/")) -> int:
    """The processors that this process may run on, or its container's CPU limit if that is less."""
    allowed = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return max(1, math.floor(min([allowed or 1, *_quotas(root)])))


def _quotas(root: Path) -> Iterator[float]:
    """The CPU limits of this process's control groups and their parents, in versions 2 and 1."""
    groups = [Path("/")]
    with suppress(OSError):
        lines = (root / "proc/self/cgroup").read_text().splitlines()
        groups += [Path(line.split(":", 2)[-1]) for line in lines]
    for group in {each for path in groups for each in (path, *path.parents)}:
        new, old = (root / "sys/fs/cgroup" / kind / group.relative_to("/") for kind in ("", "cpu"))
        for files in ([new / "cpu.max"], [old / "cpu.cfs_quota_us", old / "cpu.cfs_period_us"]):
            with suppress(OSError, ValueError):  # no such file, or "max" for no limit
                quota, period = map(int, " ".join(file.read_text() for file in files).split())
                if quota > 0:
                    yield quota / period
