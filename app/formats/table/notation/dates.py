"""Dates as people write them. One file has one order of day and month."""

import re
import unicodedata
from calendar import monthrange
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from functools import lru_cache, partial
from itertools import islice
from statistics import median

from dateutil import parser

from app.faults import quoted
from app.formats.table.grid import Cell, CellError, DoubtError
from app.formats.table.notation.words import MONTHS, WEEKDAYS, simplified
from app.schemas.fields import read_date
from app.schemas.kinds import Document
from app.schemas.zones import as_local, known_zone

_IN_FIGURES = re.compile(
    r"(?<![0-9:])([0-9]{1,4})([/.-]) ?([0-9]{1,2})\2 ?([0-9]{4}|[0-9]{1,2})\.?(?![0-9:])"
)
_ISO_DAY = re.compile(r"[1-9][0-9]{3}-[0-9]{2}-[0-9]{2}")
_ZONED = re.compile(
    r"(?i)[T ,]+[0-9]+:[0-9:.]+ ?([ap]m)? ?\(?(Z|UTC|GMT|[A-Z]{2,3}T|[+-][0-9]{2}).*"
)
_WHOLE_DAY_IN_UTC = re.compile(r"T00:00:00(\.0+)?Z$")
"""How many programs write a date that has no time."""
_WORD = re.compile(r"[^\W\d_]+\.?")
_WITHOUT_YEAR = re.compile(
    r"(?:[^\W\d]+[.,]* )?(?:[0-9]{1,2}(?:st|nd|rd|th|er| de)?[-./ ]*[^\W\d]{3,}\.?|"
    r"[^\W\d]{3,}[-. ]+[0-9]{1,2}(?:st|nd|rd|th)?|[0-9]{1,2}(/[0-9]{1,2}|\.[0-9]{2}|\.[0-9]+\.))"
)
_RANGE = re.compile(r"\s(?:-|to|bis|au|al?|do|tot)\s|[–—→~～〜]|->")
_NO_YEAR = 1904
"""A leap year that stands in for one that is not written."""
_FILLERS = ("de", "del", "feira", "r", "roku", "er", "uhr", "um", "den", "le", "г", "года")
_MONTH_NAMES = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec"
_LONGEST = 70
_MOST_JUDGED = 1000
ORDERS = ("dmy", "mdy")


class Dates:
    def __init__(
        self,
        cells: Iterable[Cell],
        order: str | None,
        start: str | None = None,
        zone: str | None = None,
    ) -> None:
        """`start` gives a year to dates that have none. Times with an offset go to `zone`."""
        self._start, self._zone = (start or "")[:10], zone
        self._read: dict[tuple[str, str | None], date] = {}
        self._cells = list(islice(dict.fromkeys(cells), _MOST_JUDGED))
        self.assumed: set[str] = set()
        """What the caller has to be told."""
        written = [_plain(cell) for cell in self._cells if isinstance(cell, str)]
        self.votes = {each: _count_dates(written, each) for each in (*ORDERS, "ymd")}
        self.votes["ymd"] -= 1  # so that one mistyped date can't choose it
        best = max(self.votes, key=self.votes.__getitem__)
        is_tie = best != "ymd" and self.votes["dmy"] == self.votes["mdy"]
        self.order = order or (None if is_tie else best)
        self.may_differ = not order and best != "ymd" and any(map(_is_ambiguous, written))
        """Whether the order was not given, and matters."""
        if self.order == "ymd":
            self.assumed.add("Dates such as 27-03-01 were read with the year first.")

    def use_zone_of(self, project: Document) -> None:
        """Take the time zone that the file names, unless the caller has given one."""
        with suppress(ValueError):  # A wrong name is reported with the calendar's other faults.
            named = (project.get("calendar") or {}).get("time_zone")
            self._zone = self._zone or known_zone(str(named))

    def instant(self, value: Cell) -> datetime | None:
        """Read an ISO time with an offset, as `as_local` has it. None without a time zone."""
        if self._zone and isinstance(value, str) and not _WHOLE_DAY_IN_UTC.search(value):
            with suppress(ValueError):
                time = read_date(re.sub(r" (?=[+-])", "", re.sub(" ?(UTC|GMT)$", "Z", value)))
                if isinstance(time, datetime) and time.tzinfo:
                    return as_local(time, self._zone)
        return None

    def read(self, value: Cell) -> date:
        """Read a date, or a `datetime` on the wall clock if it has a time of day."""
        if instant := self.instant(value):
            return instant.replace(tzinfo=None)
        if isinstance(value, datetime):
            return value.date() if value.time() == time() else value
        if isinstance(value, date):
            return value
        if (key := (str(value), self.order)) not in self._read:
            self._read[key] = self._from_text(str(value))
        return self._read[key]

    def _from_text(self, text: str) -> date:
        if _ZONED.search(text[:_LONGEST]) and not _WHOLE_DAY_IN_UTC.search(text):
            advice = (
                "Write it like 2027-03-01T08:00+01:00 to have the time read."
                if self._zone
                else 'Give "time_zone" to have the times read.'
            )
            self.assumed.add(f"Where a time has a time zone, only the day was read. {advice}")
        with suppress(ValueError, ArithmeticError):
            if len(text) < _LONGEST:
                if (day := self._in_full(_plain(text))).year != _NO_YEAR:
                    return day
                earliest = self._earliest(day)
                return day.replace(year=earliest.year + (f"{day:%m%d}" < f"{earliest:%m%d}"))
        raise CellError(f"{quoted(text, 40)} is not a date. Write it like 2027-03-01.")

    def _in_full(self, written: str) -> date:
        if self.order is None and _is_ambiguous(written):
            raise DoubtError(
                "date_order",
                f"{quoted(written)} is ambiguous, since of day and month either could come first. "
                'Set "date_order" to "dmy" or "mdy", or write dates like 2027-03-01.',
            )
        for order in [self.order] if self.order else ORDERS:
            with suppress(ValueError):
                return _parsed(_IN_FIGURES.sub(partial(_as_iso, order), written, count=1))
        raise ValueError(written)

    def _earliest(self, first: date) -> date:
        """For dates without a year: a month before the start, or a season before the first."""
        if not self._start:
            years = re.findall(r"\b20[0-9]{2}\b", " ".join(map(str, self._cells)))
            year = int(min(years, default=date.today().year))
            self._start = (date(year, first.month, 1) - timedelta(61)).isoformat()
            sentence = f"Dates without a year were taken to begin in {year}."
            self.assumed.add(
                f'{sentence} If that is wrong, give the project\'s first day as "start".'
            )
        return date.fromisoformat(self._start) - timedelta(31)


def ends_of(value: Cell) -> tuple[Cell, Cell]:
    """Split a range such as "1-5 Mar 2027" or "Week 1-2". Any other value is both ends."""
    if not isinstance(value, str) or len(value) > 2 * _LONGEST:
        return value, value
    parts = [each.strip() for each in _RANGE.split(value)]
    if len(parts) == 1 and not re.fullmatch(r"[0-9]+-[^\W\d]+\.?|[^\W\d]+-[0-9]+", value):
        parts = [each.strip() for each in value.split("-")]
    if len(parts) != 2 or not all(parts):
        return value, value
    first, last = parts
    if rest := first.rstrip(".").isdigit() and re.match(r"[0-9]{1,2}(\D.*)", last):
        first = first.rstrip(".") + rest[1]
    elif word := re.fullmatch(r"[0-9]{1,2}(,? [0-9]{4})?", last) and re.match(r"\D+", first):
        last = word[0] + last
    if (year := re.search(r" [0-9]{4}$", last)) and not re.search("[0-9]{4}", first):
        months = [MONTHS.get(x, 0) for x in simplified(value).split() if x in MONTHS]
        first += f" {int(year[0]) - (months != sorted(months))}"
    return first, last


def months_of(value: Cell) -> tuple[date, date] | None:
    """The first and the last day of a month or a quarter, such as "Mar 2027" or "Q2 2027"."""
    match = re.fullmatch(r"([a-z]+|q [1-4]) (20[0-9]{2})", simplified(value))
    if not match or not (match[1] in MONTHS or match[1].startswith("q ")):
        return None
    year, last = int(match[2]), MONTHS.get(match[1]) or 3 * int(match[1][2])
    first = last if match[1] in MONTHS else last - 2
    return date(year, first, 1), date(year, last, monthrange(year, last)[1])


@lru_cache(maxsize=4096)
def _plain(text: str) -> str:
    """Normalize a date: add a year, and drop a zone, a bracketed weekday, or signs as in 3月1日."""
    written = _ZONED.sub("", unicodedata.normalize("NFKC", text[:_LONGEST]))
    written = re.sub(r" ?\(\D*\)", "", written).strip()
    if match := re.match(
        r"(?:([0-9]{4}) ?[年년] ?)?([0-9]+) ?[月월] ?([0-9]+) ?[日일号]?", written
    ):
        return f"{match[1] or _NO_YEAR}-{match[2]}-{match[3]}{written[match.end() :]}"
    if match := _WITHOUT_YEAR.fullmatch(written):
        return f"{written.rstrip('.')}{match[1][0] if match[1] else ' '}{_NO_YEAR}"
    return written


def _in_order(match: re.Match[str], order: str) -> date:
    first, _, second, last = match.groups()
    if len(first) == 4 or (order == "ymd" and len(last) < 4):
        return date(int(first) + 2000 * (len(first) <= 2), int(second), int(last))
    if len(last) == 1:  # such as the outline number 1.2.3
        raise ValueError(match[0])
    day, month = (second, first) if order == "mdy" else (first, second)
    return date(int(last) + 2000 * (len(last) <= 2), int(month), int(day))


def _as_iso(order: str, match: re.Match[str]) -> str:
    return _in_order(match, order).isoformat()


def _is_ambiguous(written: str) -> bool:
    """Whether day and month could be either way round. With dots, the day comes first."""
    match = _IN_FIGURES.search(written)
    if match is None or max(int(match[1]), int(match[3])) > 12:
        return False
    return match[2] != "." and int(match[1]) != int(match[3])


def _count_dates(written: list[str], order: str) -> int:
    """Count the dates that exist in this order, on their named weekday and within a few years."""
    years = []
    for match in filter(None, map(_IN_FIGURES.search, written)):
        with suppress(ValueError):
            day = _in_order(match, order)
            weekday = WEEKDAYS.get(simplified(match.string[: match.start()]))
            if weekday in (None, day.isoweekday()) or day.year == _NO_YEAR:
                years += [day.year] * (order != "ymd" or 2010 < day.year < 2040)
    middle = median(years or [0])
    return sum(abs(each - middle) < 6 for each in years)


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
    """Translate the month and drop the weekday. In "mar. 2 mars", the last word is the month."""
    months = [each for each in _WORD.finditer(written) if simplified(each[0]) in MONTHS]
    month_at = months[-1].start() if months and not _IN_FIGURES.search(written) else None

    def translated(match: re.Match[str]) -> str:
        word = simplified(match[0])
        if match.start() == month_at:
            return _MONTH_NAMES.split()[MONTHS[word] - 1] + " " * match[0].endswith(".")
        is_weekday = word in WEEKDAYS or (match.start() == 0 and _IN_FIGURES.search(written))
        return " " if is_weekday or word in _FILLERS else match[0]

    spaced = _WORD.sub(translated, written).strip(" ,-*")
    return re.sub(r"^([0-9]{1,2})\. ?(?=[A-Z])|(?<=[0-9]) A$", r"\1 ", spaced)
