import pytest

from tests.support.projects import garage
from tests.support.requests import faults, on_one_crane, outcome


@pytest.mark.parametrize(
    ("plan", "pointer", "words"),
    [
        (
            on_one_crane(
                {"id": "a", "duration": 3, "fixed_start": 0},
                {"id": "b", "duration": 3, "fixed_start": 2},
            ),
            "/activities/1/fixed_start",
            '"a" and "b" need 2 of "crane" from 2 to 3, when its capacity is 1',
        ),
        (
            on_one_crane(
                {"id": "a", "duration": 3}, capacity=0, availability=[{"to": 2, "capacity": 1}]
            ),
            "/activities/0",
            '"a" fits no window: from 0 on, there is never enough of "crane"',
        ),
        (
            on_one_crane({"id": "a", "duration": 3}, {"id": "b", "duration": 1, "fixed_start": 2})
            | {"precedences": [{"predecessor": "a", "successor": "b"}]},
            "/activities/1/fixed_start",
            '"b" is fixed at 2. It waits for "a", using "crane", until 6',
        ),
        (
            on_one_crane(
                {"id": "a", "duration": 1},
                availability=[{"from": t, "to": t + 2, "capacity": t} for t in (0, 1)],
            ),
            "/resources/0/availability/1",
            "windows 0 and 1",
        ),
        (
            on_one_crane({"id": "a", "duration": 1, "remaining": 1}),
            "/activities/0/remaining",
            "actual_start",
        ),
        (
            on_one_crane({"id": "a", "duration": 1, "resume": 1}),
            "/activities/0/resume",
            "actual_start",
        ),
        (
            on_one_crane({"id": "a", "duration": 1}, capacity=4 / 3),
            "/resources/0/capacity",
            "6 decimal",
        ),
        (
            garage() | {"baseline": [{"id": "dig", "start": 0}] * 2},
            "/baseline/1/id",
            '"dig" already has a start',
        ),
    ],
)
def test_what_cannot_be_scheduled_is_named(plan, pointer, words):
    found = faults(plan)

    assert list(found) == [pointer]
    assert words in found[pointer]


def test_only_a_proof_calls_a_plan_impossible():
    activities = ({"id": name, "duration": 2} for name in "ab")
    plan = on_one_crane(*activities, capacity=0, availability=[{"from": 0, "to": 3, "capacity": 1}])

    assert "though one may exist" in outcome(plan)
    assert "It is proved" in outcome(plan, method="exact")
    assert '"crane"' in outcome(plan, method="priority")
