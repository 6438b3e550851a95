"""How far the milestones and the end moved from the baseline."""

import json
from copy import deepcopy

import pytest

from app.revisions.baseline import baseline_after
from app.revisions.merging import Revised
from tests.support.projects import solved
from tests.support.random_plans import random_plan
from tests.support.requests import evaluated, faults, listed

LONGER_REST = {
    "activities": [{"id": "delivery", "duration": 30, "actual_start": 0, "remaining": 35}],
    "status_time": 10,
    "milestones": [{"id": "handover", "deadline": 60}],
    "baseline": [{"id": "delivery", "start": 0}],
}
TWO_STEPS = {
    "calendar": {"start": "2027-03-01"},
    "activities": [
        {"id": "dig", "duration": 5},
        {"id": "go", "duration": 0, "start_milestone": True},
        {"id": "pour", "duration": 2},
    ],
    "precedences": [
        {"predecessor": "dig", "successor": "go"},
        {"predecessor": "go", "successor": "pour"},
    ],
    "milestones": [{"id": name, "deadline": 20, "activities": [name]} for name in ("dig", "go")],
}


def shifts(result):
    return [each.get("shift") for each in result["milestones"]], result.get("end_shift")


def revised(plan, changes, *, has_result=True):
    revision = Revised(deepcopy(plan), changes)
    revision.start_from(baseline_after(revision, solved(plan) if has_result else None))
    return json.loads(json.dumps(revision.document))


def test_a_longer_rest_shifts_the_milestone_although_no_start_moves():
    result = solved(LONGER_REST)

    assert (result["moved"], shifts(result)) == ([], ([15], 15))
    assert shifts(evaluated(LONGER_REST, {"delivery": 0})) == ([15], 15)


def test_a_shift_is_given_only_where_the_baseline_tells_it():
    assert shifts(solved(TWO_STEPS)) == ([None, None], None)
    assert shifts(solved(TWO_STEPS | {"baseline": [{"id": "dig", "start": 2}]})) == (
        [-2, None],
        None,
    )


def test_the_baseline_is_timed_with_its_own_modes_and_people():
    ann = {"id": "ann", "capacity": 1, "skills": ["x"], "leave": [{"from": 1, "to": 4}]}
    modes = [{"id": name, "duration": n, "skills": {"x": 1}} for name, n in (("a", 2), ("b", 3))]
    plan = {
        "resources": [ann, {"id": "bob", "capacity": 1, "skills": ["x"]}],
        "activities": [{"id": "job", "modes": modes}],
        "baseline": [{"id": "job", "start": 0, "mode": "b", "assigned": {"x": ["ann"]}}],
    }
    assert solved(plan)["end_shift"] == 2 - 6


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"activities": [{"id": "dig", "duration": 8}]}, ([3, 3], 3)),
        ({"remove": {"activities": ["pour"], "milestones": ["dig"]}}, ([0], -2)),
        ({"milestones": [{"id": "new", "deadline": 9}]}, ([0, 0, None], 0)),
        ({"calendar": {"start": "2027-03-01", "holidays": ["2027-03-02"]}}, ([1, 1], 1)),
        ({"calendar": {"start": "2027-03-03"}}, ([2, 2], 2)),
        ({"baseline": None}, ([None, None], None)),
    ],
)
def test_a_revision_knows_the_completions_of_its_parent(changes, expected):
    assert shifts(solved(revised(revised(TWO_STEPS, {}), changes))) == expected


def test_a_parent_without_a_result_passes_its_completions_on():
    failed = revised(TWO_STEPS, {"activities": [{"id": "dig", "duration": 8}]})
    again = revised(failed, {"remove": {"milestones": ["dig"]}}, has_result=False)

    assert shifts(solved(again)) == ([3], 3)


def test_completions_are_refused_for_unknown_and_repeated_milestones():
    def given(*names):
        return TWO_STEPS | {"baseline_milestones": [{"id": n, "completion": 1} for n in names]}

    assert 'Did you mean "dig"' in faults(given("digg"))["/baseline_milestones/0/id"]
    assert "already used" in faults(given("go", "go"))["/baseline_milestones/1/id"]


def test_a_random_plan_that_keeps_its_baseline_has_no_shift():
    known = 0
    for seed in range(20):
        plan = random_plan(
            seed, without={"baseline", "progress", "risk", "on_time", "what_if"}, having={"rules"}
        )
        schedule = listed(solved(plan))
        spanning = {each["id"] for each in plan["activities"] if each.get("spanning")}
        schedule = [each for each in schedule if each["id"] not in spanning]
        of_milestones, of_the_end = shifts(evaluated(plan | {"baseline": schedule}, schedule))

        assert {*of_milestones, of_the_end} <= {0, None}, seed
        known += of_the_end == 0
    assert known > 12
