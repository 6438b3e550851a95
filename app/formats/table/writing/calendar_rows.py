"""Calendars as JSON values for a CSV file, and as rows for a workbook."""

from collections.abc import Sequence

from app.calendars.working_days import WorkingDays
from app.formats.table.finding.layouts import DAYS
from app.formats.table.grid import present
from app.formats.table.others.calendars import NONE
from app.formats.table.writing.records import Record, Rows, rows_of
from app.schemas.calendar import Calendar, FurtherCalendar, Shift, written_shift
from app.schemas.kinds import Document
from app.schemas.project import Project

_Hours = list[str] | dict[str, list[str]]


def written_calendar(calendar: Calendar) -> Document:
    week = {day: own for day, own in enumerate(WorkingDays.of(calendar).week, start=1) if own}
    distinct = set(week.values())
    return {
        "start": calendar.start.isoformat(),
        "unit": calendar.unit,
        "workdays": _days(list(week)),
        "hours": _shifts(distinct.pop()) if len(distinct) == 1 else _hours(dict(week)),
        "country": calendar.country,
    } | _special_days(calendar)


def written_further(calendar: FurtherCalendar) -> Document:
    workdays, hours = calendar.workdays, calendar.hours
    written = present(
        {
            "id": calendar.id,
            "name": calendar.name,
            "workdays": None if workdays is None else _days(workdays),
            "hours": _shifts(hours) if isinstance(hours, list) else hours and _hours(dict(hours)),
        }
    )
    if hours == {}:  # it has no day in its week, unless it names some
        written = {"workdays": []} | {key: each for key, each in written.items() if key != "hours"}
    if "country" in calendar.model_fields_set:
        written["country"] = calendar.country
    return written | _special_days(calendar)


def calendar_settings(calendar: Calendar) -> Record:
    own: Record = {"start": calendar.start, "unit": calendar.unit, "country": calendar.country}
    return own | _week_cells(written_calendar(calendar))


def calendar_rows(project: Project) -> Rows:
    records: list[Record] = []
    for each in project.calendars:
        written = written_further(each)
        record: Record = {"calendar": each.id, "name": each.name} | _week_cells(written)
        record["country"] = (each.country or NONE) if "country" in written else None
        for name in ("holidays", "exceptions"):
            record[f"project {name}"] = "no" if name in written else None
        records.append(record)
    return rows_of(records, ("calendar", "workdays", "hours"))


def special_day_rows(project: Project) -> Rows:
    """A row without hours is a holiday, and one without a calendar is the project's."""
    calendars: dict[str | None, Calendar | FurtherCalendar] = {}
    calendars |= {None: project.calendar} if project.calendar else {}
    rows: Rows = [["calendar", "from", "to", "hours"]]
    for name, calendar in (calendars | {each.id: each for each in project.calendars}).items():
        rows += [[name, day, None, None] for day in calendar.holidays or ()]
        rows += [
            [name, each.first, each.last, _listed(_shifts(each.hours))]
            for each in calendar.exceptions or ()
        ]
    return rows


def _special_days(calendar: Calendar | FurtherCalendar) -> Document:
    written: Document = {}
    if calendar.holidays is not None:
        written["holidays"] = [day.isoformat() for day in calendar.holidays]
    if calendar.exceptions is not None:
        written["exceptions"] = [
            {"from": str(each.first), "to": str(each.last or each.first)}
            | {"hours": _shifts(each.hours)}
            for each in calendar.exceptions
        ]
    return written


def _week_cells(written: Document) -> Record:
    workdays, hours = written.get("workdays"), written.get("hours")
    if isinstance(hours, dict):
        hours = [f"{day} {_listed(own)}" for day, own in hours.items()]
    return {
        "workdays": None if workdays is None else "; ".join(workdays) or NONE,
        "hours": None if hours is None else "; ".join(hours),
    }


def _listed(shifts: list[str]) -> str:
    return ", ".join(shifts) or NONE


def _days(numbers: list[int]) -> list[str]:
    return [DAYS[each - 1] for each in numbers]


def _hours(by_weekday: dict[int, Sequence[Shift]]) -> _Hours:
    return {DAYS[day - 1]: _shifts(own) for day, own in by_weekday.items()}


def _shifts(shifts: Sequence[Shift]) -> list[str]:
    return list(map(written_shift, shifts))
