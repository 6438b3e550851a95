"""Counting the working periods of one calendar."""

from collections.abc import Sequence
from datetime import date, datetime

import numpy as np
from numpy.typing import ArrayLike

from app.calendars.clock import Clock
from app.calendars.working_days import Hours, WorkingDays, day_number
from app.schemas.calendar import DAY, Calendar, Unit
from solver.facade import Ints, ints

_EPOCH = day_number(date(1970, 1, 1))
_KEYS_PER_DAY = 4 * DAY


class WorkingCalendar:
    """A calendar's working periods. It has no last date, since like weeks are counted in bulk."""

    def __init__(self, days: WorkingDays, start: date, unit: Unit) -> None:
        self.days, self.start, self.unit = days, start, unit
        hours, self._first_day, self._week = days.steady
        periods = [_periods_in(each, unit) for each in hours]
        self.periods_per_day = periods_in_a_day(days, unit)
        counts = ints(list(map(len, periods)))
        self._first_period = np.cumsum(counts) - counts
        self._begins, self._ends = np.concatenate(periods).T
        # Sorted by the day's hours and then by time, so that one search serves any day.
        offset = np.repeat(np.arange(len(hours)) * _KEYS_PER_DAY, counts)
        self._keys = {True: offset + self._begins + 1, False: offset + self._ends}

        self._in_week = np.cumsum(np.pad(counts[self._week], ((0, 0), (1, 0))), axis=1)
        stretch = np.arange(len(self._first_day))
        entered = self._if_all_weeks_were(stretch, self._first_day)
        lengths = self._if_all_weeks_were(stretch[:-1], self._first_day[1:]) - entered[:-1]
        self._before_stretch = np.cumsum(np.append(0, lengths))
        self._offset = self._before_stretch - entered
        origin = self.periods_before(minutes([start], days, up=True), up=True)
        self._before_stretch -= origin
        self._offset -= origin

    @classmethod
    def of(cls, calendar: Calendar) -> "WorkingCalendar":
        return cls(WorkingDays.of(calendar), calendar.start, calendar.unit)

    def period(self, time: date, *, up: bool, whole_day: bool = False) -> int:
        moment = minutes([time], self.days, up=up, whole_day=whole_day)
        return int(self.periods_before(moment, up=up)[0])

    def periods_before(self, moments: Ints, *, up: bool) -> Ints:
        """Count the working periods before each minute, rounded up or down; negative before 0."""
        day, minute = np.divmod(moments, DAY)
        # Yesterday's night shift can reach into today, and in steady time even a little further.
        reach = 1 + bool(self.days.clock.zone)
        stretch = np.searchsorted(self._first_day, day - reach, "right") - 1
        count = self._offset[stretch] + self._if_all_weeks_were(stretch, day - reach)
        for back in range(reach + 1):
            hours = self.days.steady.on(day - back)
            key = hours * _KEYS_PER_DAY + minute + back * DAY
            count += np.searchsorted(self._keys[up], key, "right") - self._first_period[hours]
        return ints(count)

    def starts_at(self, periods: ArrayLike) -> list[str]:
        """Return the date or time at which each of these periods begins."""
        day, place = self.locate(periods)
        return written(day, self._begins[place], self.unit, self.days.clock)

    def finishes_at(self, periods: ArrayLike) -> list[str]:
        """When work last stopped before these boundaries: Friday evening, not Monday morning."""
        day, place = self.locate(ints(periods) - 1)
        return written(day, self._ends[place], self.unit, self.days.clock)

    def locate(self, periods: ArrayLike) -> tuple[Ints, Ints]:
        """The day of each period, and its place among the periods of all hours."""
        stretch = np.searchsorted(self._before_stretch, periods, "right") - 1
        in_week = self._in_week[stretch]
        weeks, rest = np.divmod(ints(periods) - self._offset[stretch], in_week[:, 7])
        weekday = (in_week <= rest[:, None]).sum(axis=1) - 1
        rest -= self._in_week[stretch, weekday]
        return 7 * weeks + weekday, self._first_period[self._week[stretch, weekday]] + rest

    def _if_all_weeks_were(self, stretch: Ints, day: Ints) -> Ints:
        """Count the periods from day 0 to each day, as if all weeks were like its stretch's."""
        return ints(day // 7 * self._in_week[stretch, 7] + self._in_week[stretch, day % 7])


def minutes(times: Sequence[date], days: WorkingDays, *, up: bool, whole_day: bool = False) -> Ints:
    """Convert times to steady minutes. A date means its beginning, or with `whole_day` its end."""
    day = ints([time.toordinal() for time in times]) - 1
    into_it = ints(
        [
            60 * time.hour + time.minute + (up and bool(time.second or time.microsecond))
            if isinstance(time, datetime)
            else -1
            for time in times
        ]
    )
    wall = np.where(into_it < 0, days.day_begins(day + whole_day), DAY * day + into_it)
    return days.clock.steady(wall, times)


def written(day: Ints, minute: ArrayLike, unit: Unit, clock: Clock) -> list[str]:
    if unit != "day":
        return clock.written(DAY * day + ints(minute))
    return list(np.datetime_as_string((day - _EPOCH).astype("datetime64[D]")).tolist())


def periods_in_a_day(days: WorkingDays, unit: Unit) -> int:
    """Count the periods in the calendar's usual working day."""
    return len(_periods_in(days.usual_hours, unit))


def _periods_in(hours: Hours, unit: Unit) -> Ints:
    """Split a day's working hours into periods, as rows of (begin, end)."""
    if unit == "day" or not hours:
        return ints([(hours[0][0], hours[-1][1])] if hours else []).reshape(-1, 2)
    length = 60 if unit == "hour" else 1
    begins = np.concatenate([np.arange(*shift, length) for shift in hours])
    return np.column_stack([begins, begins + length])
