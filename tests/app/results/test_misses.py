import pytest

from tests.support.projects import garage
from tests.support.requests import (
    on_one_crane,
    outcome,
)


@pytest.mark.parametrize(
    ("deadlines", "options", "expected"),
    [
        ((4, 9), {}, {"cause": "links", "activities": ["dig", "pour"], "earliest_completion": 5}),
        ((5, 8), {}, {"cause": "resource", "resource": "crew", "earliest_completion": 9}),
        ((5, 9), {"method": "priority", "rule": "R1"}, {"cause": "search", "proved": False}),
    ],
)
def test_a_missed_deadline_says_whether_it_was_avoidable(deadlines, options, expected):
    plan = garage()
    for milestone, deadline in zip(plan["milestones"], deadlines, strict=True):
        milestone["deadline"] = deadline
    (missed,) = [
        each["missed"] for each in outcome(plan, **options)["milestones"] if "missed" in each
    ]

    assert missed.items() >= ({"proved": True} | expected).items()


def test_deadlines_that_exclude_each_other_are_proved_to():
    plan = on_one_crane({"id": "a", "duration": 2}, {"id": "b", "duration": 2})
    plan["milestones"] = [{"id": name, "deadline": 2, "activities": [name]} for name in "ab"]
    (missed,) = [each["missed"] for each in outcome(plan)["milestones"] if "missed" in each]

    assert (missed["cause"], missed["proved"]) == ("competition", True)
