"""XLSX in and out."""

import io
import re
import warnings
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import closing
from datetime import date, datetime
from typing import Any

from openpyxl import Workbook, load_workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from app.formats.imported import Hints, Imported
from app.formats.table import writing
from app.formats.table.grid import MOST_COLUMNS, Cell, Grid, Row, within_limits
from app.formats.table.reading import read_tables
from app.formats.xml_text import fit_for_xml
from app.plan.faults import BadInputError, TooLargeError, UnreadableError, fault, quoted
from app.plan.limits import Limits
from app.plan.request import SolveRequest
from app.plan.result import Result

_MOST_PARTS = 1000
_LAST_ROW = 1_048_576
_LONGEST_CELL = 32_767
_FORMULA_WITHOUT_VALUE = re.compile(
    rb'<c r="(\w+)"(?![^>]*t="str")[^>]*><f[^<]*(?:</f>)?(?:<v ?/>|<v></v>)?</c>'
)

warnings.filterwarnings("ignore", module="openpyxl")  # of styles and extensions that it skips


def read_xlsx(data: bytes, limits: Limits, hints: Hints) -> Imported:
    try:
        _inspect(data, limits)
        book = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
        with closing(book):
            grids = [
                Grid(sheet.title, within_limits(_rows(sheet), limits)) for sheet in book.worksheets
            ]
    except BadInputError:
        raise
    except (
        zipfile.BadZipFile,
        zlib.error,
        SyntaxError,
        OSError,
        LookupError,
        ValueError,
        TypeError,
        RuntimeError,
        AttributeError,
        EOFError,
    ) as error:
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


def _inspect(data: bytes, limits: Limits) -> None:
    """Refuse what would swell, before any of it is parsed. A part can't outgrow its stated size."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.infolist()
        if (
            len(parts) > _MOST_PARTS
            or sum(part.file_size for part in parts) > 2 * limits.max_body_bytes
        ):
            raise TooLargeError(
                f"Unpacked, the workbook is over twice {limits.name('max_body_bytes')}."
            )
        elements = 0
        for part in parts:
            content = archive.read(part)
            if b"<!DOCTYPE" in content[:4096].replace(b"\0", b"") and content.count(b"<!ENTITY"):
                raise UnreadableError("The workbook declares XML entities, which no real one does.")
            elements += (
                content.count(b"<") - content.count(b"</") if part.filename.endswith(".xml") else 0
            )
            if elements > limits.max_json_values:
                raise TooLargeError(
                    f"The workbook has more elements than {limits.name('max_json_values')}."
                )
            if b"<f" in content and (found := _FORMULA_WITHOUT_VALUE.search(content)):
                raise UnreadableError(
                    f"Cell {found[1].decode()} has a formula that was never calculated. Open the "
                    "workbook in a spreadsheet program and save it again."
                )


def _rows(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # some writers state them wrongly
    blank = (None,) * MOST_COLUMNS
    for number, values in enumerate(
        sheet.iter_rows(max_col=MOST_COLUMNS, values_only=True), start=1
    ):
        if number > _LAST_ROW:
            raise TooLargeError(f"Sheet {quoted(sheet.title)} has more rows than a sheet can have.")
        if values != blank and (
            filled := [i for i, v in enumerate(values) if v is not None and str(v).strip()]
        ):
            yield Row(number, list(values[: filled[-1] + 1]))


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
