"""Calendars as rows for a workbook."""

from app.formats.table.others.calendars import NONE
from app.formats.table.writing.records import Record, Rows, rows_of
from app.schemas.calendar import Calendar, FurtherCalendar, written_shift
from app.schemas.project import Project


def calendar_settings(calendar: Calendar) -> Record:
    own: Record = {"start": calendar.start, "unit": calendar.unit, "country": calendar.country}
    own["time zone"] = calendar.time_zone
    return own | _week_cells(calendar)


def calendar_rows(project: Project) -> Rows:
    records: list[Record] = []
    for each in project.calendars:
        record: Record = {"calendar": each.id, "name": each.name} | _week_cells(each)
        record["country"] = (each.country or NONE) if "country" in each.model_fields_set else None
        for name in ("holidays", "exceptions"):
            record[f"project {name}"] = None if getattr(each, name) is None else "no"
        records.append(record)
    return rows_of(records, ("calendar", "workdays", "hours"))


def special_day_rows(project: Project) -> Rows:
    """List special days. A row without hours is a holiday; without a calendar, the project's."""
    calendars: dict[str | None, Calendar | FurtherCalendar] = {}
    calendars |= {None: project.calendar} if project.calendar else {}
    rows: Rows = [["calendar", "from", "to", "hours"]]
    for name, calendar in (calendars | {each.id: each for each in project.calendars}).items():
        rows += [[name, day, None, None] for day in calendar.holidays or ()]
        rows += [
            [name, each.first, each.last, _listed(list(map(written_shift, each.hours)))]
            for each in calendar.exceptions or ()
        ]
    return rows


def _week_cells(calendar: Calendar | FurtherCalendar) -> Record:
    written = calendar.model_dump(include={"workdays", "hours"})
    workdays, hours = written["workdays"], written["hours"]
    if isinstance(hours, dict):
        if workdays is None or "workdays" not in calendar.model_fields_set:
            workdays = [day for day, own in hours.items() if own]
        hours = [f"{day} {_listed(own)}" for day, own in hours.items()]
    return {
        "workdays": None if workdays is None else "; ".join(workdays) or NONE,
        "hours": "; ".join(hours) if hours else None,
    }


def _listed(shifts: list[str]) -> str:
    return ", ".join(shifts) or NONE
