from pathlib import Path

import pytest

from app.faults import UnreadableError
from app.formats.detect import read_file
from app.limits import Limits
from tests.support.projects import solved

SAMPLES = Path(__file__).with_name("samples")

SHED = {
    "resources": [{"id": "R1", "capacity": 3}, {"id": "R2", "capacity": 6}],
    "activities": [
        {"id": "2", "duration": 3, "demands": {"R1": 2}},
        {"id": "3", "duration": 2, "demands": {"R1": 2, "R2": 1}},
        {"id": "4", "duration": 4, "demands": {"R1": 2, "R2": 5}},
    ],
    "precedences": [{"predecessor": "2", "successor": "3"}],
}


@pytest.mark.parametrize("name", ["shed.sm", "shed.rcp"])
@pytest.mark.parametrize(
    ("newline", "encoding"), [("\n", "ascii"), ("\r\n\r\n", "utf-8-sig"), ("\r", "utf-16")]
)
def test_a_single_project_is_read_without_its_dummies(name, newline, encoding):
    data = (SAMPLES / name).read_text().replace("\n", newline).encode(encoding)

    assert read_file(data, Limits()).project == SHED


@pytest.mark.parametrize("title", [" RESOURCE AVAILABILITIES", "RESOURCEAVAILABILITIES:"])
def test_modes_are_kept_and_what_is_not_renewable_is_a_budget(title):
    text = (SAMPLES / "shed.mm").read_text().replace(" RESOURCE AVAILABILITIES", title)
    imported = read_file(text.encode(), Limits())
    result = solved(imported.project)

    assert imported.format == "mmlib"
    assert imported.project["resources"][1] == {"id": "N1", "capacity": 7, "renewable": False}
    assert imported.project["activities"][0]["modes"] == [
        {"id": "1", "duration": 2, "demands": {"R1": 1, "N1": 5}},
        {"id": "2", "duration": 5, "demands": {"R1": 1, "N1": 1}},
    ]
    assert [each["mode"] for each in result["activities"]] == ["1", "2"]  # both fast costs 9
    assert result["makespan"] == 4


def test_each_project_of_a_portfolio_is_a_milestone_and_keeps_its_release():
    imported = read_file((SAMPLES / "sheds.rcmp").read_bytes(), Limits())
    result = solved(imported.project)

    assert [each["activities"] for each in imported.project["milestones"]] == [
        ["1:2", "1:3"],
        ["2:2"],
    ]
    assert [each["start"] for each in result["activities"]] == [0, 3, 6]
    assert result["deadlines_met"]
    assert "no deadlines" in imported.warnings[0]


@pytest.mark.parametrize(
    ("name", "old", "new", "words"),
    [
        ("shed.sm", "  3      1     2       2    1", "  3      1     2       2", "Line 20"),
        (
            "shed.sm",
            "   2        1          1",
            "   2        2          1",
            "Line 20.*mode 2 of job 2",
        ),
        ("shed.mm", "R 1\tN 1", "R 1\tD 1", "Line 23: a doubly constrained"),
        ("shed.mm", "R 1\tN 1", "R 1\tX 1", "Line 23: expected the resources"),
        ("shed.mm", "\t2\t7\n", "\t2\n", "Line 23: expected one line of 2"),
        ("shed.mm", "\t2\t5\t1\t1\n", "", "Line 16: expected mode 2 of job 2"),
        ("shed.mm", "\t2\t5\t1\t1\n", "\t2\t5\t1:1\t1\n", 'Line 16: "1:1"'),
        ("shed.mm", "2\t2\t1\t\t4", "2\t0\t1\t\t4", "Line 7: job 2 has no mode"),
        ("shed.mm", "2\t2\t1\t\t4", "2\t2\t1\t\t9", "Line 7: the file has no job 9"),
        ("shed.mm", "4\t1\t0\t0\t0\n", "", "Line 19: expected mode 1 of job 4"),
        ("shed.mm", "4\t1\t0\t0\t0\n", "4\t1\t0\t0\t0\n5\t1\t0\t0\t0\n", "Line 20.*goes on"),
        ("shed.sm", "RESOURCEAVAILABILITIES:", "", "no table under"),
        ("shed.rcp", "3 2 0 1 3", "3.5 2 0 1 3", 'Line 4: "3.5"'),
        ("shed.rcp", "5 2\n", "6 2\n", "ends at line 8"),
        ("shed.rcp", "5 2\n", "4 2\n", "Line 8: the file goes on"),
        ("sheds.rcmp", "4 0\n", "99999999999 0\n", "Line 5 announces more"),
        ("sheds.rcmp", "1:3", "1:9", "successor '1:9'"),
        ("sheds.rcmp", "2\n1\n3", "1\n1\n3", "Line 13: the file goes on"),
    ],
)
def test_a_damaged_file_is_refused_with_its_place(name, old, new, words):
    data = (SAMPLES / name).read_text().replace(old, new, 1).encode()

    with pytest.raises(UnreadableError, match=words):
        read_file(data, Limits())
