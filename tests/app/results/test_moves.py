"""What activities were moved for, in cases worked by hand."""

import pytest

from tests.app.report.reading import MARCH, chained, one_of_each, task
from tests.support.requests import evaluated, on_one_crane, outcome

WELDER = {"capacity": 1, "skills": ["weld"]}
_FIGURES = ("id", "baseline_start", "start", "shift", "detail")


def at(**starts):
    return [{"id": name, "start": start} for name, start in starts.items()]


def why(result):
    return {
        move["id"]: {field: value for field, value in move.items() if field not in _FIGURES}
        for move in result["moved"]
    }


def welders(**ada):
    return [WELDER | {"id": "ada"} | ada, WELDER | {"id": "ben"}]


def test_a_delay_is_traced_from_the_progress_along_links_and_resources():
    plan = {
        "status_time": 2,
        "resources": one_of_each("crane"),
        "activities": [
            task("dig", 2, actual_start=1, remaining=3),
            task("lift", 2, "crane"),
            task("tidy", 2, "crane"),
            task("call", 1),
            task("sign", 1, release=4),
            task("meet", 1, fixed_start=3),
        ],
        "precedences": chained("dig", "lift"),
        "baseline": at(dig=0, lift=2, tidy=5, call=1, sign=3, meet=6),
    }
    starts = {"dig": 1, "lift": 5, "tidy": 7, "call": 2, "sign": 4, "meet": 3}
    result = evaluated(plan, starts)

    assert why(result) == {
        "dig": {"cause": "actual_start"},
        "lift": {"cause": "link", "activity": "dig"},
        "tidy": {"cause": "resource", "activity": "lift", "resource": "crane"},
        "call": {"cause": "status_time"},
        "sign": {"cause": "release"},
        "meet": {"cause": "fixed_start"},
    }
    assert (
        result["moved"][2]["detail"]
        == 'At its time in the baseline, "crane" is now busy with "lift".'
    )


@pytest.mark.parametrize(
    ("crane", "expected"),
    [
        ({"leave": [{"from": "2027-03-05", "to": "2027-03-05"}]}, {"cause": "leave"}),
        ({"calendar": "short"}, {"cause": "calendar", "calendar": "short"}),
        (
            {"availability": [{"from": "2027-03-08", "to": "2027-03-08", "capacity": 0}]},
            {"cause": "availability"},
        ),
    ],
)
def test_a_friday_start_is_ruled_out_by_the_resource_itself(crane, expected):
    plan = on_one_crane({"id": "lift", "duration": 2, "release": "2027-03-05"}, **crane) | {
        "calendar": MARCH,
        "calendars": [{"id": "short", "workdays": ["mon", "tue", "wed", "thu"]}],
        "baseline": at(lift="2027-03-05"),
    }

    assert why(outcome(plan)) == {"lift": expected | {"resource": "crane"}}


def test_earlier_work_names_the_milestone_that_it_is_critical_for_or_else_the_end():
    plan = {
        "activities": [task("a", 2), task("tie", 2), task("b", 1), task("long", 9), task("c", 1)],
        "precedences": chained("a", "b") + chained("tie", "b") + chained("c", "b"),
        "milestones": [{"id": "m", "deadline": 5, "activities": ["b"]}],
        "baseline": at(a=1, tie=1, b=3, long=2, c=2),
    }
    for_m = {"cause": "milestone", "milestone": "m"}

    assert why(outcome(plan, method="priority")) == {
        "a": for_m,
        "tie": for_m,
        "b": for_m,
        "long": {"cause": "end"},
        "c": {"cause": "successor", "activity": "b"},
    }


def test_a_move_that_nothing_calls_for_has_no_cause_and_its_own_load_is_none():
    plan = on_one_crane({"id": "lift", "duration": 3}) | {"baseline": at(lift=0)}

    assert evaluated(plan, {"lift": 1})["moved"] == [
        {"id": "lift", "baseline_start": 0, "start": 1, "shift": 1}
    ]


@pytest.mark.parametrize(
    ("ada", "others", "expected"),
    [
        ({"leave": [{"from": 1, "to": 6}]}, [], {"cause": "leave"}),
        ({"skills": []}, [], {"cause": "choice"}),
        ({}, [task("rush", 3, "ada")], {"cause": "resource", "activity": "rush"}),
    ],
)
def test_a_replaced_person_is_named_with_what_keeps_them(ada, others, expected):
    before = {"weld": ["ada"]}
    plan = {
        "resources": welders(**ada),
        "activities": [task("seam", 3, skills={"weld": 1}), *others],
        "baseline": [{"id": "seam", "start": 0, "assigned": before}],
    }

    assert why(outcome(plan)) == {
        "seam": expected | {"resource": "ada", "baseline_assigned": before}
    }


@pytest.mark.parametrize(
    ("before", "money", "expected"),
    [
        ("fast", 4, {"cause": "budget", "resource": "money"}),
        ("slow", 5, {"cause": "end"}),
        ("gone", 5, {"cause": "choice"}),
    ],
)
def test_another_mode_is_put_down_to_the_budget_the_end_or_its_removal(before, money, expected):
    modes = [{"id": "fast", "duration": 1, "demands": {"money": 5}}, {"id": "slow", "duration": 4}]
    plan = {
        "resources": [{"id": "money", "capacity": money, "renewable": False}],
        "activities": [{"id": "lift", "modes": modes}],
        "baseline": [{"id": "lift", "start": 0, "mode": before}],
    }

    assert why(outcome(plan)) == {"lift": expected | {"baseline_mode": before}}
