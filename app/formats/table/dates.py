"""Dates as people write them. One file has one order of day and month, and it is never guessed."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, time

from dateutil import parser

from app.faults import quoted
from app.formats.table.grid import Cell, CellError

_IN_FIGURES = re.compile(
    r"(?<![0-9:])([0-9]{1,4})([/.-]) ?([0-9]{1,2})\2 ?([0-9]{1,4})\.?(?![0-9:])"
)
_ZONED = re.compile(r":[0-9]{2}(\.[0-9]+)?\s*(Z|UTC|GMT|CES?T|[+-][0-9]{2})", re.IGNORECASE)


class Dates:
    def __init__(self, cells: Iterable[Cell], order: str | None) -> None:
        shown = {_order_shown(cell) for cell in cells if isinstance(cell, str)} - {None}
        self._order = order or (shown.pop() if len(shown) == 1 else None)
        self._is_mixed = order is None and len(shown) > 1

    def read(self, value: Cell) -> date:
        """A `datetime` if it has a time of day."""
        if isinstance(value, datetime):
            return value.date() if value.time() == time() else value
        if isinstance(value, date):
            return value
        written = str(value)
        if _ZONED.search(written):
            raise CellError(f"{quoted(written)} has a time zone. Times are local wall-clock time.")
        with suppress(ValueError, OverflowError):
            if len(written) < 60:
                iso = _IN_FIGURES.sub(self._as_iso, written, count=1)
                # Whatever the text leaves out shows as a difference between two defaults.
                one, other = (
                    parser.parse(iso, default=datetime(y, m, m), ignoretz=True)
                    for y, m in ((2000, 1), (2004, 3))
                )
                if one == other:
                    return one if one.time() != time() or "T00" in written else one.date()
        raise CellError(f"{quoted(written, 40)} is not a date. Write it like 2027-03-01.")

    def _as_iso(self, match: re.Match[str]) -> str:
        first, separator, second, last = match.groups()
        if len(first) == 4:
            return date(int(first), int(second), int(last)).isoformat()
        order = self._order or ("dmy" if separator == "." or int(first) == int(second) else None)
        if order is None:
            doubt = (
                "this file has dates in both orders"
                if self._is_mixed
                else "either could come first"
            )
            raise CellError(
                f"{quoted(match[0])} is ambiguous, since of day and month {doubt}. Set "
                '"date_order" to "dmy" or "mdy", or write dates like 2027-03-01.'
            )
        day, month = (first, second) if order == "dmy" else (second, first)
        return date(int(last) + 2000 * (len(last) <= 2), int(month), int(day)).isoformat()


def _order_shown(written: str) -> str | None:
    match = _IN_FIGURES.search(written[:60])
    if match is None or len(match[1]) == 4:
        return None
    return "dmy" if int(match[1]) > 12 else "mdy" if int(match[3]) > 12 else None
