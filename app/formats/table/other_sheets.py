"""The parts of a project that are no tasks: on their own sheets, or in a CSV file's last column."""

import re
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from app.faults import BadInputError, fault, quoted
from app.formats.imported import Imported
from app.formats.table import cells
from app.formats.table.cells import Notation
from app.formats.table.dates import Dates
from app.formats.table.grid import Cell, CellError, Row, Table, simplified
from app.formats.table.times import Minutes, Times
from app.schemas.fields import plain

Document = dict[str, Any]

_CARRIED = {"name": str, "metadata": dict, "calendar": dict, "status_time": int | str}
_TIMES = ("status_time", "deadline", "from", "to")
_CALENDAR_LISTS = ("workdays", "hours", "holidays")
_SETTINGS = ("name", "metadata", "status time", "start", "unit", "country", *_CALENDAR_LISTS)


def carried(tasks: Table) -> Document:
    """What the cells of the column "project data" add up to."""
    project: Document = {}
    for row in tasks.rows:
        for key, value in (tasks.read(row, "project data", cells.json_object) or {}).items():
            if key in _CARRIED and isinstance(value, _CARRIED[key]):
                project[key] = value
            elif key in ("resources", "milestones") and _are_items(value):
                project.setdefault(key, []).extend(value)
            else:
                tasks.complain(row, "project data", f"{quoted(key)} is not as Leeway wrote it.")
    return project


def with_minutes(value: Any, times: Times, key: str = "") -> Any:
    """Carried period numbers as lengths, so that they follow if the unit has to get finer."""
    if isinstance(value, dict) and key not in ("metadata", "calendar"):
        return {name: with_minutes(each, times, name) for name, each in value.items()}
    if isinstance(value, list):
        return [with_minutes(each, times) for each in value]
    if key in _TIMES and type(value) is int:
        return Minutes(Fraction(value * times.notation.minutes_per[times.notation.unit]))
    return value


def settings(table: Table, dates: Dates) -> Document:
    """All but the status time, which can't be read until the unit is known."""

    def day(value: Cell) -> str:
        return dates.read(value).isoformat()

    parsers: dict[str, Callable[[Cell], Any]] = {
        "metadata": cells.json_object,
        "start": day,
        "workdays": lambda value: _split(cells.text(value), "[;,]"),
        "hours": lambda value: _split(cells.text(value), "[;,]"),
        "holidays": lambda value: list(
            map(day, _split(value, "[;\n]") if isinstance(value, str) else [value])
        ),
    }
    project: Document = {}
    for row in table.rows:
        if (name := _setting(table, row)) not in _SETTINGS:
            table.complain(row, "setting", f"the settings are: {', '.join(_SETTINGS)}.")
        elif name != "status time" and table.cell(row, "value") is not None:
            value = table.read(row, "value", parsers.get(name, cells.text))
            holder = project if name in ("name", "metadata") else project.setdefault("calendar", {})
            if name in _CALENDAR_LISTS:
                holder.setdefault(name, []).extend(value or ())
            else:
                holder[name] = value
    return project


def status_time(table: Table, times: Times) -> Document:
    row = next((each for each in table.rows if _setting(table, each) == "status time"), None)
    return present({"status_time": row and table.read(row, "value", times.point)})


def labels(table: Table, row: Row) -> Document:
    """Id, name and metadata. Without a column of ids, the outline numbers serve, or the names."""
    source = next(name for name in ("id", "wbs", "name") if name in table.column)
    if table.cell(row, source) is None:
        table.complain(row, source, "it is empty.")
    return present(
        {
            "id": table.read(row, source, cells.text) or "",
            "name": None if source == "name" else table.read(row, "name", cells.text),
            "metadata": table.read(row, "metadata", cells.json_object),
        }
    )


def add_resources(imported: Imported, table: Table, times: Times) -> None:
    """A row with "from" or "to" is a window of the resource with its id."""
    found: dict[str, Document] = {}
    with_capacity = set()
    for row in table.rows:
        own = labels(table, row)
        if own["id"] not in found:
            found[own["id"]] = own | {"capacity": 0}
            imported.add("resources", found[own["id"]], table.place(row))
        resource = found[own["id"]]
        capacity = plain(table.read(row, "capacity", times.notation.number) or 0)
        window = present({end: table.read(row, end, times.point) for end in ("from", "to")})
        if table.cell(row, "capacity") is None:
            table.complain(row, "capacity", "it is empty.")
        elif window:
            resource.setdefault("availability", []).append(window | {"capacity": capacity})
        elif own["id"] in with_capacity:
            table.complain(row, None, f"{quoted(own['id'])} already has a capacity.")
        else:
            with_capacity.add(own["id"])
            resource["capacity"] = capacity


def deadline(table: Table, row: Row, times: Times) -> Document:
    """With its weight."""
    due = table.read(row, "deadline", times.point)
    weight = table.read(row, "weight", times.notation.number)
    return present({"deadline": due, "weight": None if weight is None else plain(weight)})


def named_capacities(written: str, notation: Notation) -> dict[str, int | float]:
    capacities = {}
    for item in _split(written, ";" if ";" in written else r",(?![0-9]+%?\s*(?:,|$))"):
        name, _, amount = (part.strip() for part in item.replace(":", "=").rpartition("="))
        try:
            capacities[name] = plain(notation.number(amount))
        except CellError as error:
            detail = f'"capacities" must be like Crane=1;Fitter=2.5, but {error}'
            raise BadInputError([fault((), detail)]) from None
    return capacities


def present(fields: Document) -> Document:
    return {key: value for key, value in fields.items() if value is not None}


def _setting(table: Table, row: Row) -> str:
    return simplified(str(table.cell(row, "setting")))


def _split(text: str, separator: str) -> list[str]:
    return [each.strip() for each in re.split(separator, text) if each.strip()]


def _are_items(value: Any) -> bool:
    return isinstance(value, list) and all(
        isinstance(each, dict) and isinstance(each.get("id"), str) and "activities" not in each
        for each in value
    )
