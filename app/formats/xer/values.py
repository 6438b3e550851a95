"""Values, calendars and tables as P6 writes them."""

from collections.abc import Iterable, Iterator
from datetime import datetime

from app.calendars.working_days import Hours
from app.formats.planner.calendars import Calendar
from app.formats.xer.calendars import DAY_ZERO
from app.formats.xer.columns import COLUMNS
from app.schemas.kinds import Document

_SUNDAY_FIRST = (6, 0, 1, 2, 3, 4, 5)


def cell(value: object) -> str:
    if isinstance(value, datetime):
        return value.isoformat(" ", "minutes")
    if isinstance(value, float):
        return f"{value:.8f}".rstrip("0").rstrip(".")
    return "" if value is None else str(value).replace('"', '""')


def table(name: str, rows: Iterable[Document]) -> Iterator[str]:
    """Yield a table's lines, or nothing if it has no rows."""
    defaults = COLUMNS[name]
    for index, row in enumerate(rows):
        if not index:
            yield from (f"%T\t{name}", "\t".join(["%F", *defaults]))
        yield "\t".join(["%R", *map(cell, (defaults | row).values())])


def calendar_data(calendar: Calendar) -> str:
    week = "".join(
        _record(number, "", _shifts(calendar.week[day]))
        for number, day in enumerate(_SUNDAY_FIRST, start=1)
    )
    own = dict(calendar.exceptions) | (calendar.differences(calendar.base) if calendar.base else {})
    exceptions = "".join(
        _record(number, f"d|{(day - DAY_ZERO).days}", _shifts(hours))
        for number, (day, hours) in enumerate(sorted(own.items()))
    )
    return _record(
        "CalendarData", "", _record("DaysOfWeek", "", week) + _record("Exceptions", "", exceptions)
    )


def _shifts(hours: Hours) -> str:
    return "".join(
        _record(number, f"s|{_clock(begin)}|f|{_clock(end)}", "")
        for number, (begin, end) in enumerate(hours)
    )


def _record(name: object, attributes: str, children: str) -> str:
    return f"(0||{name}({attributes})({children}))"


def _clock(minute: int) -> str:
    return f"{minute // 60 % 24:02}:{minute % 60:02}"
