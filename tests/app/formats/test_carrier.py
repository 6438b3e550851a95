import pytest

from app.formats import carrier
from app.formats.export import WRITERS
from app.formats.imported import Imported
from app.schemas.project import Milestone
from tests.app.formats.planner.support import noticed, read, refusal, solve

PLAN = {
    "activities": [
        {"id": "dig", "duration": 2},
        {"id": " pour", "modes": [{"id": "by\x07hand", "duration": 3}]},
    ],
    "precedences": [
        {"predecessor": "dig", "successor": " pour", "lag": 1},
        {"predecessor": "dig", "successor": " pour", "lag": 2, "name": "Dry", "metadata": {"k": 1}},
    ],
}


def exported(kind):
    return WRITERS[kind].write(*solve(PLAN))


@pytest.mark.parametrize("kind", WRITERS)
def test_the_labels_of_a_link_and_ids_that_no_cell_can_hold_come_back(kind):
    project = read(exported(kind)).project

    assert (project["activities"], project["precedences"]) == tuple(PLAN.values())


def test_damaged_json_in_a_table_is_refused_with_its_place():
    assert refusal(exported("csv").replace(b'""Dry""', b"7")) == (
        'Row 3, column "more data": "precedences" is not as Leeway wrote it.'
    )


def test_damaged_json_in_a_note_costs_only_itself():
    imported = read(exported("xer").replace(b'""Dry""', b"7"))

    assert "note_damaged" in noticed(imported)
    assert [each["lag"] for each in imported.project["precedences"]] == [1, 2]


def test_a_carried_reference_to_a_deleted_item_is_left_out_with_a_notice(monkeypatch):
    monkeypatch.setitem(carrier._SHOWN_BY_ALL, Milestone, "id deadline")
    milestone = {"id": "done", "deadline": 5, "activities": ["dig", "deleted"]}
    imported = Imported({"activities": [{"id": "dig"}], "milestones": [milestone]})

    carrier.Carrier({}).settle(imported)

    assert milestone["activities"] == ["dig"]
    assert list(noticed(imported)) == ["reference_left_out"]


@pytest.mark.parametrize(
    ("kind", "whole", "part"),
    [
        ("csv", b",7,day,", b",3h,day,"),
        ("msproject", b"<Duration>PT56H", b"<Duration>PT3H"),
        ("xer", b"\t56\t", b"\t3\t"),
    ],
)
def test_the_delays_of_risks_follow_when_an_edit_makes_the_unit_finer(kind, whole, part):
    delays = {"rain": 5, "wind": {"optimistic": 0.5, "likely": 2, "pessimistic": 6}}
    plan = {
        "calendar": {"start": "2027-03-01"},
        "activities": [{"id": "dig", "duration": 7}],
        "risks": [
            {"id": id_, "probability": 0.3, "activities": ["dig"], "delay": delay, "factor": 2}
            for id_, delay in delays.items()
        ],
    }

    project = read(WRITERS[kind].write(*solve(plan)).replace(whole, part)).project

    assert project["calendar"]["unit"] == "hour"
    assert [(each["delay"], each["factor"]) for each in project["risks"]] == (
        [(40, 2), ({"optimistic": 4, "likely": 16, "pessimistic": 48}, 2)]
    )
