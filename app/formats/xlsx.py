"""XLSX in and out."""

import io
import re
import warnings
import zipfile
import zlib
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from contextlib import closing
from datetime import date, datetime
from itertools import chain, islice
from typing import Any

from openpyxl import Workbook, load_workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import column_index_from_string, get_column_letter

from app.faults import BadInputError, TooLargeError, UnreadableError, fault, quoted
from app.formats.imported import Hints, Imported
from app.formats.table import writing
from app.formats.table.grid import (
    HEADER_WITHIN,
    MOST_COLUMNS,
    Cell,
    Grid,
    Row,
    kind_of,
    within_limits,
)
from app.formats.table.reading import read_tables
from app.formats.xml_text import fit_for_xml
from app.limits import Limits
from app.schemas.request import SolveRequest
from app.schemas.result import Result

_MOST_PARTS = 1000
_MOST_ROWS = 2_500_000
_LONGEST_CELL = 32_767
_FORMULA_WITHOUT_VALUE = re.compile(
    rb'<c r="(\w+)"(?![^>]*t="str")[^>]*><f[^<]*(?:</f>)?(?:<v ?/>|<v></v>)?</c>'
)

_MERGED_DOWNWARD = re.compile(rb'<mergeCell ref="([A-Z]{1,3})([0-9]{1,7}):\1([0-9]{1,7})"')
# openpyxl has no error of its own for a damaged file.
_DAMAGE = (
    zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError,
    SyntaxError, LookupError, ValueError, TypeError, AttributeError,
)  # fmt: skip

warnings.filterwarnings("ignore", module="openpyxl")  # of styles and extensions that it skips


def read_xlsx(data: bytes, limits: Limits, hints: Hints) -> Imported:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            _inspect(archive, limits)
            book = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
            with closing(book):
                allowance = iter(range(_MOST_ROWS))
                grids = [_grid(sheet, archive, allowance, limits) for sheet in book.worksheets]
    except _DAMAGE as error:
        raise UnreadableError(
            f"This is not an .xlsx workbook, or a damaged one ({quoted(str(error), 100)}). "
            "Open it and save it again as .xlsx."
        ) from None
    return read_tables(grids, limits, hints)


def write_xlsx(request: SolveRequest, result: Result) -> bytes:
    book = Workbook(write_only=True)
    for title, (heading, *rows) in {
        "Schedule": writing.task_rows(request, result),
        "Milestones": writing.milestone_rows(request, result),
        "Resources": writing.resource_rows(request),
        "Project": writing.setting_rows(request),
    }.items():
        sheet = book.create_sheet(title)
        sheet.freeze_panes = "A2"
        for number, column in enumerate(zip(heading, *rows[:200], strict=True), start=1):
            width = max(len(str(value or "")) for value in column)
            sheet.column_dimensions[get_column_letter(number)].width = min(width, 45) + 3
        sheet.append([_cell(sheet, value, Font(bold=True)) for value in heading])
        for row in rows:
            sheet.append([_cell(sheet, value) for value in row])
    book.save(output := io.BytesIO())
    return output.getvalue()


def _inspect(archive: zipfile.ZipFile, limits: Limits) -> None:
    """Refuse what would swell, before any of it is parsed. A part can't outgrow its stated size."""
    parts, elements = archive.infolist(), 0
    unpacked = sum(part.file_size for part in parts)
    if len(parts) > _MOST_PARTS or unpacked > 2 * limits.max_body_bytes:
        raise TooLargeError(
            f"Unpacked, the workbook is over twice {limits.name('max_body_bytes')}."
        )
    for part in parts:
        content = archive.read(part)
        if b"<!DOCTYPE" in content[:4096] and b"<!ENTITY" in content:
            raise UnreadableError("The workbook declares XML entities, which no real one does.")
        elements += content.count(b"<") - content.count(b"</")
        if elements > limits.max_json_values:
            limit = limits.name("max_json_values")
            raise TooLargeError(f"The workbook has more elements than {limit}.")


def _grid(sheet: Any, archive: zipfile.ZipFile, allowance: Iterator[int], limits: Limits) -> Grid:
    """Of a sheet that holds none of our tables, only the first rows are read."""
    rows = _rows(sheet, allowance)
    head = Grid(sheet.title, list(islice(rows, HEADER_WITHIN)))
    if kind_of(head)[1] is None:
        return head
    grid = Grid(sheet.title, within_limits(chain(head.rows, rows), limits))

    # Two things that openpyxl does not tell in its streaming mode.
    source = archive.read(sheet._worksheet_path)
    if found := _FORMULA_WITHOUT_VALUE.search(source):
        raise UnreadableError(
            f"Sheet {quoted(sheet.title)}: cell {found[1].decode()} has a formula that was never "
            "calculated. Open the workbook in a spreadsheet program and save it again."
        )
    _fill_merged(grid.rows, _MERGED_DOWNWARD.findall(source), allowance)
    return grid


def _rows(sheet: Any, allowance: Iterator[int]) -> Iterator[Row]:
    sheet.reset_dimensions()  # some writers state them wrongly
    blank = (None,) * MOST_COLUMNS
    for number, values in enumerate(sheet.iter_rows(max_col=MOST_COLUMNS, values_only=True), 1):
        _spend(allowance)
        if values != blank:
            filled = [
                i for i, value in enumerate(values) if value is not None and str(value).strip()
            ]
            if filled:
                yield Row(number, list(values[: filled[-1] + 1]))


def _fill_merged(
    rows: list[Row], merges: list[tuple[bytes, ...]], allowance: Iterator[int]
) -> None:
    """A cell that is merged down over several rows holds for each of them."""
    numbers = [row.number for row in rows]
    for letters, first, last in merges:
        column = column_index_from_string(letters.decode()) - 1
        covered = rows[bisect_left(numbers, int(first)) : bisect_right(numbers, int(last))]
        if covered and covered[0].number == int(first) and column < len(covered[0].cells):
            for row in covered[1:]:
                _spend(allowance)
                row.cells.extend([None] * (column + 1 - len(row.cells)))
                row.cells[column] = covered[0].cells[column]


def _spend(allowance: Iterator[int]) -> None:
    if next(allowance, None) is None:
        raise TooLargeError(f"The workbook has over {_MOST_ROWS:,} rows, empty ones included.")


def _cell(sheet: Any, value: Cell, font: Font | None = None) -> Any:
    if value is None:
        return None
    if isinstance(value, date) and (value.year < 1900 or str(value).endswith("00:00:00")):
        value = value.isoformat()  # a date cell can't tell midnight from the whole day
    if isinstance(value, str) and len(value) > _LONGEST_CELL:
        detail = f"A workbook's cell can't hold {quoted(value, 40)}, which is too long. Use CSV."
        raise BadInputError([fault((), detail)])
    cell = WriteOnlyCell(sheet)
    cell.value = fit_for_xml(value) if isinstance(value, str) else value
    if isinstance(value, str):
        cell.data_type = "s"  # also if it begins with "="
    elif isinstance(value, date):
        cell.number_format = "yyyy-mm-dd hh:mm" if isinstance(value, datetime) else "yyyy-mm-dd"
    if font:
        cell.font = font
    return cell
