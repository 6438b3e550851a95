"""Planning candidates and running them, in slices that keep to the budget."""

from collections.abc import Iterator
from copy import copy
from functools import partial
from typing import NamedTuple

import numpy as np

from solver.explain.runs import Runs
from solver.explain.uncertainty import Uncertainty, distributions
from solver.kernels.arrays import Floats, Ints, ints, zeros
from solver.kernels.jit import inline, kernel
from solver.kernels.objective import Score, new_objective
from solver.kernels.random_numbers import new_rng
from solver.problem import Problem
from solver.search.justification import (
    decode_backward,
    decode_forward,
    most_passes,
    sort_validly,
    turn_around,
)
from solver.search.workspace import FORWARD, Workspace, for_a_thread, new_workspace
from solver.time_budget import Budget

_ACTIVITIES_PER_SLICE = 50_000
_APART_FROM_REPORTED_RUNS = 1


class OutOfBudgetError(Exception):
    pass


class Candidates(NamedTuple):
    """A row for each schedule. Times are in ticks."""

    starts: Ints
    orders: Ints
    """By start, as the runs take them."""
    completions: Ints
    scores: Floats

    def at(self, rows: Ints | slice) -> "Candidates":
        return Candidates._make(each[rows] for each in self)

    def joined(self, other: "Candidates") -> "Candidates":
        return Candidates._make(map(np.concatenate, zip(self, other, strict=True)))


class Trials:
    """For one thread. A run counts as one decoder pass."""

    def __init__(
        self, problem: Problem, uncertainty: Uncertainty, seed: int, budget: Budget
    ) -> None:
        self.problem, self.budget, self._seed = problem, budget, seed
        self.runs = Runs(problem, uncertainty, problem.room)
        self._durations = distributions(problem, uncertainty)
        self._rng = new_rng(seed, 0, _APART_FROM_REPORTED_RUNS)
        self._workspace = for_a_thread(new_workspace(problem, new_objective(problem)), zeros(1))
        self._per_slice = max(_ACTIVITIES_PER_SLICE // problem.size, 1)

    def for_thread(self, thread: int) -> "Trials":
        other = copy(self)
        other.runs = self.runs.for_another_thread()
        other._rng = new_rng(self._seed, 1 + thread, _APART_FROM_REPORTED_RUNS)
        other._workspace = for_a_thread(self._workspace, zeros(1))
        return other

    def draw(self, runs: int) -> Ints:
        return self._durations.draw(self._rng, runs)

    def plan(self, keys: Ints, justified: int = 0) -> Candidates:
        """Decode the list that each row of keys gives, and justify the first so many."""
        count, size = keys.shape
        completions = zeros(count, len(self.problem.milestones) + 1)
        found = Candidates(
            ints(keys), zeros(count, size), completions, np.zeros((count, len(Score._fields)))
        )
        for part in _slices(count, self._per_slice):
            own = found.at(part)
            self._require(len(own.starts) * most_passes(self._workspace))
            self.budget.run_slice(partial(_plan, self._workspace, own, justified - part.start))
        return found

    def run(self, orders: Ints, durations: Ints, release: Ints | None = None) -> Ints:
        """The completions of the milestones and the project, by list and by run."""
        found = zeros(len(orders), len(durations), len(self.problem.milestones) + 1)
        release = self.runs.releases if release is None else release

        def work(lists: slice, runs: slice) -> int:
            found[lists, runs] = self.runs.of_lists(orders[lists], durations[runs], release)
            return len(orders[lists]) * len(durations[runs])

        for runs in _slices(len(durations), self._per_slice):
            for lists in _slices(len(orders), self._per_slice // len(durations[runs])):
                self._require(len(orders[lists]) * len(durations[runs]))
                self.budget.run_slice(partial(work, lists, runs))
        return found

    def run_schedules(self, schedules: list[Ints], runs: int) -> Ints:
        """As `run`, for start times that may have work wait, on the same new durations."""
        policies, found = [], []
        for starts in schedules:
            self._require(1)
            policies.append(self.runs.policy(starts))
        for part in _slices(runs, self._per_slice):
            durations = self.draw(len(range(runs)[part]))
            each = [self.run(order[np.newaxis], durations, release) for order, release in policies]
            found.append(np.concatenate(each))
        return np.concatenate(found, axis=1)

    def _require(self, passes: int) -> None:
        if self.budget.is_over(next_step=passes):
            raise OutOfBudgetError


def _slices(count: int, step: int) -> Iterator[slice]:
    return (slice(first, first + step) for first in range(0, count, step))


@kernel
def _plan(workspace: Workspace, found: Candidates, justified: int) -> int:
    """The starts are keys at first. Gives the passes spent."""
    workspace.passes[0], turned, mirrored = 0, workspace.father, workspace.mother
    for row in range(len(found.starts)):
        start, order, completion = found.starts[row], found.orders[row], found.completions[row]
        _sort(workspace, start, order)
        decode_forward(workspace, order, start, completion, found.scores[row])
        if row < justified:
            turn_around(workspace, order, start, workspace.forward.length, turned, mirrored)
            decode_backward(workspace, turned, mirrored, completion)
            turn_around(workspace, turned, mirrored, workspace.backward.length, order, start)
            decode_forward(workspace, order, start, completion, found.scores[row])
        _sort(workspace, start, order)
    return int(workspace.passes[0])


@inline
def _sort(workspace: Workspace, times: Ints, order: Ints) -> None:
    """Of equal times, the lower index goes first."""
    for activity, time in enumerate(times):
        workspace.key[activity] = time * len(times) + activity
    sort_validly(workspace, FORWARD, order)
