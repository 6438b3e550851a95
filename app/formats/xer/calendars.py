"""P6's calendars, whose hours are nested brackets: `(0||2()((0||0(s|08:00|f|12:00)())))`."""

import re
from collections.abc import Iterator
from datetime import date, timedelta

from app.calendars.working_days import Hours
from app.formats.file_dates import calendar_finder
from app.formats.planner.calendars import Calendar, DayBudget, tidy
from app.formats.xer.tables import Row, Table
from app.schemas.calendar import DAY

DAY_ZERO = date(1899, 12, 30)

_PART = re.compile(
    r"(?P<section>DaysOfWeek|Exceptions)|\|\|(?P<weekday>[1-7])\(\)"
    r"|\(d\|(?P<serial>[0-9]{1,6})\b|\((?P<shift>[sf]\|[^()]{1,40})\)"
)
_TIME = re.compile(r"([0-9]{1,2})[:.]([0-5][0-9])(?::00)?([AP]M)?", re.IGNORECASE)


class Calendars:
    def __init__(self, table: Table) -> None:
        self._rows, self._budget = table.by("clndr_id"), DayBudget()
        self.guessed: set[Calendar] = set()
        """Those that the file names without their hours."""
        self.get = calendar_finder(self._rows, lambda row: row["base_clndr_id"], self._derived)

    def named(self, names: set[str]) -> list[Calendar]:
        keys = (key for key, row in self._rows.items() if row.words("clndr_name") in names)
        return list(filter(None, map(self.get, keys)))

    def _derived(self, row: Row, base: Calendar | None) -> Calendar:
        week: dict[int, Hours] = {}
        exceptions: dict[date, Hours] = dict(base.exceptions) if base else {}
        for key, shifts in _days(row):
            if isinstance(key, int):
                week[key] = tidy(shifts)
            else:
                exceptions[key] = tidy(shifts)
        self._budget.spend(len(exceptions))
        inherited = base.week if base else _usual_week(row)
        own = tuple(week.get(day, ()) for day in range(7)) if week else inherited
        calendar = Calendar(row.words("clndr_name"), own, exceptions, base)
        if not (week or base):
            self.guessed.add(calendar)
        return calendar


def _usual_week(row: Row) -> tuple[Hours, ...]:
    """From Monday and from 08:00, as P6's default calendar, for the hours that the row gives."""
    day = min(max(row.minutes("day_hr_cnt") or 8 * 60, 1), DAY)
    days = min(max(round((row.minutes("week_hr_cnt") or 5 * day) / day), 1), 7)
    begin = min(8 * 60, DAY - day)
    return (((begin, begin + day),),) * days + ((),) * (7 - days)


def _days(row: Row) -> Iterator[tuple[int | date, list[tuple[int, int]]]]:
    """Weekdays, from 0 for Monday, and dates."""
    key: int | date | None = None
    section, shifts = "", list[tuple[int, int]]()
    for part in _PART.finditer(re.sub(r"[\s\x7f]", "", row["clndr_data"])):
        if part["shift"]:
            shifts += _shift(row, part["shift"])
            continue
        if key is not None:
            yield key, shifts
        section, key, shifts = part["section"] or section, None, []
        if part["weekday"] and section == "DaysOfWeek":
            key = (int(part["weekday"]) - 2) % 7
        elif part["serial"]:
            key = DAY_ZERO + timedelta(int(part["serial"]))
    if key is not None:
        yield key, shifts


def _shift(row: Row, text: str) -> list[tuple[int, int]]:
    cells = text.split("|")
    times = dict(zip(cells[::2], cells[1::2], strict=False))
    if not any(times.values()):
        return []
    return [(_minute(row, times.get("s", "")), _minute(row, times.get("f", "")) or DAY)]


def _minute(row: Row, text: str) -> int:
    if not (match := _TIME.fullmatch(text)) or int(match[1]) > 24:
        raise row.error("clndr_data", "a calendar with times such as 08:00")
    hour = int(match[1]) % 12 + 12 * (match[3].upper() == "PM") if match[3] else int(match[1])
    return min(60 * hour + int(match[2]), DAY)
