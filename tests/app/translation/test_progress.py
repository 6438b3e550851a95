"""Hand-worked plans under way, in period numbers."""

from itertools import pairwise

import pytest

from tests.support.projects import solved
from tests.support.requests import spans_of


def linked(*activities, **fields):
    names = [each["id"] for each in activities]
    links = [{"predecessor": a, "successor": b} for a, b in pairwise(names)]
    return {"activities": list(activities), "precedences": links, **fields}


def test_without_a_status_time_progress_holds_nothing_else_back():
    plan = {
        "activities": [
            {"id": "begun", "duration": 5, "actual_start": 4, "remaining": 2},
            {"id": "other", "duration": 1},
        ]
    }

    assert spans_of(solved(plan)) == {"begun": (4, 9), "other": (0, 1)}


def test_the_rest_waits_for_resume_and_leaves_its_resource_free():
    crane = {"demands": {"crane": 1}}
    result = solved(
        {
            "status_time": 2,
            "resources": [{"id": "crane", "capacity": 1}],
            "activities": [
                {"id": "a", "duration": 5, "actual_start": 0, "remaining": 3, "resume": 6} | crane,
                {"id": "b", "duration": 4} | crane,
            ],
        }
    )

    assert spans_of(result) == {"a": (0, 9), "b": (2, 6)}
    assert result["activities"][0]["resume"] == 6


@pytest.mark.parametrize(("logic", "finish"), [("override", 5), ("retain", 9)])
def test_work_begun_out_of_sequence(logic, finish):
    plan = linked(
        {"id": "first", "duration": 4},
        {"id": "second", "duration": 5, "actual_start": 0, "remaining": 3},
        status_time=2,
        out_of_sequence=logic,
    )

    assert spans_of(solved(plan)) == {"first": (2, 6), "second": (0, finish)}


def test_late_work_ends_as_its_successor_begins():
    plan = linked(
        {"id": "order", "duration": 2, "as_late_as_possible": True},
        {"id": "fit", "duration": 1, "release": 10},
    )

    assert spans_of(solved(plan)) == {"order": (8, 10), "fit": (10, 11)}


def test_spanning_work_lasts_from_its_predecessor_to_its_successor_and_holds_nothing():
    plan = linked(
        {"id": "set up", "duration": 2},
        {"id": "guard", "duration": 99, "spanning": True},
        {"id": "leave", "duration": 1, "release": 7},
    )

    assert spans_of(solved(plan)) == {"set up": (0, 2), "guard": (2, 7), "leave": (7, 8)}
