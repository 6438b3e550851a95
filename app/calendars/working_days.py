"""The hours that a calendar works on each day, once all that it leaves out is filled in.

Days are counted from 1 January of the year 1, which was a Monday, and minutes from its midnight.
"""

from collections import Counter
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from app.calendars.clock import Clock
from app.calendars.public_holidays import public_holidays
from app.schemas.calendar import DAY, ELAPSED, Calendar, FurtherCalendar, Shift, SpecialDays
from app.schemas.project import Project
from solver.facade import Ints, ints

Hours = tuple[Shift, ...]

_USUAL: Hours = ((9 * 60, 17 * 60),)
_LONG_AGO = -(1 << 40)


class Stretches(NamedTuple):
    """Runs of weeks with the same hours. Each lasts from its `first_day` to the next one's."""

    hours: list[Hours]
    first_day: Ints
    week: Ints
    """For each stretch and weekday, a place in `hours`."""

    def on(self, days: ArrayLike) -> Ints:
        """Return each day's working hours, as a place in `hours`."""
        return ints(self.week[np.searchsorted(self.first_day, days, "right") - 1, ints(days) % 7])

    def in_steady_time(self, clock: Clock) -> "Stretches":
        """Move hours on the wall clock to steady time. Around a change, each day has its own."""
        if not len(clock.changes):
            return self
        near = (clock.changes // DAY)[:, None] + np.arange(-2, 1)
        first = np.unique(np.concatenate([self.first_day, near.ravel(), near.ravel() + 1]))
        behind = clock.seasons.behind
        amounts, amount = np.unique(clock.behind_at(DAY * first), return_inverse=True)
        moved = [_later(hours, by) for by in amounts.tolist() for hours in self.hours]
        week = self.week[np.searchsorted(self.first_day, first, "right") - 1]
        week = week + len(self.hours) * amount[:, None]

        change, days = np.repeat(np.arange(len(near)), near.shape[1]), near.ravel()
        facts = (self.on(days), self.on(days + 1), clock.changes[change] - DAY * days)
        cases = np.column_stack([*facts, behind[change], behind[change + 1]])
        cases, case = np.unique(cases, axis=0, return_inverse=True)
        week[np.searchsorted(first, days)] = len(moved) + case.reshape(-1, 1)
        moved += [
            _across(self.hours[today], self.hours[tomorrow], *rest)
            for today, tomorrow, *rest in cases.tolist()
        ]
        place = {hours: index for index, hours in enumerate(dict.fromkeys(moved))}
        return Stretches(list(place), first, ints([place[hours] for hours in moved])[week])


@dataclass(frozen=True)
class WorkingDays:
    """The working hours of every day in one calendar. Calendars with equal days compare equal."""

    week: tuple[Hours, ...]
    """From Monday to Sunday."""
    holidays: frozenset[int] = frozenset()
    country: str | None = None
    exceptions: tuple[tuple[int, int, Hours], ...] = ()
    """In order: the first day, the day after the last, and the hours."""
    first_year: int = 1
    clock: Clock = field(default_factory=Clock)
    """The clock that the hours follow."""

    @classmethod
    def of(cls, calendar: Calendar) -> "WorkingDays":
        has_workdays = "workdays" in calendar.model_fields_set
        weekdays = (_USUAL,) * 5 + ((),) * 2
        return cls(
            _week(weekdays, calendar.workdays if has_workdays else None, calendar.hours),
            frozenset(map(day_number, calendar.holidays)),
            calendar.country,
            _exceptions(calendar.exceptions),
            calendar.start.year,
            Clock.of(calendar),
        )

    def changed_by(self, other: FurtherCalendar) -> "WorkingDays":
        holidays, exceptions = other.holidays, other.exceptions
        return WorkingDays(
            _week(self.week, other.workdays, other.hours),
            self.holidays if holidays is None else frozenset(map(day_number, holidays)),
            other.country if "country" in other.model_fields_set else self.country,
            self.exceptions if exceptions is None else _exceptions(exceptions),
            self.first_year,
            self.clock,
        )

    @property
    def usual_hours(self) -> Hours:
        return _most_common(self.week)

    @property
    def usual_minutes(self) -> int:
        """The length of the usual working day."""
        return sum(end - begin for begin, end in self.usual_hours)

    def without_days_off(self) -> "WorkingDays":
        week = tuple(hours or self.usual_hours for hours in self.week)
        worked = tuple(each for each in self.exceptions if each[2])
        return replace(self, week=week, holidays=frozenset(), country=None, exceptions=worked)

    @cached_property
    def all_hours(self) -> list[Hours]:
        """Each set of hours that some day has. The first is that of a day off."""
        return list(dict.fromkeys([(), *self.week, *(hours for _, _, hours in self.exceptions)]))

    @cached_property
    def has_night_shift(self) -> bool:
        return any(hours[-1][1] > DAY for hours in self.all_hours[1:])

    @cached_property
    def stretches(self) -> Stretches:
        place = {hours: index for index, hours in enumerate(self.all_hours)}
        off = np.union1d(ints(list(self.holidays)), _public_days(self.country, self.first_year))
        special = ints([(a, b, place[own]) for a, b, own in self.exceptions]).reshape(-1, 3)
        first = np.unique(np.concatenate([[_LONG_AGO], off, off + 1, special[:, :2].ravel()]))
        week = np.tile(ints([place[hours] for hours in self.week]), (len(first), 1))
        week[np.searchsorted(first, off)] = 0
        for begin, end, hours in zip(
            *np.searchsorted(first, special.T[:2]), special[:, 2], strict=True
        ):
            week[begin:end] = hours
        return Stretches(self.all_hours, first, week)

    @cached_property
    def steady(self) -> Stretches:
        """The working hours in steady time, in which periods are counted."""
        return self.stretches.in_steady_time(self.clock)

    def hours_between(self, first: int, end: int) -> tuple[list[Hours], Ints]:
        """Return the hours in steady time that there are, and each day's place among them."""
        if len(self.clock.changes):
            return self.steady.hours, self.steady.on(np.arange(first, end))
        # This is faster than making the stretches, which counts with hundreds of calendars.
        place = {hours: index for index, hours in enumerate(self.all_hours)}
        week = np.roll(ints([place[hours] for hours in self.week]), -first)
        found = np.tile(week, (end - first) // 7 + 1)[: end - first]
        for off in (ints(list(self.holidays)), _public_days(self.country, self.first_year)):
            found[off[(first <= off) & (off < end)] - first] = 0
        for begin, until, hours in self.exceptions:
            found[max(begin - first, 0) : max(until - first, 0)] = place[hours]
        return self.all_hours, found

    def day_begins(self, days: ArrayLike) -> Ints:
        """When each day begins on the wall clock: at midnight, or as a night shift ends."""
        if not self.has_night_shift:
            return DAY * ints(days)
        overhang = ints([max(hours[-1][1] - DAY, 0) if hours else 0 for hours in self.all_hours])
        return DAY * ints(days) + overhang[self.stretches.on(ints(days) - 1)]


def calendars_of(project: Project) -> dict[str | None, WorkingDays]:
    """Map calendar ids to working days, with the project's own under None. Empty without dates."""
    if project.calendar is None:
        return {}
    own = WorkingDays.of(project.calendar)
    # Elapsed hours have to begin at the same minute past the hour as the working ones.
    phase = own.usual_hours[0][0] % 60 if project.calendar.unit == "hour" else 0
    elapsed = WorkingDays((((phase, phase + DAY),),) * 7, clock=own.clock)
    further = {each.id: own.changed_by(each) for each in project.calendars}
    distinct = {each: each for each in (*further.values(), own)}
    return {None: own, ELAPSED: elapsed} | {name: distinct[each] for name, each in further.items()}


def day_number(time: date) -> int:
    return time.toordinal() - 1


def day_of(time: date) -> date:
    return time.date() if isinstance(time, datetime) else time


def _later(hours: Hours, by: int) -> Hours:
    return tuple((begin + by, end + by) for begin, end in hours)


def _across(today: Hours, tomorrow: Hours, change: int, before: int, after: int) -> Hours:
    """Move a day's shifts by `before` up to a change of the clocks, and from then on by `after`.

    An edge at a time that the clocks skip thus comes out later, so 02:30 is 03:30. A shift that
    would then reach into the next one ends as much earlier instead, so 02:30 is 01:30.
    """
    kept: list[Shift] = []
    next_begin = 4 * DAY
    for index, shift in reversed(list(enumerate(today + _later(tomorrow, DAY)))):
        begin, end = (edge + (before if edge < change else after) for edge in shift)
        if begin < (end := end if end <= next_begin else shift[1] + after):
            next_begin = begin
            kept += [(begin, end)] * (index < len(today))
    return tuple(reversed(kept))


def _week(
    inherited: tuple[Hours, ...],
    workdays: list[int] | None,
    hours: list[Shift] | dict[int, list[Shift]] | None,
) -> tuple[Hours, ...]:
    if workdays is None:
        worked = hours if isinstance(hours, dict) else dict(enumerate(inherited, start=1))
        workdays = [day for day, own in worked.items() if own]
    week = [own or _most_common(inherited) for own in inherited]
    for day in range(1, 8):
        own = hours.get(day) if isinstance(hours, dict) else hours
        week[day - 1] = () if day not in workdays else week[day - 1] if own is None else tuple(own)
    return tuple(week)


def _most_common(week: tuple[Hours, ...]) -> Hours:
    return next(iter(Counter(filter(None, week)).most_common(1)), (_USUAL,))[0]


def _exceptions(listed: list[SpecialDays]) -> tuple[tuple[int, int, Hours], ...]:
    return tuple(
        sorted(
            (day_number(each.first), day_number(each.last or each.first) + 1, tuple(each.hours))
            for each in listed
        )
    )


@lru_cache(maxsize=64)
def _public_days(country: str | None, first_year: int) -> Ints:
    return ints(list(map(day_number, public_holidays(country, first_year).days if country else ())))
