"""The runs by which the search judges schedules, in slices that keep to the budget."""

from collections.abc import Iterator
from copy import copy
from functools import partial

import numpy as np

from solver.explain.runs import Runs
from solver.explain.uncertainty import Uncertainty, distributions
from solver.kernels.arrays import Ints, zeros
from solver.kernels.random_numbers import new_rng
from solver.problem import Problem
from solver.time_budget import Budget

_ACTIVITIES_PER_SLICE = 50_000
_APART_FROM_REPORTED_RUNS = 1
_PASSES_PER_RUN = 3
"""What a run costs, since its times are fine and its profile has steps."""


class OutOfBudgetError(Exception):
    pass


class Trials:
    """For one thread."""

    def __init__(
        self, problem: Problem, uncertainty: Uncertainty, seed: int, budget: Budget
    ) -> None:
        self.problem, self.budget, self._seed = problem, budget, seed
        self.runs = Runs(problem, uncertainty, problem.room)
        self._durations = distributions(problem, uncertainty)
        self._rng = new_rng(seed, 0, _APART_FROM_REPORTED_RUNS)
        self.per_slice = max(_ACTIVITIES_PER_SLICE // problem.size, 1)

    def for_thread(self, thread: int) -> "Trials":
        other = copy(self)
        other.runs = self.runs.for_another_thread()
        other._rng = new_rng(self._seed, 1 + thread, _APART_FROM_REPORTED_RUNS)
        return other

    def runs_in_reach(self) -> float:
        """On one thread."""
        passes = self.budget.schedules_in_reach(by_last_slice=True)
        return passes / self.budget.threads_now / _PASSES_PER_RUN

    def draw(self, runs: int) -> Ints:
        return self._durations.draw(self._rng, runs)

    def run(self, orders: Ints, durations: Ints, release: Ints | None = None) -> Ints:
        """The completions of the milestones and the project, by list and by run."""
        found = zeros(len(orders), len(durations), len(self.problem.milestones) + 1)
        release = self.runs.releases if release is None else release

        def work(lists: slice, runs: slice) -> int:
            found[lists, runs] = self.runs.of_lists(orders[lists], durations[runs], release)
            return _PASSES_PER_RUN * len(orders[lists]) * len(durations[runs])

        for runs in slices(len(durations), self.per_slice):
            for lists in slices(len(orders), self.per_slice // len(durations[runs])):
                self.require(_PASSES_PER_RUN * len(orders[lists]) * len(durations[runs]))
                self.budget.run_slice(partial(work, lists, runs))
        return found

    def run_schedules(self, schedules: list[Ints], runs: int) -> Ints:
        """As `run`, for start times that may have work wait, on the same new durations."""
        policies, found = [], []
        for starts in schedules:
            self.require(1)
            policies.append(self.runs.policy(starts))
        for part in slices(runs, self.per_slice):
            durations = self.draw(len(range(runs)[part]))
            each = [self.run(order[np.newaxis], durations, release) for order, release in policies]
            found.append(np.concatenate(each))
        return np.concatenate(found, axis=1)

    def require(self, passes: int) -> None:
        if self.budget.is_over(next_step=passes):
            raise OutOfBudgetError


def slices(count: int, step: int) -> Iterator[slice]:
    return (slice(first, first + step) for first in range(0, count, step))
