"""The modes and the skills that are left to choose, as the solver's `Choices`, and back."""

from collections import Counter
from collections.abc import Sequence
from functools import cache

import numpy as np

from app.schemas.project import Project, Start
from app.translation.capacity import scaled
from app.translation.known_picks import least_busy
from app.translation.picks import (
    Pick,
    Way,
    has_choice,
    has_whole_team,
    headcounts,
    way_of,
    with_pick,
)
from app.translation.skills import Workforce, most_capacity
from app.translation.working_time import WorkingTimes
from solver.facade import (
    Calendars,
    Candidate,
    Choice,
    Choices,
    Ints,
    Mode,
    Selection,
    calendars_followed,
    ints,
)


class OpenChoices:
    def __init__(self, project: Project, scale: int) -> None:
        self._project, self._scale, self._workforce = project, scale, Workforce(project)
        self._index = {each.id: index for index, each in enumerate(project.resources)}
        budgets = (each.id for each in project.resources if not each.renewable)
        self.budgets = {name: number for number, name in enumerate(budgets)}
        self.ways = {
            index: self._workforce.possible_ways(each)
            for index, each in enumerate(project.activities)
            if has_choice(each)
        }
        self.modes: dict[int, list[Mode]] = {}

    def with_stand_ins(self) -> Project:
        """In which an activity that has a choice is as short as it can be, and demands nothing."""
        if not self.ways:
            return self._project
        activities = list(self._project.activities)
        for index, own in self.ways.items():
            shortest = min(own, key=lambda way: way.duration)
            activities[index] = with_pick(activities[index], shortest, None).model_copy(
                update={"demands": {}}
            )
        return self._project.model_copy(update={"activities": activities})

    def follow(self, working: WorkingTimes) -> None:
        """Make the modes, which tells `working` of the calendars that they may follow."""

        @cache
        def candidates(
            skills: tuple[str, ...], calendar: str | None, is_bound: bool
        ) -> tuple[Candidate, ...]:
            resources = self._project.resources
            return tuple(
                Candidate(
                    *each,
                    *(working.of_member(resources[each.resource].id, calendar) if is_bound else ()),
                )
                for each in self._workforce.holders(skills)
            )

        for index, own in self.ways.items():
            activity = self._project.activities[index]
            self.modes[index] = [
                Mode(
                    way.duration,
                    self._amounts(way, of_budgets=False) if way.duration else (),
                    self._amounts(way, of_budgets=True),
                    tuple((needs := headcounts(way) if way.duration else {}).values()),
                    candidates(tuple(needs), activity.calendar, activity.resource_calendars),
                    *working.of_way(activity, way),
                )
                for way in own
            ]

    def largest_demands(self) -> Ints:
        """Rows of (0, resource, amount) that the solver's capacities have to allow."""
        if not self.modes:
            return ints([]).reshape(0, 3)
        demands = {each for own in self.modes.values() for mode in own for each in mode.demands}
        demands |= {
            (index, scaled(most_capacity(each), self._scale))
            for index, each in enumerate(self._project.resources)
            if each.skills
        }
        return ints([(0, *each) for each in demands]).reshape(-1, 3)

    def for_the_solver(self, weeks: Sequence[int], baseline: Sequence[Start]) -> Choices | None:
        if not self.modes:
            return None
        left = [
            scaled(self._project.resources[self._index[name]].capacity, self._scale)
            for name in self.budgets
        ]
        for index, activity in enumerate(self._project.activities if left else ()):
            for budget, amount in (
                () if index in self.modes else self._amounts(activity, of_budgets=True)
            ):
                left[budget] -= amount
        listed = {each.id: Pick.of(each) for each in baseline}
        before = {
            index: choice
            for index in self.modes
            if (pick := listed.get(self._project.activities[index].id))
            and (choice := self._choice(index, pick))
        }
        return Choices(self.modes, left, self._scale, weeks, before)

    def picks(self, selection: Selection) -> dict[str, Pick]:
        """Work that takes no time holds nobody, and names the first who have its skills."""
        picks = {}
        for index, (place, team) in selection.items():
            activity, way = self._project.activities[index], self.ways[index][place]
            names = (self._project.resources[each].id for each in team)
            if way.duration:
                assigned = {
                    skill: [next(names) for _ in range(n)] for skill, n in headcounts(way).items()
                }
            else:
                assigned = least_busy(self._project, self._workforce, way, Counter())
            picks[activity.id] = Pick(way.id if activity.modes else None, assigned or None)
        return picks

    def first_start(self, activity: int, time: int, calendars: Calendars) -> int:
        """From this time on, in the calendars of whichever mode and people allow it soonest."""

        def of_mode(mode: Mode) -> int:
            teams = [[each] for each in mode.candidates] or [[]]
            own = calendars.followed_by(
                [calendars_followed(mode, each, calendars.counting) for each in teams]
            )
            since = np.full(len(teams), time - (mode.duration == 0))
            starts = np.maximum(
                own.advance(np.arange(len(teams)), since, np.ones_like(since)) - 1, time
            )
            units = [
                self._workforce.units(self._project.resources[each.resource], {})
                for each in mode.candidates
            ]
            by_skill = (
                np.sort(
                    np.repeat(
                        starts,
                        [
                            min(n, count) * (each.skills >> skill & 1)
                            for each, n in zip(mode.candidates, units, strict=True)
                        ],
                    )
                )[count - 1]
                for skill, count in enumerate(mode.headcounts)
            )
            return int(max(by_skill, default=starts[0]))

        return min(map(of_mode, self.modes[activity]))

    def _amounts(self, way: Way, *, of_budgets: bool) -> tuple[tuple[int, int], ...]:
        numbers = self.budgets if of_budgets else self._index
        return tuple(
            (numbers[name], scaled(amount, self._scale))
            for name, amount in way.demands.items()
            if amount and (name in self.budgets) == of_budgets
        )

    def _choice(self, index: int, pick: Pick) -> Choice | None:
        """None if the pick says nothing of its mode."""
        activity, own = self._project.activities[index], self.ways[index]
        way = way_of(activity, pick)
        if way is None and pick.mode is None:
            return None
        place = next((place for place, each in enumerate(own) if each is way), -1)
        if way is None or place < 0 or not (pick.assigned and way.duration and headcounts(way)):
            return Choice(place)
        teams = [
            sorted(self._index.get(name, -1) for name in pick.assigned.get(skill, ()))
            for skill in headcounts(way)
        ]
        return (
            Choice(place, tuple(each for team in teams for each in team))
            if has_whole_team(way, pick)
            else Choice(-1)
        )
