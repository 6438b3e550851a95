"""The time in which any of several calendars works, which is the solver's axis."""

from collections import defaultdict
from collections.abc import Collection
from datetime import datetime

import numpy as np
from numpy.typing import ArrayLike, NDArray

from app.calendars.working_calendar import WorkingCalendar, minutes, written
from app.calendars.working_days import Hours, WorkingDays, day_number
from app.schemas.calendar import DAY
from solver.facade import Ints, Spans, ints


class MergedCalendar:
    """Laid out from the project's start up to a day. Outside, it is the project's own calendar.

    Laying out more days changes no time within those laid out before.
    """

    def __init__(self, own: WorkingCalendar, others: Collection[WorkingDays], end_day: int) -> None:
        self.own, self.unit, self.end_day = own, own.unit, end_day
        self._length = 60 if own.unit == "hour" else 1
        self._every_day = WorkingCalendar(own.days.without_days_off(), own.start, "day")
        self._day_zero = int(self._every_day.locate([0])[0][0])
        self._limits = np.append(
            minutes([own.start], own.days, up=True), own.days.day_begins(end_day)
        )
        self._own_extent = int(own.periods_before(self._limits[1:], up=True)[0])

        self._first_day = day_number(own.start) - isinstance(own.start, datetime)
        self._hours = {days: self._hours_of(days) for days in (own.days, *others)}
        used: dict[Hours, NDArray[np.bool_]] = defaultdict(
            lambda: np.zeros(end_day - self._first_day, dtype=bool)
        )
        for days, places in self._hours.items():
            for place, hours in enumerate(days.all_hours[1:], start=1):
                used[hours] |= places == place
        shifts = np.concatenate(
            [self._shifts(hours, np.flatnonzero(on)) for hours, on in used.items()]
        )
        self._begins, self._counts = self._merged(shifts.reshape(-1, 2))
        self._before = np.cumsum(np.append(0, self._counts))
        self.extent = int(self._before[-1])
        self.periods_per_day = -(-self.extent // (end_day - self._first_day))

    def spans(self, days: WorkingDays) -> Spans:
        """When one of the merged calendars works."""
        places = self._hours[days]
        shifts = [self._shifts_in(hours) for hours in days.all_hours]
        table = np.zeros((len(shifts), max(map(len, shifts)), 2), dtype=np.int64)
        for place, own in enumerate(shifts):
            table[place, : len(own)] = own
        times = table[places] + self._midnights(np.arange(len(places)))[:, None, None]
        begin, end = times.reshape(-1, 2)[(table[..., 1] > 0)[places].ravel()].T
        return self._inside(begin, up=True), self._inside(end, up=True)

    def periods_before(self, moments: Ints, *, up: bool) -> Ints:
        """As in `WorkingCalendar`."""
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
        found = written(day, begin % DAY + is_finish * self._length, self.unit)
        outside = np.flatnonzero(period != times - is_finish)
        own = times[outside] + (times[outside] > 0) * (self._own_extent - self.extent)
        write = self.own.finishes_at if is_finish else self.own.starts_at
        for index, text in zip(outside, write(own), strict=True):
            found[index] = text
        return found

    def _hours_of(self, days: WorkingDays) -> NDArray[np.int32]:
        return days.hours_between(self._first_day, self.end_day).astype(np.int32)

    def _on_the_grid(self, moments: Ints, *, up: bool) -> Ints:
        """Spans count in minutes, or in days where a period is one, whatever its hours."""
        if self.unit != "day":
            return moments
        return self._every_day.periods_before(moments, up=up) + self._day_zero

    def _midnights(self, days: Ints) -> Ints:
        return (self._first_day + days) * (1 if self.unit == "day" else DAY)

    def _shifts_in(self, hours: Hours) -> Ints:
        return ints([(0, 1)] * bool(hours) if self.unit == "day" else hours).reshape(-1, 2)

    def _shifts(self, hours: Hours, days: Ints) -> Ints:
        return (self._midnights(days)[:, None, None] + self._shifts_in(hours)).ravel()

    def _merged(self, shifts: Ints) -> tuple[Ints, Ints]:
        """Where each span begins, and how many whole periods it has within the limits."""
        begin, end = np.sort(shifts, axis=0).T
        apart = np.flatnonzero(begin[1:] > end[:-1])
        begin, end = np.append(begin[0], begin[apart + 1]), np.append(end[apart], end[-1])
        first, last = self._on_the_grid(self._limits, up=True)
        begin -= np.minimum((begin - first) // self._length, 0) * self._length
        counts = (np.minimum(end, last) - begin) // self._length
        return begin[counts > 0], counts[counts > 0]

    def _inside(self, times: Ints, *, up: bool) -> Ints:
        span = np.maximum(np.searchsorted(self._begins, times, "right") - 1, 0)
        periods = (times - self._begins[span] + up * (self._length - 1)) // self._length
        return ints(self._before[span] + np.clip(periods, 0, self._counts[span]))
