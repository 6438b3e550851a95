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


def test_leave_within_begun_work_is_the_cause_and_names_the_person():
    leave = [{"from": "2027-03-04", "to": "2027-03-17"}]
    stairs = {"id": "stairs", "duration": 5, "actual_start": "2027-03-01", "remaining": 2}
    plan = {
        "calendar": {"start": "2027-03-01"},
        "status_time": "2027-03-08",
        "resources": [{"id": "joiner", "capacity": 1, "leave": leave}],
        "activities": [stairs | {"demands": {"joiner": 1}}],
        "milestones": [{"id": "done", "deadline": "2027-03-12"}],
    }
    (milestone,) = outcome(plan)["milestones"]
    missed = milestone["missed"]

    assert (missed["cause"], missed["resource"], missed["window"]) == ("leave", "joiner", 0)
    assert 'because of the leave of "joiner"' in missed["detail"]
    assert [step["leave"] for step in milestone["critical_chain"]] == ["joiner"]


def test_fixed_work_that_has_the_resource_first_is_not_blamed_on_links():
    plan = on_one_crane(
        {"id": "booked", "duration": 5, "fixed_start": 0}, {"id": "a", "duration": 2}
    )
    plan["milestones"] = [{"id": "done", "deadline": 4, "activities": ["a"]}]
    missed = outcome(plan)["milestones"][0]["missed"]

    assert (missed["cause"], missed["resource"]) == ("resource", "crane")


def ring():
    """Each of five activities shares a tool with the next. That takes three turns, and not two."""
    return {
        "resources": [{"id": f"tool{i}", "capacity": 1} for i in range(5)],
        "activities": [
            {"id": f"task{i}", "duration": 1, "demands": {f"tool{i}": 1, f"tool{(i + 1) % 5}": 1}}
            for i in range(5)
        ],
        "milestones": [{"id": "done", "deadline": 2}],
    }


@pytest.mark.parametrize(
    ("options", "stopped_by", "advice"),
    [
        ({}, "converged", 'more time is unlikely to help. Method "exact" may find one, or prove'),
        ({"max_schedules": 5}, "max_schedules", "may find one with a higher limit"),
        ({"method": "priority"}, "completed", 'method "optimize" may find one'),
    ],
)
def test_the_advice_on_an_unproved_miss_fits_how_the_search_ended(options, stopped_by, advice):
    result = outcome(ring(), **options)
    missed = result["milestones"][0]["missed"]

    assert (result["stats"]["stopped_by"], missed["cause"]) == (stopped_by, "search")
    assert missed["detail"].startswith("No schedule was found that meets this deadline.")
    assert advice in missed["detail"]


def test_exact_settles_a_miss_that_the_search_could_not_prove():
    assert outcome(ring(), method="exact")["milestones"][0]["missed"]["proved"]
