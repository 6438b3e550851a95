"""All work on callers' projects and files happens in child processes, under the limits.

So none of it can exhaust this process's memory, or keep it from answering by holding the GIL.
"""

import ctypes
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from threading import Event
from typing import Any, Self, TypeVar

from app.faults import TooLargeError
from app.limits import Limits
from solver.processes.child import Child, ChildLostError
from solver.processes.fork_server import Preparation, server
from solver.processes.inside import Line
from solver.processes.pool import Pool

Value = TypeVar("Value")

LARGE = 1_000_000
"""Bytes or characters. Work on more than this takes turns, and gives way to other work."""

_GIVE_WAY_AFTER_SECONDS = 1
_NICENESS = 8
_MOST_IDLE = 10
_POLL_SECONDS = 0.02
_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -1, -3


class GivenUpError(Exception):
    """The work was abandoned because this process is about to end."""


def is_large(size: int) -> bool:
    return size > LARGE


class Call:
    """Work under way in a child."""

    def __init__(self, child: Child, limits: Limits) -> None:
        self.child, self._limits, self._began = child, limits, time.monotonic()
        self.further_seconds = 0.0
        """What it may take beyond the limit on every call."""

    def listen(self) -> list[Any]:
        """Wait a moment for the answer, and return the messages that the child sent meanwhile."""
        news = self.child.listen(_POLL_SECONDS)
        seconds = 0 if self.child.has_answered else time.monotonic() - self._began
        if seconds > self._limits.max_process_seconds + self.further_seconds:
            raise TooLargeError(
                f"The work takes more seconds than {self._limits.name('max_process_seconds')}."
            )
        if seconds > _GIVE_WAY_AFTER_SECONDS:
            self.child.give_way(_NICENESS)
        return news


class Children:
    def __init__(self, limits: Limits, prepare: Preparation) -> None:
        """`prepare` loads what the child processes will need, once for all of them."""
        self._limits, self._prepare, self._given_up = limits, prepare, Event()
        self._pool = Pool(prepare, _MOST_IDLE, limits.max_process_bytes)

    @contextmanager
    def served(self) -> Iterator[Self]:
        """Run the server that forks children. Enter it before any thread or connection exists."""
        with server.as_copy_of_this_process(self._prepare):
            _return_large_blocks_when_freed()
            yield self

    @property
    def is_loading(self) -> bool:
        return server.is_preparing

    def wait_until_ready(self) -> None:
        self.run(0, int)

    def give_up(self) -> None:
        self._given_up.set()

    def run(
        self, size: int, work: Callable[..., Value], *args: object, with_files: bool = False
    ) -> Value:
        """Run a module-level function in a child, and remove any temporary files that it leaves."""
        with (
            tempfile.TemporaryDirectory(prefix="leeway-")
            if with_files
            else nullcontext() as folder,
            self.call(size, _plainly, folder, work, args) as call,
        ):
            while not call.child.has_answered:
                if self._given_up.is_set():
                    raise GivenUpError
                call.listen()
            result: Value = call.child.result()
            return result

    @contextmanager
    def call(self, size: int, work: Callable[..., object], *args: object) -> Iterator[Call]:
        """Start `work` with a `Line` and these arguments. It is killed when the block ends."""
        try:
            with self._pool.child(new=is_large(size)) as child:
                if is_large(size):
                    child.give_way(_NICENESS)
                child.start(work, *args)
                yield Call(child, self._limits)
        except ChildLostError:
            raise TooLargeError(
                "The process for this work ended abruptly. Most likely it needed more memory than "
                f"{self._limits.name('max_process_bytes')}, or than the machine had left."
            ) from None


def _return_large_blocks_when_freed() -> None:
    """Keep this process from growing with the large bodies and results that it passes on.

    By default, glibc keeps freed blocks of up to 32 MB for reuse, separately for each thread. That
    suits the children, which are forked from an earlier copy and end after large work.
    """
    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        mallopt(_M_MMAP_THRESHOLD, LARGE)
        mallopt(_M_TRIM_THRESHOLD, 2 * LARGE)


def _plainly(_: Line, folder: str | None, work: Callable[..., Value], args: tuple[Any]) -> Value:
    tempfile.tempdir = folder
    return work(*args)
