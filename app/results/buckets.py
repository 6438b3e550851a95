"""Cutting a schedule's time into days, weeks, months or runs of periods."""

from dataclasses import dataclass
from datetime import date
from typing import Literal, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from app.calendars.timeline import Timeline
from app.calendars.working_days import WorkingDays, day_of
from solver.facade import Ints, ints

_DAY_ZERO, _MONTH_ZERO = np.datetime64("0001-01-01"), np.datetime64("0000-01")
"""The first is a Monday, so buckets of seven days are weeks."""


class Length(NamedTuple):
    amount: int
    unit: Literal["period", "day", "month"]
    """Periods are the project's working periods. Days and months are those on the wall."""

    def bucket_at(self, timeline: Timeline, time: int) -> int:
        """Number the bucket that has a time on the solver's axis."""
        if self.unit == "period":
            return timeline.number(time) // self.amount
        return self.bucket_on(timeline.shown(time).partition("T")[0])

    def bucket_on(self, day: date | str) -> int:
        if self.unit == "month":
            return int((np.datetime64(day, "M") - _MONTH_ZERO).astype(int)) // self.amount
        return int((np.datetime64(day, "D") - _DAY_ZERO).astype(int)) // self.amount


@dataclass(frozen=True)
class Buckets:
    """Stretches of time of one length, each of which begins where the one before it ends."""

    length: Length
    numbers: range

    @classmethod
    def covering(cls, timeline: Timeline, length: Length, begin: int, end: int) -> Self:
        """Return the buckets from one time on the solver's axis up to another, and at least one."""
        first, last = (length.bucket_at(timeline, each) for each in (begin, max(end - 1, begin)))
        return cls(length, range(first, last + 1))

    def __len__(self) -> int:
        return len(self.numbers)

    @property
    def edges(self) -> Ints:
        """Where each bucket begins and the last ends, as period numbers or as day numbers."""
        edges = self.length.amount * np.arange(self.numbers.start, self.numbers.stop + 1)
        if self.length.unit == "month":
            return ints((_MONTH_ZERO + edges).astype("datetime64[D]") - _DAY_ZERO)
        return edges

    @property
    def dates(self) -> NDArray[np.datetime64]:
        """The edges of days or months as dates."""
        return _DAY_ZERO + self.edges

    def times(self, timeline: Timeline, days: WorkingDays | None) -> Ints:
        """Return the edges on a timeline's axis, for somebody who works on these days.

        A night shift belongs to the day on which it begins. The project's first day has all the
        time from its start on.
        """
        edges, calendar, axis = self.edges, timeline.calendar, timeline.axis
        if self.length.unit == "period" or calendar is None or axis is None:
            return ints([each and timeline.period(each, up=True) for each in edges.tolist()])
        moments = (days if days and calendar.unit != "day" else calendar.days).day_begins(edges)
        is_later = edges > Length(1, "day").bucket_on(day_of(calendar.start))
        return ints(
            axis.periods_before(calendar.days.clock.steady(moments), up=True).clip(0) * is_later
        )
