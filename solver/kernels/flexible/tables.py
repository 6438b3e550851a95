"""Choices as tables for kernels.

Profiles and calendars know rows where the plain decoder's know activities. There is a row for each
mode, and for each unit of each candidate. Then comes one that has only the usual calendar, and last
the *joint* row, in which a mode and its team are put together.

A *choice* is one array. It has the row of each activity's mode, and then a slot for each member of
its team, with the member's place in `candidates`.
"""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from solver.compiled.arrays import NEVER, Floats, Ints, Rows, as_rows, ints, unsigned
from solver.compiled.jit import inline
from solver.kernels.flexible.prices import Prices, prices
from solver.model.calendars import ALWAYS
from solver.model.modes import Candidate, Choice, Choices, Mode, Selection, short_skills
from solver.model.problem import Problem
from solver.model.resolving import modes_by_activity

FIRST, END, SIZE = range(3)
"""The columns of `rosters`."""
RESOURCE, SKILLS, ONE_UNIT, UNITS_SO_FAR, WITH_DEMAND = range(5)
"""The columns of `candidates`. The last three are rows, and the very last one also holds what the
mode itself demands of the candidate's resource."""
UNKNOWN, GONE = -1, -2

_WORD = 60


class Tables(NamedTuple):
    first_mode: Ints
    first_slot: Ints
    """For each activity, the row of its first mode, and the first slot of its team in a choice."""
    costs: Rows
    headcounts: Rows
    rosters: Ints
    """By mode: where its candidates begin and end, and the size of its team."""
    candidates: Ints
    """One candidate for each unit of a resource."""
    has_own_calendar: Ints
    weeks: Ints
    """Both are indexed by row. `weeks` has the bits of `Choices.weeks`, split into words."""
    price: Floats
    unit_price: Floats
    """As `of_modes` and `of_units` in `Prices`."""
    budgets: Ints
    budget_prices: Floats
    baseline: Ints
    """A choice, with `UNKNOWN` where any will do and `GONE` for what can't be had again."""


@inline
def team_slots(tables: Tables, choice: Ints, activity: int) -> slice:
    """Return the slice of a choice that holds the members of the activity's team."""
    first = tables.first_slot[activity]
    return slice(first, first + tables.rosters[unsigned(choice[activity]), SIZE])


class Units(NamedTuple):
    """A number of units of one resource, with the calendar that they make an activity follow."""

    resource: int
    number: int
    calendar: int
    has_own_calendar: bool
    demand: int = 0
    """An amount of the resource that is held besides the units."""


class Layout:
    """Numbers the rows and slots of any problem. An activity without modes gets a single one."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.choices = problem, problem.choices or Choices({})
        self.to_reserve = problem.fixed[
            np.isin(problem.fixed[:, 0], [*self.choices.modes, *problem.yielding])
        ]
        """The rows of `fixed` that each pass books anew. All others are load from the outset."""
        by_activity = list(modes_by_activity(problem))
        self.modes = [mode for own in by_activity for mode in own]
        self.first_mode = ints([0, *accumulate(map(len, by_activity))])
        self.units: dict[Units, int] = {}
        """The row of each number of units of a resource."""
        self._people: dict[int, set[int]] = {}
        self._candidates: list[tuple[int, ...]] = []
        self._rosters: dict[tuple[object, ...], tuple[int, int, int]] = {}
        self.rosters = ints(list(map(self._roster, self.modes)))
        self.candidates = ints(self._candidates).reshape(-1, 5)
        sizes = np.maximum.reduceat(self.rosters[:, SIZE], self.first_mode[:-1])
        self.first_slot = ints(np.cumsum([problem.size, *sizes]))

        usual = problem.calendars.counting if problem.calendars else ALWAYS
        self.calendars = [
            mode.calendars + (usual,) * (not (mode.has_own_calendar or mode.headcounts))
            for mode in self.modes
        ] + [*((each.calendar,) for each in self.units), (usual,), ()]
        """The calendars that each row follows."""
        self.demands = ints(
            [(row, *each) for row, mode in enumerate(self.modes) for each in mode.demands]
            + [
                (row, u.resource, u.number * self.choices.unit + u.demand)
                for u, row in self.units.items()
            ]
        ).reshape(-1, 3)
        self.durations = ints([mode.duration for mode in self.modes] + [1] * (len(self.units) + 2))
        self.prices: Prices = prices(problem, self.modes, self.first_mode)

    def tables(self) -> Tables:
        weeks = list(map(self.choices.week_of, self.calendars))
        words = range(0, max(max(weeks).bit_length(), 1), _WORD)
        is_own = [mode.has_own_calendar for mode in self.modes]
        is_own += [each.has_own_calendar for each in self.units] + [True, True]
        return Tables(
            self.first_mode,
            self.first_slot,
            as_rows([mode.costs for mode in self.modes]),
            as_rows([tuple(enumerate(mode.headcounts)) for mode in self.modes]),
            self.rosters,
            self.candidates,
            ints(is_own),
            ints([[week >> shift & (1 << _WORD) - 1 for shift in words] for week in weeks]),
            self.prices.of_modes,
            self.prices.of_units,
            ints([min(each, NEVER) for each in self.choices.budgets]),
            self.prices.of_budgets,
            self._baseline(),
        )

    def selection(self, choice: Ints) -> Selection:
        resources = self.candidates[choice[self.problem.size :].clip(0), RESOURCE].tolist()
        slots = (self.first_slot - self.problem.size).tolist()
        sizes = self.rosters[choice[: self.problem.size], SIZE].tolist()
        places = (choice[: self.problem.size] - self.first_mode[:-1]).tolist()
        return {
            each: Choice(places[each], tuple(resources[slots[each] : slots[each] + sizes[each]]))
            for each in self.choices.modes
        }

    def choice(self, selection: Selection, *, unless_gone: bool = False) -> Ints:
        """Encode a selection as a choice. Activities it lacks get their first mode and no team.

        A mode or a team that can't be had is left open too, or on request marked as `GONE`.
        """
        choice, slots = [UNKNOWN] * self.first_slot[-1], self.first_slot.tolist()
        choice[: self.problem.size] = self.first_mode[:-1].tolist()
        firsts, known = self.rosters[:, FIRST].tolist(), dict[object, list[int]]()
        for activity, (place, team) in selection.items():
            mode = choice[activity] = choice[activity] + max(place, 0)
            if (key := (firsts[mode], self.modes[mode].headcounts, team)) not in known:
                known[key] = self._members(mode, team)
            members = known[key] if place >= 0 else []
            choice[slots[activity] : slots[activity] + len(members)] = members
            if unless_gone and (place < 0 or (team and not members)):
                choice[activity] = GONE
        return ints(choice)

    def sort_teams(self, choice: Ints) -> None:
        """Sort each team's members within each skill, which is the order that a `Choice` has."""
        for activity in np.flatnonzero(self.rosters[choice[: self.problem.size], SIZE] > 1):
            first = self.first_slot[activity]
            for count in self.modes[choice[activity]].headcounts:
                choice[first : first + count].sort()
                first += count

    def _baseline(self) -> Ints:
        before = self.choices.baseline
        choice = self.choice(before, unless_gone=True)
        choice[np.setdiff1d(np.arange(self.problem.size), list(before))] = UNKNOWN
        choice[self.problem.reassigned] = GONE
        return choice

    def _members(self, mode: int, team: Sequence[int]) -> list[int]:
        """Return the team's places in `candidates`, or nothing if the mode can't have this team."""
        first, end, size = self.rosters[mode].tolist()
        skills = [skill for skill, n in enumerate(self.modes[mode].headcounts) for _ in range(n)]
        members: list[int] = []
        for skill, resource in zip(skills, team, strict=False):
            place = bisect_left(self._candidates, (resource,), first, end) + team[
                : len(members)
            ].count(resource)
            if (
                place < end
                and self._candidates[place][RESOURCE] == resource
                and self._candidates[place][SKILLS] >> skill & 1
            ):
                members.append(place)
        return members if len(members) == len(team) == size else []

    def _roster(self, mode: Mode) -> tuple[int, int, int]:
        """Return a mode's roster. Modes share one if they have the same people to choose from."""
        if not (size := sum(mode.headcounts)):
            return 0, 0, 0
        if id(mode.candidates) not in self._people:
            self._people[id(mode.candidates)] = {each.resource for each in mode.candidates}
        taken = tuple(each for each in mode.demands if each[0] in self._people[id(mode.candidates)])
        if (key := (id(mode.candidates), mode.headcounts, taken)) not in self._rosters:
            units = list(self._units(mode.candidates, size, dict(taken)))
            if short_skills(mode.headcounts, ((each[SKILLS], 1) for each in units)):
                raise ValueError("a mode has too few candidates")
            self._rosters[key] = len(self._candidates), len(self._candidates) + len(units), size
            self._candidates += units
        return self._rosters[key]

    def _units(
        self, candidates: Sequence[Candidate], most: int, taken: dict[int, int]
    ) -> Iterator[tuple[int, ...]]:
        """Yield a row of `Tables.candidates` for each unit that the candidates can supply."""
        for resource, skills, calendar, is_own in candidates:
            demand = taken.get(resource, 0)
            left = int(self.problem.capacities[resource]) - demand
            for number in range(1, min(left // self.choices.unit, most) + 1):
                units = Units(resource, number, calendar, is_own)
                kinds = units._replace(number=1), units, units._replace(demand=demand)
                yield resource, skills, *map(self._row_of, kinds)

    def _row_of(self, units: Units) -> int:
        return self.units.setdefault(units, len(self.modes) + len(self.units))
