from tests.support.projects import crowded, garage
from tests.support.requests import (
    outcome,
)


def test_what_if_finds_the_gain_of_one_more_unit():
    assert outcome(garage(), what_if=True)["what_if"] == [
        {
            "resource": "crew",
            "F": 11,
            "gain": 4,
            "makespan": 5,
            "deadlines_met": True,
            "lateness": 0,
        }
    ]


def test_one_more_unit_never_loses():
    answers = outcome(crowded(), what_if=True, max_schedules=200)["what_if"]

    assert len(answers) >= 2
    assert all(each["gain"] >= 0 for each in answers)
