"""The time in which any of several calendars works, which is the solver's axis."""

from collections import defaultdict
from collections.abc import Collection
from datetime import datetime
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from app.calendars.working_calendar import WorkingCalendar, minutes, written
from app.calendars.working_days import Hours, WorkingDays, day_number
from app.schemas.calendar import DAY
from solver.facade import Ints, Spans, ints

_MOST_TIMES_OF_DAY = 512


class MergedCalendar:
    """The union of several calendars' working time, from the project's start to a given day.

    Outside that range, it is the same as the project's own calendar.

    Laying out more days changes no time within those laid out before.
    """

    def __init__(self, own: WorkingCalendar, others: Collection[WorkingDays], end_day: int) -> None:
        self.own, self.unit, self.end_day = own, own.unit, end_day
        self._length = 60 if own.unit == "hour" else 1
        self._every_day = WorkingCalendar(own.days.without_days_off(), own.start, "day")
        self._day_zero = int(self._every_day.locate([0])[0][0])
        end = own.days.clock.steady(own.days.day_begins([end_day]))
        self._limits = np.append(minutes([own.start], own.days, up=True), end)
        self._own_extent = int(own.periods_before(self._limits[1:], up=True)[0])

        self._first_day = day_number(own.start) - isinstance(own.start, datetime)
        self._day_count = end_day - self._first_day
        self._hours = {days: self._hours_of(days) for days in (own.days, *others)}
        self._begins, self._counts = self._merged(self._all_shifts())
        self._before = np.cumsum(np.append(0, self._counts))
        self.extent = int(self._before[-1])

        self._each_day_at = lru_cache(_MOST_TIMES_OF_DAY)(self._each_day_at)  # type: ignore[method-assign]

    def spans(self, days: WorkingDays) -> Spans:
        """Return the spans of time in which one of the merged calendars works."""
        hours, places = self._hours[days]
        shifts = list(map(self._shifts_in, hours))
        counts = ints(list(map(len, shifts)))[places]
        first = np.cumsum(counts) - counts
        begin, end = np.empty((2, counts.sum()), dtype=np.int64)
        for place, own in enumerate(shifts[1:], start=1):
            on = np.flatnonzero(places == place)
            for turn, (opens, closes) in enumerate(own.tolist()):
                rows = first[on] + turn
                begin[rows], end[rows] = self._each_day_at(opens)[on], self._each_day_at(closes)[on]
        return begin, end

    def periods_before(self, moments: Ints, *, up: bool) -> Ints:
        """Count the periods before each moment, as `WorkingCalendar.periods_before` does."""
        own = self.own.periods_before(moments, up=up)
        inside = self._inside(self._on_the_grid(moments, up=up), up=up)
        outside = [np.minimum(own, 0), own - self._own_extent + self.extent]
        return np.select([moments < self._limits[0], moments > self._limits[1]], outside, inside)

    def starts_at(self, times: ArrayLike) -> list[str]:
        return self._written(ints(times), is_finish=False)

    def finishes_at(self, times: ArrayLike) -> list[str]:
        return self._written(ints(times), is_finish=True)

    def _written(self, times: Ints, *, is_finish: bool) -> list[str]:
        period = np.clip(times - is_finish, 0, max(self.extent - 1, 0))
        span = np.searchsorted(self._before[:-1], period, "right") - 1
        begin = self._begins[span] + (period - self._before[span]) * self._length
        day = begin if self.unit == "day" else begin // DAY
        found = written(day, begin % DAY + is_finish * self._length, self.unit, self.own.days.clock)
        outside = np.flatnonzero(period != times - is_finish)
        own = times[outside] + (times[outside] > 0) * (self._own_extent - self.extent)
        write = self.own.finishes_at if is_finish else self.own.starts_at
        for index, text in zip(outside, write(own), strict=True):
            found[index] = text
        return found

    def _hours_of(self, days: WorkingDays) -> tuple[list[Hours], NDArray[np.int32]]:
        hours, places = days.hours_between(self._first_day, self.end_day)
        return hours, places.astype(np.int32)

    def _on_the_grid(self, moments: Ints, *, up: bool) -> Ints:
        """Convert moments to the unit of the spans: minutes, or days if a period is a day."""
        if self.unit != "day":
            return moments
        return self._every_day.periods_before(moments, up=up) + self._day_zero

    def _midnights(self, days: Ints) -> Ints:
        return (self._first_day + days) * (1 if self.unit == "day" else DAY)

    def _shifts_in(self, hours: Hours) -> Ints:
        return ints([(0, 1)] * bool(hours) if self.unit == "day" else hours).reshape(-1, 2)

    def _each_day_at(self, time_of_day: int) -> Ints:
        return self._inside(self._midnights(np.arange(self._day_count)) + time_of_day, up=True)

    def _all_shifts(self) -> Ints:
        """Return all calendars' shifts as rows of (begin, end). Days alike are joined only once."""
        all_hours = list({each for hours, _ in self._hours.values() for each in hours})
        number, day = {each: i for i, each in enumerate(all_hours)}, np.arange(self._day_count)
        is_worked = np.zeros((len(day), len(all_hours)), dtype=bool)
        for hours, places in self._hours.values():
            is_worked[day, ints([number[each] for each in hours])[places]] = True
        alike: dict[bytes, list[int]] = defaultdict(list)
        for index, row in enumerate(is_worked):
            alike[row.tobytes()].append(index)

        shifts, found = list(map(self._shifts_in, all_hours)), []
        for on in alike.values():
            own = np.concatenate([shifts[each] for each in np.flatnonzero(is_worked[on[0]])])
            found.append((self._midnights(ints(on))[:, None, None] + _joined(own)).reshape(-1, 2))
        return np.concatenate(found)

    def _merged(self, shifts: Ints) -> tuple[Ints, Ints]:
        """Where each span begins, and how many whole periods it has within the limits."""
        begin, end = _joined(shifts).T
        first, last = self._on_the_grid(self._limits, up=True)
        begin -= np.minimum((begin - first) // self._length, 0) * self._length
        counts = (np.minimum(end, last) - begin) // self._length
        return begin[counts > 0], counts[counts > 0]

    def _inside(self, times: Ints, *, up: bool) -> Ints:
        span = np.maximum(np.searchsorted(self._begins, times, "right") - 1, 0)
        periods = (times - self._begins[span] + up * (self._length - 1)) // self._length
        return ints(self._before[span] + np.clip(periods, 0, self._counts[span]))


def _joined(shifts: Ints) -> Ints:
    """Sort the shifts, and merge those that touch or overlap."""
    begin, end = np.sort(shifts, axis=0).T
    apart = np.flatnonzero(begin[1:] > end[:-1])
    return np.column_stack(
        [np.append(begin[:1], begin[apart + 1]), np.append(end[apart], end[-1:])]
    )
