"""Points and lengths of time in a table, and the one unit that can count them all."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from pydantic import ValidationError

from app.calendars.working_days import WorkingDays
from app.faults import quoted
from app.formats.table.cells import Notation, is_nothing
from app.formats.table.dates import Dates
from app.formats.table.grid import Cell, CellError
from app.schemas.calendar import Calendar

_DATE_SERIALS = range(36_526, 73_051)
"""How spreadsheets number the days from 2000 to 2099."""


@dataclass(frozen=True)
class Minutes:
    """Stands in a project for a number of periods, until the unit is known."""

    count: Fraction


class Times:
    def __init__(
        self, dates: Dates, notation: Notation, *, is_export: bool, is_dated: bool
    ) -> None:
        self._dates, self.notation = dates, notation
        self.is_export = is_export
        """Whether Leeway wrote the file, which leaves fewer doubts."""
        self._may_lose_formats = not is_export or (is_dated and notation.unit == "day")
        self.has_dates = False

    def day(self, value: Cell) -> str:
        return self._dates.read(value).isoformat()

    def point(self, value: Cell) -> str | Minutes | None:
        """A date, or the working time from the project's start."""
        if is_nothing(value):
            return None
        written = str(value)
        is_compact_date = self._may_lose_formats and re.fullmatch("20[0-9]{6}", written)
        if is_compact_date or not re.fullmatch(r"[0-9]+([.,][0-9]+)?\s*[^\W\d]*", written):
            self.has_dates = True
            return self.day(value)
        is_bare = written[-1].isdigit()
        if self._may_lose_formats and is_bare and int(self.notation.number(value)) in _DATE_SERIALS:
            raise CellError(
                f"{quoted(value)} may be a date that has lost its format. Write the date like "
                f'2027-03-01, or a number of working days like "{written}d".'
            )
        return Minutes(self.notation.minutes(value))


def notation_for(calendar: dict[str, Any] | None, decimal_point: bool) -> Notation:
    unit, day = "day", 8 * 60
    with suppress(ValidationError):  # a bad calendar is reported with the project's other faults
        checked = Calendar.model_validate({"start": "2000-01-01"} | (calendar or {}))
        unit, day = (
            checked.unit,
            sum(end - begin for begin, end in WorkingDays.of(checked).usual_hours),
        )
    minutes = {"minute": 1, "hour": 60, "day": day, "week": 5 * day, "month": 20 * day}
    return Notation(minutes, unit, decimal_point)


def coarsest_unit(value: Any, notation: Notation) -> str:
    """The table's own unit, or a finer one if some length is not a whole number of those."""
    lengths, units = {each.count for each in _lengths(value)}, ["day", "hour", "minute"]
    for unit in units[units.index(notation.unit) : -1]:
        size = notation.minutes_per[unit]
        if notation.minutes_per["day"] % size == 0 and all(each % size == 0 for each in lengths):
            return unit
    return "minute"


def in_periods(value: Any, minutes_per_period: int) -> Any:
    if isinstance(value, dict):
        return {key: in_periods(each, minutes_per_period) for key, each in value.items()}
    if isinstance(value, list):
        return [in_periods(each, minutes_per_period) for each in value]
    return round(value.count / minutes_per_period) if isinstance(value, Minutes) else value


def has_seconds(value: Any) -> bool:
    return any(each.count.denominator != 1 for each in _lengths(value))


def _lengths(value: Any) -> Iterator[Minutes]:
    if isinstance(value, Minutes):
        yield value
    elif isinstance(value, dict | list):
        for each in value.values() if isinstance(value, dict) else value:
            yield from _lengths(each)
