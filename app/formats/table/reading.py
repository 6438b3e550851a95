"""From tables to a project."""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import date
from fractions import Fraction
from functools import partial

from pydantic import ValidationError

from app.formats.imported import Hints, Imported
from app.formats.table import cells, sides
from app.formats.table.cells import Known, Notation
from app.formats.table.dates import Dates
from app.formats.table.grid import (
    MILESTONES,
    RESOURCES,
    SETTINGS,
    TASKS,
    Cell,
    CellError,
    Grid,
    Row,
    Table,
    find_table,
    no_header,
    simplified,
)
from app.formats.table.sides import Document, present
from app.formats.table.times import Minutes, Times, coarsest_unit, has_seconds, in_periods
from app.plan.calendar import Calendar
from app.plan.faults import BadInputError, TooLargeError, UnreadableError, listing, quoted
from app.plan.fields import plain
from app.plan.limits import Limits

_POINTS = ("release", "fixed start", "actual start", "actual finish")
_DATED = (*_POINTS, "deadline", "start", "from", "to", "value")
_HARMLESS = {"finish", "slack", "critical", "notes", "note", "comment", "comments", "description"}


def read_tables(grids: list[Grid], limits: Limits, hints: Hints) -> Imported:
    tables, unused = _sort(grids, hints.sheet)
    reader = _Reader(tables, limits, hints)
    if unused:
        reader.warnings.append(f"These sheets were not read: {listing(unused)}.")
    return reader.read()


def _sort(grids: list[Grid], wanted: str | None) -> tuple[dict[str, Table], list[str]]:
    """Each sheet is known by its header."""
    layouts = {
        "tasks": TASKS,
        "resources": RESOURCES,
        "milestones": MILESTONES,
        "settings": SETTINGS,
    }
    tables, unused = dict[str, Table](), []
    for grid in (each for each in grids if each.rows):
        found = (
            (kind, table) for kind, layout in layouts.items() if (table := find_table(grid, layout))
        )
        kind, table = next(found, ("", None))
        if kind == "tasks" and kind in tables and wanted is None:
            titles = listing([tables[kind].grid.title, grid.title])
            raise UnreadableError(f'Both {titles} hold tasks. Name one of them as "sheet".')
        if (
            table is None
            or kind in tables
            or (kind == "tasks" and wanted not in (None, grid.title))
        ):
            unused.append(grid.title)
        else:
            tables[kind] = table
    if "tasks" not in tables:
        raise (
            UnreadableError(f"There is no sheet {quoted(wanted)} with tasks.")
            if wanted
            else no_header()
        )
    return tables, unused


class _Reader:
    def __init__(self, tables: dict[str, Table], limits: Limits, hints: Hints) -> None:
        self._tables, self._tasks, self._limits, self._hints = (
            tables,
            tables["tasks"],
            limits,
            hints,
        )
        self.warnings: list[str] = []
        self._places: dict[str, str] = {}
        self._is_export = "project data" in self._tasks.column or (
            "settings" in tables and "slack" in self._tasks.headings
        )
        dated = (
            t.cell(row, name)
            for t in tables.values()
            for name in _DATED
            if name in t.column
            for row in t.rows
        )
        self._dates = Dates(dated, hints.date_order)

        self._project = sides.carried(self._tasks)
        if "settings" in tables:
            # Twice, since a status time in periods needs the unit that is among the settings.
            self._project |= sides.settings(tables["settings"], self._new_times())
            tables["settings"].faults.clear()
        self._times = self._new_times()
        self._notation = self._times.notation
        if "settings" in tables:
            self._project |= sides.settings(tables["settings"], self._times)

    def read(self) -> Imported:
        project, rows = self._project, self._task_rows()
        if table := self._tables.get("resources"):
            project["resources"] = sides.resources(table, self._notation, self._times, self._places)
        if table := self._tables.get("milestones"):
            project["milestones"] = []
            for row in table.rows:
                own = sides.labels(table, row) | sides.milestone(
                    table, row, self._notation, self._times
                )
                self._add("milestones", own, table.place(row))
        project["activities"] = [self._activity(index, row) for index, row in enumerate(rows)]
        if (
            all(re.fullmatch(r"[0-9]+\.0", each["id"]) for each in project["activities"])
            and not self._is_export
        ):
            for each in project["activities"]:  # as some programs write whole numbers
                each["id"] = each["id"].removesuffix(".0")
        self._read_demands(rows)
        self._read_links(rows)
        self._read_deadlines(rows)
        if faults := [each for table in self._tables.values() for each in table.faults]:
            raise BadInputError(faults)

        self._complete_calendar(rows)
        ignored = [
            each for each in self._tasks.other_headings() if simplified(each) not in _HARMLESS
        ]
        if ignored:
            self.warnings.append(f"These columns were not read: {listing(ignored)}.")
        return Imported(self._in_periods(), self.warnings, self._places)

    def _new_times(self) -> Times:
        unit, day = "day", 480
        with suppress(ValidationError, TypeError):  # a bad calendar is reported with the rest
            calendar = Calendar.model_validate(
                {"start": "2000-01-01"} | self._project.get("calendar", {})
            )
            unit, day = calendar.unit, sum(end - begin for begin, end in calendar.hours)
        minutes = {"minute": 1, "hour": 60, "day": day, "week": 5 * day, "month": 20 * day}
        notation = Notation(minutes, unit, self._is_export or self._tasks.grid.decimal_point)
        counts_periods = self._is_export and (unit != "day" or "calendar" not in self._project)
        return Times(self._dates, notation, counts_periods=counts_periods)

    def _add(self, field: str, item: Document, place: str) -> None:
        items = self._project.setdefault(field, [])
        self._places[f"/{field}/{len(items)}"] = place
        items.append(item)

    def _task_rows(self) -> list[Row]:
        """Without section titles, totals, and a header that is repeated."""
        table, rows, skipped = self._tasks, [], []
        for row in table.rows:
            filled = [
                str(cell).strip() for cell in row.cells if str(cell or "").strip() or cell == 0
            ]
            is_total = bool(re.match(r"(?i)(grand )?(total|sum|suma|razem)\W*$", filled[0]))
            if len(filled) == 1 or is_total or filled == [each for each in table.headings if each]:
                skipped.append(f"row {row.number}, {filled[0][:40]}")
            elif (
                any(str(cell or "").strip() for cell in row.cells[len(table.headings) :])
                and not table.grid.title
            ):
                table.complain(
                    row,
                    None,
                    "it has more cells than the header. Put quotation marks around a cell with "
                    "separators.",
                )
            else:
                rows.append(row)
        if skipped:
            self.warnings.append(
                f"These rows were taken for titles or totals, not tasks: {listing(skipped)}."
            )
        return rows

    def _length(self, name: str) -> Callable[[Cell], Fraction]:
        heading = (
            self._tasks.headings[self._tasks.column[name]] if name in self._tasks.column else ""
        )
        return partial(self._notation.minutes, unit=cells.unit_in(heading))

    def _activity(self, index: int, row: Row) -> Document:
        table, activity = self._tasks, sides.labels(self._tasks, row)
        if table.cell(row, "duration") is None:
            table.complain(row, "duration", "it is empty. A task that takes no time has 0.")
        for name in ("duration", "remaining", "optimistic", "pessimistic"):
            if (
                table.cell(row, name) is not None
                and (minutes := table.read(row, name, self._length(name))) is not None
            ):
                activity[name] = Minutes(minutes) if name in ("duration", "remaining") else minutes
        activity |= present(
            {name.replace(" ", "_"): table.read(row, name, self._times.point) for name in _POINTS}
        )

        self._places[f"/activities/{index}"] = table.place(row)
        for field in (*activity, "demands"):
            column = "resources" if field == "demands" else field.replace("_", " ")
            self._places[f"/activities/{index}/{field}"] = table.place(row, column)
        return activity

    def _read_demands(self, rows: list[Row]) -> None:
        listed = {each["id"]: each for each in self._project.get("resources", [])}
        known = Known(
            listed, [(str(each["name"]), own) for own, each in listed.items() if "name" in each]
        )
        for name, capacity in sides.named_capacities(
            self._hints.capacities or "", self._notation
        ).items():
            name = known.find(name) or known.add(name)
            listed[name] = listed.get(name, {"id": name}) | {"capacity": capacity}

        unlisted: dict[str, dict[str, Fraction]] = {}
        for row, activity in zip(rows, self._project["activities"], strict=True):
            if demands := self._tasks.read(
                row, "resources", partial(self._notation.demands, known=known)
            ):
                activity["demands"] = {name: plain(amount) for name, amount in demands.items()}
                for name in (each for each in demands if each not in listed):
                    unlisted.setdefault(name, {})[activity["id"]] = demands[name]
        for name, users in unlisted.items():
            listed[name] = {"id": name, "capacity": plain(max(Fraction(1), *users.values()))}
            self.warnings.append(
                f"No capacity is given for {quoted(name)}, so it was taken to be "
                f"{listed[name]['capacity']}. That concerns {listing(list(users))}."
            )
        self._project["resources"] = list(listed.values())

    def _read_links(self, rows: list[Row]) -> None:
        activities = {each["id"]: each for each in self._project["activities"]}
        known = Known(
            activities, [(each["name"], own) for own, each in activities.items() if "name" in each]
        )
        for row, activity in zip(rows, self._project["activities"], strict=True):
            for link in (
                self._tasks.read(row, "predecessors", partial(self._notation.links, known=known))
                or ()
            ):
                whole = activities[link.predecessor].get("duration", Minutes(Fraction())).count
                lag = link.lag * whole if link.is_share else link.lag
                precedence = {"predecessor": link.predecessor, "successor": activity["id"]}
                precedence |= present(
                    {
                        "type": None if link.type == "FS" else link.type,
                        "lag": Minutes(lag) if lag else None,
                    }
                )
                self._add("precedences", precedence, self._tasks.place(row, "predecessors"))
            if len(self._project.get("precedences", ())) > self._limits.max_precedences:
                raise TooLargeError(f"The links are above {self._limits.name('max_precedences')}.")

    def _read_deadlines(self, rows: list[Row]) -> None:
        """A task's own deadline is a milestone with its id. "Due for" joins it to shared ones."""
        table, shared = (
            self._tasks,
            {each["id"]: each for each in self._project.get("milestones", [])},
        )
        known = Known(shared)
        for row, activity in zip(rows, self._project["activities"], strict=True):
            for name in (
                table.read(row, "due for", lambda v: list(cells.references(v, known, "milestone")))
                or ()
            ):
                if isinstance(members := shared[name].setdefault("activities", []), list):
                    members.append(activity["id"])
            own = sides.milestone(table, row, self._notation, self._times)
            if "deadline" in own:
                labels = present({"id": activity["id"], "name": activity.get("name")})
                self._add(
                    "milestones",
                    labels | own | {"activities": [activity["id"]]},
                    table.place(row, "deadline"),
                )
            elif own:
                self.warnings.append(
                    f"{table.place(row, 'weight')}: a weight without a deadline has no effect."
                )
        if whole := [
            name
            for name, each in shared.items()
            if "activities" not in each and not self._is_export
        ]:
            self.warnings.append(
                f'No task is "due for" {listing(whole)}, so each stands for the whole project.'
            )

    def _complete_calendar(self, rows: list[Row]) -> None:
        hints, project = self._hints, self._project
        planned = []
        for name in ("actual start", "start") if not self._is_export else ():
            for row in rows:
                with suppress(CellError):
                    planned += (
                        [self._times.day(cell)] if (cell := self._tasks.cell(row, name)) else []
                    )
        if planned and "start" in self._tasks.column:
            self.warnings.append(
                'The tasks\' own starts are not kept. To keep one, use the column "release" or '
                '"fixed start".'
            )

        given = present({"start": hints.start, "country": hints.country})
        if not (given or planned or self._times.has_dates or "calendar" in project):
            return
        if isinstance(calendar := project.setdefault("calendar", {}), dict):
            calendar |= given
            if "start" not in calendar:
                calendar["start"] = min(planned, default=date.today().isoformat())
                self.warnings.append(
                    'No "start" is given, so the project was taken to start on '
                    f"{calendar['start']}."
                )
        progress = [
            a[key]
            for a in project["activities"]
            for key in ("actual_start", "actual_finish")
            if isinstance(a.get(key), str)
        ]
        if progress and "status_time" not in project:
            project["status_time"] = f"{max(progress)[:10]}T23:59"
            self.warnings.append(
                f"No status time is given, so it was taken to be the end of {max(progress)[:10]}."
            )

    def _in_periods(self) -> Document:
        unit = coarsest_unit(self._project, self._notation)
        size = self._notation.minutes_per[unit]
        if has_seconds(self._project):
            self.warnings.append("Lengths of time were rounded to whole minutes.")
        project: Document = in_periods(self._project, size)
        for activity in project["activities"]:
            activity |= {
                key: plain(activity[key] / size)
                for key in ("optimistic", "pessimistic")
                if key in activity
            }
        if unit != self._notation.unit and isinstance(project.get("calendar"), dict):
            project["calendar"]["unit"] = unit
        elif unit != self._notation.unit:
            self.warnings.append(
                f"Not all lengths are whole days, so a period is one {unit}, at 8 hours a day."
            )
        return {key: value for key, value in project.items() if value != [] or key == "activities"}
