"""What a solve may spend, and when it has to stop.

Kernels run in slices of a few milliseconds. Between two slices Python is in control, so limits,
cancellation and Ctrl-C take effect at once, and concurrent solves take turns on the cores.
"""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from threading import Event, Lock
from typing import Literal

from solver.compiled.arrays import NEVER, Ints
from solver.model.modes import Selection
from solver.options import Options
from solver.running.cpu_cores import shared_cores

StoppedBy = Literal["completed", "optimal", "converged", "time_limit", "max_schedules", "cancelled"]

_SLICE_SECONDS = 0.01
_REPORT_SECONDS = 0.1
_TOLERANCE_SECONDS = 0.1
"""A step can't be interrupted, so none is begun that would overrun the limit by more."""


class Budget:
    """With `max_schedules`, the clock can end a solve but never steers it, so that it repeats."""

    def __init__(
        self,
        options: Options,
        cancel: Event,
        listener: Callable[[Ints, Selection], None] | None = None,
    ) -> None:
        self._cancel, self._listener = cancel, listener
        self._began = time.perf_counter()
        self._time_limit, self._max_schedules = options.time_limit, options.max_schedules
        self._next_report = _REPORT_SECONDS
        self._last_slice, self._phase = 0, (0.0, 0)
        self.threads = 1 if self.must_repeat else shared_cores().count
        self._counting = Lock()
        self.schedules = 0
        self.pass_seconds = 0.0
        """What a decoder pass took in the last slice."""
        self.stopped_by: StoppedBy = "completed"
        self.selection: Selection = {}
        """The choices that have been made for the problem that is being solved just now."""

    @property
    def must_repeat(self) -> bool:
        return self._max_schedules is not None

    @property
    def threads_now(self) -> int:
        """As many of its threads as other solves leave room for."""
        return min(self.threads, shared_cores().share)

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._began

    @property
    def seconds_left(self) -> float:
        return self._time_limit - self.seconds

    @property
    def schedules_left(self) -> int:
        return NEVER if self._max_schedules is None else self._max_schedules - self.schedules

    def schedules_in_reach(self, *, by_last_slice: bool = False) -> float:
        """How many more schedules there is room for, at the pace of this phase of the solve."""
        if self._max_schedules is not None:
            return self.schedules_left
        seconds, schedules = self.seconds - self._phase[0], self.schedules - self._phase[1]
        if by_last_slice or not schedules:
            seconds, schedules = self.pass_seconds, self.threads_now
        return max(self.seconds_left * schedules / max(seconds, 1e-7), 1)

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
        self._begin_phase()
        try:
            yield
        finally:
            self._time_limit, self._max_schedules = whole
            self.stopped_by = "completed"
            self._begin_phase()

    @contextmanager
    def leaving(self, share: float) -> Iterator[None]:
        """As `narrowed`, for the main part of a solve. Why that ends is why the solve does."""
        with self.narrowed(1 - share):
            yield
            stopped_by = self.stopped_by
        self.stopped_by = stopped_by

    def ran_out(self) -> None:
        """Says that the main part was cut short, though a lesser one has ended early since."""
        if not self.is_over():
            self.stopped_by = "max_schedules" if self.must_repeat else "time_limit"

    @contextmanager
    def unreported(self) -> Iterator[None]:
        """For a trial whose schedules may be worse than one that the listener has heard of."""
        is_nested, self._next_report = self._next_report == math.inf, math.inf
        try:
            yield
        finally:
            self._next_report = math.inf if is_nested else self.seconds

    @contextmanager
    def for_a_part(self, share: float, size: float) -> Iterator["Budget"]:
        """This share of what is left, for one thread. Its passes count for `size` of one each."""
        seconds, schedules = self.seconds_left, None
        if self.must_repeat:
            schedules = int(share * self.schedules_left / size)
        else:
            seconds *= min(share * self.threads_now, 1)
        own = Budget(Options(time_limit=seconds, max_schedules=schedules), self._cancel)
        own.threads = 1
        yield own
        self.spend(min(math.ceil(own.schedules * size), self.schedules_left))

    def _begin_phase(self) -> None:
        self._last_slice, self._phase = 0, (self.seconds, self.schedules)

    def run_in_slices(self, work: Callable[[int], int], passes: int) -> int:
        """Ask the work for so many passes, until it makes fewer than asked. Gives how many."""
        made = 0
        while made < passes and not self.is_over():
            wanted = min(passes - made, self.passes_per_slice(), self.schedules_left)
            made += (done := self.run_slice(partial(work, wanted)))
            if done < wanted:
                break
        return made

    def run_slice(self, work: Callable[[], int]) -> int:
        """Run work that answers with the decoder passes that it made."""
        with shared_cores().one():
            began = time.thread_time()  # not the wall clock, since a pause says nothing of a pass
            passes = work()
            self.pass_seconds = (time.thread_time() - began) / max(passes, 1)
        self._last_slice = passes
        self.spend(passes)
        return passes

    def passes_per_slice(self) -> int:
        """It grows with care, since passes can get dearer."""
        fitting = int(_SLICE_SECONDS / max(self.pass_seconds, 1e-7))
        return max(1, min(fitting, 8 * self._last_slice))

    def report(self, best: Callable[[], Ints]) -> None:
        self.report_draft(lambda: (best(), self.selection))

    def report_draft(self, best: Callable[[], tuple[Ints, Selection]]) -> None:
        """Tell the listener of the best schedule so far, unless it was told a moment ago."""
        if self._listener and (began := self.seconds) >= self._next_report:
            self._listener(*best())
            self._next_report = self.seconds + max(_REPORT_SECONDS, 50 * (self.seconds - began))


def unlimited(max_schedules: int | None = None) -> Budget:
    """In time."""
    return Budget(Options(time_limit=math.inf, max_schedules=max_schedules), Event())
