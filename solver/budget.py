"""What a solve may spend, and when it has to stop.

Kernels run in slices of a few milliseconds. Between two slices Python is in control, so limits,
cancellation and Ctrl-C take effect at once, and concurrent solves take turns on the cores.
"""

import time
from collections.abc import Callable, Sequence
from functools import partial
from threading import Event
from typing import Literal

from solver.cores import shared_cores
from solver.kernels.arrays import Ints
from solver.options import Options

StoppedBy = Literal["completed", "optimal", "converged", "time_limit", "max_schedules", "cancelled"]

Work = Callable[[int], int]
"""Is told how many steps it may take, and answers with how many schedules it made."""

_SLICE_SECONDS = 0.01
_REPORT_SECONDS = 0.1


class Budget:
    def __init__(self, options: Options, cancel: Event, listener: Callable[[Ints], None]) -> None:
        self._options, self._cancel, self._listener = options, cancel, listener
        self._began = time.perf_counter()
        self._next_report = _REPORT_SECONDS
        self.slice_steps = 1
        """How many steps fill a slice, going by the last one."""
        self.schedules = 0
        self.stopped_by: StoppedBy = "completed"

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._began

    @property
    def seconds_left(self) -> float:
        return self._options.time_limit - self.seconds

    @property
    def schedules_left(self) -> int:
        return (self._options.max_schedules or 1 << 62) - self.schedules

    @property
    def is_cancelled(self) -> bool:
        return self._cancel.is_set()

    def spend(self, schedules: int) -> None:
        self.schedules += schedules

    def is_over(self, *, next_step: int = 1) -> bool:
        """Whether to stop before a step of this many schedules. If so, `stopped_by` says why."""
        if self.is_cancelled:
            self.stopped_by = "cancelled"
        elif self.schedules_left < next_step:
            self.stopped_by = "max_schedules"
        elif self.seconds_left <= 0:
            self.stopped_by = "time_limit"
        return self.stopped_by != "completed"

    def run_slices(self, works: Sequence[Work], steps: int) -> None:
        """Let each work take this many steps, side by side."""
        timed = shared_cores().run([partial(_timed, work, steps) for work in works])
        slowest = max(seconds for _, seconds in timed)
        self.slice_steps = max(1, min(8 * self.slice_steps, int(steps * _SLICE_SECONDS / slowest)))
        self.spend(sum(made for made, _ in timed))

    def report(self, best: Callable[[], Ints]) -> None:
        """Tell the listener of the best start times so far, unless it was told a moment ago."""
        if (began := self.seconds) >= self._next_report:
            self._listener(best())
            self._next_report = self.seconds + max(_REPORT_SECONDS, 50 * (self.seconds - began))


def _timed(work: Work, steps: int) -> tuple[int, float]:
    began = time.perf_counter()
    return work(steps), max(time.perf_counter() - began, 1e-6)
