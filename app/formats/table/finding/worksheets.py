"""A workbook's sheets as grids, with what their layout says: grouping, indents and merged cells."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from datetime import time, timedelta
from itertools import islice
from typing import Any

from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

from app.faults import TooLargeError
from app.formats.table.finding.headers import Named, inferred_table
from app.formats.table.finding.sheets import kind_of
from app.formats.table.grid import HEADER_WITHIN, MOST_COLUMNS, UNCALCULATED, Cell, Grid, Row
from app.limits import Limits


class _Parser(WorkSheetParser):
    """The parser behind openpyxl's streaming mode, which passes on only the cells' values."""

    def parse_cell(self, element: Any) -> Any:
        cell = super().parse_cell(element)
        has_no_value = cell["value"] is None and element.get("t") != "str"
        if has_no_value and element.find(FORMULA_TAG) is not None:
            cell["value"] = UNCALCULATED
        return cell


def grids_of(book: Any, named: Named, limits: Limits) -> list[Grid]:
    allowance = iter(range(4 * limits.max_json_values))
    styles = [
        (int(book._alignments[each.alignmentId].indent), bool(book._fonts[each.fontId].b))
        for each in book._cell_styles
    ]
    return [_grid(book, sheet, styles, named, allowance) for sheet in book.worksheets]


def _grid(
    book: Any, sheet: Any, styles: list[tuple[int, bool]], named: Named, allowance: Iterator[int]
) -> Grid:
    """Read a sheet as a grid, or only its first rows if it holds none of our tables."""
    with sheet._get_source() as source:
        parser = _Parser(
            source,
            sheet._shared_strings,
            data_only=True,
            epoch=book.epoch,
            date_formats=book._date_formats,
            timedelta_formats=book._timedelta_formats,
        )
        rows = _rows(parser, styles, allowance)
        grid = Grid(sheet.title, list(islice(rows, HEADER_WITHIN + 1)))
        grid = grid._replace(is_hidden=sheet.sheet_state != "visible")
        if kind_of(grid, named)[1] or inferred_table(grid, named):
            grid.rows.extend(rows)
            _fill_merged(grid.rows, parser.merged_cells, allowance)
    return grid


def _rows(parser: Any, styles: list[tuple[int, bool]], allowance: Iterator[int]) -> Iterator[Row]:
    for number, listed in parser.parse():
        grouping = int(parser.row_dimensions.pop(str(number), {}).get("outlineLevel", 0))
        filled = {
            each["column"] - 1: each
            for each in listed
            if each["column"] <= MOST_COLUMNS and each["value"] is not None
            if str(each["value"]).strip()
        }
        if not filled:
            continue
        cells: list[Cell] = [None] * (max(filled) + 1)
        _spend(allowance, len(cells))
        looks = {}
        for column, cell in filled.items():
            cells[column] = _value(cell["value"])
            if isinstance(cell["value"], str) and 0 <= (cell["style_id"] or 0) < len(styles):
                looks[column] = styles[cell["style_id"] or 0]
        indents = {column: indent for column, (indent, _) in looks.items() if indent}
        yield Row(number, cells, grouping, indents, bool(looks) and looks[min(looks)][1])


def _value(value: Any) -> Cell:
    """A time of day or a length as it is shown."""
    if isinstance(value, time):
        value = timedelta(hours=value.hour, minutes=value.minute, seconds=value.second)
    if isinstance(value, timedelta):
        return "{}:{:02}".format(*divmod(round(value.total_seconds() / 60), 60))
    found: Cell = value
    return found


def _fill_merged(rows: list[Row], merges: Any, allowance: Iterator[int]) -> None:
    """A cell that is merged down over several rows holds for each of them."""
    numbers = [row.number for row in rows]
    for merge in merges.mergeCell if merges else ():
        column = merge.min_col - 1
        covered = rows[bisect_left(numbers, merge.min_row) : bisect_right(numbers, merge.max_row)]
        _spend(allowance, len(covered) * min(column + 1, MOST_COLUMNS))
        if covered and covered[0].number == merge.min_row and column < len(covered[0].cells):
            for row in covered[1:]:
                row.cells.extend([None] * (column + 1 - len(row.cells)))
                row.cells[column] = covered[0].cells[column]


def _spend(allowance: Iterator[int], cells: int) -> None:
    if cells and next(islice(allowance, cells - 1, None), None) is None:
        raise TooLargeError("The workbook's tables have too many cells, empty ones included.")
