"""P6's calendars, whose hours are nested brackets: `(0||2()((0||0(s|08:00|f|12:00)())))`."""

import re
from datetime import date, timedelta

from app.calendars.working_days import Hours
from app.formats.file_dates import as_minute, as_moment, calendar_finder
from app.formats.planner.calendars import Calendar, DayBudget, tidy
from app.formats.xer.tables import Row, Table
from app.schemas.calendar import DAY, Shift

DAY_ZERO = date(1899, 12, 30)

_PART = re.compile(
    r"(?P<section>daysofweek|exceptions)|\|\|(?P<weekday>[0-9]+)\(\)"
    r"|\(d\|(?P<day>[^()|]*)|\((?P<shift>[sf]\|[^()]*)\)"
)
_SERIAL = re.compile(r"([0-9]{1,6})([.,][0-9]*)?")

Days = dict[int | date | None, list[Shift]]
"""The shifts of weekdays, from 0 for Monday, and of dates. Those of no day are under None."""


class Calendars:
    def __init__(self, table: Table) -> None:
        self._rows, self._budget = table.by("clndr_id"), DayBudget()
        self.guessed: set[Calendar] = set()
        """Those that the file names without their hours."""
        self.damaged: list[str] = []
        """The names of those whose hours could be read only in part."""
        self.get = calendar_finder(self._rows, lambda row: row["base_clndr_id"], self._derived)

    def named(self, names: set[str]) -> list[Calendar]:
        keys = (key for key, row in self._rows.items() if row.words("clndr_name") in names)
        return list(filter(None, map(self.get, keys)))

    def _derived(self, row: Row, base: Calendar | None) -> Calendar:
        week: dict[int, Hours] = {}
        exceptions: dict[date, Hours] = dict(base.exceptions) if base else {}
        days, data = _days(row), row["clndr_data"]
        for key, shifts in days.items():
            if isinstance(key, int):
                week[key] = tidy(shifts)
            elif key is not None:
                exceptions[key] = tidy(shifts)
        if days[None] or data.count("(") > data.count(")"):
            self.damaged.append(row.words("clndr_name") or row["clndr_id"])
        self._budget.spend(len(exceptions))
        inherited = base.week if base else _usual_week(row)
        own = tuple(week.get(day, ()) for day in range(7)) if week else inherited
        calendar = Calendar(row.words("clndr_name"), own, exceptions, base)
        if not (week or base):
            self.guessed.add(calendar)
        return calendar


def _usual_week(row: Row) -> tuple[Hours, ...]:
    """Make a week with the row's hours, from Monday and 08:00 as in P6's default calendar."""
    day = min(max(row.minutes("day_hr_cnt") or 8 * 60, 1), DAY)
    days = min(max(round((row.minutes("week_hr_cnt") or 5 * day) / day), 1), 7)
    begin = min(8 * 60, DAY - day)
    return (((begin, begin + day),),) * days + ((),) * (7 - days)


def _days(row: Row) -> Days:
    key: int | date | None = None
    section, days = "", Days({None: []})
    for part in _PART.finditer(re.sub(r"[\s\x7f]", "", row["clndr_data"]).lower()):
        if part["shift"]:
            days[key] += _shift(row, part["shift"])
            continue
        section, key = part["section"] or section, None
        if part["weekday"] in tuple("1234567") and section == "daysofweek":
            key = (int(part["weekday"]) - 2) % 7
        elif part["day"] is not None:
            key = _date(row, part["day"])
        if key is not None:
            days[key] = []
    return days


def _date(row: Row, text: str) -> date:
    if serial := _SERIAL.fullmatch(text):
        return DAY_ZERO + timedelta(int(serial[1]))
    if moment := as_moment(text):
        return moment.date()
    raise row.error("clndr_data", "a calendar with days such as d|46447", text)


def _shift(row: Row, text: str) -> list[Shift]:
    cells = text.split("|")
    times = dict(zip(cells[::2], cells[1::2], strict=False))
    if not any(times.values()):
        return []
    begin, end = (as_minute(times.get(each, "")) for each in "sf")
    if begin is None or end is None:
        raise row.error("clndr_data", "a calendar with shifts such as s|08:00|f|16:00", text)
    return [(begin % DAY, end or DAY)]
