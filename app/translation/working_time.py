"""Which calendars and whose leave each activity follows, as the solver's `Calendars`."""

from collections.abc import Iterator, Sequence
from functools import lru_cache, reduce
from operator import and_, or_
from typing import NamedTuple

import numpy as np

from app.calendars.timeline import Timeline
from app.calendars.working_days import Hours, WorkingDays, calendars_of
from app.schemas.calendar import DAY
from app.schemas.project import Activity, Precedence, Project, Resource
from app.translation.picks import Way, has_choice, headcounts, ways
from solver.facade import ALWAYS, NEVER, Calendars, Ints, Spans, ints

OWN = 0
"""The project's own calendar, among the solver's."""
ANY_TIME = ""
"""In place of a calendar's id, for a resource's leave by itself."""


class Followed(NamedTuple):
    """One of the solver's calendars."""

    calendar: str | None
    """The first id that these working days were asked for by. None for the project's own."""
    resource: int | None = None
    """Whose leave is taken out of them."""


class WorkingTimes:
    """Numbers the calendars in use, and says which of them each activity and lag follows."""

    def __init__(
        self, project: Project, known: Sequence[Followed] = (), *, has_choices: bool = False
    ) -> None:
        """The `known` calendars count as being in use, and keep their numbers.

        With `has_choices`, some activities stand in for work that may follow other calendars.
        """
        self._project, self.days, self._has_choices = project, calendars_of(project), has_choices
        first_ids: dict[WorkingDays, str | None] = {}
        self._same = {name: first_ids.setdefault(days, name) for name, days in self.days.items()}
        self.followed = list(known or [Followed(None)])
        """By the solver's number."""
        self._numbers = {each: number for number, each in enumerate(self.followed)}
        self._kinds: dict[tuple[str | None, tuple[str, ...]], tuple[int, ...]] = {}
        self._special = {
            each.id: (index, each)
            for index, each in enumerate(project.resources)
            if each.calendar or each.leave
        }
        self.of_activities = list(map(self.of_activity, project.activities))
        self.of_lags = list(map(self._of_lag, project.precedences))

    @property
    def other_days(self) -> list[WorkingDays]:
        """The calendars in use that differ from the project's."""
        names = dict.fromkeys(each.calendar for each in self.followed)
        return [self.days[name] for name in names if name]

    def may_never_meet(self) -> bool:
        """Whether some work's calendars have no week in common, with the first who could do it."""
        holders = {
            skill: each.id for each in self._project.resources[::-1] for skill in each.skills
        }
        kinds = set(self.of_activities)
        for activity in filter(has_choice, self._project.activities):
            for way in ways(activity):
                team = (
                    self.of_member(holders[each], activity.calendar) for each in headcounts(way)
                )
                kinds.add((*self.of_way(activity, way)[0], *(number for number, _ in team)))
        return any(map(self._have_no_week_in_common, kinds))

    def last_irregular_day(self) -> int:
        """The last day on which calendars that share no weekly hours may still work together."""
        of_any_team = [tuple(range(len(self.followed)))] * self._has_choices
        kinds = filter(self._have_no_week_in_common, {*self.of_activities, *of_any_team})
        days = (each for kind in kinds for each in self._days_of(kind))
        return max((end for each in days for _, end, hours in each.exceptions if hours), default=0)

    def calendars(self, timeline: Timeline) -> Calendars | None:
        """Build the solver's calendars. None if all work follows the project's, without leave."""
        if len(self.followed) == 1:
            return None
        merged = timeline.merged
        leave = {
            each: self.leave(timeline, each.resource, each.calendar)
            for each in self.followed
            if each.resource is not None
        }
        extent = merged.extent if merged else max(int(t[t < NEVER].max()) for t in leave.values())

        @lru_cache(maxsize=16)
        def spans_of(name: str | None) -> Spans:
            return (
                merged.spans(self.days[name])
                if merged and name != ANY_TIME
                else (ints([0]), ints([extent]))
            )

        spans = (
            _without(spans_of(each.calendar), leave[each])
            if each in leave
            else spans_of(each.calendar)
            for each in self.followed
        )
        gone, kinds = self._gone(timeline, extent), set(self.of_activities)
        kinds = {
            own for own in kinds if gone.intersection(own) or self._have_no_week_in_common(own)
        }
        ending = [index for index, own in enumerate(self.of_activities) if own in kinds]
        return Calendars(spans, extent, self.of_activities, OWN, ending)

    def weeks(self, timeline: Timeline, extent: int) -> list[int]:
        """Return the value of `Choices.weeks`. Empty if all calendars go on working together."""
        gone, numbers = self._gone(timeline, extent), range(len(self.followed))
        if not gone and not self._have_no_week_in_common(tuple(numbers)):
            return []
        weeks = [self._week_in_common((each,)) for each in numbers]
        distinct = list(set(weeks))
        # Minutes in which the same calendars work need only one bit.
        edges = reduce(or_, (week ^ week << 1 for week in distinct))
        firsts = [minute for minute in range(7 * DAY) if edges >> minute & 1]
        short = {
            week: sum((week >> at & 1) << bit for bit, at in enumerate(firsts)) for week in distinct
        }
        return [0 if number in gone else short[week] for number, week in enumerate(weeks)]

    def of_way(self, activity: Activity, way: Way) -> tuple[tuple[int, ...], bool]:
        """Return a mode's calendars before it has a team, and whether one of them is its own."""
        own = (
            [self._number(Followed(self._same.get(activity.calendar)))] if activity.calendar else []
        )
        bound = [
            name
            for name, units in way.demands.items()
            if units and way.duration and activity.resource_calendars
        ]
        members = [self.of_member(name, activity.calendar) for name in bound]
        has_own = bool(own) or not way.duration or any(is_own for _, is_own in members)
        return tuple({*own, *(number for number, _ in members)} - {ALWAYS}), has_own

    def of_member(self, name: str, calendar: str | None) -> tuple[int, bool]:
        """Return the calendar that a resource imposes on an activity, and whether it is its own."""
        if name not in self._special:
            return ALWAYS, False
        index, resource = self._special[name]
        base = resource.calendar or calendar
        followed = Followed(
            self._same.get(base) if base else ANY_TIME, index if resource.leave else None
        )
        return self._number(followed), bool(resource.calendar)

    def of_resource(self, index: int) -> int | None:
        """The calendar that a resource has by itself, if some activity follows it."""
        resource = self._project.resources[index]
        own = Followed(self._same.get(resource.calendar), index if resource.leave else None)
        return self._numbers.get(own)

    def names(self, activity: Activity) -> Iterator[str]:
        """Yield the ids of an activity's calendar and of its resources' calendars."""
        resources = (each for _, each in self.resources_followed(activity))
        return filter(None, (activity.calendar, *(each.calendar for each in resources)))

    def resources_followed(self, activity: Activity) -> list[tuple[int, Resource]]:
        """The resources whose calendars or leave the activity follows, each after its index."""
        return [self._special[name] for name in self._binding(activity)]

    def leave(self, timeline: Timeline, resource: int, calendar: str | None) -> Ints:
        """A resource's leave as rows of (begin, end), where it works in this calendar."""
        return timeline.days_off(self._project.resources[resource].leave, self.days.get(calendar))

    def _binding(self, activity: Activity) -> list[str]:
        """The ids of the resources whose calendars or leave the activity follows."""
        if not (self._special and activity.resource_calendars and _takes_time(activity)):
            return []
        return [name for name, units in activity.demands.items() if units and name in self._special]

    def of_activity(self, activity: Activity) -> tuple[int, ...]:
        binding = tuple(self._binding(activity))
        if not (binding or activity.calendar):
            return (OWN,) if _takes_time(activity) or activity.spanning else (ALWAYS,)
        if (key := (activity.calendar, binding)) not in self._kinds:
            self._kinds[key] = self._kind(*key)
        return self._kinds[key]

    def _kind(self, calendar: str | None, binding: tuple[str, ...]) -> tuple[int, ...]:
        resources = [self._special[name] for name in binding]
        names = [calendar, *(each.calendar for _, each in resources)]
        bases = [self._same.get(name) for name in names if name] or [None]
        # Leave is cut out of the activity's own calendar, if the resource has none.
        usual = bases[0] if calendar or not any(names) else ANY_TIME
        with_leave = [
            Followed(self._same.get(each.calendar) if each.calendar else usual, index)
            for index, each in resources
            if each.leave
        ]
        covered = {each.calendar for each in with_leave}
        followed = with_leave + [Followed(name) for name in bases if name not in covered]
        return tuple(sorted(set(map(self._number, followed))))

    def _of_lag(self, link: Precedence) -> int:
        if link.lag_calendar is None or not (link.lag or link.type == "SF"):
            return OWN
        return self._number(Followed(self._same.get(link.lag_calendar)))

    def _number(self, followed: Followed) -> int:
        if followed not in self._numbers:
            self._numbers[followed] = len(self.followed)
            self.followed.append(followed)
        return self._numbers[followed]

    def _gone(self, timeline: Timeline, extent: int) -> set[int]:
        """The calendars of resources whose leave without an end has begun by then."""
        return {
            number
            for number, each in enumerate(self.followed)
            if each.resource is not None
            for off in self._project.resources[each.resource].leave
            if off.end is None
            and timeline.days_off([off], self.days.get(each.calendar))[0, 0] <= extent
        }

    def _days_of(self, kind: tuple[int, ...]) -> list[WorkingDays]:
        names = (self.followed[each].calendar for each in kind if each != ALWAYS)
        return [self.days[name] for name in names if name != ANY_TIME and self._project.calendar]

    def _week_in_common(self, kind: tuple[int, ...]) -> int:
        by_day = self._project.calendar is not None and self._project.calendar.unit == "day"
        weeks = (week_as_bits(each.week, by_day) for each in self._days_of(kind))
        return reduce(and_, weeks, (1 << 7 * DAY) - 1)

    def _have_no_week_in_common(self, kind: tuple[int, ...]) -> bool:
        return not self._week_in_common(kind)


def next_periods(calendars: Calendars, rows: Ints, times: Ints) -> Ints:
    """Return, for each row of the calendars, the first working period from its time on."""
    return calendars.advance(rows, times, np.ones_like(rows)) - 1


def _takes_time(activity: Activity) -> bool:
    return bool(activity.duration or activity.remaining) and not activity.spanning


@lru_cache(maxsize=4096)
def week_as_bits(week: tuple[Hours, ...], by_day: bool) -> int:
    """A bit for each minute or day of the week that is worked. Sunday night wraps around."""
    if by_day:
        return sum(1 << day for day, hours in enumerate(week) if hours)
    bits = sum(
        ((1 << end - begin) - 1) << DAY * day + begin
        for day, hours in enumerate(week)
        for begin, end in hours
    )
    return bits & ((1 << 7 * DAY) - 1) | bits >> 7 * DAY


def _without(spans: Spans, leave: Ints) -> Spans:
    """Cut leave out of working spans. The leave may be in any order, and may overlap."""
    begin, end = np.sort(leave[leave[:, 0] < leave[:, 1]], axis=0).T
    present, until = np.append(0, end), np.append(begin, NEVER)
    present, until = present[present < until], until[present < until]
    first = np.searchsorted(spans[1], present, "right")
    counts = np.maximum(np.searchsorted(spans[0], until) - first, 0)
    row = np.repeat(np.arange(len(counts)), counts)
    span = np.arange(len(row)) + (first - np.cumsum(counts) + counts)[row]
    return np.maximum(spans[0][span], present[row]), np.minimum(spans[1][span], until[row])
