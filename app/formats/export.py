"""Writing a schedule, together with its project, as a file."""

from collections.abc import Callable
from typing import Literal, NamedTuple

from app.formats.csv_file import write_csv
from app.formats.msproject.writing import write_msproject
from app.formats.xer.writing import write_xer
from app.formats.xlsx import write_xlsx
from app.schemas.request import SolveRequest
from app.schemas.result import Result

ExportFormat = Literal["csv", "xlsx", "msproject", "xer"]


class Writer(NamedTuple):
    write: Callable[[SolveRequest, Result], bytes]
    suffix: str
    media_type: str


WRITERS: dict[ExportFormat, Writer] = {
    "csv": Writer(write_csv, ".csv", "text/csv"),
    "xlsx": Writer(
        write_xlsx, ".xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
    ),
    "msproject": Writer(write_msproject, ".xml", "application/xml"),
    "xer": Writer(write_xer, ".xer", "application/octet-stream"),
}
