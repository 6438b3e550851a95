"""The rows of the task table, as activities, links, demands and deadlines."""

import re
from contextlib import suppress
from fractions import Fraction
from functools import partial

from app.faults import TooLargeError, listing, quoted
from app.formats.imported import Imported
from app.formats.table import cells, other_sheets
from app.formats.table.cells import Known, Link
from app.formats.table.grid import CellError, Row, Table
from app.formats.table.other_sheets import Document, present
from app.formats.table.times import Minutes, Times
from app.limits import Limits
from app.schemas.fields import plain

POINTS = ("release", "fixed start", "actual start", "actual finish")

_TOTAL = re.compile(r"(grand )?(total|sum|suma|razem)\W*", re.IGNORECASE)
_DEEPEST_OUTLINE = 20


class TaskReader:
    def __init__(self, table: Table, imported: Imported, times: Times) -> None:
        self._table, self._imported, self._times = table, imported, times
        self._project, self._warnings = imported.project, imported.warnings
        self._notation = times.notation
        self._rows = self._task_rows()
        self._tasks = [self._task(row) for row in self._rows]
        ids = [task["id"] for task in self._tasks]
        if not times.is_export and all(re.fullmatch(r"[0-9]+\.0", each) for each in ids):
            for task in self._tasks:  # as some programs write whole numbers
                task["id"] = task["id"].removesuffix(".0")
        self._work = self._outline()
        """For each row, the ids of the work that it stands for: a summary's, or its own."""

    def read(self, capacities: str | None, limits: Limits) -> None:
        self._project["activities"] = []
        for row, task, work in zip(self._rows, self._tasks, self._work, strict=True):
            if work == [task["id"]]:
                self._add_activity(row, task)
            elif any(
                self._table.cell(row, name) for name in ("resources", "release", "fixed start")
            ):
                self._warnings.append(
                    f"{self._table.place(row)}: of a summary, only its links and its deadline "
                    "count."
                )
        self._read_demands(capacities)
        self._read_links(limits)
        self._read_deadlines()

    def planned_starts(self) -> list[str]:
        """The dates in the table that show when the project starts."""
        starts = []
        for cell in () if self._times.is_export else self._table.cells(["actual start", "start"]):
            with suppress(CellError):
                starts.append(self._times.day(cell))
        if starts and "start" in self._table.column:
            self._warnings.append(
                'The column "start" was not kept. To keep a start, use "release" or "fixed start".'
            )
        return starts

    def _task_rows(self) -> list[Row]:
        """Without section titles, totals, and a header that is repeated."""
        table, rows, skipped = self._table, [], []
        for row in table.rows:
            words = ["" if cell is None else str(cell).strip() for cell in row.cells]
            filled = list(filter(None, words))
            is_total = _TOTAL.fullmatch(filled[0]) and not self._times.is_export
            if len(filled) == 1 or is_total or filled == list(filter(None, table.headings)):
                skipped.append(f"row {row.number}, {filled[0][:40]}")
            elif any(words[len(table.headings) :]) and not table.grid.title:
                advice = "Put quotation marks around a cell with separators."
                table.complain(row, None, f"it has more cells than the header. {advice}")
            else:
                rows.append(row)
        if skipped:
            self._warnings.append(
                f"These rows were taken for titles or totals, not tasks: {listing(skipped)}."
            )
        return rows

    def _task(self, row: Row) -> Document:
        table = self._table
        points = {
            name.replace(" ", "_"): table.read(row, name, self._times.point) for name in POINTS
        }
        lengths = {name: self._length(row, name) for name in ("duration", "remaining")}
        if points["actual_start"] is None and lengths["remaining"] == lengths["duration"]:
            del lengths["remaining"]  # MS Project fills it in for work that has not begun
        return other_sheets.labels(table, row) | present(
            {name: None if count is None else Minutes(count) for name, count in lengths.items()}
            | {name: self._length(row, name) for name in ("optimistic", "pessimistic")}
            | points
        )

    def _length(self, row: Row, name: str) -> Fraction | None:
        if self._table.cell(row, name) is None:
            return None
        unit = cells.unit_in(self._table.headings[self._table.column[name]])
        return self._table.read(row, name, partial(self._notation.minutes, unit=unit))

    def _outline(self) -> list[list[str]]:
        """A row that is followed by a deeper one is a summary."""
        levels = [
            self._table.read(row, "outline level", self._notation.number) or 0 for row in self._rows
        ]
        work: list[list[str]] = [[] for _ in levels]
        above: list[int] = []
        for index, level in enumerate(levels):
            above = [each for each in above if levels[each] < level][-_DEEPEST_OUTLINE:]
            above.append(index)
            if level >= (levels[index + 1] if index + 1 < len(levels) else 0):
                for each in above:
                    work[each].append(self._tasks[index]["id"])
        return work

    def _add_activity(self, row: Row, activity: Document) -> None:
        table = self._table
        if table.cell(row, "duration") is None:
            table.complain(row, "duration", "it is empty. A task that takes no time has 0.")
        pointer = self._imported.add("activities", activity, table.place(row))
        for field in activity:
            self._imported.places[f"{pointer}/{field}"] = table.place(row, field.replace("_", " "))
        self._imported.places[f"{pointer}/demands"] = table.place(row, "resources")

    def _read_demands(self, capacities: str | None) -> None:
        listed = {each["id"]: each for each in self._project.get("resources", [])}
        known = Known.among(listed.values())
        for name, capacity in other_sheets.named_capacities(
            capacities or "", self._notation
        ).items():
            name = known.find(name) or known.add(name)
            listed[name] = listed.get(name, {"id": name}) | {"capacity": capacity}

        unlisted: dict[str, dict[str, Fraction]] = {}
        for row, task in zip(self._rows, self._tasks, strict=True):
            demands = self._table.read(
                row, "resources", partial(self._notation.demands, known=known)
            )
            for name, amount in (demands or {}).items():
                task.setdefault("demands", {})[name] = plain(amount)
                if name not in listed:
                    unlisted.setdefault(name, {})[task["id"]] = amount
        for name, users in unlisted.items():
            capacity = plain(max(Fraction(1), *users.values()))
            listed[name] = {"id": name, "capacity": capacity}
            self._warnings.append(
                f"No capacity is given for {quoted(name)}, so it was taken to be {capacity}. "
                f"That concerns {listing(list(users))}."
            )
        self._project["resources"] = list(listed.values())

    def _read_links(self, limits: Limits) -> None:
        parse = partial(self._notation.links, known=Known.among(self._tasks))
        index_of = {task["id"]: index for index, task in enumerate(self._tasks)}
        count = 0
        for row, targets in zip(self._rows, self._work, strict=True):
            for link in self._table.read(row, "predecessors", parse) or ():
                before = index_of[link.predecessor]
                count += len(self._work[before]) * len(targets)
                if count > limits.max_precedences:
                    raise TooLargeError(f"The links are above {limits.name('max_precedences')}.")
                self._add_link(row, link, before, targets)

    def _add_link(self, row: Row, link: Link, before: int, targets: list[str]) -> None:
        sources, place = self._work[before], self._table.place(row, "predecessors")
        if (link.type[0] == "S" and len(sources) > 1) or (link.type[1] == "F" and len(targets) > 1):
            cause = "a link from a summary's start or to its finish must name one of its tasks."
            self._table.complain(row, "predecessors", cause)
        whole = self._tasks[before].get("duration", Minutes(Fraction())).count
        lag = link.lag * whole if link.is_share else link.lag
        details: Document = {} if link.type == "FS" else {"type": link.type}
        details |= {"lag": Minutes(lag)} if lag else {}
        for source in sources:
            for target in targets:
                precedence = {"predecessor": source, "successor": target} | details
                self._imported.add("precedences", precedence, place)

    def _read_deadlines(self) -> None:
        """A task's own deadline is a milestone with its id. "Due for" joins it to shared ones."""
        table = self._table
        shared = {each["id"]: each for each in self._project.get("milestones", [])}
        parse = partial(cells.references, known=Known(shared), kind="milestone")
        for row, task, work in zip(self._rows, self._tasks, self._work, strict=True):
            for name in table.read(row, "due for", parse) or ():
                shared[name].setdefault("activities", []).extend(work)
            if "deadline" in (own := other_sheets.deadline(table, row, self._times)):
                milestone = present({"id": task["id"], "name": task.get("name")}) | own
                self._imported.add(
                    "milestones", milestone | {"activities": work}, table.place(row, "deadline")
                )
            elif own:
                place = table.place(row, "weight")
                self._warnings.append(f"{place}: a weight without a deadline has no effect.")

        whole = [name for name, each in shared.items() if "activities" not in each]
        if whole and not self._times.is_export:
            self._warnings.append(
                f'No task is "due for" {listing(whole)}, so each stands for the whole project.'
            )
