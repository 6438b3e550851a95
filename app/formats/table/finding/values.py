"""What a column's values are, whatever its heading says."""

import re
from collections import Counter
from contextlib import suppress
from datetime import date, datetime
from functools import cached_property, lru_cache
from itertools import islice

from app.calendars.working_days import day_of
from app.formats.table.grid import UNCALCULATED, Cell, CellError, Row
from app.formats.table.notation.cells import NUMBER, Notation, Unit, is_nothing, text
from app.formats.table.notation.dates import ORDERS, Dates, ends_of, months_of
from app.formats.table.notation.times import Times
from app.formats.table.notation.words import UNITS, simplified

_CELLS_TO_JUDGE_BY = 40


@lru_cache(maxsize=4096, typed=True)
def kind_of(value: Cell) -> str:
    """One of: date, serial (a date as a number), range (of dates), period ("Week 3"), number,
    percent, length ("3 days"), estimate ("2-3 days"), code and text."""
    if isinstance(value, date):
        return "date"
    written = f"{value:.10g}" if isinstance(value, float) else str(value)[:200]
    if re.fullmatch(r"(4[0-9]|5[0-4])[0-9]{3}|20[0-9]{2}[01][0-9][0-3][0-9]", written):
        return "serial"
    if re.fullmatch(rf"[+-]?(?![0-9]{{7}}){NUMBER} ?%?", written):
        return "percent" if "%" in written else "number"
    if len(written) > 70 or not re.search(r"\d", written):
        return "code" if re.fullmatch("[A-Z]{1,2}", written) else "text"
    word = re.fullmatch(r"(\D+) [0-9]+", simplified(written))
    if word and word[1] in UNITS and (len(word[1]) > 1 or word[1] == "w"):
        return "period"
    first, last = ends_of(written)
    kinds = {kind_of(first), kind_of(last)} if first != written else {""}
    if kinds <= {"length", "number"} or kinds <= {"date", "period", "number"}:
        return "range" if kinds & {"date", "period"} else "estimate"
    if written.isdigit():
        return "code"
    for order in ORDERS:
        with suppress(CellError):
            return "date" if months_of(written) or Dates((), order).read(written) else ""
    with suppress(CellError):
        _notation().length(written, Unit())
        return "length"
    return "code" if re.fullmatch(r"[^\s]{1,20}", written) else "text"


def _notation() -> Notation:
    return Notation(Counter(), "day", True, "de")


class Column:
    def __init__(self, index: int, heading: str, rows: list[Row]) -> None:
        self.index, self.heading = index, heading
        values = ((at, row.trimmed(index)) for at, row in enumerate(rows))
        self.cells = {at: x for at, x in values if not is_nothing(x) and x != UNCALCULATED}
        """Those that hold something, by the position of their row."""

    def holds(self, kinds: str, share: float = 0.6) -> bool:
        """Whether so many of its values are of one of these kinds."""
        count = sum(self._kinds[each] for each in kinds.split())
        return count > 0 and count >= share * self._kinds.total()

    def share(self, pattern: str) -> float:
        """Return the share of the column's values that match a pattern."""
        matches = [bool(re.fullmatch(pattern, each[:200])) for each in self.texts.values()]
        return sum(matches) / max(len(matches), 1)

    @cached_property
    def texts(self) -> dict[int, str]:
        return {at: str(x) if isinstance(x, date) else text(x) for at, x in self.cells.items()}

    @cached_property
    def variety(self) -> int:
        return len(set(self.texts.values()))

    @cached_property
    def numbers(self) -> dict[int, float]:
        """The numbers that the column's values begin with."""
        found = ((at, re.match(NUMBER, each)) for at, each in self.texts.items())
        return {at: float(each[0].replace(",", ".")) for at, each in found if each}

    def days(self, dates: Dates) -> dict[int, date]:
        found, times = {}, Times(dates, _notation(), is_export=False, is_dated=False)
        for at, value in self.cells.items():
            with suppress(CellError):
                found[at] = times.day(value)
        is_logged = 2 * sum(x.minute % 5 > 0 for x in found.values() if isinstance(x, datetime))
        return {} if is_logged > len(found) else {at: day_of(x) for at, x in found.items()}

    @cached_property
    def _kinds(self) -> Counter[str]:
        return Counter(map(kind_of, islice(self.cells.values(), _CELLS_TO_JUDGE_BY)))
