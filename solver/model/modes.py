"""The ways in which activities can be done, and who can do them."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from operator import mul
from typing import NamedTuple

from solver.compiled.arrays import Ints
from solver.model.calendars import ALWAYS

MOST_SKILLS = 60
"""The most skills that one mode can need, since each takes one bit of a word."""
LARGEST_TEAM = 200


class Candidate(NamedTuple):
    """A resource that has some of the skills that a mode needs."""

    resource: int
    skills: int
    """A bit for each of the mode's `headcounts` that it can fill."""
    calendar: int = ALWAYS
    """The calendar that the activity follows when this resource is in its team."""
    has_own_calendar: bool = False


class Mode(NamedTuple):
    duration: int
    demands: tuple[tuple[int, int], ...] = ()
    """Pairs of a resource and an amount."""
    costs: tuple[tuple[int, int], ...] = ()
    """Pairs of a budget and an amount."""
    headcounts: tuple[int, ...] = ()
    """How many units it needs, for each of its skills."""
    candidates: tuple[Candidate, ...] = ()
    """Sorted by resource. Modes that have the same candidates should share the tuple, for speed."""
    calendars: tuple[int, ...] = ()
    has_own_calendar: bool = False
    """If neither the mode nor its team has one, it also follows the calendar of the reserves."""


class Choice(NamedTuple):
    mode: int
    """The index of the chosen mode among the activity's modes."""
    team: tuple[int, ...] = ()
    """A resource for each unit: skill by skill, and within a skill in ascending order."""


Selection = Mapping[int, Choice]
"""The chosen mode and team of each activity, by its index."""
NO_CHOICES: Selection = {}


class Draft(NamedTuple):
    """A schedule that has not been scored."""

    starts: Ints
    selection: Selection = NO_CHOICES


@dataclass(frozen=True)
class Choices:
    """The open choices. The problem has stand-ins for their durations, demands and calendars."""

    modes: Mapping[int, Sequence[Mode]]
    """The modes of each activity that has some. Each mode fits the capacities, with some team.
    Activities that have the same modes should share the list, for speed."""
    budgets: Sequence[int] = ()
    """What the modes may cost in all."""
    unit: int = 1
    """The amount of a resource that fills one skill."""
    weeks: Sequence[int] = ()
    """For each calendar, a bit for each part of the week that it works for ever. Work whose
    calendars have no bit in common has to finish by their extent."""
    baseline: Selection = field(default_factory=dict)
    """The baseline's choices. Mode -1 is one that no longer exists, and an empty team means any."""
    totals: Sequence[int] = ()
    """The whole of each budget, with what other work has taken of it. By default, `budgets`."""

    @cached_property
    def budget_shares(self) -> list[Fraction]:
        """The share of each whole budget that one unit of it is."""
        return [Fraction(1, max(each, 1)) for each in self.totals or self.budgets]

    def spending(self, modes: Iterable[Mode]) -> Fraction:
        """Add up the shares of the budgets that these modes take."""
        spent = [0] * len(self.budgets)
        for mode in modes if spent else ():
            for budget, amount in mode.costs:
                spent[budget] += amount
        return sum(map(mul, spent, self.budget_shares), Fraction())

    @cached_property
    def least_spending(self) -> Fraction:
        """The `spending` of each activity's cheapest mode, whether or not those go together."""
        groups = self.alike if self.budgets else ()
        least = (len(own) * min(self.spending([each]) for each in modes) for modes, own in groups)
        return sum(least, Fraction())

    def week_of(self, calendars: Sequence[int]) -> int:
        week = -1
        for each in calendars:
            week &= self.weeks[each] if each != ALWAYS and self.weeks else -1
        return week

    @cached_property
    def alike(self) -> list[tuple[Sequence[Mode], list[int]]]:
        """Each list of modes, with the activities that share it."""
        groups: dict[int, tuple[Sequence[Mode], list[int]]] = {}
        for activity, modes in self.modes.items():
            groups.setdefault(id(modes), (modes, []))[1].append(activity)
        return list(groups.values())

    def by_calendars(self) -> Iterable[list[Mode]]:
        """Group the modes that take time by their candidates and the calendars that they follow."""
        groups = defaultdict[object, list[Mode]](list)
        for mode in (mode for own, _ in self.alike for mode in own if mode.duration):
            groups[id(mode.candidates), mode.calendars, mode.has_own_calendar].append(mode)
        return groups.values()

    def is_reassigned(self, activity: int, choice: Choice) -> bool:
        before = self.baseline.get(activity, choice)
        return before.mode != choice.mode or before.team not in ((), choice.team)

    def left_by(self, selection: Selection) -> list[int]:
        """Return what the selection leaves of each budget. Below 0, the budget is exceeded."""
        left = list(self.budgets)
        for activity, choice in selection.items() if left else ():
            for budget, amount in self.modes[activity][choice.mode].costs:
                left[budget] -= amount
        return left

    def without(self, selection: Selection) -> "Choices | None":
        """Return the choices that the selection leaves open, or None if it leaves none."""
        modes = {each: own for each, own in self.modes.items() if each not in selection}
        before = {each: choice for each, choice in self.baseline.items() if each in modes}
        if not modes:
            return None
        left, totals = self.left_by(selection), self.totals or self.budgets
        return replace(self, modes=modes, budgets=left, baseline=before, totals=totals)


def calendars_followed(mode: Mode, team: Sequence[Candidate], usual: int) -> tuple[int, ...]:
    followed = {*mode.calendars, *(each.calendar for each in team)}
    if not (mode.has_own_calendar or any(each.has_own_calendar for each in team)):
        followed.add(usual)
    return tuple(sorted(followed - {ALWAYS})) or (ALWAYS,)


def kinds_of(mode: Mode, usual: int) -> set[tuple[int, ...]]:
    """Return the sets of calendars that a mode follows, taking each candidate by itself."""
    teams = [[each] for each in mode.candidates] or [[]]
    return {calendars_followed(mode, team, usual) for team in teams}


def short_skills(headcounts: Sequence[int], supply: Iterable[tuple[int, int]]) -> int:
    """Return a bit mask of skills that together have too few units, or 0 if a team can be formed.

    `supply` has pairs of skill bits and the number of units that have just those.
    """
    idle = Counter[int]()
    for skills, units in supply:
        idle[skills] += units
    filled = [Counter[int]() for _ in headcounts]

    def fill(skill: int, tried: set[int]) -> bool:
        """Find one more unit for the skill: an idle one, or one whose place another can take."""
        tried.add(skill)
        for other, pool in [(-1, idle), *enumerate(filled)]:
            kind = next((each for each, units in pool.items() if units and each >> skill & 1), 0)
            if kind and other not in tried and (other < 0 or fill(other, tried)):
                pool[kind] -= 1
                filled[skill][kind] += 1
                return True
        return False

    for skill, count in enumerate(headcounts):
        for _ in range(count):
            if not fill(skill, tried := set[int]()):
                return sum(1 << each for each in tried)
    return 0
