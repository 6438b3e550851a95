"""Texts, numbers and lengths of time, as planners type them."""

import json
import re
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from fractions import Fraction
from typing import NamedTuple

from app.faults import BadInputError, quoted
from app.formats.table.grid import Cell, CellError
from app.formats.table.notation import words
from app.formats.table.notation.words import simplified
from app.limits import Limits
from app.schemas.kinds import Document
from app.validation.json_text import parse_json

NUMBER = r"(?:[0-9]{1,15}(?:[.,][0-9]{1,20})?|[.,][0-9]{1,20})(?:[Ee][+-]0?[0-9])?"
ELAPSED_MINUTES = {"minute": 1, "hour": 60, "day": 1440, "week": 7 * 1440, "month": 30 * 1440}

_TERM = re.compile(rf"({NUMBER})([^0-9]*)")
_UNFIT = re.compile("[\0-\x08\x0b-\x1f\ufffe\uffff]")
_LONGEST_LENGTH = 100
_WIDE = str.maketrans("０１２３４５６７８９．％\xa0", "0123456789.% ")


class Unit(NamedTuple):
    name: str | None = None
    """None for the table's own."""
    is_elapsed: bool = False


@dataclass(frozen=True)
class Length:
    """Stands in a project for a number of periods, until the unit is known."""

    minutes: Fraction
    is_elapsed: bool = False
    rounds_up: bool = False
    """Then it does not make the unit finer."""


def text(value: Cell) -> str:
    if isinstance(value, date):
        raise CellError("the spreadsheet has made a date of it. Format the column as text.")
    if isinstance(value, str):
        return _spelt_in_json(value) if value.startswith('"') else value
    return str(int(value)) if isinstance(value, float) and value.is_integer() else str(value)


def as_cell(value: str) -> str:
    """Write text for a cell, as a JSON string if reading would trim it or XML can't hold it."""
    is_fit = value == value.strip() != "" and not _UNFIT.search(value) and text(value) == value
    return value if is_fit else json.dumps(value)


def _spelt_in_json(value: str) -> str:
    """Undo `as_cell`. Quotation marks that it would not have added are a part of the text."""
    with suppress(ValueError):
        if as_cell(meant := json.loads(value)) == value:
            return str(meant)
    return value


def json_object(value: Cell) -> Document:
    try:
        parsed = parse_json(text(value), Limits())
    except BadInputError as error:
        raise CellError(str(error)) from None
    if not isinstance(parsed, dict):
        raise CellError(f"{quoted(value, 40)} is not a JSON object.")
    return parsed


def is_nothing(value: Cell) -> bool:
    if not isinstance(value, str):
        return value is None
    if value[:1].isdigit():
        return False
    return not value.strip("-–—?/[] ") or (simplified(value) in words.NOTHING and value[0] != '"')


def is_yes(value: Cell) -> bool:
    return simplified(value) in words.YES


def is_no(value: Cell) -> bool:
    return simplified(value) in words.NO


def flag(value: Cell) -> bool:
    if not (is_yes(value) or is_no(value) or is_nothing(value)):
        raise CellError(f"{quoted(value, 40)} is neither yes nor no.")
    return is_yes(value)


def as_reference(name: str) -> str:
    """An id as it can stand in a list."""
    is_plain = re.fullmatch(r"\w([\w .-]*\w)?", name) and not is_nothing(name)
    return name if is_plain else json.dumps(name, ensure_ascii=False)


@dataclass(frozen=True)
class Notation:
    minutes_per: dict[str, int]
    unit: str
    """Of a bare number."""
    decimal_point: bool
    language: str
    _lengths: dict[tuple[str, Unit], Length] = field(default_factory=dict, repr=False)

    def size(self, unit: str, is_elapsed: bool) -> int:
        """Return the minutes in a unit."""
        return (ELAPSED_MINUTES if is_elapsed else self.minutes_per)[unit]

    def periods(self, length: Length, unit: str) -> Fraction:
        return length.minutes / self.size(unit, length.is_elapsed)

    def number(self, value: Cell) -> Fraction:
        if isinstance(value, int | float) and not isinstance(value, bool) and 0 <= value < 1e15:
            return Fraction(f"{value:.15g}")
        word = text(value).translate(_WIDE)
        if word.endswith("%") and word.count("%") == 1:
            return self.number(word[:-1].strip()) / 100
        if re.fullmatch(r"[1-9][0-9]{0,2}[.,][0-9]{3}", word) and not (
            self.decimal_point and "." in word
        ):
            whole, decimal = re.sub("[.,]", "", word), word.replace(",", ".") + "0"
            raise CellError(f"{quoted(word)} is ambiguous. Write {whole} or {decimal}.")
        if not re.fullmatch(NUMBER, word):
            raise CellError(f"{quoted(word, 40)} is not a number of 0 or more.")
        return Fraction(word.replace(",", "."))

    def length(self, value: Cell, bare: Unit) -> Length:
        """Read a length such as 5, "3d 4h", "1:30" or "2 edays". `bare` is its column's unit."""
        if (key := (repr(value), bare)) not in self._lengths:
            self._lengths[key] = self._length(value, bare)
        return self._lengths[key]

    def _length(self, value: Cell, bare: Unit) -> Length:
        terms = self._terms(value) if isinstance(value, str) else [(self.number(value), Unit())]
        is_elapsed = bare.is_elapsed or any(unit.is_elapsed for _, unit in terms)
        minutes = Fraction()
        for count, unit in terms:
            name = unit.name or bare.name or self.unit
            minutes += count / 60 if name == "second" else count * self.size(name, is_elapsed)
        return Length(minutes, is_elapsed)

    def unit_in(self, heading: str) -> Unit:
        """Find the unit in a heading such as "Duration (hours)".

        A letter alone counts only at its end, since "w dniach" means in days.
        """
        parts = simplified(re.sub(r"(?<=[a-z])(?=[A-Z])|\(s\)", " ", heading)).split()
        parts = [each for each in parts if each != "em"]  # Portuguese, and not elapsed minutes
        units = [self._unit(each) for each in parts if len(each) > 1 or each == parts[-1]]
        found = next((each for each in units if each), Unit())
        return Unit(found.name, found.is_elapsed or not words.ELAPSED.isdisjoint(parts))

    def _terms(self, value: str) -> list[tuple[Fraction, Unit]]:
        written = value.strip().translate(_WIDE).lower().removeprefix("~")
        written = re.sub(r"^([0-9]{1,6}):([0-5][0-9])(:00)?$", r"\1h \2m", written)
        written = re.sub(r"^([0-9]{1,6} ?h) ?([0-5][0-9])$", r"\1 \2m", written)
        written = re.sub(r"(?<=[^\W\d]) \([^()]*\)$", "", written)  # as in "1 week (5 days)"
        written = re.sub(r"^e([0-9.,]{1,20}) ?", r"\1e", written)  # Smartsheet's elapsed time
        is_sound = len(written) < _LONGEST_LENGTH and _TERM.match(written)
        found = _TERM.findall(written) if is_sound else []
        terms = [(count, self._spelt_out(rest)) for count, rest in found]
        units = [unit for _, unit in terms if unit and (unit.name or len(terms) == 1)]
        if not terms or len(units) < len(terms) or len(set(units)) < len(units):
            raise CellError(
                f'{quoted(value, 40)} is not a length of time such as 5, "2 wks" or "3d 4h".'
            )
        return [(self.number(count), unit) for (count, _), unit in zip(terms, units, strict=True)]

    def _spelt_out(self, written: str) -> Unit | None:
        """What follows a number, such as "calendar days". None if it is no unit."""
        written = written.replace("(s)", "")
        if not re.fullmatch(r"(?:[^\W\d]|[\s.,?])*", written.strip()):
            return None
        parts = simplified(written).split()
        rest = [each for each in parts if each not in (*words.ELAPSED, *words.WORKING, "and")]
        unit = Unit() if not parts else self._unit(rest[0]) if len(rest) == 1 else None
        return unit and Unit(unit.name, unit.is_elapsed or not words.ELAPSED.isdisjoint(parts))

    def _unit(self, word: str) -> Unit | None:
        if word in ("t", "at", "pt") and self.language == "de":  # in Polish, t is a week
            return Unit("day")
        if word == "g" and self.language != "pl":  # Italian giorni, and not Polish godziny
            return Unit("day")
        if word in words.UNITS:
            return Unit(words.UNITS[word])
        return Unit(words.ELAPSED_UNITS[word], True) if word in words.ELAPSED_UNITS else None
