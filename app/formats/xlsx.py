"""XLSX in and out."""

import io
import warnings
import zipfile
import zlib
from contextlib import closing
from datetime import date, datetime
from itertools import chain
from typing import Any

from openpyxl import Workbook, load_workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from app.faults import BadInputError, TooLargeError, UnreadableError, fault, quoted
from app.formats.imported import Hints
from app.formats.table.finding.headers import named_columns
from app.formats.table.finding.worksheets import grids_of
from app.formats.table.grid import Cell, Grid
from app.formats.table.notation.cells import as_cell
from app.formats.table.writing import calendar_rows, schedule
from app.formats.table.writing.records import Rows, in_local_time
from app.limits import Limits
from app.schemas.request import SolveRequest
from app.schemas.result import Result

_MOST_PARTS = 1000
_LONGEST_CELL = 32_767
# openpyxl has no error of its own for a damaged file.
_DAMAGE = (
    zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError,
    SyntaxError, LookupError, ValueError, TypeError, AttributeError, OverflowError,
)  # fmt: skip

warnings.filterwarnings("ignore", module="openpyxl")  # of styles and extensions that it skips


def read_xlsx(data: bytes, limits: Limits, hints: Hints) -> list[Grid]:
    named = named_columns(hints.columns)
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            _inspect(archive, limits)
            book = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
            with closing(book):
                return grids_of(book, named, limits)
    except _DAMAGE as error:
        raise UnreadableError(
            f"This is not an .xlsx workbook, or a damaged one ({quoted(str(error), 100)}). "
            "Open it and save it again as .xlsx."
        ) from None


def write_xlsx(request: SolveRequest, result: Result) -> bytes:
    sheets = {
        "Schedule": schedule.task_rows(request, result),
        "Milestones": schedule.milestone_rows(request, result),
        "Resources": schedule.resource_rows(request),
        "Project": schedule.setting_rows(request),
    }
    if_used = {
        "Groups": schedule.group_rows(request, result),
        "Calendars": calendar_rows.calendar_rows(request),
        "Special days": calendar_rows.special_day_rows(request),
        "Leave": schedule.leave_rows(request),
    }
    sheets |= {title: rows for title, rows in if_used.items() if len(rows) > 1}
    sheets = {title: in_local_time(rows, request.time_zone) for title, rows in sheets.items()}
    for rows in sheets.values():
        _refuse_long_cells(rows)  # first, since each sheet opens a temporary file

    book = Workbook(write_only=True)
    for title, (heading, *rows) in sheets.items():
        sheet = book.create_sheet(title)
        sheet.freeze_panes = "A2"
        for number, column in enumerate(zip(heading, *rows[:200], strict=True), start=1):
            width = max(len(str(value or "")) for value in column)
            sheet.column_dimensions[get_column_letter(number)].width = min(width, 45) + 3
        sheet.append([_cell(sheet, value, Font(bold=True)) for value in heading])
        for row in rows:
            cells = dict(zip(heading, (_cell(sheet, value) for value in row), strict=True))
            if "duration" in cells:
                cells["duration"].number_format = f'General" {cells["unit"].value}s"'
            sheet.append(list(cells.values()))
    book.save(output := io.BytesIO())
    return output.getvalue()


def _inspect(archive: zipfile.ZipFile, limits: Limits) -> None:
    """Refuse a workbook that unpacks to too much. A part can't outgrow its stated size."""
    parts, elements = archive.infolist(), 0
    unpacked = sum(part.file_size for part in parts)
    if len(parts) > _MOST_PARTS or unpacked > 2 * limits.max_body_bytes:
        raise TooLargeError(
            f"Unpacked, the workbook is over twice {limits.name('max_body_bytes')}."
        )
    for part in parts:
        content = archive.read(part)
        if b"<!DOCTYPE" in content[:4096] and b"<!ENTITY" in content:
            raise UnreadableError(
                "The workbook declares XML entities, which is unsafe. Open it and save it again "
                "as .xlsx."
            )
        elements += content.count(b"<") - content.count(b"</")
        if elements > limits.max_json_values:
            limit = limits.name("max_json_values")
            raise TooLargeError(f"The workbook has more elements than {limit}.")


def _refuse_long_cells(rows: Rows) -> None:
    for value in chain.from_iterable(rows):
        if isinstance(value, str) and len(as_cell(value)) > _LONGEST_CELL:
            detail = (
                f"A workbook's cell can't hold {quoted(value, 40)}, which is too long. Use CSV."
            )
            raise BadInputError([fault((), detail)])


def _cell(sheet: Any, value: Cell, font: Font | None = None) -> Any:
    if value is None:
        return None
    if isinstance(value, date) and (value.year < 1900 or str(value).endswith("00:00:00")):
        value = value.isoformat()  # a date cell can't tell midnight from the whole day
    cell = WriteOnlyCell(sheet)
    cell.value = as_cell(value) if isinstance(value, str) else value
    if isinstance(value, str):
        cell.data_type = "s"  # also if it begins with "="
    elif isinstance(value, date):
        cell.number_format = "yyyy-mm-dd hh:mm" if isinstance(value, datetime) else "yyyy-mm-dd"
    if font:
        cell.font = font
    return cell
