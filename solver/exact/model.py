"""A problem as a CP-SAT model."""

from collections.abc import Callable, Iterable, Iterator
from itertools import compress
from operator import mul
from typing import Any, TypeVar

import numpy as np
from ortools.sat.python import cp_model

from solver.bounds import Bounds
from solver.compiled.arrays import Ints
from solver.exact.choices import ChoiceVariables
from solver.exact.variables import Load, OutOfTimeError, variables_for
from solver.kernels.objective import weight_unit
from solver.model import stages
from solver.model.levels import Measures, Score, score_of
from solver.model.problem import Problem
from solver.model.resolving import chosen, relaxed
from solver.schedule import Schedule

Item = TypeVar("Item")

_LARGEST_SUM = 2**53
"""CP-SAT reports its bounds as floats, which are exact up to here."""


class Model:
    """The CP-SAT model. `goals` has each level's expression to minimise, in `weight_unit`."""

    def __init__(
        self, problem: Problem, bounds: Bounds, horizon: int, is_over: Callable[[], bool]
    ) -> None:
        self._problem, self._is_over = problem, is_over
        self.cp = cp_model.CpModel()
        loose = problem.derived(relaxed)
        network = loose.network
        ceiling = network.starts_to_finish_by(np.full(problem.size, horizon))
        latest = network.latest_starts(np.minimum(ceiling, loose.latest_starts))
        windows = np.column_stack([network.earliest_starts(problem.releases), latest]).tolist()
        kind = ChoiceVariables if problem.choices else variables_for(problem)
        self.variables = kind(self.cp, problem, windows, self._in_time)
        self.starts = self.variables.starts
        self._add_resources(horizon)

        self._makespan = self.cp.new_int_var(bounds.makespan, horizon, "")
        self._follow(self._makespan, range(problem.size))
        self._completions = [self.cp.new_int_var(low, horizon, "") for low in bounds.completions]
        self._delays: list[cp_model.IntVar] = []
        overruns = self._add_milestones(horizon)
        self._moves = list(map(self._move, self._in_time(problem.baseline.tolist())))
        self._weights, self._move_cost, self.has_true_weights = _whole_weights(problem, horizon)
        charged = self.variables.overrun(self._makespan, 0) if problem.charged(1) else 0
        moved = cp_model.LinearExpr.sum(self._moves)
        self.goals = self._score(self._delays, overruns, self._makespan, charged, moved)

    def hold(self, level: int, schedule: Schedule) -> None:
        """From now on, admit only schedules that do as well on this level as the given one."""
        delays = [each.delay for each in schedule.milestones]
        overruns = [-each.reserve for each in schedule.milestones]
        charged = self._problem.charged(schedule.makespan)
        reached = self._score(delays, overruns, schedule.makespan, charged, schedule.moved)
        self.cp.add(self.goals[level] <= reached[level])

    def start_from(self, schedule: Schedule) -> None:
        self.cp.clear_hints()  # type: ignore[no-untyped-call]
        variables = [self._makespan, *self._completions, *self._delays, *self._moves]
        problem = chosen(self._problem, schedule.selection)
        finishes = problem.network.finishes(schedule.starts)
        values = [schedule.makespan, *stages.completions(problem, finishes).tolist()]
        values += [each.delay for each in schedule.milestones]
        activities, before = problem.baseline.T
        is_moved = (schedule.starts[activities] != before) | np.isin(activities, problem.reassigned)
        values += is_moved.tolist()
        hints = [*self.variables.hints(schedule.draft), *zip(variables, values, strict=True)]
        for variable, value in self._in_time(hints):
            self.cp.add_hint(variable, value)

    def _add_milestones(self, horizon: int) -> list[cp_model.LinearExprT]:
        """Add the milestones' constraints, and return minus the reserve of each."""
        overruns = []
        for milestone, completion in zip(self._problem.milestones, self._completions, strict=True):
            if milestone.activities is None:
                self.cp.add(completion == self._makespan)
            self._follow(completion, milestone.activities or ())
            overruns.append(self.variables.overrun(completion, milestone.deadline))
            self._delays.append(self.cp.new_int_var(0, max(horizon - milestone.deadline, 0), ""))
            self.cp.add(self._delays[-1] >= overruns[-1])
        return overruns

    def _move(self, baseline_row: list[int]) -> cp_model.IntVar:
        """Add a flag that is true unless an activity keeps its baseline start, mode and team."""
        activity, start = baseline_row
        moves = self.cp.new_bool_var("")
        self.cp.add(self.starts[activity] == start).only_enforce_if(~moves)
        self.variables.keep_choice(activity, unless=moves)
        return moves

    def _score(
        self, delays: list[Any], overruns: list[Any], makespan: Any, charged: Any, moved: Any
    ) -> Score:
        """Score the model's expressions or a schedule's figures, in the model's whole weights."""
        weights = self._weights
        lateness, f = sum(map(mul, weights, delays)), -sum(map(mul, weights, overruns))
        charged = sum(weights) * charged
        return score_of(Measures(0, lateness, f, makespan, charged, moved), self._move_cost)

    def _add_resources(self, horizon: int) -> None:
        variables, problem = self.variables, self.variables.problem
        for resource, unit in self._in_time(enumerate(variables.units().tolist()), every=1):
            users, _, amounts = problem.demands[problem.demands[:, 1] == resource].T
            if not len(users):
                continue
            capacity = int(problem.capacities[resource])
            spans, loads = [], []
            absences = problem.absences[problem.absences[:, 0] == resource]
            for _, begin, end, away in self._in_time(absences[absences[:, 1] < horizon].tolist()):
                spans.append(
                    self.cp.new_fixed_size_interval_var(begin, min(end, horizon) - begin, "")
                )
                loads.append(capacity // unit - (capacity - away) // unit)
            work = [
                variables.load(user, resource, amount, unit)
                for user, amount in self._in_time(
                    zip(users.tolist(), amounts.tolist(), strict=True)
                )
            ]
            for together, when in variables.groups(resource, users, horizon):
                most = sum((amounts[together] // unit).tolist()) + sum(loads)
                own = [*compress(work, together), *zip(spans, loads, strict=True)]
                self._limit(own, most, capacity // unit, when)

    def _limit(self, loads: list[Load], most: int, capacity: int, when: Ints | None) -> None:
        """Keep the loads within the capacity, always or only in the (begin, end) rows of `when`.

        The loads add up to `most` at most.
        """
        if when is not None:
            capacity += most
            loads += [
                (self.cp.new_fixed_size_interval_var(begin, end - begin, ""), most)
                for begin, end in self._in_time(when.tolist())
            ]
        self.cp.add_cumulative([span for span, _ in loads], [load for _, load in loads], capacity)

    def _follow(self, end: cp_model.IntVar, activities: Iterable[int]) -> None:
        for activity in self._in_time(activities):
            self.cp.add(end >= self.variables.finishes[activity])

    def _in_time(self, items: Iterable[Item], every: int = 500) -> Iterator[Item]:
        for count, item in enumerate(items):
            if count % every == 0 and self._is_over():
                raise OutOfTimeError
            yield item


def _whole_weights(problem: Problem, horizon: int) -> tuple[list[int], int, bool]:
    """Return the weights and the cost of a move as integers, and whether those are exact.

    With very many digits they can't be. Where a cost is added to the makespan, that has a weight.
    """
    unit = weight_unit(problem)
    weights = [int(milestone.weight / unit) for milestone in problem.milestones]
    cost = problem.move_cost / unit
    if cost and not weights:
        weights = [cost.denominator]
    longest = horizon + max((abs(each.deadline) for each in problem.milestones), default=0)
    excess = (sum(weights) + cost.numerator) * max(longest, problem.size) // _LARGEST_SUM

    def reduced(weight: int) -> int:
        return max(weight // (excess + 1), min(weight, 1))

    return list(map(reduced, weights)), reduced(cost.numerator), excess == 0
