import pytest

from tests.support.projects import crowded
from tests.support.requests import (
    METHODS,
    outcome,
    starts_of,
)


def test_a_baseline_that_idles_for_a_higher_protection_f_is_not_kept():
    plan = {
        "activities": [{"id": "a", "duration": 100}, {"id": "b", "duration": 19}],
        "milestones": [
            {"id": name, "deadline": due, "activities": [name]}
            for name, due in (("a", 111), ("b", 21))
        ],
        "baseline": [{"id": "a", "start": 1}, {"id": "b", "start": 0}],
    }

    assert starts_of(outcome(plan, weighting="protection")) == {"a": 0, "b": 0}


@pytest.mark.parametrize("options", METHODS[:3], ids=lambda options: options["method"])
def test_a_baseline_that_is_as_good_stays_even_with_idle_time(options):
    plan = {"activities": [{"id": "long", "duration": 9}, {"id": "short", "duration": 1}]}
    baseline = [{"id": "long", "start": 2}, {"id": "short", "start": 5}]
    result = outcome(plan | {"baseline": baseline}, **options)

    assert [(each["id"], each["baseline_start"], each["shift"]) for each in result["moved"]] == [
        ("long", 2, -2)
    ]


def test_the_answer_is_never_worse_than_a_feasible_baseline():
    good = outcome(crowded(), max_schedules=30_000)
    baseline = [{"id": name, "start": start} for name, start in starts_of(good).items()]

    for options in ({"max_schedules": 1}, {"max_schedules": 100}, {"method": "priority"}):
        again = outcome(crowded() | {"baseline": baseline}, **options)
        assert (again["F"], again["moved"]) == (good["F"], [])
