"""Tables of leave, and of holidays and other special days."""

from datetime import date, datetime, timedelta
from fractions import Fraction

from app.calendars.working_days import WorkingDays, day_of
from app.faults import TooLargeError, quoted, suggestion
from app.formats.planner.calendars import minute_of_day
from app.formats.table.draft import Draft
from app.formats.table.grid import Row, Table, present
from app.formats.table.notation import cells
from app.formats.table.notation.cells import Length
from app.formats.table.notation.lists import Known
from app.formats.table.notation.times import checked_calendar
from app.formats.table.others.calendars import shifts
from app.limits import Limits
from app.schemas.kinds import Document

_MOST_HOLIDAYS_IN_A_ROW = 7
"""A longer closure is one exception."""
_EVERYBODY = ("all", "everyone", "everybody", "wszyscy", "alle", "tous", "todos")


def add_days_off(draft: Draft, table: Table, *, is_leave: bool) -> None:
    """Add each row as the leave of the resource that it names, or else to a calendar."""
    resources = {each["id"]: each for each in draft.project.get("resources", [])}
    calendars = {each["id"]: each for each in draft.project.get("calendars", [])}
    known, known_calendars = Known.among(resources.values()), Known.among(calendars.values())
    who, strangers = "resources" if table.has("resources") else "name", []
    for row in table.rows:
        name, calendar = (table.read(row, each, cells.text) for each in (who, "calendar"))
        if name and (found := known.find(name)):
            leave = resources[found].setdefault("leave", [])
            if isinstance(leave, list):
                leave.append(_leave(draft, table, row))
        elif name and name.lower() not in _EVERYBODY and (is_leave or who == "resources"):
            strangers.append(name)
        elif calendar is None:
            _add_special_days(draft, table, row, draft.project.setdefault("calendar", {}))
        elif found := known_calendars.find(calendar):
            _add_special_days(draft, table, row, calendars[found])
        else:
            advice = suggestion(calendar, calendars)
            table.complain(row, "calendar", f"there is no calendar {quoted(calendar)}.{advice}")
    sentence = "Leave was left out for those who are no resource of the plan"
    draft.notice_of("leave_unused", sentence, list(dict.fromkeys(strangers)))


def inherit_special_days(project: Document, apart: set[tuple[str, str]], limits: Limits) -> None:
    """Add the project's special days to each calendar's own, as a table means them on top."""
    for name in ("holidays", "exceptions"):
        shared = project.get("calendar", {}).get(name, [])
        heirs = [
            x for x in project.get("calendars", []) if name in x and (x["id"], name) not in apart
        ]
        if len(shared) * len(heirs) > limits.max_json_values:
            raise TooLargeError(
                f"The calendars' {name} are above {limits.name('max_json_values')}."
            )
        for calendar in heirs:
            calendar[name] = [*shared, *calendar[name]]


def _leave(draft: Draft, table: Table, row: Row) -> Document:
    """Read a row of leave. Without an end it is one day, but in an export it never ends."""
    begin, end = (table.read(row, each, draft.times.point) for each in ("start", "finish"))
    if draft.times.is_export:
        return present({"from": begin, "to": end})
    if cells.is_nothing(table.cell(row, "start")):
        table.complain(row, "start", "it is empty.")
    elif end is None and not isinstance(begin, str) and cells.is_nothing(table.cell(row, "finish")):
        table.complain(row, "finish", "it is empty.")
    for time in (datetime.fromisoformat(x) for x in (begin, end) if isinstance(x, str) and x[10:]):
        hours = WorkingDays.of(checked_calendar(draft.project.get("calendar"))).usual_hours
        if hours[0][0] < minute_of_day(time) < hours[-1][1]:
            draft.times.parts_of_days.add(Length(Fraction(minute_of_day(time) - hours[0][0])))
    return {"from": begin, "to": str(begin)[:10] if end is None else end}


def _add_special_days(draft: Draft, table: Table, row: Row, calendar: Document) -> None:
    """Add a row's days to a calendar: as an exception if it has hours, and else as holidays."""
    if table.cell(row, "start") is None:
        table.complain(row, "start", "it is empty.")
    first, last = (table.read(row, each, draft.times.day) for each in ("start", "finish"))
    if first is None:
        return
    first, last = day_of(first), day_of(last or first)
    hours, count = table.read(row, "hours", shifts), (last - first).days + 1
    if count < 1:
        table.complain(row, "finish", "it is before the start.")
    elif hours is None and count <= _MOST_HOLIDAYS_IN_A_ROW:
        days = [first + timedelta(each) for each in range(count)]
        calendar.setdefault("holidays", []).extend(map(date.isoformat, days))
    else:
        exception = {"from": first.isoformat(), "to": last.isoformat(), "hours": hours or []}
        calendar.setdefault("exceptions", []).append(exception)
