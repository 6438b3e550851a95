"""A problem as a CP-SAT model."""

from collections.abc import Callable, Iterable, Iterator
from typing import Literal, TypeVar

import numpy as np
from ortools.sat.python import cp_model

from solver.bounds import Bounds
from solver.kernels import graph
from solver.kernels.bit_packing import resource_units
from solver.kernels.objective import weight_unit
from solver.problem import Problem
from solver.schedule import Schedule

Goal = Literal["lateness", "f", "makespan", "moved"]
Item = TypeVar("Item")

_LARGEST_SUM = 2**53
"""CP-SAT reports its bounds as floats, which are exact up to here."""


class OutOfTimeError(Exception):
    """Building a large model takes long enough to need the time limit too."""


class Model:
    """`goals` are all to be minimised. Lateness and minus F count in `weight_unit`."""

    def __init__(
        self, problem: Problem, bounds: Bounds, horizon: int, is_over: Callable[[], bool]
    ) -> None:
        self._problem, self._is_over = problem, is_over
        self.cp = cp_model.CpModel()
        self.starts = self._add_starts(horizon)
        self._add_resources(horizon)

        self._makespan = self.cp.new_int_var(bounds.makespan, horizon, "")
        self._follow(self._makespan, range(problem.size))
        self._completions = [self.cp.new_int_var(low, horizon, "") for low in bounds.completions]
        self._delays, overruns = [], []
        for milestone, completion in zip(problem.milestones, self._completions, strict=True):
            if milestone.activities is None:
                self.cp.add(completion == self._makespan)
            self._follow(completion, milestone.activities or ())
            overruns.append(completion - milestone.deadline)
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
        values += [each.completion for each in schedule.milestones]
        values += [each.delay for each in schedule.milestones]
        activities, before = self._problem.baseline.T
        values += (schedule.starts[activities] != before).tolist()
        for variable, value in self._in_time(zip(variables, values, strict=True)):
            self.cp.add_hint(variable, value)

    def _add_starts(self, horizon: int) -> list[cp_model.IntVar]:
        problem = self._problem
        earliest = graph.earliest_starts(problem.predecessors, problem.order, problem.releases)
        ceiling = np.minimum(horizon - problem.durations, problem.latest_starts)
        latest = graph.latest_starts(problem.successors, problem.order, ceiling)
        windows = zip(earliest.tolist(), latest.tolist(), strict=True)
        starts = [self.cp.new_int_var(low, high, "") for low, high in self._in_time(windows)]
        for before, after, offset in self._in_time(problem.links.tolist()):
            self.cp.add(starts[after] >= starts[before] + offset)
        return starts

    def _add_resources(self, horizon: int) -> None:
        problem = self._problem
        intervals = [
            self.cp.new_fixed_size_interval_var(start, duration, "")
            for start, duration in self._in_time(
                zip(self.starts, problem.durations.tolist(), strict=True)
            )
        ]
        for resource, unit in self._in_time(enumerate(resource_units(problem).tolist()), every=1):
            users, _, amounts = problem.demands[problem.demands[:, 1] == resource].T
            if not len(users):
                continue
            capacity = int(problem.capacities[resource])
            spans, loads = [intervals[user] for user in users], (amounts // unit).tolist()
            absences = problem.absences[problem.absences[:, 0] == resource]
            for _, begin, end, away in self._in_time(absences[absences[:, 1] < horizon].tolist()):
                spans.append(
                    self.cp.new_fixed_size_interval_var(begin, min(end, horizon) - begin, "")
                )
                loads.append(capacity // unit - (capacity - away) // unit)
            self.cp.add_cumulative(spans, loads, capacity // unit)

    def _follow(self, end: cp_model.IntVar, activities: Iterable[int]) -> None:
        for activity in self._in_time(activities):
            self.cp.add(end >= self.starts[activity] + int(self._problem.durations[activity]))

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
