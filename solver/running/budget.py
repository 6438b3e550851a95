"""What a solve may spend, and when it has to stop.

Kernels run in slices of a few milliseconds. Between two slices Python is in control, so limits,
cancellation and Ctrl-C take effect at once, and concurrent solves take turns on the cores.
"""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from copy import copy
from dataclasses import dataclass, field
from functools import partial
from threading import Event, Lock
from typing import Literal

from solver.compiled.arrays import NEVER
from solver.model.modes import Draft
from solver.options import Options
from solver.running.cpu_cores import shared_cores

StoppedBy = Literal["completed", "optimal", "converged", "time_limit", "max_schedules", "cancelled"]
Listener = Callable[[Draft], None]

_SLICE_SECONDS = 0.01
_REPORT_SECONDS = 0.1
_TOLERANCE_SECONDS = 0.1
"""A step can't be interrupted, so none is begun that would overrun the limit by more."""
_PASSES_TO_SET_UP = 4
"""Building a search's tables takes about as long as so many decoder passes."""


@dataclass
class _Spending:
    """What a budget has in common with all of its shares."""

    began: float = field(default_factory=time.perf_counter)
    schedules: int = 0
    pass_seconds: float = 0.0
    """What a decoder pass took in the last slice."""
    next_report: float = _REPORT_SECONDS
    lock: Lock = field(default_factory=Lock)


class Budget:
    """With `max_schedules`, the clock can end a solve but never steers it, so that it repeats."""

    def __init__(self, options: Options, cancel: Event, listener: Listener | None = None) -> None:
        self._cancel, self._listener, self._spent = cancel, listener, _Spending()
        self._time_limit, self._max_schedules = options.time_limit, options.max_schedules
        self._last_slice, self._opening = 0, (0.0, 0)
        self.threads = 1 if self.must_repeat else shared_cores().count
        self.stopped_by: StoppedBy = "completed"
        """The limit that `is_over` has last found to be reached."""

    def share(self, share: float) -> "Budget":
        """A budget for this share of what is left. What it spends is spent of this one too."""
        part = copy(self)
        if self._max_schedules is None:
            part._time_limit = self.seconds + share * self.seconds_left
        else:
            part._max_schedules = self.schedules + int(share * self.schedules_left)
        part._last_slice, part._opening = 0, (self.seconds, self.schedules)
        part.stopped_by = "completed"
        return part

    def unreported(self) -> "Budget":
        """For a trial whose schedules may be worse than one that the listener has heard of."""
        return self.reported_as(None)

    def reported_as(self, restore: Callable[[Draft], Draft] | None) -> "Budget":
        """For work on another problem, whose schedules `restore` turns into those of this one."""
        part, listener = self.share(1), self._listener
        part._listener = (lambda draft: listener(restore(draft))) if listener and restore else None
        return part

    @contextmanager
    def for_a_part(self, share: float, size: float, threads: int) -> Iterator["Budget"]:
        """A share of what is left, on so many threads. Each of its passes counts for `size`."""
        seconds, schedules = self.seconds_left, None
        if self.must_repeat:
            schedules = int(share * self.schedules_left / size)
        else:
            seconds *= min(share * max(self.threads_now / threads, 1), 1)
        limits = Options(time_limit=seconds, max_schedules=schedules)
        own = Budget(limits, self._cancel, self._listener)
        own.threads = threads
        yield own
        self.spend(math.ceil(own.schedules * size))

    @property
    def must_repeat(self) -> bool:
        return self._max_schedules is not None

    @property
    def threads_now(self) -> int:
        """As many of its threads as other solves leave room for."""
        return min(self.threads, shared_cores().share)

    @property
    def seconds(self) -> float:
        """Since the solve began."""
        return time.perf_counter() - self._spent.began

    @property
    def schedules(self) -> int:
        """The decoder passes since the solve began."""
        return self._spent.schedules

    @property
    def seconds_left(self) -> float:
        return self._time_limit - self.seconds

    @property
    def schedules_left(self) -> int:
        return NEVER if self._max_schedules is None else self._max_schedules - self.schedules

    def schedules_in_reach(self, *, by_last_slice: bool = False) -> float:
        """How many more passes there is room for, at the pace since this share was opened."""
        if self._max_schedules is not None:
            return self.schedules_left
        seconds, schedules = self.seconds - self._opening[0], self.schedules - self._opening[1]
        if by_last_slice or not schedules:
            seconds, schedules = self._spent.pass_seconds, self.threads_now
        return max(self.seconds_left * schedules / max(seconds, 1e-7), 1)

    def gauge(self, schedules: float | None) -> Callable[[], float]:
        """A function that tells what share is spent of the next so many passes, or of the rest."""
        spent, began, seconds = self.schedules, self.seconds, max(self.seconds_left, 1e-9)
        if schedules is None and self._max_schedules is None:
            return lambda: (self.seconds - began) / seconds
        length = max(schedules or self.schedules_left, 1)
        return lambda: (self.schedules - spent) / length

    def spend(self, schedules: int) -> None:
        """A solve's first pass always counts. No other takes it beyond `max_schedules`."""
        with self._spent.lock:
            allowed = max(self.schedules_left, not self.schedules)
            self._spent.schedules += min(schedules, allowed)

    def is_over(self, *, next_step: int = 1) -> bool:
        """Whether to stop before a step of this many passes. If so, `stopped_by` says why."""
        if self._cancel.is_set():
            self.stopped_by = "cancelled"
        elif self.seconds_left <= max(next_step * self._spent.pass_seconds - _TOLERANCE_SECONDS, 0):
            self.stopped_by = "time_limit"
        elif self.schedules_left < next_step:
            self.stopped_by = "max_schedules"
        else:
            return False
        return True

    def can_set_up(self) -> bool:
        """Whether there is time to prepare a search, which can't be interrupted either."""
        needed = 0 if self.must_repeat else _PASSES_TO_SET_UP * self._spent.pass_seconds
        return not self.is_over() and self.seconds_left > needed - _TOLERANCE_SECONDS

    def why_unfinished(self) -> StoppedBy:
        """For work that used up its share of this budget, even if a little of the whole is left."""
        if self.is_over():
            return self.stopped_by
        return "max_schedules" if self.must_repeat else "time_limit"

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
            self._spent.pass_seconds = (time.thread_time() - began) / max(passes, 1)
        self._last_slice = passes
        self.spend(passes)
        return passes

    def passes_per_slice(self) -> int:
        """It grows step by step, since passes can get dearer."""
        fitting = int(_SLICE_SECONDS / max(self._spent.pass_seconds, 1e-7))
        return max(1, min(fitting, 8 * self._last_slice))

    def report(self, best: Callable[[], Draft]) -> None:
        """Tell the listener of the best schedule so far, unless it was told a moment ago."""
        if self._listener and (began := self.seconds) >= self._spent.next_report:
            self._listener(best())
            pause = max(_REPORT_SECONDS, 50 * (self.seconds - began))
            self._spent.next_report = self.seconds + pause


def unlimited(max_schedules: int | None = None) -> Budget:
    """A budget with no limit on its time."""
    return Budget(Options(time_limit=math.inf, max_schedules=max_schedules), Event())
