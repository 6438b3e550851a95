"""CSV in and out."""

import csv
import io
import re
from collections.abc import Iterator
from datetime import date
from itertools import islice

from app.faults import UnreadableError
from app.formats.imported import Hints
from app.formats.table.finding.headers import Named, find_table, inferred_table, named_columns
from app.formats.table.finding.layouts import RESOURCES, TASKS
from app.formats.table.grid import HEADER_WITHIN, Cell, Grid, Row
from app.formats.table.notation.cells import as_cell
from app.formats.table.others.carried import spread
from app.formats.table.reading import most_rows, too_many_rows
from app.formats.table.writing.records import in_local_time
from app.formats.table.writing.schedule import project_data, task_rows
from app.limits import Limits
from app.schemas.request import SolveRequest
from app.schemas.result import Result

# A spreadsheet would run a cell that begins like a formula. An apostrophe before it makes it text.
_LIKE_A_FORMULA = re.compile(r"'*\s*[=+\-@]|'*[\t\r]")

csv.field_size_limit(2**30)  # the body's limit is what counts


def read_csv(text: str, limits: Limits, hints: Hints) -> Grid:
    text, named = text.removesuffix("\x1a"), named_columns(hints.columns)
    fits = {each: _fit(text[:200_000], each, named) for each in ",;\t|"}
    separator = max(fits, key=fits.__getitem__)
    has_header = fits[separator][0] > 0
    head = Grid("", list(islice(_rows(text[:200_000], separator, strict=False), HEADER_WITHIN)))
    has_header = has_header or find_table(head, RESOURCES) is not None
    most = most_rows(limits) if has_header else HEADER_WITHIN
    rows = list(islice(_rows(text, separator, strict=has_header), most + 1))
    if has_header and len(rows) > most:
        raise too_many_rows(limits)
    return Grid("", rows, decimal_point=separator == ",")


def write_csv(request: SolveRequest, result: Result) -> bytes:
    """Write a row per activity. The last column carries what a workbook has on other sheets."""
    heading, *rows = in_local_time(task_rows(request, result), request.time_zone)
    output = io.StringIO()
    writer = csv.writer(output)
    writer.writerow([*heading, "project data"])
    for row, part in zip(rows, spread(project_data(request), len(rows)), strict=True):
        writer.writerow(map(_written, [*row, part]))
    return output.getvalue().encode("utf-8-sig")  # without the mark, Excel assumes a code page


def _fit(head: str, separator: str, named: Named) -> tuple[int, int]:
    """How many fields a separator gives the header, and how many cells the first rows."""
    rows = list(islice(_rows(head, separator, strict=False), HEADER_WITHIN))
    grid = Grid("", rows)
    table = find_table(grid, TASKS, named) or inferred_table(grid, named)
    return len(table.columns) if table else 0, sum(len(row.cells) for row in rows)


def _rows(text: str, separator: str, *, strict: bool) -> Iterator[Row]:
    lines = io.StringIO(text, newline="")
    # Spaces before a name may be an indent, and before a quotation mark they are not.
    is_padded = re.search(rf'(?m)(^|{re.escape(separator)}) +"[^"]', text) is not None
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=is_padded)
    begin = 0
    for number, cells in enumerate(reader, start=1):
        record, begin = text[begin : lines.tell()], lines.tell()
        if strict and _swallows_rows(record, separator):
            raise UnreadableError(f"Row {number}: a quotation mark is opened and not closed.")
        if any(map(str.strip, cells)):
            yield Row(number, list(map(_unguarded, cells)))


def _swallows_rows(record: str, separator: str) -> bool:
    """Whether a record spans several lines with quoting that is not strictly right."""
    try:
        if "\n" in record.strip() or "\r" in record.strip():
            lines = io.StringIO(record, newline="")
            list(csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        return True
    return False


def _unguarded(cell: str) -> str:
    bare = cell.lstrip(" ")
    return bare[1:] if bare.startswith("'") and _LIKE_A_FORMULA.match(bare) else cell


def _written(value: Cell) -> Cell:
    if isinstance(value, date):
        return value.isoformat()
    if not isinstance(value, str):
        return value
    return "'" * bool(_LIKE_A_FORMULA.match(value := as_cell(value))) + value
