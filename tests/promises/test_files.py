"""A file that a release exported reads back as a project that means the same."""

import io
from datetime import datetime

import openpyxl
import pytest

from tests.promises.releases import assert_kept, every, ok, read, request_of, solved
from tests.promises.retired import still_promised
from tests.support import on_one_database

pytestmark = [on_one_database, pytest.mark.xdist_group("promises")]

DATES = {"start", "finish", "start_at", "finish_at"}
MEANING = {
    "activities": {"id", "name", *DATES, "slack", "resume", "mode", "assigned"},
    "groups": {"id", "name", "parent", *DATES},
    "milestones": {"id", "name", "deadline", "deadline_at", "completion", "work", "weight"},
    "resources": {"id", "name", "peak", "mean", "utilization"},
}


def workbook(sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row, values in enumerate(rows, start=1):
            for column, value in enumerate(values, start=1):
                cell = sheet.cell(row, column)
                if isinstance(value, dict):
                    cell.value = datetime.fromisoformat(value["date"])
                    cell.number_format = value["format"]
                else:
                    cell.value = value
                if isinstance(value, str):
                    cell.data_type = "s"  # also if it begins with "="
    book.save(output := io.BytesIO())
    return output.getvalue()


@every(lambda release: sorted(path.name for path in (release / "files").iterdir()))
def test_an_export_solves_as_its_project_did(api, release, name):
    path, case = release / "files" / name, name.partition(".")[0]
    content = workbook(read(path)) if name.endswith(".xlsx.json") else path.read_bytes()
    project = ok(api.post("/convert", content=content)).json()["project"]

    options = request_of(release, "solves", case)["options"]
    result = solved(api, project | {"options": options})["result"]

    original = still_promised(release / "results.json")["solves"][case]
    meaning = {
        part: [{field: each[field] for field in fields & each.keys()} for each in original[part]]
        for part, fields in MEANING.items()
        if part in original
    }
    assert_kept(meaning | {"F": original["F"]}, result)
