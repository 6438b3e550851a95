"""Cells that list things: links, demands, and names of milestones."""

import json
import re
import unicodedata
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from app.faults import quoted, suggestion
from app.formats.table.grid import Cell, CellError
from app.formats.table.notation.cells import Notation, is_nothing, text
from app.formats.table.notation.words import LINK_TYPES
from app.schemas.kinds import Document

QUOTED = r'"(?:[^"\\]|\\.){0,200}+"'
_LONGEST_LIST = 500_000
_LONGEST_ITEM = 2500
_LINK_TAIL = re.compile(r"[\s:(\[]*([A-Za-zОН]{2})?\s*(?:([+\-−])\s*(e?[0-9.,][^()\[\]]*))?[)\]]?")
_BETWEEN_LINKS = re.compile(r" (?:and|und|et|[iye]) |[\s&/|]|(?<=[A-Z])-(?=[A-Z])")
_AROUND_AN_ID = re.compile(r"(?i)^(task|row) | \(https?://.*")  # Notion adds a page's address
_LAG_CALENDAR = re.compile(rf"(.+?) ?@({QUOTED}|[\w .-]{{1,200}})", re.S)


class Link(NamedTuple):
    other: str
    """The id of the task at its other end."""
    type: str | None = None
    lag: str = ""
    """As written, after its sign."""
    calendar: str | None = None


class Known:
    """What a list may refer to. Case, a "#" and a trailing .0 are overlooked, if in no doubt."""

    def __init__(self, ids: Collection[str], names: Iterable[tuple[str, str]] = ()) -> None:
        self.ids = dict.fromkeys(ids)
        self._others: dict[str, set[str]] = {}
        for name, meant in (*((each, each) for each in ids), *names):
            self._others.setdefault(_loosely(name), set()).add(meant)

    @classmethod
    def among(cls, items: Collection[Document]) -> "Known":
        """Make these items known by their ids and their names."""
        names = [(str(each["name"]), each["id"]) for each in items if "name" in each]
        return cls([each["id"] for each in items], names)

    def find(self, word: str) -> str | None:
        if word in self.ids:
            return word
        meant = self._others.get(_loosely(word), ())
        return next(iter(meant)) if len(meant) == 1 else None

    def is_shared(self, word: str) -> bool:
        return len(self._others.get(_loosely(word), ())) > 1

    def add(self, name: str) -> str:
        self.ids[name] = None
        self._others[_loosely(name)] = {name}
        return name


def items(value: Cell, known: Known) -> list[str]:
    """Split a list at semicolons or lines, or else at commas that are not decimal ones."""
    whole = text(value)
    if len(whole) > _LONGEST_LIST:
        raise CellError(f"a list may have {_LONGEST_LIST:,} characters at most.")
    if known.find(whole):
        return [whole]
    if is_nothing(whole):
        return []
    if re.fullmatch(r"\[[^\[\]]*\]", whole):  # as a program prints a list
        whole = whole[1:-1].replace("'", '"')
    has_semicolons = re.search("[;\n]", re.sub(QUOTED, "", whole))
    types = "|".join(LINK_TYPES)
    decimal_lag = rf"[+\-−]\s?[0-9]{{1,15}},[0-9]{{1,20}}\s?(?!(?i:{types}))[a-zA-Z%]"
    other = r"[^;\n]" if has_semicolons else rf"{decimal_lag}|[^,]"
    found = re.findall(rf"(?:{QUOTED}|\[[^\[\]]{{0,40}}\]|{other})+", whole)
    if any(len(item) > _LONGEST_ITEM for item in found):
        raise CellError(f"an item may have {_LONGEST_ITEM:,} characters at most.")
    return [item.strip() for item in found if item.strip()]


def links(value: Cell, known: Known, notation: Notation) -> Iterator[tuple[str, Link | None]]:
    """Each item, with its link if it is one. Where nothing else separates them, spaces, "&", "/"
    and "and" do. 0 is no task."""
    doubtful = re.search(r"[+\-−]\s?[0-9]+,[0-9]+\s?(,|$)", text(value))
    if doubtful and not notation.decimal_point and ";" not in text(value):
        raise CellError(
            f"{quoted(value, 40)} is ambiguous. Give the lag a unit, or put ; between the links."
        )
    for item in items(value, known):
        if found := _link(item, known):
            yield item, found
        elif item != "0":
            parts = [(each, _link(each, known)) for each in _BETWEEN_LINKS.split(item) if each]
            yield from parts if parts and all(link for _, link in parts) else [(item, None)]


def references(value: Cell, known: Known, kind: str) -> list[str]:
    found = []
    for item in map(unquoted, items(value, known)):
        if (meant := known.find(item)) is None:
            raise CellError(f"there is no {kind} {quoted(item)}.{suggestion(item, known.ids)}")
        found.append(meant)
    return found


def _link(item: str, known: Known) -> Link | None:
    """Read one link. An id may itself end like a type or a lag, so the longest known id wins."""
    if found := known.find(unquoted(item)) or known.find(_AROUND_AN_ID.sub("", item)):
        return Link(found)
    if "@" in item and (match := _LAG_CALENDAR.fullmatch(item)):
        plain = _with_tail(match[1], known)
        return plain and plain._replace(calendar=unquoted(match[2]))
    if match := re.fullmatch(r"([0-9.]+)-([FS]{2})(?:=P?(-?)P?([0-9]+)D)?", item):  # GanttProject
        item = f"{match[1]}{match[2]}{match[3] or '+'}{match[4] or 0}d"
    return _with_tail(item, known)


def _with_tail(item: str, known: Known) -> Link | None:
    for cut in range(len(item) - 1, max(len(item) - 40, 0), -1):
        tail = _LINK_TAIL.fullmatch(item[cut:])
        if not tail or (tail[1] and tail[1].upper() not in LINK_TYPES):
            continue
        is_range = not tail[1] and tail[2] in ("-", "−") and tail[3].isdigit()  # such as 3-7
        if not is_range and (found := known.find(unquoted(item[:cut].strip()))):
            return Link(
                found, tail[1] and LINK_TYPES[tail[1].upper()], "".join(tail.groups("")[1:])
            )
    return None


def _loosely(word: str) -> str:
    spaced = " ".join(unicodedata.normalize("NFKC", word).casefold().split())
    return re.sub(r"^([0-9]+)\.0+$", r"\1", spaced.removeprefix("#").removesuffix("."))


def unquoted(word: str) -> str:
    try:
        return str(json.loads(word)) if re.fullmatch(QUOTED, word) else word
    except ValueError:
        return word
