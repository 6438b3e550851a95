import pytest

from tests.support.requests import faults, outcome


def plan_with(half, **more):
    return {
        "resources": [
            {"id": "full", "capacity": 1, "skills": ["testing"]},
            {"id": "half", "capacity": 1, "skills": ["testing"], **half},
        ],
        "activities": [{"id": name, "duration": 4, "skills": {"testing": 1}} for name in "abc"],
        **more,
    }


def warnings(plan):
    notices = outcome(plan, method="priority")["notices"]
    return [each["message"] for each in notices if each["code"] == "part_unit_unused"]


def window(capacity, begin=2, end=6):
    return {"availability": [{"from": begin, "to": end, "capacity": capacity}]}


@pytest.mark.parametrize(
    ("half", "words"),
    [
        ({"capacity": 0.5}, 'is never given to "half"'),
        ({"capacity": 0, **window(0.5)}, 'is never given to "half"'),
        (window(0.5), 'is not given to "half" while'),
        ({"capacity": 0.5, **window(1)}, 'is not given to "half" while'),
        ({"capacity": 1.5}, 'only the whole units of "half"'),
        (window(2.25), 'only the whole units of "half"'),
    ],
)
def test_a_warning_names_who_has_a_part_of_a_unit_and_says_what_to_do(half, words):
    [message] = warnings(plan_with(half))

    assert words in message
    assert '"leave"' in message


@pytest.mark.parametrize(
    "plan",
    [
        plan_with(window(0)),
        plan_with({"capacity": 0.5, "skills": ["cooking"]}),
        plan_with(window(0.5, 50, 60)),
        plan_with(window(0.5), status_time=6),
    ],
    ids=["whole units", "a skill that no work needs", "after the end", "in the past"],
)
def test_a_fraction_that_no_work_could_use_gets_no_warning(plan):
    assert warnings(plan) == []


def test_a_fraction_that_work_names_is_not_left_over():
    plan = plan_with({"capacity": 1.5})
    plan["activities"].append({"id": "support", "duration": 8, "demands": {"half": 0.5}})

    assert warnings(plan) == []


def test_the_advice_gives_the_half_timer_work():
    every_other_day = [{"from": day, "to": day + 1} for day in range(1, 20, 2)]

    assert outcome(plan_with({"capacity": 0.5}))["makespan"] == 12
    assert outcome(plan_with({"leave": every_other_day}))["makespan"] == 8


def test_where_only_half_timers_have_a_skill_the_error_says_what_to_do():
    plan = plan_with({"capacity": 0.5})
    plan["resources"][0]["capacity"] = 0.5

    assert "A skill takes a whole unit" in faults(plan)["/activities/0/skills/testing"]
