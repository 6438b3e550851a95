"""The activities of the CP-SAT model, with their links."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from ortools.sat.python import cp_model

from solver.compiled.arrays import Ints, ints
from solver.kernels.bit_packing import resource_units
from solver.model.modes import Draft
from solver.model.problem import Problem

Pacer = Callable[[Iterable[Any]], Iterator[Any]]
"""A function that passes items on, and raises `OutOfTimeError` when the time is up."""
Group = tuple[NDArray[np.bool_], Ints | None]
"""Some of a resource's users, and rows of (begin, end) in which they all work, if not always."""
Load = tuple[cp_model.IntervalVar, cp_model.LinearExprT]

_MOST_TABULATED = 20_000_000
"""The most possible starts over all activities. CP-SAT would prove nothing on a larger model."""


class OutOfTimeError(Exception):
    """Building the model ran past the time limit."""


class TooLargeError(Exception):
    """The model would be too large for CP-SAT to prove anything."""


class Variables:
    """The CP-SAT variables of the activities, with their links, for a problem on one calendar."""

    spent: Sequence[cp_model.LinearExprT] = ()
    """How much the chosen modes take of each budget."""

    def __init__(
        self,
        cp: cp_model.CpModel,
        problem: Problem,
        windows: list[list[int]],
        in_time: Pacer,
        present: Sequence[cp_model.IntVar] = (),
    ) -> None:
        """Add activities and links. Given `present`, links hold only between those present."""
        self._cp, self.problem, self._in_time, self._present = cp, problem, in_time, present
        self.starts: list[cp_model.IntVar] = []
        self.finishes: list[cp_model.LinearExprT] = []
        self.intervals: list[cp_model.IntervalVar] = []
        self._add_activities(windows)
        self._add_links()

    def overrun(self, completion: cp_model.IntVar, deadline: int) -> cp_model.LinearExprT:
        """Return an expression for minus the milestone's reserve."""
        return completion - deadline

    def counted(self, start: cp_model.IntVar) -> cp_model.LinearExprT:
        """Return an expression for `Problem.counted` of a start."""
        return start

    def groups(self, resource: int, users: Ints, horizon: int) -> Iterator[Group]:
        yield np.ones(len(users), dtype=bool), None

    def units(self) -> Ints:
        """Return for each resource an amount that divides every load on it."""
        return resource_units(self.problem)

    def load(self, user: int, resource: int, amount: int, unit: int) -> Load:
        return self.intervals[user], amount // unit

    def keep_choice(self, activity: int, unless: cp_model.IntVar) -> None:
        """Have the activity keep its mode and its team from the baseline."""
        if activity in self.problem.reassigned:
            self._cp.add_bool_or(unless)

    def hints(self, draft: Draft) -> list[tuple[cp_model.IntVar, int]]:
        return list(zip(self.starts, draft.starts.tolist(), strict=True))

    def draft(self, values: Ints) -> Draft:
        """Read a schedule from the values of all of the model's variables."""
        return Draft(values[[start.index for start in self.starts]])

    def _add_activities(self, windows: list[list[int]]) -> None:
        durations = self.problem.durations.tolist()
        for window, duration in self._in_time(zip(windows, durations, strict=True)):
            self.starts.append(start := self._cp.new_int_var(window[0], window[1], ""))
            self.finishes.append(start + duration)
            self.intervals.append(self._cp.new_fixed_size_interval_var(start, duration, ""))

    def _add_links(self) -> None:
        for before, after, offset in self._in_time(self.problem.links.tolist()):
            self._cp.add(self.starts[after] >= self.starts[before] + offset)


class CalendarVariables(Variables):
    """The variables with calendars, where finishes and links are piecewise linear in the start."""

    def overrun(self, completion: cp_model.IntVar, deadline: int) -> cp_model.LinearExprT:
        low, high = completion.proto.domain
        times = np.arange(low, high + 1)
        is_late = times > deadline
        periods = self.problem.counted(times - is_late) + is_late
        return self._function(completion, times, periods - self.problem.counted(deadline))

    def counted(self, start: cp_model.IntVar) -> cp_model.LinearExprT:
        domain = list(start.proto.domain)
        times = np.arange(domain[0], domain[-1] + 1)
        return self._function(start, times, self.problem.counted(times))

    def groups(self, resource: int, users: Ints, horizon: int) -> Iterator[Group]:
        calendars = self.problem.calendars
        if calendars is None or not self.problem.is_used_in_pauses[resource]:
            yield from super().groups(resource, users, horizon)
            return
        _, example, kind = np.unique(calendars.kind[users], return_index=True, return_inverse=True)
        whole = np.zeros(len(example), dtype=int), np.full(len(example), horizon)
        row, begin, end = calendars.pieces(users[example], *whole).T
        edges = np.unique(np.concatenate([begin, end]))
        change = np.zeros((len(edges), len(example)), dtype=np.int8)
        np.add.at(change, (np.searchsorted(edges, begin), row), 1)
        np.add.at(change, (np.searchsorted(edges, end), row), -1)
        works = np.cumsum(change, axis=0)[:-1] > 0
        for together in np.unique(works[works.any(axis=1)], axis=0):
            turns = np.diff(works[:, together].all(axis=1), prepend=False, append=False)
            yield together[kind], edges[turns].reshape(-1, 2)

    def _add_activities(self, windows: list[list[int]]) -> None:
        if sum(high - low for low, high in windows) > _MOST_TABULATED:
            raise TooLargeError
        network, self._possible = self.problem.network, list[Ints]()
        for activity, (low, high) in enumerate(windows):
            times = np.arange(low, max(high, low) + 1)
            times = times[network.first_starts(times, np.full(len(times), activity)) == times]
            start = self._cp.new_int_var_from_domain(_domain(times), "")
            self._cp.add(start <= high)
            ends = network.finishes(times, np.full(len(times), activity))
            finish = self._function(start, times, ends)
            length = self._cp.new_int_var_from_domain(_domain(np.unique(ends - times)), "")
            self._possible.append(times)
            self.starts.append(start)
            self.finishes.append(finish)
            self.intervals.append(self._cp.new_interval_var(start, length, finish, ""))

    def _add_links(self) -> None:
        network = self.problem.network
        for link, (before, after, lag, from_finish, to_finish, *_) in enumerate(
            self._in_time(network.working.links.tolist())
        ):
            if lag or to_finish:
                times = self._possible[before]
                ready = network.ready_times(times, np.full(len(times), link))
                limit = self._function(self.starts[before], times, ready)
            else:
                limit = (self.finishes if from_finish else self.starts)[before]
            link_holds = self._cp.add(self.starts[after] >= limit)
            if self._present:
                link_holds.only_enforce_if(self._present[before], self._present[after])

    def _function(self, x: cp_model.IntVar, xs: Ints, ys: Ints) -> cp_model.LinearExprT:
        """Return an expression that is ys[i] where x is xs[i], in pieces of slope 1 or 0."""
        slope = np.where(np.diff(ys) == np.diff(xs), 1, np.where(np.diff(ys) == 0, 0, -1))
        before = np.append(-1, slope[:-1])
        firsts = np.flatnonzero(np.append(True, (slope < 0) | ((before >= 0) & (before != slope))))
        lasts = np.append(firsts[1:], len(xs)) - 1
        y, choices = self._cp.new_int_var(int(ys[0]), int(ys[-1]), ""), []
        for first, last in self._in_time(zip(firsts, lasts, strict=True)):
            choices.append(chosen := self._cp.new_bool_var(""))
            low, high, least, most = map(int, (xs[first], xs[last], ys[first], ys[last]))
            self._cp.add_linear_constraint(x, low, high).only_enforce_if(chosen)
            self._cp.add_linear_constraint(y, least, most).only_enforce_if(chosen)
            if least < most:
                self._cp.add(y == x + least - low).only_enforce_if(chosen)
        self._cp.add_exactly_one(choices)
        self._cp.add_linear_constraint(y - x, int((ys - xs).min()), int((ys - xs).max()))
        return y


def _domain(values: Ints) -> cp_model.Domain:
    breaks = np.flatnonzero(np.diff(values) > 1)
    ends = np.append(values[0], values[breaks + 1]), np.append(values[breaks], values[-1])
    return cp_model.Domain.from_flat_intervals(ints(np.column_stack(ends)).ravel().tolist())


def variables_for(problem: Problem) -> type[Variables]:
    return CalendarVariables if problem.calendars else Variables
