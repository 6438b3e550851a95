"""CSV in and out."""

import csv
import io
import json
import re
from collections.abc import Iterator
from datetime import date
from itertools import islice

from app.faults import UnreadableError
from app.formats.imported import Hints, Imported
from app.formats.table.grid import (
    HEADER_WITHIN,
    TASKS,
    Cell,
    Grid,
    Row,
    find_table,
    no_header,
    within_limits,
)
from app.formats.table.reading import read_tables
from app.formats.table.writing import project_data, task_rows
from app.limits import Limits
from app.schemas.request import SolveRequest
from app.schemas.result import Result

# A spreadsheet would run a cell that begins like a formula. An apostrophe before it makes it text.
_LIKE_A_FORMULA = re.compile(r"'*\s*[=+\-@]|'*[\t\r]")

csv.field_size_limit(2**30)  # the body's limit is what counts


def read_csv(text: str, limits: Limits, hints: Hints) -> Imported:
    text = text.removesuffix("\x1a")
    head = text[:200_000]
    for separator in ",;\t|":
        if find_table(
            Grid("", list(islice(_rows(head, separator, strict=False), HEADER_WITHIN))), TASKS
        ):
            rows = within_limits(_rows(text, separator, strict=True), limits)
            return read_tables([Grid("", rows, decimal_point=separator == ",")], limits, hints)
    raise no_header()


def write_csv(request: SolveRequest, result: Result) -> bytes:
    """One row per activity. The last column carries what a workbook has on its other sheets."""
    heading, *rows = task_rows(request, result)
    parts = project_data(request, len(rows))
    output = io.StringIO()
    writer = csv.writer(output)
    writer.writerow([*heading, "project data"])
    for index, row in enumerate(rows):
        part = json.dumps(parts[index]) if index < len(parts) else None
        writer.writerow(map(_written, [*row, part]))
    return output.getvalue().encode("utf-8-sig")  # without the mark, Excel assumes a code page


def _rows(text: str, separator: str, *, strict: bool) -> Iterator[Row]:
    lines = io.StringIO(text, newline="")
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=separator != "\t")
    begin = 0
    for number, cells in enumerate(reader, start=1):
        record, begin = text[begin : lines.tell()], lines.tell()
        if strict and _swallows_rows(record, separator):
            raise UnreadableError(f"Row {number}: a quotation mark is opened and not closed.")
        if any(map(str.strip, cells)):
            yield Row(number, list(map(_unguarded, cells)))


def _swallows_rows(record: str, separator: str) -> bool:
    """Loose quoting within one line does no harm. Across lines it has to be right."""
    try:
        if "\n" in record.strip() or "\r" in record.strip():
            lines = io.StringIO(record, newline="")
            list(csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        return True
    return False


def _unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _LIKE_A_FORMULA.match(cell) else cell


def _written(value: Cell) -> Cell:
    if isinstance(value, date):
        return value.isoformat()
    return f"'{value}" if isinstance(value, str) and _LIKE_A_FORMULA.match(value) else value
