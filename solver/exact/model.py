"""A problem as a CP-SAT model."""

from collections.abc import Callable, Iterable, Iterator
from typing import Literal, TypeVar

import numpy as np
from ortools.sat.python import cp_model

from solver import stages
from solver.bounds import Bounds
from solver.exact.variables import CalendarVariables, OutOfTimeError, Variables
from solver.kernels.arrays import Ints
from solver.kernels.bit_packing import resource_units
from solver.kernels.objective import weight_unit
from solver.problem import Problem
from solver.schedule import Schedule

Goal = Literal["lateness", "f", "makespan", "moved"]
Item = TypeVar("Item")

_LARGEST_SUM = 2**53
"""CP-SAT reports its bounds as floats, which are exact up to here."""


class Model:
    """`goals` are all to be minimised. Lateness and minus F count in `weight_unit`."""

    def __init__(
        self, problem: Problem, bounds: Bounds, horizon: int, is_over: Callable[[], bool]
    ) -> None:
        self._problem, self._is_over = problem, is_over
        self.cp = cp_model.CpModel()
        network = problem.network
        ceiling = network.starts_to_finish_by(np.full(problem.size, horizon))
        latest = network.latest_starts(np.minimum(ceiling, problem.latest_starts))
        windows = np.column_stack([network.earliest_starts(problem.releases), latest]).tolist()
        kind = CalendarVariables if problem.calendars else Variables
        self._variables = kind(self.cp, problem, windows, self._in_time)
        self.starts = self._variables.starts
        self._add_resources(horizon)

        self._makespan = self.cp.new_int_var(bounds.makespan, horizon, "")
        self._follow(self._makespan, range(problem.size))
        self._completions = [self.cp.new_int_var(low, horizon, "") for low in bounds.completions]
        self._delays, overruns = [], []
        for milestone, completion in zip(problem.milestones, self._completions, strict=True):
            if milestone.activities is None:
                self.cp.add(completion == self._makespan)
            self._follow(completion, milestone.activities or ())
            overruns.append(self._variables.overrun(completion, milestone.deadline))
            self._delays.append(self.cp.new_int_var(0, max(horizon - milestone.deadline, 0), ""))
            self.cp.add(self._delays[-1] >= overruns[-1])

        self._moves = [self.cp.new_bool_var("") for _ in self._in_time(problem.baseline)]
        for moves, (activity, start) in self._in_time(
            zip(self._moves, problem.baseline.tolist(), strict=True)
        ):
            self.cp.add(self.starts[activity] == start).only_enforce_if(~moves)

        self._weights, self.has_true_weights = _whole_weights(problem, horizon)
        self.goals: dict[Goal, cp_model.LinearExpr] = {
            "lateness": cp_model.LinearExpr.weighted_sum(self._delays, self._weights),
            "f": cp_model.LinearExpr.weighted_sum(overruns, self._weights),
            "makespan": self._makespan,
            "moved": cp_model.LinearExpr.sum(self._moves),
        }

    def hold(self, goal: Goal, schedule: Schedule) -> None:
        """From now on, admit only schedules that do as well on this goal as the given one."""
        pairs = list(zip(self._weights, schedule.milestones, strict=True))
        value = {
            "lateness": sum(weight * each.delay for weight, each in pairs),
            "f": sum(weight * -each.reserve for weight, each in pairs),
            "makespan": schedule.makespan,
            "moved": schedule.moved,
        }
        self.cp.add(self.goals[goal] <= value[goal])

    def start_from(self, schedule: Schedule) -> None:
        self.cp.clear_hints()  # type: ignore[no-untyped-call]
        variables = [*self.starts, self._makespan, *self._completions, *self._delays, *self._moves]
        values = [*schedule.starts.tolist(), schedule.makespan]
        finishes = self._problem.network.finishes(schedule.starts)
        values += stages.completions(self._problem, finishes).tolist()
        values += [each.delay for each in schedule.milestones]
        activities, before = self._problem.baseline.T
        values += (schedule.starts[activities] != before).tolist()
        for variable, value in self._in_time(zip(variables, values, strict=True)):
            self.cp.add_hint(variable, value)

    def _add_resources(self, horizon: int) -> None:
        problem = self._problem
        for resource, unit in self._in_time(enumerate(resource_units(problem).tolist()), every=1):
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
            for together, when in self._variables.groups(resource, users, horizon):
                own = [self._variables.intervals[user] for user in users[together]]
                self._limit(
                    own + spans,
                    (amounts[together] // unit).tolist() + loads,
                    capacity // unit,
                    when,
                )

    def _limit(
        self, spans: list[cp_model.IntervalVar], loads: list[int], capacity: int, when: Ints | None
    ) -> None:
        """At all times, or only in the rows of (begin, end) that `when` has."""
        if when is not None:
            room = sum(loads)
            spans = spans + [
                self.cp.new_fixed_size_interval_var(begin, end - begin, "")
                for begin, end in self._in_time(when.tolist())
            ]
            loads, capacity = loads + [room] * len(when), capacity + room
        self.cp.add_cumulative(spans, loads, capacity)

    def _follow(self, end: cp_model.IntVar, activities: Iterable[int]) -> None:
        for activity in self._in_time(activities):
            self.cp.add(end >= self._variables.finishes[activity])

    def _in_time(self, items: Iterable[Item], every: int = 500) -> Iterator[Item]:
        for count, item in enumerate(items):
            if count % every == 0 and self._is_over():
                raise OutOfTimeError
            yield item


def _whole_weights(problem: Problem, horizon: int) -> tuple[list[int], bool]:
    """The weights as integers, and whether they are true. With very many digits they can't be."""
    unit = weight_unit(problem)
    weights = [int(milestone.weight / unit) for milestone in problem.milestones]
    longest = horizon + max((abs(each.deadline) for each in problem.milestones), default=0)
    excess = sum(weights) * longest // _LARGEST_SUM
    return [max(weight // (excess + 1), 1) for weight in weights], excess == 0
