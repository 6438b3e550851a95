"""Numbers, lengths of time and lists, as planners type them."""

import json
import re
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from typing import Any, NamedTuple

from app.faults import BadInputError, quoted, suggestion
from app.formats.table.grid import Cell, CellError
from app.limits import Limits
from app.validation.json_text import parse_json

_NUMBER = r"(?:[0-9]{1,15}(?:[.,][0-9]{1,20})?|[.,][0-9]{1,20})(?:[Ee][+-]0?[0-9])?"
_WORDS = {
    "minute": "m min mins minute minutes minut minuty",
    "hour": "h hr hrs hour hours g godz godzin godziny",
    "day": "d dy dys day days dzień dni dn",
    "week": "w wk wks week weeks t tydz tyg tydzień tygodnie tygodni",
    "month": "mo mon mons month months mies",
}
_UNITS = {word: unit for unit, words in _WORDS.items() for word in words.split()}
_LINK_TYPES = {"FS": "FS", "SS": "SS", "FF": "FF", "SF": "SF"}
_LINK_TYPES |= {"ZR": "FS", "RR": "SS", "ZZ": "FF", "RZ": "SF"}  # the Polish MS Project's
_NOTHING = ("-", "–", "—", "n/a", "na", "none")
_QUOTED = r'"(?:[^"\\]|\\.){0,200}+"'
_LONGEST_LIST = 500_000


class Link(NamedTuple):
    predecessor: str
    type: str
    lag: Fraction
    """In minutes, or as a share of the predecessor's duration."""
    is_share: bool = False


def text(value: Cell) -> str:
    if isinstance(value, date):
        raise CellError("the spreadsheet has made a date of it. Format the column as text.")
    return str(int(value)) if isinstance(value, float) and value.is_integer() else str(value)


def json_object(value: Cell) -> dict[str, Any]:
    try:
        parsed = parse_json(text(value), Limits())
    except BadInputError as error:
        raise CellError(str(error)) from None
    if not isinstance(parsed, dict):
        raise CellError(f"{quoted(value, 40)} is not a JSON object.")
    return parsed


def is_nothing(value: Cell) -> bool:
    return isinstance(value, str) and value.lower() in _NOTHING


def unit_in(heading: str) -> str | None:
    """Of a heading such as "Duration (hours)"."""
    return next(
        (_UNITS[word] for word in re.findall(r"\w+", heading.lower()) if word in _UNITS), None
    )


def as_reference(name: str) -> str:
    """An id as it can stand in a list."""
    return (
        name
        if re.fullmatch(r"\w([\w .-]*\w)?", name) and not is_nothing(name)
        else json.dumps(name, ensure_ascii=False)
    )


class Known:
    """What a list may refer to. Case and a trailing .0 are overlooked if that leaves no doubt."""

    def __init__(self, ids: Collection[str], names: Collection[tuple[str, str]] = ()) -> None:
        self.ids = dict.fromkeys(ids)
        self._others: dict[str, set[str]] = {}
        for name, meant in (*((each, each) for each in ids), *names):
            self._others.setdefault(_loosely(name), set()).add(meant)

    @classmethod
    def among(cls, items: Collection[dict[str, Any]]) -> "Known":
        """By id or by name."""
        names = [(str(each["name"]), each["id"]) for each in items if "name" in each]
        return cls([each["id"] for each in items], names)

    def find(self, word: str) -> str | None:
        if word in self.ids:
            return word
        meant = self._others.get(_loosely(word), ())
        return next(iter(meant)) if len(meant) == 1 else None

    def add(self, name: str) -> str:
        self.ids[name] = None
        self._others[_loosely(name)] = {name}
        return name


@dataclass(frozen=True)
class Notation:
    minutes_per: dict[str, int]
    unit: str
    """Of a bare number."""
    decimal_point: bool

    def number(self, value: Cell) -> Fraction:
        if isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e15:
            return Fraction(f"{value:.15g}")
        word = text(value).replace("\xa0", " ")
        if word.endswith("%") and word.count("%") == 1:
            return self.number(word[:-1].strip()) / 100
        if re.fullmatch(r"[1-9][0-9]{0,2}[.,][0-9]{3}", word) and not (
            self.decimal_point and "." in word
        ):
            whole, decimal = re.sub("[.,]", "", word), word.replace(",", ".") + "0"
            raise CellError(f"{quoted(word)} is ambiguous. Write {whole} or {decimal}.")
        if not re.fullmatch(_NUMBER, word):
            raise CellError(f"{quoted(word, 40)} is not a number of 0 or more.")
        return Fraction(word.replace(",", "."))

    def minutes(self, value: Cell, unit: str | None = None) -> Fraction:
        """`unit` is for a bare number, where the heading names one."""
        if isinstance(value, str):
            match = re.fullmatch(rf"({_NUMBER})\s*([^\W\d]*)\.?\??", value.strip().lower())
            word = match[2] if match else "?"
            if word[:1] == "e" and word[1:] in _UNITS:
                raise CellError(f"{quoted(value)} is elapsed time. Give it in working time.")
            if not match or (word and word not in _UNITS):
                raise CellError(
                    f'{quoted(value, 40)} is not a length of time such as 5, "5d" or "2 wks".'
                )
            value, unit = match[1], _UNITS.get(word, unit)
        return self.number(value) * self.minutes_per[unit or self.unit]

    def links(self, value: Cell, known: Known) -> list[Link]:
        doubtful = re.search(r"[+\-−]\s?[0-9]+,[0-9]+\s?(,|$)", text(value))
        if doubtful and not self.decimal_point and ";" not in text(value):
            raise CellError(
                f"{quoted(value, 40)} is ambiguous. Give the lag a unit, or put ; between the "
                "links."
            )
        return [self._link(item, known) for item in _items(value, known)]

    def demands(self, value: Cell, known: Known) -> dict[str, Fraction]:
        demands: dict[str, Fraction] = {}
        for item in _items(value, known):
            match = None if known.find(item) else re.fullmatch(r"(.+)\[([^\[\]]*)\]", item, re.S)
            name = _unquoted(match[1].strip() if match else item)
            name = known.find(name) or known.add(name)
            if name in demands:
                raise CellError(f"{quoted(name)} is listed twice.")
            demands[name] = self.number(match[2].strip()) if match else Fraction(1)
        return demands

    def _link(self, item: str, known: Known) -> Link:
        """An id may itself end like a type or a lag, so the longest known one counts."""
        if found := known.find(_unquoted(item)):
            return Link(found, "FS", Fraction())
        for cut in range(len(item) - 1, max(len(item) - 40, 0), -1):
            tail = re.fullmatch(r"\s*([A-Za-z]{2})?\s*(?:([+\-−])\s*([0-9.,].*))?", item[cut:])
            kind = tail and _LINK_TYPES.get((tail[1] or "FS").upper())
            if not (tail and kind and (found := known.find(_unquoted(item[:cut].strip())))):
                continue
            if tail[2] is None:
                return Link(found, kind, Fraction())
            if tail[1] or tail[2] == "+" or not tail[3].isdigit():  # 3-7 is more likely a range
                is_share = tail[3].endswith("%")
                lag = self.number(tail[3]) if is_share else self.minutes(tail[3])
                return Link(found, kind, lag if tail[2] == "+" else -lag, is_share)
        raise CellError(f"{quoted(item)} names no task.{suggestion(item, known.ids)}")


def references(value: Cell, known: Known, kind: str) -> list[str]:
    found = []
    for item in map(_unquoted, _items(value, known)):
        if (meant := known.find(item)) is None:
            raise CellError(f"there is no {kind} {quoted(item)}.{suggestion(item, known.ids)}")
        found.append(meant)
    return found


def _items(value: Cell, known: Known) -> list[str]:
    """Separated by semicolons or lines, or else by commas that are not decimal ones."""
    whole = text(value)
    if len(whole) > _LONGEST_LIST:
        raise CellError(f"a list may have {_LONGEST_LIST:,} characters at most.")
    if known.find(whole):
        return [whole]
    if is_nothing(whole):
        return []
    has_semicolons = re.search("[;\n]", re.sub(_QUOTED, "", whole))
    decimal_lag = r"[+\-−]\s*[0-9]+,[0-9]+\s*(?![SsFf][SsFf])[a-zA-Z%]"
    other = r"[^;\n]" if has_semicolons else rf"{decimal_lag}|[^,]"
    items = re.findall(rf"(?:{_QUOTED}|\[[^\[\]]{{0,40}}\]|{other})+", whole)
    return [item.strip() for item in items if item.strip()]


def _loosely(word: str) -> str:
    return re.sub(r"^([0-9]+)\.0+$", r"\1", unicodedata.normalize("NFKC", word).casefold())


def _unquoted(word: str) -> str:
    try:
        return str(json.loads(word)).strip() if re.fullmatch(_QUOTED, word) else word
    except ValueError:
        return word
