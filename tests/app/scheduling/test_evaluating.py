import pytest

from app.faults import BadInputError
from tests.support.projects import crowded, garage, solved
from tests.support.requests import (
    evaluated,
    listed,
    outcome,
    starts_of,
)


def test_evaluating_a_result_gives_the_same_breakdown():
    result = outcome(crowded(), max_schedules=200)
    evaluation = evaluated(crowded(), starts_of(result))

    assert (evaluation.pop("feasible"), evaluation.pop("violations")) == (True, [])
    assert evaluation.items() <= result.items()


def test_evaluating_lists_every_violation():
    plan = garage()
    plan["activities"][0]["fixed_start"] = 1
    plan["activities"][2]["release"] = 5
    evaluation = evaluated(plan, {"dig": 0, "pour": 2, "fence": 3})

    assert (evaluation["feasible"], evaluation["F"]) == (False, 3 * 3 + 3)
    assert [
        (each["kind"], each["activities"], each.get("begin")) for each in evaluation["violations"]
    ] == [
        ("release", ["fence"], None),
        ("fixed_start", ["dig"], None),
        ("precedence", ["dig", "pour"], None),
        ("capacity", ["dig", "pour"], 2),
        ("capacity", ["pour", "fence"], 3),
    ]


def test_evaluating_needs_a_start_for_every_activity():
    with pytest.raises(BadInputError, match='no start for "pour" and "fence"'):
        evaluated(garage(), {"dig": 0})


def test_unlike_a_baseline_a_schedule_may_not_name_unknown_work():
    with pytest.raises(BadInputError, match=r'no activity "dug"\. Did you mean "dig"'):
        evaluated(garage(), {"dug": 0, "pour": 3, "fence": 5})


def test_an_evaluation_says_that_it_calls_nobody_back():
    plan = garage() | {"callback_url": "http://127.0.0.1:1/"}
    (warning,) = evaluated(plan, {"dig": 0, "pour": 3, "fence": 5})["warnings"]

    assert '"callback_url"' in warning


LATE_INSTANT = {
    "activities": [
        {"id": "order", "duration": 0, "as_late_as_possible": True},
        {"id": "fit", "duration": 1, "release": "2027-03-10"},
    ],
    "precedences": [
        {"predecessor": "order", "successor": "fit", "lag": 2, "lag_calendar": "elapsed"}
    ],
}
FINISHED_INSTANT = {
    "status_time": "2027-03-10",
    "activities": [
        {"id": "kick-off", "duration": 0, "start_milestone": True}
        | dict.fromkeys(("actual_start", "actual_finish"), "2027-03-04"),
        {"id": "fit", "duration": 1},
    ],
}


@pytest.mark.parametrize("plan", [LATE_INSTANT, FINISHED_INSTANT])
def test_a_results_own_dates_for_work_of_no_duration_are_feasible(plan):
    plan = plan | {"calendar": {"start": "2027-03-01"}}
    result = solved(plan)

    evaluation = evaluated(plan, listed(result))

    assert evaluation["violations"] == []
    assert evaluation["activities"] == result["activities"]


@pytest.mark.parametrize(("start", "is_feasible"), [(5, True), (6, False)])
def test_a_fixed_start_gives_way_only_to_what_holds_it_up(start, is_feasible):
    plan = {
        "status_time": 1,
        "activities": [
            {"id": "dig", "duration": 2, "actual_start": 0, "remaining": 4},
            {"id": "pour", "duration": 1, "fixed_start": 2},
        ],
        "precedences": [{"predecessor": "dig", "successor": "pour"}],
    }
    evaluation = evaluated(plan, {"dig": 0, "pour": start})
    codes = [each["code"] for each in evaluation["notices"]]

    assert (evaluation["feasible"], "fixed_start_missed" in codes) == (is_feasible, is_feasible)
