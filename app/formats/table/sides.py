"""The parts of a project that are no tasks: on their own sheets, or in a CSV file's last column."""

import re
from typing import Any

from app.formats.table import cells
from app.formats.table.cells import Notation
from app.formats.table.grid import CellError, Row, Table, simplified
from app.formats.table.times import Times
from app.plan.faults import BadInputError, fault, quoted
from app.plan.fields import plain

Document = dict[str, Any]

_CALENDAR = ("start", "unit", "country")
_CALENDAR_LISTS = ("workdays", "hours", "holidays")


def carried(tasks: Table) -> Document:
    """What the cells of the column "project data" add up to."""
    project: Document = {}
    for row in tasks.rows:
        for key, value in (tasks.read(row, "project data", cells.json_object) or {}).items():
            if key not in ("resources", "milestones"):
                project[key] = value
            elif isinstance(value, list) and all(
                isinstance(each, dict) and isinstance(each.get("id"), str) for each in value
            ):
                project.setdefault(key, []).extend(value)
            else:
                tasks.complain(row, "project data", f'"{key}" must be a list of objects with ids.')
    return project


def settings(table: Table, times: Times) -> Document:
    project: Document = {}
    for row in table.rows:
        name = simplified(str(table.cell(row, "setting"))).replace(" ", "_")
        parse: Any = {
            "start": times.day,
            "holidays": times.days,
            "status_time": times.point,
            "metadata": cells.json_object,
        }.get(name)
        value = table.read(row, "value", parse or cells.text)
        if name not in ("name", "metadata", "status_time", *_CALENDAR, *_CALENDAR_LISTS):
            known = ", ".join(["name", *_CALENDAR, *_CALENDAR_LISTS, "status time"])
            table.complain(row, "setting", f"the settings are: {known}.")
        elif value is not None and name in _CALENDAR_LISTS:
            items = value if isinstance(value, list) else re.findall(r"[^;,]*[^;,\s]", value)
            project.setdefault("calendar", {}).setdefault(name, []).extend(
                each.strip() for each in items
            )
        elif value is not None:
            (project.setdefault("calendar", {}) if name in _CALENDAR else project)[name] = value
    return project


def labels(table: Table, row: Row) -> Document:
    """Id, name and metadata. Without a column of ids, the name serves."""
    name = table.read(
        row, "name", lambda value: str(value) if not isinstance(value, float) else cells.text(value)
    )
    own = table.read(row, "id", cells.text) if "id" in table.column else name
    if own is None and table.cell(row, "id") is None:
        table.complain(row, "id" if "id" in table.column else "name", "it is empty.")
    found = {
        "id": own or "",
        "name": name if "id" in table.column else None,
        "metadata": table.read(row, "metadata", cells.json_object),
    }
    return present(found)


def resources(
    table: Table, notation: Notation, times: Times, places: dict[str, str]
) -> list[Document]:
    """A row with "from" or "to" is a window of the resource with its id."""
    found: dict[str, Document] = {}
    based = set()
    for row in table.rows:
        own, capacity = labels(table, row), table.read(row, "capacity", notation.number)
        if own["id"] not in found:
            places[f"/resources/{len(found)}"] = table.place(row)
        resource = found.setdefault(own["id"], own | {"capacity": 0})
        window = present({end: table.read(row, end, times.point) for end in ("from", "to")})
        if table.cell(row, "capacity") is None:
            table.complain(row, "capacity", "it is empty.")
        elif window:
            resource.setdefault("availability", []).append(
                window | {"capacity": plain(capacity or 0)}
            )
        elif own["id"] in based:
            table.complain(row, None, f"{quoted(own['id'])} already has a capacity.")
        else:
            based.add(own["id"])
            resource["capacity"] = plain(capacity or 0)
    return list(found.values())


def milestone(table: Table, row: Row, notation: Notation, times: Times) -> Document:
    weight = table.read(row, "weight", notation.number)
    return present(
        {
            "deadline": table.read(row, "deadline", times.point),
            "weight": None if weight is None else plain(weight),
        }
    )


def named_capacities(written: str, notation: Notation) -> dict[str, int | float]:
    capacities = {}
    for item in re.split(r";" if ";" in written else r",(?![0-9]+%?\s*(?:,|$))", written):
        name, _, amount = (part.strip() for part in item.replace(":", "=").rpartition("="))
        try:
            if name or amount:
                capacities[name] = plain(notation.number(amount if name else item))
        except CellError as error:
            detail = f'"capacities" must be like Crane=1;Fitter=2.5, but {error}'
            raise BadInputError([fault((), detail)]) from None
    return capacities


def present(fields: Document) -> Document:
    return {key: value for key, value in fields.items() if value is not None}
