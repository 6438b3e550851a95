"""A calendar as planners' tools keep it: a week, and other hours on certain dates."""

import zlib
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from functools import cached_property, lru_cache

from app.calendars.working_calendar import WorkingCalendar
from app.calendars.working_days import Hours, WorkingDays, day_number
from app.faults import TooLargeError
from app.schemas.calendar import DAY, ELAPSED, Shift

OFFICE_HOURS: Hours = ((8 * 60, 12 * 60), (13 * 60, 17 * 60))
OFFICE_WEEK: tuple[Hours, ...] = (OFFICE_HOURS,) * 5 + ((),) * 2
ONE_DAY = timedelta(days=1)
FIRST_YEAR, LAST_YEAR = 1901, 8999

_MOST_DAYS = 2_000_000


@dataclass(eq=False)
class Calendar:
    name: str
    week: tuple[Hours, ...] = OFFICE_WEEK
    """From Monday to Sunday."""
    exceptions: Mapping[date, Hours] = field(default_factory=dict)
    """With those that it inherits."""
    base: "Calendar | None" = None

    def __post_init__(self) -> None:
        self.exceptions = {
            day: hours
            for day, hours in sorted(self.exceptions.items())
            if hours != self.week[day.weekday()]
        }

    @cached_property
    def days(self) -> WorkingDays:
        off = frozenset(day_number(day) for day, hours in self.exceptions.items() if not hours)
        special = tuple(
            (day_number(first), day_number(last) + 1, hours)
            for first, last, hours in runs(self.exceptions)
            if hours
        )
        return WorkingDays(self.week, off, None, special)

    @cached_property
    def checksum(self) -> int:
        return zlib.crc32(repr((self.week, self.exceptions)).encode())

    def is_like(self, other: "Calendar") -> bool:
        return self is other or (self.checksum == other.checksum and self.days == other.days)

    def on(self, day: date) -> Hours:
        return self.exceptions.get(day, self.week[day.weekday()])

    def differences(self, other: "Calendar") -> dict[date, Hours]:
        """Its own hours on the exceptional dates on which the other has different ones."""
        dates = sorted(self.exceptions.keys() | other.exceptions.keys())
        return {day: self.on(day) for day in dates if self.on(day) != other.on(day)}

    def between(self, begin: datetime, end: datetime) -> int:
        """Count the working minutes between two moments."""
        return self._minute(end) - self._minute(begin)

    def shifted(self, moment: datetime, minutes: int) -> datetime:
        """The end of so much work after a moment, or the beginning of so much before it."""
        if not minutes:
            return moment
        return self._moment(self._minute(moment) + minutes, as_finish=minutes > 0)

    def next_start(self, moment: datetime) -> datetime:
        return self._moment(self._minute(moment), as_finish=False)

    def last_finish(self, moment: datetime) -> datetime:
        return self._moment(self._minute(moment), as_finish=True)

    @property
    def _counted(self) -> "Calendar":
        """The calendar to count time in: all time, if this one works only on its exceptions."""
        return self if any(self.week) else ALL_THE_TIME

    @cached_property
    def _clock(self) -> WorkingCalendar:
        return WorkingCalendar(self._counted.days, date(FIRST_YEAR, 1, 1), "minute")

    @cached_property
    def _before(self) -> Callable[[date], int]:
        """The minutes before each midnight, which are slow to find one by one."""
        return lru_cache(maxsize=4096)(lambda day: self._clock.period(at(day), up=False))

    @cached_property
    def _last_minute(self) -> int:
        return self._minute(datetime(LAST_YEAR, 1, 1))

    def _minute(self, moment: datetime) -> int:
        day, now, on = moment.date(), minute_of_day(moment), self._counted.on
        shifts = [*((0, end - DAY) for _, end in on(day - ONE_DAY)), *on(day)]
        return self._before(day) + sum(max(min(end, now) - begin, 0) for begin, end in shifts)

    def _moment(self, minute: int, *, as_finish: bool) -> datetime:
        write = self._clock.finishes_at if as_finish else self._clock.starts_at
        return datetime.fromisoformat(write([min(max(minute, 1), self._last_minute)])[0])


ALL_THE_TIME = Calendar(ELAPSED, (((0, DAY),),) * 7)


class DayBudget:
    """Limits the exceptional days, since a few lines of a file can stand for millions."""

    def __init__(self) -> None:
        self._left = _MOST_DAYS

    def spend(self, days: int) -> None:
        self._left -= days
        if self._left < 0:
            raise TooLargeError(f"The calendars' exceptions cover over {_MOST_DAYS:,} days.")


def tidy(shifts: Iterable[Shift]) -> Hours:
    """Sort and merge shifts. One that does not end after it begins ends on the next day."""
    joined: list[Shift] = []
    for begin, end in sorted((a, b + DAY * (b <= a)) for a, b in shifts if a < DAY):
        if joined and begin <= joined[-1][1]:
            first, last = joined.pop()
            begin, end = first, max(end, last)
        joined.append((begin, end))
    return tuple(joined)


def runs(hours_on: Mapping[date, Hours]) -> list[tuple[date, date, Hours]]:
    """The first and the last of consecutive dates that have the same hours."""
    found: list[tuple[date, date, Hours]] = []
    for day, hours in hours_on.items():
        goes_on = found and found[-1][1:] == (day - ONE_DAY, hours)
        found.append((found.pop()[0] if goes_on else day, day, hours))
    return found


def dates(first: date, last: date) -> Iterator[date]:
    return map(date.fromordinal, range(first.toordinal(), last.toordinal() + 1))


def at(day: date, minute: int = 0) -> datetime:
    return datetime(day.year, day.month, day.day) + timedelta(minutes=minute)


def minute_of_day(moment: datetime) -> int:
    return 60 * moment.hour + moment.minute
