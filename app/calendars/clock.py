"""A time zone's wall clock, and the steady time in which Leeway counts.

Steady time is what the clock would show if it stayed on summer time. A minute of it is a real
minute, and it never lies before the wall clock. Both count minutes from 1 January of the year 1.
"""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import MAXYEAR, date, datetime
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import NamedTuple
from zoneinfo import ZoneInfo

import numpy as np
from numpy.typing import ArrayLike

from app.schemas.calendar import DAY, Calendar
from app.schemas.zones import minutes_ahead
from solver.facade import Ints, ints

YEARS_FOLLOWED = 100
"""After so many years, the clocks stay as they are."""

_EPOCH = DAY * (date(1970, 1, 1).toordinal() - 1)
_SHORTEST_SEASON = 6 * DAY


class Seasons(NamedTuple):
    """The stretches of time between the changes of the clocks."""

    ends: Ints
    """In steady time, for all but the last."""
    behind: Ints
    """The minutes by which the wall clock is behind steady time in each."""
    offset: int
    """The minutes by which steady time is ahead of UTC."""


@dataclass(frozen=True)
class Clock:
    """Without a zone, the clocks never change, and a time's offset is ignored."""

    zone: str | None = None
    first_year: int = field(default=1, compare=False)

    @classmethod
    def of(cls, calendar: Calendar) -> "Clock":
        """A day is one period however long it is, so a calendar in days needs no zone."""
        return cls(None if calendar.unit == "day" else calendar.time_zone, calendar.start.year)

    @cached_property
    def seasons(self) -> Seasons:
        return _seasons(self.zone, self.first_year)

    @cached_property
    def changes(self) -> Ints:
        """For each change, the first time on the wall clock that is read with the new offset."""
        ends, behind, _ = self.seasons
        return ints(ends - np.minimum(behind[:-1], behind[1:]))

    def behind_at(self, wall: ArrayLike) -> Ints:
        """What to add to times on the wall clock to make them steady, by the rule of `in_zone`."""
        return ints(self.seasons.behind[np.searchsorted(self.changes, wall, "right")])

    def steady(self, wall: ArrayLike, times: Sequence[date] = ()) -> Ints:
        """Convert times on the wall clock. If they come from `times`, those offsets count."""
        if self.zone is None:
            return ints(wall)
        behind = self.behind_at(wall)
        for index, time in enumerate(times):
            if isinstance(time, datetime) and time.tzinfo:
                behind[index] = self.seasons.offset - minutes_ahead(time)
        return ints(wall) + behind

    def written(self, steady: Ints) -> list[str]:
        """Write steady times as ISO 8601 has it: on the wall clock, and with a zone its offset."""
        ends, behind, offset = self.seasons
        behind = behind[np.searchsorted(ends, steady, "right")]
        seconds = (60 * (steady - behind - _EPOCH)).astype("datetime64[s]")
        texts: list[str] = np.datetime_as_string(seconds).tolist()
        if self.zone is None:
            return texts
        suffixes = {each: _suffix(offset - each) for each in set(behind.tolist())}
        return [text + suffixes[each] for text, each in zip(texts, behind.tolist(), strict=True)]


def on_the_wall(written: str) -> str:
    """A result's date or time without its offset."""
    return written[:-6] if "T" in written and written[-6] in "+-" else written


def in_order(written: str | None) -> str:
    """A key to sort one result's dates by. As text, the hour that comes twice is out of order."""
    if written is None or (wall := on_the_wall(written)) == written:
        return written or ""
    hours, minutes = int(written[-6:-3]), int(written[-6] + written[-2:])
    return str(np.datetime64(wall) - np.timedelta64(60 * hours + minutes, "m"))


def latest(dates: Iterable[str | None]) -> str:
    """The last of some dates of one result. It is empty if they are missing."""
    return max(dates, key=in_order, default=None) or ""


def _suffix(offset: int) -> str:
    return f"{'-' if offset < 0 else '+'}{abs(offset) // 60:02}:{abs(offset) % 60:02}"


@lru_cache(maxsize=64)
def _seasons(name: str | None, first_year: int) -> Seasons:
    """Find the changes by bisection, since `zoneinfo` does not list them."""
    if name is None:
        return Seasons(ints([]), ints([0]), 0)
    zone = ZoneInfo(name)

    def offset_at(utc: int) -> int:
        return minutes_ahead(datetime.fromtimestamp(60 * (utc - _EPOCH), zone))

    first = DAY * max(date(first_year, 1, 1).toordinal() - 3, 2)
    last = DAY * date(min(first_year + YEARS_FOLLOWED, MAXYEAR), 12, 28).toordinal()
    samples = [(each, offset_at(each)) for each in range(first, last, _SHORTEST_SEASON)]
    ends, offsets = [], [samples[0][1]]
    for (begin, before), (end, after) in pairwise(samples):
        if before != after:
            minutes = range(begin, end)
            ends.append(begin + bisect_left(minutes, True, key=lambda x: offset_at(x) == after))
            offsets.append(after)
    return Seasons(ints(ends) + max(offsets), max(offsets) - ints(offsets), max(offsets))
