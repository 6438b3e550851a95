"""Finding a table among the cells of a sheet, and reading cells with their place at hand."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date
from itertools import islice
from typing import NamedTuple, TypeVar

from app.faults import (
    MOST_FAULTS,
    BadInputError,
    Fault,
    TooLargeError,
    UnreadableError,
    fault,
    quoted,
)
from app.limits import Limits

Cell = str | int | float | date | None
Value = TypeVar("Value")

HEADER_WITHIN = 50
MOST_COLUMNS = 200


class Layout(NamedTuple):
    """The columns of one kind of table, each with the other headings that it goes by."""

    columns: dict[str, str]
    required: tuple[set[str], ...]
    """One of each set."""


_COMMON = {"name": "title|nazwa", "metadata": ""}
_DEADLINE = {"deadline": "due|due date|due by|finish by|termin|termin ostateczny", "weight": "waga"}

TASKS = Layout(
    {
        "id": "task id|activity id|no|nr|number|lp|code|identyfikator",
        **_COMMON,
        "name": "task|task name|activity|activity name|title|nazwa|nazwa zadania|zadanie",
        "duration": "dur|days|length|czas trwania|czas",
        "predecessors": "predecessor|preds|depends on|dependencies|after|poprzedniki",
        "resources": "resource|resource names|assigned to|zasoby|nazwy zasobow",
        **_DEADLINE,
        "due for": "",
        "release": "not before|earliest start|start no earlier than",
        "fixed start": "must start on",
        "actual start": "",
        "actual finish": "",
        "remaining": "remaining duration",
        "optimistic": "optimistic duration",
        "pessimistic": "pessimistic duration",
        "wbs": "outline number",
        "outline level": "poziom konspektu",
        "start": "start date|rozpoczecie",
        "project data": "",
    },
    ({"duration"}, {"id", "wbs", "name"}),
)
RESOURCES = Layout(
    {"id": "resource|resource id|zasob", **_COMMON, "name": "resource name|nazwa|nazwa zasobu"}
    | {"capacity": "max units|units|available|quantity|dostepnosc|liczba", "from": "", "to": ""},
    ({"capacity"}, {"id", "name"}),
)
MILESTONES = Layout({"id": "milestone", **_COMMON, **_DEADLINE}, ({"deadline"}, {"id", "name"}))
SETTINGS = Layout({"setting": "", "value": ""}, ({"setting"}, {"value"}))


class Row(NamedTuple):
    number: int
    cells: list[Cell]


class Grid(NamedTuple):
    """A sheet's rows that are not empty."""

    title: str
    rows: list[Row]
    decimal_point: bool = False
    """Whether 1.250 is known to be no thousand."""


class CellError(Exception):
    """Says what is wrong with a value, to follow the name of its place."""


@dataclass
class Table:
    grid: Grid
    headings: list[str]
    column: dict[str, int]
    rows: list[Row]
    faults: list[Fault] = field(default_factory=list)

    def cell(self, row: Row, name: str) -> Cell:
        """Trimmed, and None if it is empty."""
        index = self.column.get(name, len(row.cells))
        value = row.cells[index] if index < len(row.cells) else None
        return (value.strip() or None) if isinstance(value, str) else value

    def cells(self, names: Iterable[str]) -> Iterator[Cell]:
        """Those of these columns that are not empty."""
        found = (self.cell(row, name) for name in names if name in self.column for row in self.rows)
        return (cell for cell in found if cell is not None)

    def read(self, row: Row, name: str, parse: Callable[[Cell], Value]) -> Value | None:
        """None if the cell is empty or wrong. A wrong one is noted, so that all can be listed."""
        try:
            return None if (value := self.cell(row, name)) is None else parse(value)
        except CellError as error:
            self.complain(row, name, str(error))
            return None

    def complain(self, row: Row, name: str | None, cause: str) -> None:
        self.faults.append(fault((), f"{self.place(row, name)}: {cause}"))
        if len(self.faults) > MOST_FAULTS:
            raise BadInputError(self.faults)

    def place(self, row: Row, name: str | None = None) -> str:
        sheet = f"Sheet {quoted(self.grid.title)}, row" if self.grid.title else "Row"
        column = (
            f", column {quoted(self.headings[self.column[name]])}" if name in self.column else ""
        )
        return f"{sheet} {row.number}{column}"

    def other_headings(self) -> Iterator[str]:
        known = set(self.column.values())
        return (each for index, each in enumerate(self.headings) if each and index not in known)


def kind_of(grid: Grid) -> tuple[str, Table | None]:
    """A sheet is known by its header."""
    layouts = {
        "tasks": TASKS,
        "resources": RESOURCES,
        "milestones": MILESTONES,
        "settings": SETTINGS,
    }
    for kind, layout in layouts.items():
        if table := find_table(grid, layout):
            return kind, table
    return "", None


def find_table(grid: Grid, layout: Layout) -> Table | None:
    """Its header is the first row with the required headings. A title may stand above it."""
    meaning = {
        alias: name
        for name, others in layout.columns.items()
        for alias in (name, *others.split("|"))
        if alias
    }
    for at, row in enumerate(grid.rows[:HEADER_WITHIN]):
        headings = [str(cell or "").strip() for cell in row.cells[:MOST_COLUMNS]]
        names = [
            meaning.get(simplified(heading)) or ("id" if heading == "#" else None)
            for heading in headings
        ]
        if all(choice & set(names) for choice in layout.required):
            column = {name: names.index(name) for name in names if name}
            table = Table(grid, headings, column, grid.rows[at + 1 :])
            for index, name in enumerate(names):
                if name and column[name] != index and name != "name":
                    table.complain(row, name, f"column {quoted(headings[index])} means the same.")
            return table
    return None


def simplified(heading: str) -> str:
    """Lower case, without accents, punctuation or a remark in brackets."""
    bare = re.sub(
        r"[(\[].*", "", unicodedata.normalize("NFKD", heading[:100].casefold()), flags=re.S
    )
    return " ".join(re.findall(r"[a-z0-9%]+", bare.encode("ascii", "ignore").decode()))


def within_limits(rows: Iterable[Row], limits: Limits) -> list[Row]:
    most = limits.max_activities + HEADER_WITHIN
    if len(kept := list(islice(rows, most + 1))) > most:
        raise TooLargeError(f"A table has more rows than {limits.name('max_activities')}.")
    return kept


def no_header() -> UnreadableError:
    return UnreadableError(
        f"No task table was found. One of the first {HEADER_WITHIN} rows must be a header with the "
        'columns "duration" and "id" or "name".'
    )
