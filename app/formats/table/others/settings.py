"""What holds for the whole project: its sheet of settings, and when it starts."""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import date
from functools import partial
from itertools import pairwise
from math import ceil
from typing import Any

from app.calendars.working_days import day_of
from app.formats.imported import Hints
from app.formats.table.draft import Draft
from app.formats.table.grid import Cell, CellError, Row, Table, present
from app.formats.table.notation import cells
from app.formats.table.notation.dates import Dates
from app.formats.table.notation.times import Times
from app.formats.table.notation.words import simplified
from app.formats.table.others import calendars
from app.formats.table.others.carried import read_more
from app.formats.table.tasks.numbering import LINK_COLUMNS
from app.formats.table.tasks.weeks import Weeks
from app.schemas.kinds import Document
from app.schemas.project import Project

_OF_THE_PROJECT = ("name", "metadata", "out of sequence")
_OF_THE_CALENDAR = ("time zone", "start", "unit", "country", "workdays", "hours", "holidays")
_SETTINGS = (*_OF_THE_PROJECT, "status time", *_OF_THE_CALENDAR)
_PROJECT_START = re.compile(
    r"project start( date)?|start date|poczatek projektu|start projektu|projekt(start|beginn)|"
    r"debut du projet|(fecha de )?inicio del proyecto|inicio do projeto"
)


def settings(table: Table, dates: Dates) -> Document:
    """Read the settings, except the status time, which has to wait until the unit is known."""

    def day(value: Cell) -> str:
        return dates.read(value).isoformat()

    def start(value: Cell) -> str:
        return (dates.instant(value) or dates.read(value)).isoformat()

    def days(value: Cell) -> list[str]:
        listed = re.split("[;\n]", value) if isinstance(value, str) else None
        return [day(each.strip()) for each in listed if each.strip()] if listed else [day(value)]

    parsers: dict[str, Callable[[Cell], Any]] = {
        "metadata": cells.json_object,
        "start": start,
        "workdays": calendars.workdays,
        "hours": calendars.hours,
        "holidays": days,
    }
    project: Document = {}
    for row in sorted(table.rows, key=lambda each: _setting(table, each) != "time zone"):
        if (name := _setting(table, row)) == "more data":
            continue
        if name not in _SETTINGS:
            table.complain(
                row,
                "setting",
                f"this is not a known setting. The settings are: {', '.join(_SETTINGS)}.",
            )
        elif name != "status time" and table.cell(row, "value") is not None:
            value = table.read(row, "value", parsers.get(name, cells.text))
            holder = project if name in _OF_THE_PROJECT else project.setdefault("calendar", {})
            if isinstance(value, list) and isinstance(holder.get(name), list):
                holder[name] += value
            elif value is not None:
                holder[name.replace(" ", "_")] = value
                dates.use_zone_of(project)
    return project


def status_time(table: Table, times: Times) -> Document:
    row = next((each for each in table.rows if _setting(table, each) == "status time"), None)
    return present({"status_time": row and table.read(row, "value", times.point)})


def more_data(table: Table) -> list[Document]:
    """The fields that an export carries for the project, and for the items on its other sheets."""
    rows = (each for each in table.rows if _setting(table, each) == "more data")
    return [table.read(row, "value", partial(read_more, model=Project)) or {} for row in rows]


def complete_calendar(draft: Draft, hints: Hints) -> None:
    """Give the calendar a start: the caller's, the file's, the earliest date, or today."""
    project, given = draft.project, present({"start": hints.start, "country": hints.country})
    stated = _start_above_the_header(draft)
    if not (given or draft.times.needs_calendar or project.keys() & {"calendar", "calendars"}):
        return
    given |= present({"time_zone": hints.time_zone})
    calendar = project["calendar"] = project.get("calendar", {}) | given
    if "start" in calendar:
        return
    known = [each.start and each.start.isoformat() for each in draft.tasks]
    for field in ("actual_start", "actual_finish"):
        known += [each.fields.get(field) for each in draft.tasks]
    days = [each[:10] for each in (stated, *known) if isinstance(each, str)]
    days += [] if stated else _start_in_time(draft, has_starts=bool(days))
    start = calendar["start"] = min(days, default=date.today().isoformat())
    draft.imported.starts_today = not days
    if start != stated:
        draft.notice("no_start_given", f'No "start" is given, so it was taken to be {start}.')


def _start_in_time(draft: Draft, *, has_starts: bool) -> list[str]:
    """Find a start that leaves time for all that is due, if anything is.

    Work of a stated length counts only in a table that lies wholly in the past. Mere due dates also
    give the work its order.
    """
    due = {x: day_of(x.due) for x in draft.activities if x.due and not x.start}
    if has_starts or max(due.values(), default=date.max) >= date.today():
        due = {x: day for x, day in due.items() if not draft.has(x, "duration", "work")}
    count, days = Weeks(draft).usual, sorted(set(due.values()))
    is_list = not any(draft.table.cells("start", "timeline", *LINK_COLUMNS))
    earlier = {day: count.through(before) for before, day in pairwise(days) if is_list}
    latest = count.before(date.max)
    for task in sorted(due, key=due.__getitem__, reverse=True):
        latest = min(latest, count.before(due[task]))
        latest -= ceil(draft.days(task.fields.get("duration"))) or 1
        if due[task] in earlier and not draft.has(task, "duration", "work"):
            release = count.day_after(min(earlier[due[task]], latest))
            task.fields.setdefault("release", release.isoformat())
            draft.notice(
                "due_order",
                "To keep the order of the due dates, a task does not start until about the "
                "previous due date in the table.",
                task,
            )
    return [count.day_after(latest).isoformat()] if due else []


def _start_above_the_header(draft: Draft) -> str | None:
    for row in draft.table.grid.rows[: draft.table.first - 1]:
        filled = [each for each in row.cells if each is not None and str(each).strip()]
        for label, value in pairwise(filled):
            with suppress(CellError):
                if _PROJECT_START.fullmatch(simplified(label)):
                    return draft.times.day(value).isoformat()[:10]
    return None


def _setting(table: Table, row: Row) -> str:
    name = simplified(re.sub(r"(?s)[(\[].*", "", str(table.cell(row, "setting"))))
    if name == "status date":
        return "status time"
    if name == "timezone":
        return "time zone"
    return name.removeprefix("project ").removesuffix(" date")
