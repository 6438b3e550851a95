"""Solving each part of a project anew: briefly at first, and then at length."""

from collections import deque
from collections.abc import Callable, Iterator
from itertools import count
from threading import Lock

import numpy as np
from numpy.typing import NDArray

from solver.compiled.arrays import Ints
from solver.model import graph
from solver.model.problem import MAX_TIME, Problem
from solver.running.budget import Budget
from solver.running.threads import run_threads
from solver.search.incumbent import Incumbent
from solver.search.methods.decomposition.parts import find_parts
from solver.search.methods.decomposition.snapshot import Snapshot
from solver.search.methods.decomposition.subproblem import Subproblem

SolvePart = Callable[[Problem, Ints, int, Budget], tuple[Ints, bool]]
"""From a problem, its starts and a seed to better starts, and whether they seem to be the best."""

_LEAST_ACTIVITIES = 100
_LARGEST_PART = 0.7
"""Of the activities that wait for a resource. With a larger one, there is little to divide."""
_MOST_SLACK = 0.1
"""Of a part's length. With more, it holds nothing up."""
_SMALLEST_BUNDLE, _MOST_BUNDLES = 30, 150
"""Cutting a part out takes milliseconds, so small ones are solved together."""
_LEAST_PASSES = 50
_FIRST_SWEEP = 0.08


def solve_by_parts(best: Incumbent, solve: SolvePart, seed: int, budget: Budget) -> None:
    """It ends at once if the project has no parts, and early if none of them can gain any more."""
    problem = best.problem
    is_small = problem.size - len(problem.fixed) < _LEAST_ACTIVITIES
    if is_small or problem.room > MAX_TIME // 8 or budget.schedules_in_reach() < _LEAST_PASSES:
        return
    snapshot = Snapshot(best)
    part = find_parts(problem, snapshot.waits)
    waiting = np.bincount(part[snapshot.has_waited], minlength=1)
    if waiting.max() >= _LARGEST_PART * waiting.sum():
        return

    is_open, rng = np.ones(problem.size, dtype=bool), np.random.default_rng(seed)
    is_open[problem.fixed[:, 0]] = False
    for sweep in count():
        parts = [own for own in _split(part, is_open) if snapshot.has_waited[own].any()]
        if not (urgent := [own for own in parts if _holds_anything_up(snapshot, own)]):
            return
        # As the urgent parts get shorter, others become urgent, and need time to be left.
        share = _FIRST_SWEEP if sweep == 0 else 0.99 if len(urgent) == len(parts) else 0.5
        spent = budget.schedules
        with budget.narrowed(share):
            settled = _Sweep(best, snapshot, part, _bundled(urgent), solve, rng, budget).run()
        if best.is_ideal() or budget.is_over() or budget.schedules == spent:
            return
        is_open[settled], snapshot = False, Snapshot(best)


def _split(part: Ints, is_open: NDArray[np.bool_]) -> list[Ints]:
    activities = np.flatnonzero(is_open)
    activities = activities[np.argsort(part[activities], kind="stable")]
    return np.split(activities, np.flatnonzero(np.diff(part[activities])) + 1)


def _bundled(parts: list[Ints]) -> list[Ints]:
    """The largest come first, which keeps all threads busy to the end."""
    least, bundles = max(_SMALLEST_BUNDLE, sum(map(len, parts)) // _MOST_BUNDLES), list[Ints]()
    for own in sorted(parts, key=len, reverse=True):
        is_joined = bundles and len(bundles[-1]) < least
        bundles.append(np.append(bundles.pop(), own) if is_joined else own)
    return bundles


def _holds_anything_up(snapshot: Snapshot, own: Ints) -> bool:
    length = snapshot.finishes[own].max() - snapshot.starts[own].min()
    return bool(snapshot.slack[own].min() <= _MOST_SLACK * length)


class _Sweep:
    def __init__(
        self,
        best: Incumbent,
        snapshot: Snapshot,
        part: Ints,
        parts: list[Ints],
        solve: SolvePart,
        rng: np.random.Generator,
        budget: Budget,
    ) -> None:
        self._best, self._snapshot, self._solve, self._budget = best, snapshot, solve, budget
        self._queue = deque(
            zip(parts, rng.integers(1 << 62, size=len(parts)).tolist(), strict=True)
        )
        self._unbegun, self._lock = sum(map(len, parts)), Lock()
        self._times = snapshot.starts.copy()
        """They put the activities in order. A part's new starts stay if the whole is no worse."""
        self._part, self._settled = part, list[int]()

    def run(self) -> list[int]:
        """Gives the activities of the parts in which there seems to be nothing more to find."""
        threads = self._budget.threads_now
        run_threads(self._worker, threads, self._best, self._budget, until_all_end=True)
        return self._settled

    def _worker(self, _: int) -> Iterator[None]:
        while True:
            with self._lock:
                if not self._queue:
                    return
                own, seed = self._queue.popleft()
                # On average, each other thread is halfway through a part.
                share = len(own) / (self._unbegun + len(own) * (self._budget.threads_now - 1) / 2)
                share, self._unbegun = share if self._queue else 1, self._unbegun - len(own)
            cut = Subproblem(self._snapshot, self._part, own)
            with self._budget.for_a_part(share, len(own) / len(self._times)) as budget:
                found, is_settled = self._solve(cut.problem, cut.starts, seed, budget)
            if not np.array_equal(found, cut.starts):
                self._merge(own, found[:-1] + cut.origin)
            if is_settled:
                self._settled.extend(own.tolist())
            yield

    def _merge(self, own: Ints, starts: Ints) -> None:
        best, times = self._best, self._times
        with self._lock:
            before, times[own] = times[own], starts
            found = best.try_list(graph.order_by(best.problem.successors, times), self._budget)
            if found is not best.schedule:
                times[own] = before
