"""Total and free float without levelling, beside what P6 and MS Project stored in real plans.

The stored values are read here, by code that shares nothing with Leeway's readers.
"""

from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import fromstring

from app.schemas.result import Result
from benchmarks.common import arguments, print_table
from benchmarks.planner_files import as_text, solved_file, xer_rows

_MINUTES = {"minute": 1, "hour": 60}


class Stored(NamedTuple):
    """An unfinished activity as its tool saved it. Lengths are in minutes of working time."""

    id: str
    start: str | None
    """None for begun work, whose start is a fact."""
    finish: str
    total: float
    free: float
    day: float
    """The length of its working day."""


class Comparison(NamedTuple):
    """An activity's floats in the file and in Leeway's result, in the result's periods."""

    id: str
    stored_total: float
    total: int | None
    stored_free: float
    free: int | None


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--only", default="*", help="a pattern for the files' names")
    parser.add_argument("--list", action="store_true", help="list each total float that differs")
    args = parser.parse_args()
    by_file, by_tool = {}, {"P6": list[Comparison](), "MS Project": list[Comparison]()}
    for path in sorted((args.data / "plans").glob(args.only)):
        data = as_text(path)
        request, result = solved_file(data, level="none")
        assert request.calendar is not None
        by_file[path.name] = list(compared(data, result, request.calendar.unit))
        by_tool["P6" if path.suffix == ".xer" else "MS Project"] += by_file[path.name]
    print_table(
        ["File", "Unfinished, with the same dates", "Same total float", "Same free float"],
        (_counts(name, own) for name, own in (by_file | by_tool).items() if own),
    )
    if args.list:
        print_table(
            ["File", "Activity", "Stored total float", "Leeway's"],
            (
                [name, each.id, each.stored_total, each.total]
                for name, own in by_file.items()
                for each in own
                if each.stored_total != each.total
            ),
        )


def compared(data: bytes, result: Result, unit: str) -> Iterator[Comparison]:
    """The activities whose dates agree: to the day in a plan of days, or else to the minute."""
    ours, digits = {each.id: each for each in result.activities}, 10 if unit == "day" else 16
    for each in _of_p6(data) if data.startswith(b"ERMHDR") else _of_ms_project(data):
        if (got := ours.get(each.id)) is None:
            continue
        dates = (each.start, got.start_at), (each.finish, got.finish_at)
        if all(theirs is None or theirs[:digits] == (own or "")[:digits] for theirs, own in dates):
            period = _MINUTES.get(unit, each.day)
            # P6 saves hours with a few decimals, so its minutes are not quite whole.
            total, free = (round(round(length) / period, 2) for length in (each.total, each.free))
            yield Comparison(each.id, total, got.total_float, free, got.free_float)


def _counts(name: str, own: list[Comparison]) -> list[str]:
    total = sum(each.stored_total == each.total for each in own)
    free = sum(each.stored_free == each.free for each in own)
    return [name, f"{len(own):,}", *(f"{n:,} ({n / len(own):.1%})" for n in (total, free))]


def _of_p6(data: bytes) -> Iterator[Stored]:
    tables: dict[str, list[dict[str, str]]] = {}
    for table, fields, cells in xer_rows(data):
        if cells[0] == "%R":
            tables.setdefault(table, []).append(dict(zip(fields, cells, strict=False)))
    hours = {row["clndr_id"]: float(row.get("day_hr_cnt") or 8) for row in tables["CALENDAR"]}
    for row in tables["TASK"]:
        if row["total_float_hr_cnt"] and not row["act_end_date"]:
            yield Stored(
                row["task_code"],
                None if row["act_start_date"] else row["early_start_date"].replace(" ", "T"),
                row["early_end_date"].replace(" ", "T"),
                60 * float(row["total_float_hr_cnt"]),
                60 * float(row["free_float_hr_cnt"] or 0),
                60 * hours.get(row["clndr_id"], 8),
            )


def _of_ms_project(data: bytes) -> Iterator[Stored]:
    """Slack is saved in tenths of a minute, and some programs leave out a slack of 0."""
    root = fromstring(data)
    day = float(root.findtext("{*}MinutesPerDay") or 480)
    for task in root.iterfind("{*}Tasks/{*}Task"):
        row = {each.tag.rpartition("}")[2]: each.text or "" for each in task}
        if "Finish" in row and "ActualFinish" not in row and row.get("Summary") != "1":
            yield Stored(
                row["UID"],
                None if "ActualStart" in row else row["Start"],
                row["Finish"],
                float(row.get("TotalSlack", 0)) / 10,
                float(row.get("FreeSlack", 0)) / 10,
                day,
            )


if __name__ == "__main__":
    main()
