"""Working weeks in cells, and the table of calendars."""

import re
from fractions import Fraction
from typing import NamedTuple

from app.faults import quoted
from app.formats.imported import Imported
from app.formats.table.draft import labels
from app.formats.table.finding.layouts import DAYS
from app.formats.table.grid import Cell, CellError, Row, Table, present
from app.formats.table.notation import cells, words
from app.schemas.calendar import written_shift
from app.schemas.kinds import Document

NONE = "none"
"""In a cell, where an empty one would mean as in the project's calendar."""

_EVERY_DAY = "every day"
_CLOCK = r"([0-9]{1,2})(?:[:.h]([0-9]{2})?(?::00)?)? ?([ap]m)?"
_SHIFT = re.compile(rf"{_CLOCK} ?(?:[-–]|to) ?{_CLOCK}", re.IGNORECASE)
_PROJECTS_OWN = ("project", "default", "standard")
_LONGEST = 30_000


class _Clock(NamedTuple):
    """A time of day as it is written."""

    hour: str
    minute: str | None
    half: str | None

    @property
    def time(self) -> tuple[int, int]:
        hour = int(self.hour)
        hour = hour % 12 + 12 * (self.half.lower() == "pm") if self.half else hour
        return hour, int(self.minute or 0)


def add_calendars(imported: Imported, table: Table, *, is_export: bool) -> set[tuple[str, str]]:
    """Add the calendars. Return each (id, list) that omits the project's holidays or exceptions."""
    apart = set()
    for row in table.rows:
        own = labels(table, row, "calendar") | week_of(table, row)
        if country := table.read(row, "country", cells.text):
            own["country"] = None if country.lower() == NONE else country
        if own["id"].lower() in _PROJECTS_OWN and not is_export:
            usual = {key: each for key, each in own.items() if key not in ("id", "name")}
            imported.project["calendar"] = usual | imported.project.get("calendar", {})
        imported.add("calendars", own, table.place(row))
        for name in ("holidays", "exceptions"):
            if table.read(row, f"project {name}", cells.flag) is False:
                own[name] = []
                apart.add((own["id"], name))
    return apart


def every_day(project: Document) -> str:
    """The id of a calendar with a week of seven days, which is added if need be."""
    listed = project.setdefault("calendars", [])
    if all(each["id"] != _EVERY_DAY for each in reversed(listed)):
        listed.append({"id": _EVERY_DAY, "workdays": list(DAYS)})
    return _EVERY_DAY


def week_of(table: Table, row: Row) -> Document:
    """Read a working week from "workdays" and "hours", or from a column for each weekday."""
    week = {"workdays": table.read(row, "workdays", workdays)}
    filled = present({day: table.cell(row, day) for day in DAYS})
    if not filled:
        has_hours = table.has("calendar") or _SHIFT.search(str(table.cell(row, "hours")))
        return present(week | {"hours": table.read(row, "hours", hours) if has_hours else None})
    usual = table.read(row, "hours", shifts)
    marked = [day for day, mark in filled.items() if cells.is_yes(mark) or mark in ("✓", "✔")]
    own = {day: table.read(row, day, shifts) for day in DAYS if day not in marked}
    by_day = present(dict.fromkeys(marked, usual)) | {x: own[x] for x in own if own[x]}
    worked = [day for day in DAYS if day in marked or day in by_day]
    return present({"workdays": worked, "hours": by_day or None})


def workdays(value: Cell) -> list[str]:
    """Read workdays such as "Mon-Thu", "mon; wed; fri", or numbers from 1 for Monday."""
    if str(value) in ("4", "5", "6", "7"):
        raise CellError(f'{value} does not say which days. Write them like "Mon-Thu".')
    found: list[str] = []
    written = re.sub(r" ?(?:[-–]| to | bis | au? ) ?", "-", cells.text(value)[:_LONGEST])
    for item in () if cells.is_nothing(value) else re.findall(r"[^\s;,/]+", written):
        ends = [_weekday(each) for each in item.replace("-feira", "").split("-")]
        first, last = ends[0], ends[-1]
        found += [DAYS[(first + step) % 7] for step in range((last - first) % 7 + 1)]
    return list(dict.fromkeys(found))


def hours(value: Cell) -> list[str] | dict[str, list[str]]:
    """Shifts for every workday, or by weekday: "mon-thu 08:00-16:00; fri 08:00-12:00"."""
    written = cells.text(value)[:_LONGEST]
    if not written[0].isalpha():
        return shifts(value)
    by_day: dict[str, list[str]] = {}
    for item in filter(str.strip, re.split("[;\n]", written)):
        days = re.split(f"[0-9]|{NONE}", item)[0]
        by_day |= dict.fromkeys(workdays(days.strip(" :")), shifts(item[len(days) :].strip()))
    return by_day


def shifts(value: Cell) -> list[str]:
    """Read shifts such as "08:00-12:00, 13:00-17:00" or "9am-5pm", or hours from 09:00."""
    written = cells.text(value)[:_LONGEST]
    if cells.is_nothing(value) or cells.is_no(value) or written.lower() == "off":
        return []
    if match := re.fullmatch(r"([0-9]{1,2}(?:[.,][0-9]{1,2})?) ?h?", written):
        length = round(60 * Fraction(match[1].replace(",", ".")))
        begin = max(min(9 * 60, 24 * 60 - length), 0)
        return [written_shift((begin, begin + length))] if length else []
    found = [_SHIFT.fullmatch(each.strip()) for each in re.split("[;,\n]", written) if each.strip()]
    if not all(found):
        raise CellError(f'{quoted(written, 40)} is not working hours such as "08:00-16:00".')
    clocks = [_Clock(*x.groups()[at : at + 3]) for x in found if x for at in (0, 3)]
    times = ["{:02}:{:02}".format(*each) for each in _times(clocks)]
    return [f"{begin}-{end}" for begin, end in zip(times[::2], times[1::2], strict=True)]


def _weekday(word: str) -> int:
    simple = words.simplified(word)
    number = int(simple) if re.fullmatch("[1-7]", simple) else words.WEEKDAYS.get(simple)
    if number is None:
        raise CellError(f'{quoted(word, 40)} is no weekday. Write days like "Mon-Thu".')
    return number - 1


def _times(clocks: list[_Clock]) -> list[tuple[int, int]]:
    """Beginnings and ends by turns. In "9-5", "9-12, 1-5" and "1-5pm", 1 and 5 are after noon."""
    times = [each.time for each in clocks]
    if any(int(each.hour) > 12 for each in clocks):
        return times
    for at, clock in enumerate(clocks):
        if clock.half or len(clock.hour) > 1:
            continue
        later, is_end = (times[at][0] + 12, times[at][1]), at % 2 == 1
        runs_backward = at > 0 and times[at] < times[at - 1] < later
        if runs_backward or (not is_end and clocks[at + 1].half and later < times[at + 1]):
            times[at] = later
    return times
