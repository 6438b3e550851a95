"""From a file's tables to a project."""

from app.faults import BadInputError, TooLargeError, UnreadableError, fault
from app.formats.carrier import recount, unpack_project
from app.formats.imported import Hints, Imported
from app.formats.table.draft import Draft, Surroundings, labels
from app.formats.table.finding.layouts import BASELINE, NOTES
from app.formats.table.finding.sheets import Tables
from app.formats.table.grid import HEADER_WITHIN, Grid, Table, present
from app.formats.table.notation.cells import text
from app.formats.table.notation.dates import Dates
from app.formats.table.notation.times import Times, notation_for, settle_unit
from app.formats.table.notation.words import simplified
from app.formats.table.others import carried, settings
from app.formats.table.others.calendars import add_calendars
from app.formats.table.others.days_off import add_days_off, inherit_special_days
from app.formats.table.others.deadlines import (
    add_milestones,
    read_deadlines,
    read_finish_constraints,
)
from app.formats.table.others.demands import read_demands
from app.formats.table.others.resources import add_company_resources, add_resources
from app.formats.table.others.risks import add_risks
from app.formats.table.others.roster import Roster
from app.formats.table.tasks import activities, evidence, planned, starts
from app.formats.table.tasks.agreement import compare_dates
from app.formats.table.tasks.choices import read_choices
from app.formats.table.tasks.edits import keep_edited_starts
from app.formats.table.tasks.links import LinkReader
from app.formats.table.tasks.outline import add_groups, read_outline
from app.formats.table.tasks.priorities import read_priorities
from app.formats.table.tasks.progress import date_finished_work, read_progress
from app.formats.table.tasks.readings import fit_to_the_dates
from app.formats.table.tasks.rows import find_tasks, make_ids_unique
from app.formats.table.tasks.weeks import Weeks
from app.formats.table.tasks.written import as_written
from app.limits import Limits
from app.schemas.project import Project

_DATED = [*activities.POINTS, "deadline", "start", "finish", "constraint date"]
_DATED += [*BASELINE]
_DATED += ["from", "to", "value"]  # on other sheets
_STRICT = (
    "skills",
    "due for",
    "in checkpoints",
    "metadata",
    "chosen mode",
    "chosen people",
    "choice data",
)
"""Only those who write for Leeway have these columns, so a wrong cell there is refused."""


def read_tables(
    tables: Tables, surroundings: Surroundings, limits: Limits, hints: Hints
) -> Imported:
    """Read the tables of one project."""
    draft, apart = _begin(tables, surroundings)
    recount(draft.project, Project, carried.counting(draft.times.notation))
    _read_other_tables(draft, tables)
    add_company_resources(draft)
    _read_rows(draft)
    _refuse_faults(tables)  # what follows needs a sound outline

    read_priorities(draft)
    roster = read_demands(draft, tables["assignments"], hints.capacities)
    read_choices(draft)
    for table in tables["risks"]:
        add_risks(draft, table, limits)
    _read_days_off(draft, tables, apart, limits)
    weeks = _read_timing(draft, limits, hints)
    if not any(each.start or each.fields["duration"].minutes for each in draft.activities):
        _refuse_odd_cells(draft)
    _refuse_faults(tables)

    activities.add_activities(draft)
    _take_back_carried_fields(draft, tables)
    _refuse_faults(tables)
    settle_unit(draft.imported, draft.times)
    roster.check_capacities(
        draft, compare_dates(draft, weeks, limits) if weeks else {}, hints.level
    )
    _tell_what_was_not_read(draft)
    draft.imported.as_written = None if draft.times.is_export else as_written(draft)
    return draft.imported


def read_resources_alone(
    tables: Tables, unused: list[str], limits: Limits, hints: Hints
) -> Imported:
    """Read tables that say what a company has, and hold no tasks."""
    tables["tasks"] = [Table(Grid("", []), [], {}, 1)]
    draft, apart = _begin(tables, Surroundings(dates_in(tables, hints), unused))
    _read_other_tables(draft, tables)
    Roster(draft.project.setdefault("resources", []), "").assume_capacities()
    _read_days_off(draft, tables, apart, limits)
    settings.complete_calendar(draft, hints)
    _refuse_faults(tables)
    settle_unit(draft.imported, draft.times)
    _tell_what_was_not_read(draft)
    for table in tables["resources"]:
        ignored = [each for each in table.other_headings() if not NOTES.meaning(each)]
        draft.notice_of("columns_not_read", "These columns were not read", ignored)
    return draft.imported


def dates_in(tables: Tables, hints: Hints) -> Dates:
    """How the file writes its dates, judging by all of them."""
    cells = (cell for listed in tables.values() for each in listed for cell in each.cells(*_DATED))
    return Dates(cells, hints.date_order, hints.start, hints.time_zone)


def most_rows(limits: Limits) -> int:
    """Return the row limit of a task table: the activities, as many summaries, and the header."""
    return 2 * limits.max_activities + HEADER_WITHIN


def too_many_rows(limits: Limits) -> TooLargeError:
    return TooLargeError(f"A table has more rows than {limits.name('max_activities')}.")


def _begin(tables: Tables, surroundings: Surroundings) -> tuple[Draft, set[tuple[str, str]]]:
    """Begin the draft with the calendar, since that says what a number without a unit means."""
    tasks, imported, dates = tables["tasks"][0], Imported({}), surroundings.dates
    project = carried.gathered(tasks, imported.notices)
    if project is None and tasks.has("project data"):
        tasks.columns.pop("due for", None)
        tasks.columns.pop("in checkpoints", None)
    has_results = {"slack", "critical"} <= set(map(simplified, tasks.headings))
    is_export = project is not None or bool(tables["settings"] and has_results)
    times = Times(dates, notation_for(None, False, tasks.language), is_export, is_dated=False)
    draft = Draft(tasks, imported, times, surroundings)
    if not is_export:
        strict = {*_STRICT, *["resources"] * bool(tables["resources"])}
        tasks.lenient = {*tasks.columns} - strict
    evidence.settle_date_order(draft)

    imported.project = project or {}
    dates.use_zone_of(imported.project)
    for table in tables["settings"]:
        imported.project |= settings.settings(table, dates)
    apart = set()
    for table in tables["calendars"]:
        apart |= add_calendars(imported, table, is_export=is_export)
    calendar = imported.project.get("calendar")
    times.notation = notation_for(calendar, is_export or tasks.grid.decimal_point, tasks.language)
    times.is_dated = calendar is not None
    return draft, apart


def _read_other_tables(draft: Draft, tables: Tables) -> None:
    for table in tables["settings"]:
        draft.project.update(settings.status_time(table, draft.times))
    for table in tables["resources"]:
        add_resources(draft, table)
    for table in tables["milestones"]:
        add_milestones(draft, table)
    for table in tables["groups"]:
        for row in table.rows:
            parent = present({"parent": table.read(row, "parent", text)})
            group = labels(table, row, "group id", "group name") | parent
            draft.imported.add("groups", group, table.place(row))


def _read_days_off(
    draft: Draft, tables: Tables, apart: set[tuple[str, str]], limits: Limits
) -> None:
    for kind in ("leave", "holidays"):
        for table in tables[kind]:
            add_days_off(draft, table, is_leave=kind == "leave")
    if tables["calendars"]:
        inherit_special_days(draft.project, apart, limits)


def _read_rows(draft: Draft) -> None:
    find_tasks(draft)
    if not draft.times.is_export:
        evidence.settle_bare_unit(draft)
        planned.read_planned_dates(draft)
    read_outline(draft)
    make_ids_unique(draft)
    add_groups(draft)
    activities.read_activities(draft)
    if not (draft.activities or draft.table.faults):
        _refuse_odd_cells(draft)
        header = draft.table.place(draft.table.grid.rows[draft.table.first - 1])
        raise UnreadableError(f"{header} is a header, but there is no task below it.")


def _read_timing(draft: Draft, limits: Limits, hints: Hints) -> Weeks | None:
    """Durations, links, deadlines, progress and starts, each of which builds on those before."""
    weeks = None
    date_finished_work(draft)
    if any(each.start for each in draft.tasks):
        settings.complete_calendar(draft, hints)
        weeks = Weeks(draft)
        fit_to_the_dates(draft, weeks)
    LinkReader(draft, limits).read()
    if weeks:
        planned.derive_durations(draft, weeks)
    if draft.times.is_export:
        keep_edited_starts(draft)
    else:
        planned.read_period_numbers(draft)
    activities.fill_durations(draft)
    activities.mark_start_milestones(draft)
    read_finish_constraints(draft, weeks or Weeks(draft))
    read_deadlines(draft, limits)
    settings.complete_calendar(draft, hints)
    read_progress(draft)
    if weeks:
        starts.keep_starts(draft, weeks)
    return weeks


def _take_back_carried_fields(draft: Draft, tables: Tables) -> None:
    for table in tables["settings"]:
        for more in settings.more_data(table):
            count = carried.counting(draft.times.notation)
            unpack_project(draft.project, recount(more, Project, count))
    carried.CARRIER.settle(draft.imported)


def _refuse_faults(tables: Tables) -> None:
    if faults := [x for listed in tables.values() for table in listed for x in table.faults]:
        raise BadInputError(faults)


def _refuse_odd_cells(draft: Draft) -> None:
    """Refuse the odd cells of a table that has nothing left without them."""
    if details := [each for cells in draft.table.odd.values() for each in cells.values()]:
        raise BadInputError(fault((), each) for each in details)


def _tell_what_was_not_read(draft: Draft) -> None:
    unused = draft.surroundings.unused
    for sentence in draft.table.inferred:
        draft.notice("heading_guessed", sentence)
    for sentence in sorted(draft.times.dates.assumed):
        draft.notice("dates_assumed", sentence)
    for cells in draft.table.odd.values():
        first, *others = cells.values()
        more = f", along with {len(others):,} more in that column" * bool(others)
        tasks = (each for each in draft.activities if each.row.number in cells)
        draft.notice("cell_not_read", f"{first} It was left out{more}.", *tasks)
    ignored = [each for each in draft.table.other_headings() if not NOTES.meaning(each)]
    draft.notice_of("columns_not_read", "These columns were not read", ignored)
    draft.notice_of("sheets_not_read", "These sheets or tables were not read", unused)
