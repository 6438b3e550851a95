"""Rows to write, from records that may each lack some fields."""

from datetime import datetime
from itertools import chain

from app.formats.table.grid import Cell
from app.schemas.zones import as_local

Record = dict[str, Cell]
Rows = list[list[Cell]]


def rows_of(records: list[Record], always: tuple[str, ...]) -> Rows:
    """A header and a row for each record. The columns are in the order of first mention."""
    used = [
        name
        for name in (dict.fromkeys(chain.from_iterable(records)) or always)
        if name in always or any(each.get(name) is not None for each in records)
    ]
    return [list(used), *([each.get(name) for name in used] for each in records)]


def in_local_time(rows: Rows, zone: str | None) -> Rows:
    """Take the offsets off, as spreadsheets know none. A time that needs its own becomes text."""

    def local(value: Cell) -> Cell:
        if not (zone and isinstance(value, datetime)):
            return value
        return time.isoformat() if (time := as_local(value, zone)).tzinfo else time

    return [list(map(local, row)) for row in rows] if zone else rows
