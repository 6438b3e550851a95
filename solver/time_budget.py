"""What a solve may spend, and when it has to stop.

Kernels run in slices of a few milliseconds. Between two slices Python is in control, so limits,
cancellation and Ctrl-C take effect at once, and concurrent solves take turns on the cores.
"""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import Event, Lock
from typing import Literal

from solver.cpu_cores import shared_cores
from solver.kernels.arrays import NEVER, Ints
from solver.options import Options

StoppedBy = Literal["completed", "optimal", "converged", "time_limit", "max_schedules", "cancelled"]

_SLICE_SECONDS = 0.01
_REPORT_SECONDS = 0.1
_TOLERANCE_SECONDS = 0.1
"""A step can't be interrupted, so none is begun that would overrun the limit by more."""


class Budget:
    """With `max_schedules`, the clock can end a solve but never steers it, so that it repeats."""

    def __init__(self, options: Options, cancel: Event, listener: Callable[[Ints], None]) -> None:
        self._cancel, self._listener = cancel, listener
        self._began = time.perf_counter()
        self._time_limit, self._max_schedules = options.time_limit, options.max_schedules
        self._next_report = _REPORT_SECONDS
        self._last_slice = 0
        self._counting = Lock()
        self.schedules = 0
        self.pass_seconds = 0.0
        """What a decoder pass took in the last slice."""
        self.stopped_by: StoppedBy = "completed"

    @property
    def must_repeat(self) -> bool:
        return self._max_schedules is not None

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._began

    @property
    def seconds_left(self) -> float:
        return self._time_limit - self.seconds

    @property
    def schedules_left(self) -> int:
        return NEVER if self._max_schedules is None else self._max_schedules - self.schedules

    def schedules_in_reach(self) -> float:
        """How many more schedules there is room for, at the pace so far."""
        if self._max_schedules is not None:
            return self.schedules_left
        return max(self.seconds_left * self.schedules / self.seconds, 1)

    def gauge(self, schedules: float | None) -> Callable[[], float]:
        """Tells what share is spent of the next so many schedules, or of all that is left."""
        spent, began, seconds = self.schedules, self.seconds, max(self.seconds_left, 1e-9)
        if schedules is None and self._max_schedules is None:
            return lambda: (self.seconds - began) / seconds
        length = schedules or self.schedules_left
        return lambda: (self.schedules - spent) / length

    def spend(self, schedules: int) -> None:
        with self._counting:
            self.schedules += schedules

    def is_over(self, *, next_step: int = 1) -> bool:
        """Whether to stop before a step of this many schedules. If so, `stopped_by` says why."""
        if self._cancel.is_set():
            self.stopped_by = "cancelled"
        elif self.seconds_left <= max(next_step * self.pass_seconds - _TOLERANCE_SECONDS, 0):
            self.stopped_by = "time_limit"
        elif self.schedules_left < next_step:
            self.stopped_by = "max_schedules"
        else:
            return False
        return True

    @contextmanager
    def narrowed(self, share: float) -> Iterator[None]:
        """Inside the block, only this share of what is left may be spent."""
        whole = self._time_limit, self._max_schedules
        if self._max_schedules is None:
            self._time_limit = self.seconds + share * self.seconds_left
        else:
            self._max_schedules = self.schedules + int(share * self.schedules_left)
        try:
            yield
        finally:
            self._time_limit, self._max_schedules = whole
            self.stopped_by = "completed"

    def run_slice(self, work: Callable[[], int]) -> None:
        """Run work that answers with the decoder passes that it made."""
        with shared_cores().one():
            began = time.thread_time()  # not the wall clock, since a pause says nothing of a pass
            passes = work()
            self.pass_seconds = (time.thread_time() - began) / max(passes, 1)
        self._last_slice = passes
        self.spend(passes)

    def passes_per_slice(self) -> int:
        """It grows with care, since passes can get dearer."""
        fitting = int(_SLICE_SECONDS / max(self.pass_seconds, 1e-7))
        return max(1, min(fitting, 8 * self._last_slice))

    def report(self, best: Callable[[], Ints]) -> None:
        """Tell the listener of the best start times so far, unless it was told a moment ago."""
        if (began := self.seconds) >= self._next_report:
            self._listener(best())
            self._next_report = self.seconds + max(_REPORT_SECONDS, 50 * (self.seconds - began))
