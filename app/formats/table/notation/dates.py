"""Dates as people write them. One file has one order of day and month."""

import re
from calendar import monthrange
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from functools import lru_cache

from dateutil import parser

from app.faults import quoted
from app.formats.table.grid import Cell, CellError
from app.formats.table.notation.words import MONTHS, WEEKDAYS, simplified

_IN_FIGURES = re.compile(
    r"(?<![0-9:])([0-9]{1,4})([/.-]) ?([0-9]{1,2})\2 ?([0-9]{1,4})\.?(?![0-9:])"
)
_ISO_DAY = re.compile(r"[1-9][0-9]{3}-[0-9]{2}-[0-9]{2}")
_ZONED = re.compile(r":[0-9]{2}(\.[0-9]+)?\s*(Z|UTC|GMT|CES?T|[+-][0-9]{2})", re.IGNORECASE)
_WORD = re.compile(r"[^\W\d_]+\.?")
_WITHOUT_YEAR = re.compile(r"[0-9]{1,2}[-. ]+[^\W\d]+\.?|[^\W\d]+\.? [0-9]{1,2}")
_FILLERS = ("de", "del", "feira", "r", "roku", "er", "uhr", "um", "den", "le")
_MONTH_NAMES = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec"
_LONGEST = 60
ORDERS = ("dmy", "mdy")


class Dates:
    def __init__(self, cells: Iterable[Cell], order: str | None, start: str | None = None) -> None:
        """The project's `start` gives a year to dates that have none."""
        self._start = (start or "")[:10]
        self._read: dict[tuple[str, str | None], date] = {}
        written = {cell[:_LONGEST] for cell in cells if isinstance(cell, str)}
        shown = set(map(_order_shown, written)) - {None}
        self._is_mixed = order is None and len(shown) > 1
        self.order = order or (shown.pop() if len(shown) == 1 else None)
        self.is_in_doubt = not (self.order or shown) and any(map(_is_ambiguous, written))
        """Whether the order matters, and the dates themselves do not show it."""

    def read(self, value: Cell) -> date:
        """A `datetime` if it has a time of day."""
        if isinstance(value, datetime):
            return value.date() if value.time() == time() else value
        if isinstance(value, date):
            return value
        if (key := (str(value), self.order)) not in self._read:
            self._read[key] = self._from_text(str(value))
        return self._read[key]

    def _from_text(self, text: str) -> date:
        written = re.sub(r"T00:00:00(\.0+)?Z$", "", text)  # as programs write a bare date
        if _ZONED.search(written[:_LONGEST]):
            raise CellError(f"{quoted(written)} has a time zone. Times are local wall-clock time.")
        with suppress(ValueError, ArithmeticError):
            if len(written) < _LONGEST:
                return _parsed(_IN_FIGURES.sub(self._as_iso, self._with_year(written), count=1))
        raise CellError(f"{quoted(written, 40)} is not a date. Write it like 2027-03-01.")

    def _with_year(self, written: str) -> str:
        """The one that puts a day such as "1 Mar" at most a month before the start."""
        if not _WITHOUT_YEAR.fullmatch(written):
            return written
        day = _parsed(f"{written} 2000")
        if not self._start:
            raise CellError(f'{quoted(written)} has no year. Add one, or give the "start".')
        earliest = date.fromisoformat(self._start) - timedelta(31)
        return f"{written} {earliest.year + (f'{day:%m%d}' < f'{earliest:%m%d}')}"

    def _as_iso(self, match: re.Match[str]) -> str:
        if self.order is None and _is_ambiguous(match[0]):
            doubt = (
                "this file has dates in both orders"
                if self._is_mixed
                else "either could come first"
            )
            raise CellError(
                f"{quoted(match[0])} is ambiguous, since of day and month {doubt}. Set "
                '"date_order" to "dmy" or "mdy", or write dates like 2027-03-01.'
            )
        return _in_order(match, self.order or "dmy").isoformat()


def months_of(value: Cell) -> tuple[date, date] | None:
    """The first and the last day of a month or a quarter, such as "Mar 2027" or "Q2 2027"."""
    match = re.fullmatch(r"([a-z]+|q [1-4]) (20[0-9]{2})", simplified(value))
    if not match or not (match[1] in MONTHS or match[1].startswith("q ")):
        return None
    last = MONTHS.get(match[1]) or 3 * int(match[1][2])
    first = last if match[1] in MONTHS else last - 2
    return date(int(match[2]), first, 1), date(
        int(match[2]), last, monthrange(int(match[2]), last)[1]
    )


def _in_order(match: re.Match[str], order: str) -> date:
    first, _, second, last = match.groups()
    if len(first) == 4:
        return date(int(first), int(second), int(last))
    day, month = (first, second) if order == "dmy" else (second, first)
    return date(int(last) + 2000 * (len(last) <= 2), int(month), int(day))


def _is_ambiguous(written: str) -> bool:
    """With dots, the day comes first."""
    match = _IN_FIGURES.search(written)
    if match is None or len(match[1]) == 4:
        return False
    return match[2] != "." and int(match[1]) != int(match[3])


def _order_shown(written: str) -> str | None:
    """The only one that gives a date, on the weekday that stands before it if there is one."""
    if (match := _IN_FIGURES.search(written)) is None:
        return None
    days = {}
    for order in ORDERS:
        with suppress(ValueError):
            days[order] = _in_order(match, order)
    if len(days) == 2 and (weekday := WEEKDAYS.get(simplified(written[: match.start()]))):
        days = {order: day for order, day in days.items() if day.isoweekday() == weekday}
    return next(iter(days)) if len(days) == 1 else None


@lru_cache(maxsize=4096)
def _parsed(written: str) -> date:
    if _ISO_DAY.fullmatch(written):
        return date.fromisoformat(written)
    english = _in_english(written)
    # Whatever the text leaves out shows as a difference between two defaults.
    one, other = (
        parser.parse(english, default=datetime(year, month, month), ignoretz=True)
        for year, month in ((2000, 1), (2004, 3))
    )
    if one != other:
        raise ValueError(written)
    return one if one.time() != time() or "T00" in written else one.date()


def _in_english(written: str) -> str:
    """Without its weekday. In "mar. 2 mars", only the last such word is the month."""
    months = [each for each in _WORD.finditer(written) if simplified(each[0]) in MONTHS]
    month_at = months[-1].start() if months and not _IN_FIGURES.search(written) else None

    def translated(match: re.Match[str]) -> str:
        word = simplified(match[0])
        if match.start() == month_at:
            return _MONTH_NAMES.split()[MONTHS[word] - 1] + " " * match[0].endswith(".")
        return " " if word in WEEKDAYS or word in _FILLERS else match[0]

    spaced = _WORD.sub(translated, written).strip(" ,-*")
    return re.sub(r"^([0-9]{1,2})\. ?(?=[A-Z])|(?<=[0-9]) A$", r"\1 ", spaced)
