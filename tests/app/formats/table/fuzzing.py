"""Seeded damage to tables, as CSV and as workbooks."""

import csv
import io
import random
import re
import zipfile
from datetime import date, datetime, time, timedelta
from pathlib import Path

from openpyxl import Workbook, load_workbook

from app.formats.export import WRITERS
from tests.app.formats.planner.support import solve
from tests.support.random_plans import random_plan

FOLDERS = [Path(__file__).parent / "samples", Path(__file__).parents[4] / "examples"]
HEADINGS = """ID;Name;Duration;Start;Finish;Due date;Predecessors;Successors;Resources;Status;WBS;
% Complete;Outline Level;Parent;Work;Priority;Milestone;Actual Start;Actual Finish;Calendar;Skills;
Unit;Constraint Type;Constraint Date;Story Points;Remaining;Lag;Capacity;Phase;
Unique ID;Timeline"""
WORDS = """;TBD;ongoing;-;?;done;yes;no;100%;250%;-5%;3FS+2d;1SS-200%;2FF+1e9d;1,2;1-99999;1.2.3;0d;
1,5 h;2 weeks;99999999999 days;3 edays;PT8H;1:30;25:61;Crane[50%];Crane[$5];2 Crane;Crane[0];A or B;
Must Finish On;2027-03-06;2027-03-01 23:59;31/12/2027;02/30/2027;1/2/27;0001-01-01;9999-12-31;
1900-01-01;Mar 2027;1 Mar - 5 Mar;2027-03-01T08:00:00+14:00;Q3;NaN;inf;1e400;²;٣;#REF!;
";{;[];   x"""
VALUES = [
    *(each.strip("\n") for each in WORDS.split(";")), "ż" * 3000, "a\nb",
    0, 1, 2, 3, -1, 0.5, 1e-9, 46447, 1e15, True,
    date(2027, 3, 6), datetime(2027, 3, 1, 17, 30), datetime(1900, 3, 1), datetime(9999, 12, 31),
    time(8, 30), timedelta(hours=30),
]  # fmt: skip


def samples():
    """Each is a map from a sheet's title to its rows."""
    paths = sorted(path for each in FOLDERS for path in each.iterdir())
    files = [path.read_bytes() for path in paths if path.suffix in (".csv", ".xlsx")]
    solved = [solve(random_plan(0, 6, unit=unit)) for unit in ("period", "day", "hour")]
    files += [WRITERS[kind].write(*each) for each in solved for kind in ("csv", "xlsx")]
    return list(map(_sheets, files))


def damaged(tables, seed):
    rng = random.Random(seed)
    sheets = {title: list(map(list, rows)) for title, rows in rng.choice(tables).items()}
    for _ in range(rng.randint(1, 4)):
        _change(rng, rng.choice([*sheets.values(), *[next(iter(sheets.values()))] * 3]))
    if len(sheets) > 1 or rng.random() < 0.2:
        data = _workbook(sheets)
        data = _with_damaged_part(rng, data) if rng.random() < 0.3 else data
    else:
        csv.writer(text := io.StringIO(), delimiter=rng.choice(",,;\t")).writerows(*sheets.values())
        data = text.getvalue().encode(rng.choice(["utf-8", "utf-8", "utf-16", "cp1250"]), "replace")
    at = rng.randrange(len(data))
    return data[:at] + rng.randbytes(2) + data[at + 2 :] if rng.random() < 0.1 else data


def _change(rng, rows):
    row, other = rng.choice(rows), rng.choice(rows)
    column, value = rng.randrange(len(row)), rng.choice(VALUES)
    headings = [each.strip() for each in HEADINGS.split(";")]
    match rng.randrange(10):
        case 0:
            rows.insert(rng.randrange(len(rows)), list(row))
        case 1 if len(rows) > 1:
            rows.remove(row)
        case 2:
            rows[0][column] = rng.choice(headings)
        case 3:
            for each in rows[1:]:
                each[column] = value
        case 4:
            few = rng.sample(VALUES, 3)
            for each in rows:
                each.append(rng.choice(headings if each is rows[0] else few))
        case 5:
            row[column] = other[rng.choice([column, rng.randrange(len(other))])]
        case _:
            row[column] = value


def _sheets(data):
    if data.startswith(b"PK"):
        found = {each.title: list(each.values) for each in load_workbook(io.BytesIO(data))}
    else:
        text = data.decode("utf-8-sig", errors="replace")
        separator = max(",;\t", key=text.partition("\n")[0].count)
        found = {"Tasks": list(csv.reader(io.StringIO(text, newline=""), delimiter=separator))}
    return {
        title: [[*row, *[None] * (max(map(len, rows)) - len(row))] for row in rows]
        for title, rows in found.items()
        if any(rows)
    }


def _workbook(sheets):
    book = Workbook(write_only=True)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(output := io.BytesIO())
    return output.getvalue()


def _with_damaged_part(rng, data):
    """One attribute or value of a sheet, or of the list of sheets."""
    with (
        zipfile.ZipFile(io.BytesIO(data)) as old,
        zipfile.ZipFile(new := io.BytesIO(), "w") as zip_,
    ):
        chosen = rng.choice([name for name in old.namelist() if re.match("xl/work", name)])
        for name in old.namelist():
            content = old.read(name)
            if name == chosen:
                values = list(re.finditer(rb'(?<==")[^"]*|(?<=<v>)[^<]*', content))
                begin, end = rng.choice(values).span()
                value = rng.choice([b"", b"-1", b"1e999", b"XFD1048576", b"d", b"e", b"b", b"<"])
                content = content[:begin] + value + content[end:]
            zip_.writestr(name, content)
    return new.getvalue()
