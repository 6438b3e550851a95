"""The cores that this process may use, shared among all of its solves."""

import math
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from threading import Condition


class Cores:
    """Runs slices of work first come, first served, and never more at once than there are cores."""

    def __init__(self, count: int) -> None:
        self.count = count
        self._changed = Condition()
        self._solves = self._lent = self._slices_come = self._slices_done = 0

    @property
    def share(self) -> int:
        """How many threads each of the present solves should keep busy."""
        return math.ceil(self.count / max(self._solves, 1))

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
            share = max(1, min(self.share, self.count - self._lent))
            self._lent += share
        try:
            yield share
        finally:
            with self._changed:
                self._lent -= share
                self._changed.notify_all()

    @contextmanager
    def one(self) -> Iterator[None]:
        """A core for one slice of work."""
        try:
            with self._changed:
                turn, self._slices_come = self._slices_come, self._slices_come + 1
                while turn >= self._slices_done + max(1, self.count - self._lent):
                    self._changed.wait()
            yield
        finally:
            with self._changed:
                self._slices_done += 1
                self._changed.notify_all()


@cache
def shared_cores() -> Cores:
    return Cores(usable_cores())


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
