"""Resources: their own table, the demands of tasks, and capacities that nobody gave."""

import re
from collections import defaultdict
from fractions import Fraction

from app.faults import BadInputError, fault, listing, quoted
from app.formats.table.draft import Draft, Task, labels
from app.formats.table.grid import Cell, CellError, Document, Row, Table, present
from app.formats.table.notation import cells, lists
from app.formats.table.notation.cells import Notation
from app.formats.table.notation.lists import Known
from app.formats.table.others.calendars import week_of
from app.schemas.calendar import ELAPSED
from app.schemas.fields import plain

_AND = re.compile(r"\s(?:and|und|et|[iye])\s|[&+/]")
_MOST_NAMED = 5

Demand = tuple[str, Fraction]


def add_resources(draft: Draft, table: Table) -> None:
    """A row with "from" or "to" is a window of the resource with its id."""
    found = {each["id"]: each for each in draft.project.get("resources", [])}
    calendars = Known.among([{"id": ELAPSED}, *draft.project.get("calendars", [])])
    for row in table.rows:
        own = labels(table, row)
        if own["id"] not in found:
            found[own["id"]] = own
            draft.imported.add("resources", own, table.place(row))
        resource, capacity = found[own["id"]], _capacity(table, row, draft.times.notation)
        window = present({end: table.read(row, end, draft.times.point) for end in ("from", "to")})
        if window and capacity is None:
            table.complain(row, "capacity", "it is empty.")
        elif window:
            resource.setdefault("availability", []).append(window | {"capacity": capacity})
        elif "capacity" in resource:
            table.complain(row, None, f"{quoted(own['id'])} already has a capacity.")
        else:
            resource |= present({"capacity": capacity})
        resource |= present({"calendar": _calendar(draft, table, row, own["id"], calendars)})
    for resource in found.values():
        if "availability" in resource:
            resource.setdefault("capacity", 0)


def read_demands(draft: Draft, assignments: list[Table], capacities: str | None) -> None:
    listed = {each["id"]: each for each in draft.project.get("resources", [])}
    known, notation = Known.among(listed.values()), draft.times.notation
    for name, capacity in _named_capacities(capacities or "", notation).items():
        name = known.find(name) or known.add(name)
        listed.setdefault(name, {"id": name})["capacity"] = capacity

    def parse(value: Cell) -> list[Demand]:
        return [lists.demand(item, known, notation) for item in lists.items(value, known)]

    asked = {x: draft.table.read_list(x.row, "resources", parse) for x in draft.activities}
    for table in assignments:
        _add_assignments(draft, table, asked)
    alone = Known([*known.ids, *{name for own in asked.values() for name, _ in own}])
    users: dict[str, dict[Task, Fraction]] = defaultdict(dict)
    for task, own in asked.items():
        for name, amount in (part for each in own for part in _apart(each, known, alone)):
            name = known.find(name) or known.add(name)
            if task in users[name]:
                draft.table.complain(task.row, "resources", f"{quoted(name)} is listed twice.")
            users[name][task] = amount
            task.fields.setdefault("demands", {})[name] = plain(amount)
            listed.setdefault(name, {"id": name})
    _assume_capacities(draft, listed, users)
    if listed:
        draft.project["resources"] = list(listed.values())


def _capacity(table: Table, row: Row, notation: Notation) -> int | float | None:
    value = table.cell(row, "capacity")
    if cells.is_nothing(value) or (amount := table.read(row, "capacity", notation.number)) is None:
        return None
    is_percent = "%" in table.heading("capacity") and "%" not in str(value) and amount > 5
    return plain(amount / 100 if is_percent else amount)


def _calendar(draft: Draft, table: Table, row: Row, id_: str, known: Known) -> str | None:
    """The one that it names, or one of its own if the row has workdays."""
    name = table.read(row, "calendar", cells.text)
    if week := week_of(table, row):
        draft.imported.add("calendars", {"id": id_} | week, table.place(row))
        draft.times.needs_calendar = True
        return id_
    if name and not known.find(name) and not cells.is_nothing(name) and name != "Standard":
        sentence = "The project's calendar stands in for one that the file does not describe."
        draft.notice("unknown_calendar", sentence)
    return known.find(name) if name else None


def _add_assignments(draft: Draft, table: Table, asked: dict[Task, list[Demand]]) -> None:
    """For the tasks that name no resources themselves."""
    tasks = {each.id: each for each in draft.tasks}
    known, unknown = Known.among([each.fields for each in draft.tasks]), []
    served = {task for task, own in asked.items() if own}
    for row in table.rows:
        name, resource = (table.read(row, each, cells.text) for each in ("name", "resources"))
        task = tasks.get(known.find(name or "") or "")
        if task not in asked or task is None:
            unknown.append(name or f"row {row.number}")
        elif resource and not cells.is_nothing(resource) and task not in served:
            amount = _capacity(table, row, draft.times.notation)
            asked[task].append((resource, Fraction(str(1 if amount is None else amount))))
    draft.notice_of("assignments", "Assignments that name no single task were left out", unknown)


def _apart(demand: Demand, listed: Known, alone: Known) -> list[Demand]:
    """Ada & Ben are two if one of them also works alone. R&D is one."""
    name, amount = demand
    parts = [each.strip() for each in _AND.split(name)]
    if listed.find(name) or not all(parts) or not any(map(alone.find, parts)):
        return [demand]
    return [(each, amount) for each in parts]


def _assume_capacities(
    draft: Draft, listed: dict[str, Document], users: dict[str, dict[Task, Fraction]]
) -> None:
    lacking = [name for name, each in listed.items() if "capacity" not in each]
    for name in lacking:
        listed[name]["capacity"] = plain(max([Fraction(1), *users[name].values()]))
    if used := [name for name in lacking if users[name]]:
        sentence = (
            f"No capacity is given for {listing([each[:60] for each in used], _MOST_NAMED)}, so "
            "each has 1, or its largest demand."
        )
        draft.notice("no_capacity", sentence, *(task for name in used for task in users[name]))


def _named_capacities(written: str, notation: Notation) -> dict[str, int | float]:
    capacities = {}
    separator = ";" if ";" in written else r",(?![0-9]+%?\s*(?:,|$))"
    for item in filter(str.strip, re.split(separator, written)):
        name, _, amount = (part.strip() for part in item.rpartition("=" if "=" in item else ":"))
        try:
            capacities[name] = plain(notation.number(amount))
        except CellError as error:
            detail = f'"capacities" must be like Crane=1;Fitter=2.5, but {error}'
            raise BadInputError([fault((), detail)]) from None
    return capacities
