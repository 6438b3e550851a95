"""From dates to periods and back."""

from datetime import date, datetime
from functools import lru_cache

import numpy as np
from holidays import country_holidays
from numpy.typing import ArrayLike

from app.schemas.calendar import Calendar

_DAY = 24 * 60


class WorkingCalendar:
    """Counts working periods. It has no last date: numbers and dates convert by arithmetic."""

    def __init__(self, calendar: Calendar) -> None:
        self.unit = calendar.unit
        if calendar.unit == "day":
            self._begins, self._ends = np.array([calendar.hours[0][:1], calendar.hours[-1][1:]])
        else:
            length = 60 if calendar.unit == "hour" else 1
            self._begins = np.concatenate([np.arange(*shift, length) for shift in calendar.hours])
            self._ends = self._begins + length

        self.periods_per_day = len(self._begins)

        self.public_holidays, self.last_known_year = _public_holidays(
            calendar.country, calendar.start.year
        )
        self._days = np.busdaycalendar(
            weekmask=[day in calendar.workdays for day in range(1, 8)],
            holidays=np.array([*calendar.holidays, *self.public_holidays], dtype="datetime64[D]"),
        )
        self._first_day = np.busday_offset(
            day_of(calendar.start), 0, "forward", busdaycal=self._days
        )
        self._skipped = 0
        self._skipped = self.period(calendar.start, up=True)

    def period(self, time: date, *, up: bool, whole_day: bool = False) -> int:
        """The boundary at or after (`up`) or at or before a time; negative before the start.

        A bare date stands for the beginning of its day, or with `whole_day` for the end.
        """
        day, minute = np.datetime64(day_of(time)), minute_of(time, whole_day=whole_day)
        earlier, later = sorted([self._first_day, day])
        days = np.busday_count(earlier, later, busdaycal=self._days)
        periods = int(days if day >= self._first_day else -days) * self.periods_per_day
        if np.is_busday(day, busdaycal=self._days):
            periods += int(
                np.searchsorted(self._begins, minute, "left")
                if up
                else np.searchsorted(self._ends, minute, "right")
            )
        return periods - self._skipped

    def starts_at(self, periods: ArrayLike) -> list[str]:
        """When work begins again after these boundaries."""
        return self._written(np.asarray(periods, dtype=int), self._begins)

    def finishes_at(self, periods: ArrayLike) -> list[str]:
        """When work last stopped before these boundaries: Friday evening, not Monday morning."""
        return self._written(np.asarray(periods, dtype=int) - 1, self._ends)

    def _written(self, periods: np.ndarray, minutes: np.ndarray) -> list[str]:
        days, slots = np.divmod(periods + self._skipped, len(minutes))
        times = np.busday_offset(self._first_day, days, busdaycal=self._days)
        if self.unit != "day":
            times = times + (60 * minutes[slots]).astype("timedelta64[s]")
        return list(map(str, np.datetime_as_string(times)))


def day_of(time: date) -> date:
    return time.date() if isinstance(time, datetime) else time


def minute_of(time: date, *, whole_day: bool = False) -> float:
    if isinstance(time, datetime):
        return 60 * time.hour + time.minute + (time.second + time.microsecond / 1e6) / 60
    return _DAY if whole_day else 0


@lru_cache(maxsize=32)
def _public_holidays(code: str | None, first_year: int) -> tuple[list[date], int | None]:
    """From the year before the start to the last that the `holidays` package knows."""
    if code is None:
        return [], None
    country, _, region = code.partition("-")
    known = country_holidays(country, region or None)
    years = range(max(first_year - 1, known.start_year), known.end_year + 1)
    return list(country_holidays(country, region or None, years, expand=False)), known.end_year
