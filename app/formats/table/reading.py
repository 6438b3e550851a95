"""From a file's tables to a project."""

from datetime import date

from app.faults import BadInputError, UnreadableError, listing, quoted
from app.formats.imported import Hints, Imported
from app.formats.table import other_sheets
from app.formats.table.dates import Dates
from app.formats.table.grid import Grid, Table, kind_of, no_header, simplified
from app.formats.table.other_sheets import Document, present
from app.formats.table.tasks import POINTS, TaskReader
from app.formats.table.times import Times, coarsest_unit, has_seconds, in_periods, notation_for
from app.limits import Limits
from app.schemas.fields import plain

_DATED = (*POINTS, "deadline", "start", "from", "to", "value")
_HARMLESS = {"finish", "slack", "critical", "notes", "note", "comment", "comments", "description"}


def read_tables(grids: list[Grid], limits: Limits, hints: Hints) -> Imported:
    tables, unused = _sort(grids, hints.sheet)
    tasks = tables["tasks"]
    imported, times = _read_other_sheets(tables, hints)
    reader = TaskReader(tasks, imported, times)
    reader.read(hints.capacities, limits)
    if faults := [each for table in tables.values() for each in table.faults]:
        raise BadInputError(faults)

    _complete_calendar(imported, hints, reader.planned_starts(), has_dates=times.has_dates)
    _settle_unit(imported, times)
    if ignored := [each for each in tasks.other_headings() if simplified(each) not in _HARMLESS]:
        imported.warnings.append(f"These columns were not read: {listing(ignored)}.")
    if unused:
        imported.warnings.append(f"These sheets were not read: {listing(unused)}.")
    return imported


def _sort(grids: list[Grid], wanted: str | None) -> tuple[dict[str, Table], list[str]]:
    """The tables by kind, and the titles of the sheets that are not used."""
    tables: dict[str, Table] = {}
    unused = []
    for grid in (each for each in grids if each.rows):
        kind, table = kind_of(grid)
        if kind == "tasks" and kind in tables and wanted is None:
            titles = listing([tables[kind].grid.title, grid.title])
            raise UnreadableError(f'Both {titles} hold tasks. Name one of them as "sheet".')
        is_unwanted = kind == "tasks" and wanted not in (None, grid.title)
        if table is None or kind in tables or is_unwanted:
            unused.append(grid.title)
        else:
            tables[kind] = table
    if "tasks" not in tables and wanted:
        raise UnreadableError(f"There is no sheet {quoted(wanted)} with tasks.")
    if "tasks" not in tables:
        raise no_header()
    return tables, unused


def _read_other_sheets(tables: dict[str, Table], hints: Hints) -> tuple[Imported, Times]:
    """All but the tasks. The calendar comes first, since it says what a bare number means."""
    tasks, settings = tables["tasks"], tables.get("settings")
    dates = Dates(
        (cell for each in tables.values() for cell in each.cells(_DATED)), hints.date_order
    )
    project = other_sheets.carried(tasks) | (
        other_sheets.settings(settings, dates) if settings else {}
    )
    is_export = "project data" in tasks.column or bool(settings and "slack" in tasks.headings)
    notation = notation_for(project.get("calendar"), is_export or tasks.grid.decimal_point)
    times = Times(dates, notation, is_export=is_export, is_dated="calendar" in project)

    imported = Imported(other_sheets.with_minutes(project, times))
    if settings:
        imported.project |= other_sheets.status_time(settings, times)
    if table := tables.get("resources"):
        other_sheets.add_resources(imported, table, times)
    if table := tables.get("milestones"):
        for row in table.rows:
            milestone = other_sheets.labels(table, row) | other_sheets.deadline(table, row, times)
            imported.add("milestones", milestone, table.place(row))
    return imported, times


def _complete_calendar(
    imported: Imported, hints: Hints, planned: list[str], *, has_dates: bool
) -> None:
    project, given = imported.project, present({"start": hints.start, "country": hints.country})
    if not (given or planned or has_dates or "calendar" in project):
        return
    calendar = project["calendar"] = project.get("calendar", {}) | given
    if "start" not in calendar:
        start = calendar["start"] = min(planned, default=date.today().isoformat())
        imported.warnings.append(f'No "start" is given, so it was taken to be {start}.')

    ends = ("actual_start", "actual_finish")
    actuals = [activity.get(end) for activity in project["activities"] for end in ends]
    days = [each[:10] for each in actuals if isinstance(each, str)]
    if days and "status_time" not in project:
        project["status_time"] = f"{max(days)}T23:59"
        imported.warnings.append(f"No status time is given, so the end of {max(days)} was taken.")


def _settle_unit(imported: Imported, times: Times) -> None:
    unit = coarsest_unit(imported.project, times.notation)
    size = times.notation.minutes_per[unit]
    if has_seconds(imported.project):
        imported.warnings.append("Lengths of time were rounded to whole minutes.")
    project: Document = in_periods(imported.project, size)
    for activity in project["activities"]:
        for estimate in activity.keys() & {"optimistic", "pessimistic"}:
            activity[estimate] = plain(activity[estimate] / size)

    if unit != times.notation.unit and "calendar" in project:
        project["calendar"]["unit"] = unit
    elif unit != times.notation.unit:
        warning = f"Not all lengths are whole days, so a period is one {unit}, at 8 hours a day."
        imported.warnings.append(warning)
    imported.project = {key: each for key, each in project.items() if key != "resources" or each}
