"""The time axis of the charts. Positions are percentages of its width."""

import math
from collections.abc import Sequence
from datetime import date
from itertools import count
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from app.calendars.clock import on_the_wall
from app.calendars.timeline import Timeline
from app.report.wording import MONTHS, number
from app.schemas.fields import Time
from solver.facade import Ints, ints

Positions = NDArray[np.float64]

_MOST_TICKS = 8
_DAY = 86_400
_MONTH = 30.44 * _DAY
_EPOCH = 12 * 1970
"""In months."""
_FIRST_MONDAY = 4 * _DAY


class Tick(NamedTuple):
    x: float
    text: str


class Axis:
    """A time axis. With dates it is in calendar time, so that each month has its true width."""

    def __init__(self, timeline: Timeline, first: int, last: int, deadlines: list[int]) -> None:
        self._timeline, self._calendar = timeline, timeline.axis
        # A far deadline must not squeeze the work into a sliver. It is drawn at the edge.
        last = max([last, first + 1, *(each for each in deadlines if each <= 1.5 * last)])
        self._from = int(self._moments([first], as_finish=False)[0])
        self._length = 1.02 * (int(self._moments([last], as_finish=True)[0]) - self._from)
        self.last = last
        found = self._dates() if self._calendar else self._periods()
        self.ticks = [Tick(float(self._at(ints(at))), text) for at, text in found]

    def starts(self, times: ArrayLike) -> Positions:
        """Return the positions of start times that are given on the solver's axis."""
        return self._at(self._moments(times, as_finish=False))

    def finishes(self, times: ArrayLike) -> Positions:
        return self._at(self._moments(times, as_finish=True))

    def dates(self, written: list[str], *, as_finish: bool) -> Positions:
        """Return the positions of dates, which may be those of a plan with other calendars."""
        return self._at(_seconds(written, as_finish=as_finish))

    def recorded(self, times: Sequence[Time], *, as_finish: bool) -> Positions:
        """Return the positions of a request's dates or period numbers, which may lie anywhere."""
        is_date = np.array([isinstance(each, date) for each in times], dtype=bool)
        dates = [each for each in times if isinstance(each, date)]
        numbers = (min(each, self.last + 1) for each in times if isinstance(each, int))
        periods = [self._timeline.period(each, up=True, whole_day=as_finish) for each in numbers]
        moments = np.zeros(len(times), dtype=np.int64)
        moments[~is_date] = self._moments(periods, as_finish=as_finish)
        moments[is_date] = _seconds([each.isoformat() for each in dates], as_finish=False)
        moments[is_date] += _DAY * ints([as_finish and type(each) is date for each in dates])
        return self._at(moments)

    def _at(self, moments: Ints) -> Positions:
        return np.round(100 * np.clip((moments - self._from) / self._length, 0, 1), 2)

    def _moments(self, times: ArrayLike, *, as_finish: bool) -> Ints:
        """Seconds since 1970, or periods."""
        if (calendar := self._calendar) is None or not np.size(times):
            return ints(times)
        written = (calendar.finishes_at if as_finish else calendar.starts_at)(times)
        return _seconds(written, as_finish=as_finish)

    def _periods(self) -> list[tuple[int, str]]:
        return [(at, number(at)) for at in self._multiples(_round_step(self._length))]

    def _dates(self) -> list[tuple[int, str]]:
        room = self._length / _MOST_TICKS
        if self._calendar and self._calendar.unit != "day" and room <= _DAY / 4:
            hours = next(each for each in (1, 2, 3, 6) if each * 3600 >= room)
            return [
                (at, f"{at % _DAY // 3600:02}:00" if at % _DAY else _day_of(at))
                for at in self._multiples(hours * 3600)
            ]
        if days := next((each for each in (1, 2, 7, 14) if each * _DAY >= room), None):
            return [(at, _day_of(at)) for at in self._multiples(days * _DAY, _FIRST_MONDAY)]
        months = next((each for each in (1, 2, 3, 6) if each * _MONTH >= room), None)
        step = months or 12 * _round_step(self._length / (12 * _MONTH))
        first = int(np.datetime64(self._from, "s").astype("datetime64[M]").astype(int)) + _EPOCH
        ticks = []
        for each in count(first - first % step, step):
            at = int(np.datetime64(each - _EPOCH, "M").astype("datetime64[s]").astype(int))
            year, month = divmod(each, 12)
            if at >= self._from + self._length:
                break
            if at >= self._from:
                ticks.append((at, f"{MONTHS[month]} {year}" if months else str(year)))
        return ticks

    def _multiples(self, step: int, origin: int = 0) -> range:
        first = self._from + (origin - self._from) % step
        return range(first, math.ceil(self._from + self._length), step)


def _seconds(written: list[str], *, as_finish: bool) -> Ints:
    """A finish without a time of day is at the end of its day."""
    moments = np.array(list(map(on_the_wall, written)), dtype="datetime64[s]").astype(np.int64)
    return moments + _DAY * (as_finish and bool(written) and "T" not in written[0])


def _round_step(length: float) -> int:
    steps = (digit * int(10**power) for power in count() for digit in (1, 2, 5))
    return next(step for step in steps if length / step <= _MOST_TICKS)


def _day_of(moment: int) -> str:
    _, month, day = str(np.datetime64(moment // _DAY, "D")).rsplit("-", 2)
    return f"{int(day)} {MONTHS[int(month) - 1]}"
