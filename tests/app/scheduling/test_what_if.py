from tests.support.projects import crowded, garage
from tests.support.requests import (
    on_one_crane,
    outcome,
)


def test_what_if_finds_the_gain_of_one_more_unit():
    assert outcome(garage(), what_if=True)["what_if"] == [
        {
            "resource": "crew",
            "F": 11,
            "gain": 4,
            "makespan_gain": 4,
            "makespan": 5,
            "deadlines_met": True,
            "lateness": 0,
        }
    ]


def test_one_more_unit_never_loses():
    answers = outcome(crowded(), what_if=True, max_schedules=200)["what_if"]

    assert len(answers) >= 2
    assert all(each["gain"] >= 0 for each in answers)


def gains(plan):
    return {
        each["resource"]: each["makespan_gain"] for each in outcome(plan, what_if=True)["what_if"]
    }


def test_without_milestones_the_gain_is_in_the_makespan():
    assert gains(on_one_crane({"id": "a", "duration": 5}, {"id": "b", "duration": 5})) == {
        "crane": 5
    }


def test_a_bottleneck_is_found_behind_a_tie_and_beyond_the_milestones():
    free = {"id": "free", "duration": 10, "demands": {}}
    plan = on_one_crane(free, {"id": "a", "duration": 5}, {"id": "b", "duration": 5})
    assert gains(plan) == {"crane": 0}

    plan["activities"][0]["duration"] = 7
    plan["milestones"] = [{"id": "m", "deadline": 9, "activities": ["free"]}]
    assert gains(plan) == {"crane": 3}
