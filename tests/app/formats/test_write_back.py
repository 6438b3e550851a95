import json
from xml.etree import ElementTree

import pytest
from click.testing import CliRunner

from app.cli.main import leeway
from app.faults import BadInputError
from app.formats.imported import Hints
from app.formats.write_back import write_back
from app.limits import Limits
from tests.app.formats.msproject import files as msproject
from tests.app.formats.msproject.files import dated, day, link, task, xml
from tests.app.formats.planner.support import days, read, solve
from tests.app.formats.xer import files as xer
from tests.support import on_one_database


def levelled(data, change=lambda project: None, **hints):
    imported = read(data, **hints)
    change(imported.project)
    return imported, write_back(data, *solve(imported.project), Limits(), Hints())[1]


def shed():
    planned = xml("TimephasedData", Type=1, Start=day(1))
    assignments = [
        xml("Assignment", planned, TaskUID=uid, ResourceUID=1, **dated(1, last))
        for uid, last in ((2, 3), (3, 2))
    ]
    text = msproject.file(
        task(1, 3, Summary=1, **dated(1, 3)),
        task(
            2, 3, level=2, Deadline=day(3, 17), Notes="żółć &amp; <![CDATA[<Task>]]>", **dated(1, 3)
        ),
        task(3, 2, level=2, **dated(1, 2), ConstraintType=7, ConstraintDate=day(26, 17)),
        task(4, 1, link(3), **dated(3, 3)),
        parts=[msproject.crew()[0], xml("Assignments", *assignments)],
    )
    return text.replace("<Task><UID", "\r\n  <!-- <Task> --><Task><UID")


def cells(text):
    """By table, row and field."""
    found = {}
    for mark, *values in (line.split("\t") for line in text.splitlines()[1:]):
        if mark == "%T":
            name = values[0]
        elif mark == "%F":
            fields = values
        elif mark == "%R":
            found |= {(name, values[0], f): v for f, v in zip(fields, values, strict=True) if v}
    return found


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1250"])
@pytest.mark.parametrize("text", [xer.site(), shed()], ids=["xer", "msproject"])
@pytest.mark.parametrize("hints", [{}, {"status_time": "2027-03-16"}])
def test_the_files_own_logic_then_gives_the_levelled_dates(text, encoding, hints):
    imported, data = levelled(text.encode(encoding), **hints)
    again = read(data, level="none")

    assert days(again) == days(imported) != days(read(text, level="none"))
    assert again.agreement.matching == again.agreement.compared
    assert "ż" in data.decode(encoding)


@pytest.mark.parametrize("text", [xer.site(), shed()], ids=["xer", "msproject"])
def test_a_file_in_which_nothing_moves_comes_back_as_it_was(text):
    assert levelled(text.encode(), level="none")[1] == text.encode()


def test_in_xer_only_the_task_that_waits_for_its_resource_gets_a_constraint():
    def tight(project):
        project["activities"][2]["priority"] = 1
        project["activities"][3]["release"] = "2027-03-15"

    before, after = cells(xer.site()), cells(levelled(xer.site().encode(), tight)[1].decode())

    assert {key[1:]: value for key, value in after.items() if before.get(key) != value} == {
        ("D", "early_start_date"): "2027-03-15 08:00",
        ("D", "early_end_date"): "2027-03-16 16:00",
        ("D", "cstr_type"): "CS_MSOA",
        ("D", "cstr_date"): "2027-03-15 08:00",
        ("D", "cstr_type2"): "CS_MEOB",
        ("D", "cstr_date2"): "2027-03-26 16:00",
        ("F", "early_start_date"): "2027-03-17 16:00",
        ("F", "early_end_date"): "2027-03-17 16:00",
    }
    assert before.keys() <= after.keys()


def test_in_xml_summaries_and_assignments_move_along_and_a_latest_finish_stays_as_a_deadline():
    data = levelled(shed().encode())[1]
    root = ElementTree.fromstring(data)
    summary, _, moved, follower = ({e.tag: e.text for e in each} for each in root.iter("Task"))
    kept, shifted = root.iter("Assignment")

    assert summary["Finish"] == day(5, 17)
    assert list(moved.items())[-3:] == [
        ("ConstraintType", "4"),
        ("ConstraintDate", day(4)),
        ("Deadline", day(26, 17)),
    ]
    assert (follower["Start"], "ConstraintType" in follower) == (day(8), False)
    assert (shifted.findtext("Start"), shifted.find("TimephasedData")) == (day(4), None)
    assert kept.find("TimephasedData") is not None
    assert data.count(b"\r\n  <!-- <Task> -->") == 4


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (
            lambda p: p["activities"].append({"id": "X", "duration": 1}),
            '1 task is only in the solve: "X"',
        ),
        (lambda p: p["activities"][2].update(name="Other"), 'named otherwise: "TC"'),
    ],
)
def test_dates_that_the_file_could_not_keep_are_refused(change, words):
    with pytest.raises(BadInputError, match=words):
        levelled(xer.site().encode(), change)


def test_the_command_line_writes_back_into_the_inputs_format_and_afresh_into_others(tmp_path):
    (source := tmp_path / "site.xer").write_bytes(xer.site().encode())
    flags = ["--export", f"{tmp_path}/out.xer", "--export", f"{tmp_path}/out.xml"]
    solved = CliRunner().invoke(leeway, ["solve", str(source), "--method=priority", *flags])
    converted = CliRunner().invoke(leeway, ["convert", str(source), "--full"])

    assert "4 of the 4 tasks" in solved.stderr
    assert (tmp_path / "out.xer").read_bytes() == levelled(xer.site().encode())[1]
    assert days(read((tmp_path / "out.xml").read_bytes())) == days(read(xer.site()))
    assert json.loads(converted.stdout)["agreement"] == {"compared": 4, "matching": 4}


@on_one_database
def test_a_file_goes_in_and_comes_back_levelled_over_http(api):
    converted = api.post("/convert", content=xer.site()).json()
    location = api.post("/solve", json=converted["project"]).headers["Location"]
    back = api.post(f"{location}/export", content=xer.site())
    wrong = api.post(f"{location}/export", content=shed())

    assert converted["agreement"] == {"compared": 4, "matching": 4}
    assert [each["code"] for each in converted["notices"]] == ["over_limits"]
    assert back.headers["Content-Disposition"].endswith('.xer"')
    assert b"CS_MSOA" in back.content
    assert (wrong.status_code, "only in the file" in wrong.text) == (422, True)
