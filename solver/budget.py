"""When a solve has to stop.

Kernels run in slices of a few milliseconds. Between two slices Python is in control, so that limits,
cancellation and Ctrl-C take effect at once, whatever the method.
"""

import time
from collections.abc import Callable
from threading import Event
from typing import Literal

from solver.options import Options

StoppedBy = Literal["completed", "time_limit", "max_schedules", "cancelled"]

_SLICE_SECONDS = 0.01


class Budget:
    """The time and the schedules that one solve may use, and how much of them it has used."""

    def __init__(self, options: Options, cancel: Event) -> None:
        self._options, self._cancel = options, cancel
        self._began = time.perf_counter()
        self._slice = 1
        self.schedules = 0
        self.stopped_by: StoppedBy = "completed"

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._began

    @property
    def schedules_left(self) -> int:
        return (self._options.max_schedules or 1 << 62) - self.schedules

    def spend(self, schedules: int) -> None:
        self.schedules += schedules

    def is_over(self) -> bool:
        """Whether to stop now. If so, `stopped_by` says why."""
        if self._cancel.is_set():
            self.stopped_by = "cancelled"
        elif self.schedules_left <= 0:
            self.stopped_by = "max_schedules"
        elif self.seconds >= self._options.time_limit:
            self.stopped_by = "time_limit"
        return self.stopped_by != "completed"

    def run_slice(self, work: Callable[[int], int]) -> None:
        """Call `work` with how many schedules it may make. It answers with how many it made."""
        began = time.perf_counter()
        made = work(min(self._slice, self.schedules_left))
        pace = made / max(time.perf_counter() - began, 1e-6)
        self._slice = max(1, min(8 * self._slice, int(pace * _SLICE_SECONDS)))
        self.spend(made)
