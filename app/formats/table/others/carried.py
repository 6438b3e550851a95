"""The last column of an exported CSV file, which carries what a workbook has on other sheets.

It is cut into parts that each fit a cell, and each part stands in two rows if there are enough, so
that deleting a task loses nothing.
"""

import json
from fractions import Fraction
from typing import Any

from app.faults import quoted
from app.formats.notices import Notices
from app.formats.table.grid import Document, Table
from app.formats.table.notation import cells
from app.formats.table.notation.cells import Length, Notation

LISTS = ("resources", "milestones", "calendars", "groups")

_SINGLE = {
    "name": str,
    "metadata": dict,
    "calendar": dict,
    "status_time": int | str,
    "out_of_sequence": str,
}
_TIMES = ("status_time", "deadline", "from", "to")
_PART_SIZE = 16_000


def spread(project: Document, rows: int) -> list[str | None]:
    """A cell for each row."""
    items = [(field, item) for field in LISTS for item in project.get(field, [])]
    count = max(min(len(json.dumps(items)) // _PART_SIZE + 1, rows, len(items)), 1)
    parts: list[Document] = [{"part": [number + 1, count]} for number in range(count)]
    parts[0] |= {key: value for key, value in project.items() if key not in LISTS}
    for number, (field, item) in enumerate(items):
        parts[number * count // len(items)].setdefault(field, []).append(item)
    written: list[str | None] = [json.dumps(each) for each in parts]
    copies = written if rows >= 2 * count else []
    return written + [None] * (rows - count - len(copies)) + copies


def gathered(table: Table, notices: Notices) -> Document | None:
    """What the column's cells add up to. None if there is nothing."""
    project: Document = {}
    parts: dict[int, Document] = {}
    count = 0
    for row in table.rows:
        if (part := table.read(row, "project data", cells.json_object)) is None:
            continue
        number, total = _place(part.pop("part", None), -row.number)
        count = max(count, total)
        if parts.setdefault(number, part) != part:
            table.complain(row, "project data", "it differs from its copy. Delete one of the two.")
        for key in part if parts[number] is part else ():
            if not _is_as_written(key, part[key]):
                table.complain(row, "project data", f"{quoted(key)} is not as Leeway wrote it.")
    for _, part in sorted(parts.items(), key=lambda each: abs(each[0])):
        for key, value in part.items():
            if _is_as_written(key, value):
                project[key] = project.get(key, []) + value if key in LISTS else value
    if table.has("project data") and len(parts) < max(count, 1):
        notices.add(
            "project_data_lost",
            'Cells of "project data" are missing, as after deleting a row. With them, the '
            "calendar, capacities, milestones and their deadlines may be lost.",
        )
    return project if parts else None


def with_lengths(value: Any, notation: Notation, key: str = "") -> Any:
    """Carried period numbers as lengths, so that they follow if the unit has to get finer."""
    if isinstance(value, dict) and key not in ("metadata", "calendar"):
        return {name: with_lengths(each, notation, name) for name, each in value.items()}
    if isinstance(value, list) and key != "calendars":
        return [with_lengths(each, notation) for each in value]
    if key in _TIMES and type(value) is int:
        return Length(Fraction(value * notation.minutes_per[notation.unit]))
    return value


def _place(written: Any, otherwise: int) -> tuple[int, int]:
    """Release 1.0 did not number the parts."""
    match written:
        case [int(number), int(count)]:
            return number, count
    return otherwise, 0


def _is_as_written(key: str, value: Any) -> bool:
    if key not in LISTS:
        return key in _SINGLE and isinstance(value, _SINGLE[key])
    return isinstance(value, list) and all(
        isinstance(each, dict)
        and isinstance(each.get("id"), str)
        and "activities" not in each
        and _are_names(each.get("skills", []))
        for each in value
    )


def _are_names(value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(each, str) for each in value)
