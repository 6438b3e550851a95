"""Who does work in a risk run. The expected chances come from NumPy's beta distribution."""

import numpy as np
import pytest

from tests.support.random_plans import random_plan, random_plans
from tests.support.requests import outcome, spans_of

RUNS = 8000
TEST = {"skills": {"test": 1}}
LATE = {"duration": 10, "optimistic": 10, "pessimistic": 30}
LATE_DURATIONS = 10 + 20 * np.random.default_rng(0).beta(1, 5, 200_000)
"""Those of work with the estimates `LATE`."""


def person(name, *skills, **more):
    return {"id": name, "capacity": 1, "skills": list(skills or ["test"]), **more}


def sure(name, duration, **more):
    estimates = {"optimistic": duration, "pessimistic": duration}
    return {"id": name, "duration": duration, **estimates, **more}


def due(deadline, *activities):
    return {"id": activities[0], "deadline": deadline, "activities": list(activities)}


def after_delivery(people, deadline, *others, job=TEST, link=None):
    """A job of two periods waits for a delivery, which is planned for 10 and can come late."""
    return {
        "resources": people,
        "activities": [{"id": "delivery", **LATE}, sure("job", 2, **job), *others],
        "precedences": [{"predecessor": "delivery", "successor": "job", **(link or {})}],
        "milestones": [due(deadline, "job")],
    }


def simulated(plan, planned):
    """The result in which "job" is planned for these people, who are not pinned."""
    keeping = {"frozen_until": 100, "max_schedules": 200}
    options = keeping if "baseline" in plan else {"method": "priority", "rule": "R1"}
    result = outcome(plan, simulations=RUNS, **options)
    assert sorted(each for ids in job_in(result)["assigned"].values() for each in ids) == planned
    return result


def job_in(result):
    return next(each for each in result["activities"] if each["id"] == "job")


def chances(result):
    return [each["risk"]["on_time"] for each in result["milestones"]]


def share(is_on_time):
    return pytest.approx(np.mean(is_on_time), abs=0.02)


@pytest.mark.parametrize("objective", ["reserve", "on_time"])
@pytest.mark.parametrize("step", [1, -1])
def test_nobody_waits_for_a_tester_on_leave_while_another_is_free(step, objective):
    plan = {
        "resources": [person("ann", leave=[{"from": 21, "to": 41}]), person("bob")][::step],
        "activities": [{"id": "delivery", "duration": 20}, {"id": "job", "duration": 1, **TEST}],
        "precedences": [{"predecessor": "delivery", "successor": "job"}],
        "milestones": [due(35, "job")],
    }
    options = {"simulations": 2000, "spread": 0.3, "max_schedules": 2000}

    assert chances(outcome(plan, objective=objective, **options)) == [1]


@pytest.mark.parametrize(
    "away",
    [
        {"leave": [{"from": 12, "to": 40}]},
        {"leave": [{"from": 12}]},
        {"availability": [{"from": 12, "to": 40, "capacity": 0}]},
        {"availability": [{"from": 12, "to": 40, "capacity": 0.5}]},
        {"availability": [{"from": 12, "capacity": 0}]},
    ],
    ids=["leave", "leaving", "a window", "a window of a half", "the last window"],
)
def test_a_colleague_steps_in_unless_the_work_is_pinned(away):
    people = [person("ann", **away), person("bob")]
    pinned = TEST | {"assigned": {"test": ["ann"]}}

    free = simulated(after_delivery(people, 16), ["ann"])
    assert chances(free) == [share(LATE_DURATIONS + 2 <= 16)]
    assert chances(simulated(after_delivery(people, 16, job=pinned), ["ann"])) == [share(0)]


def test_a_colleague_steps_in_on_days_off():
    """The delivery is due on a Monday morning, and Ann works on Mondays and Tuesdays only."""
    plan = after_delivery([person("ann", calendar="short"), person("bob")], 15) | {
        "calendar": {"start": "2027-03-01"},
        "calendars": [{"id": "short", "workdays": ["mon", "tue"]}],
    }

    assert chances(simulated(plan, ["ann"])) == [share(LATE_DURATIONS + 2 <= 15)]


def test_a_link_to_the_finish_follows_the_colleagues_calendar():
    people = [person("ann", leave=[{"from": 10, "to": 40}]), person("bob")]
    plan = after_delivery(people, 14, link={"type": "FF"})

    assert chances(simulated(plan, ["ann"])) == [share(LATE_DURATIONS <= 14)]


def test_nobody_steps_in_after_leaving():
    people = [person("ann", leave=[{"from": 12, "to": 40}]), person("bob", leave=[{"from": 15}])]
    result = simulated(after_delivery(people, 41), ["ann"])

    assert chances(result) == [share(LATE_DURATIONS + 2 <= 15)]
    assert result["milestones"][0]["risk"]["p95"] == 42


def test_a_colleague_who_only_seems_quick_does_not_hide_a_quicker_one():
    """Bob works every day, but the job does not, and on its days he is on leave."""
    people = [
        person("ann", leave=[{"from": "2027-03-17"}]),
        person("bob", calendar="daily", leave=[{"from": "2027-03-22", "to": "2027-03-23"}]),
        person("cy"),
    ]
    job = TEST | {"calendar": "short", "release": "2027-03-15"}
    plan = {
        "calendar": {"start": "2027-03-01"},
        "calendars": [
            {"id": "short", "workdays": ["mon", "tue"]},
            {"id": "daily", "workdays": ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]},
        ],
        "resources": people,
        "activities": [{"id": "job", "duration": 2, "optimistic": 2, "pessimistic": 3, **job}],
        "milestones": [due("2027-03-23", "job")],
    }

    assert chances(simulated(plan, ["ann"])) == [1]


def held_up(*of_bob):
    """Ann is planned for the job at 10, right after work of her own that can run late."""
    own = {"id": "own", **LATE, "demands": {"ann": 1}}
    return {
        "resources": [person("ann"), person("bob")],
        "activities": [own, sure("job", 2, release=10, **TEST), *of_bob],
        "milestones": [due(12, "job")],
        "baseline": [{"id": "job", "start": 10, "assigned": {"test": ["ann"]}}],
    }


def test_a_free_colleague_takes_over_from_somebody_who_is_held_up():
    result = simulated(held_up(), ["ann"])

    assert chances(result) == [1]
    assert [each["criticality"] for each in result["activities"]] == [
        share(LATE_DURATIONS > 12),
        1,
    ]


def test_criticality_follows_the_colleague_who_did_the_work():
    result = simulated(held_up(sure("before", 11, demands={"bob": 1})), ["ann"])

    assert result["activities"][2]["criticality"] == share(LATE_DURATIONS > 11)


def test_a_colleague_is_not_taken_off_their_own_work_to_gain_a_moment():
    """Nobody can know how long Ann will be, so Bob keeps to his own work even when she is late."""
    plan = held_up(sure("next", 5, release=11, demands={"bob": 1}))
    plan["milestones"] = [due(15, "job"), due(16, "next")]

    assert chances(simulated(plan, ["ann"])) == [share(LATE_DURATIONS + 2 <= 15), 1]


@pytest.mark.parametrize(("deadline", "steps_in"), [(100, True), (16, False)])
def test_a_colleagues_own_work_gives_way_only_to_more_urgent_work(deadline, steps_in):
    people = [person("ann", leave=[{"from": 12, "to": 40}]), person("bob")]
    plan = after_delivery(people, 45, sure("next", 5, release=11, demands={"bob": 1}))
    plan["milestones"].append(due(deadline, "next"))
    result = simulated(plan, ["ann"])

    assert chances(result) == [1, 1]
    assert (result["milestones"][0]["risk"]["p50"] < 40) == steps_in


def test_the_choice_does_not_know_how_long_the_work_will_take():
    """Ann has one period less before her leave than Bob, who is away for longer. She gets the job
    in every run, even in those in which only Bob would have finished it in time."""
    people = [
        person("ann", leave=[{"from": 12, "to": 14}]),
        person("bob", leave=[{"from": 13, "to": 90}]),
    ]
    plan = {
        "resources": people,
        "activities": [{"id": "job", **LATE, **TEST}],
        "milestones": [due(13, "job")],
    }

    assert chances(simulated(plan, ["ann"])) == [share(LATE_DURATIONS <= 12)]


def test_several_members_of_a_team_can_be_replaced_at_once():
    away = {"leave": [{"from": 12, "to": 40}]}
    people = [person("ann", **away), person("amy", **away), person("bob"), person("ben")]
    plan = after_delivery(people, 16, job={"skills": {"test": 2}})

    assert chances(simulated(plan, ["amy", "ann"])) == [share(LATE_DURATIONS + 2 <= 16)]


def test_a_member_changes_role_to_make_room_for_a_colleague():
    people = [
        person("ann", "weld", leave=[{"from": 12, "to": 40}]),
        person("ben", "weld", "rig"),
        person("dan", "rig", leave=[{"to": 11}]),
    ]
    plan = after_delivery(people, 16, job={"skills": {"weld": 1, "rig": 1}})

    assert chances(simulated(plan, ["ann", "ben"])) == [share(LATE_DURATIONS + 2 <= 16)]


def test_runs_do_not_undo_a_replan_that_keeps_work_with_its_people():
    plan = held_up() | {"milestones": [due(11, "job"), due(12, "job") | {"id": "as planned"}]}
    del plan["activities"][1]["release"]

    assert chances(simulated(plan, ["ann"])) == [0, 1]


def test_the_order_of_the_resources_changes_no_chance():
    """The order may break a tie between schedules. Only those with the same times are compared."""
    seeds, compared, runs = range(28, 40), 0, 500
    error = 3 * (2 * 0.5**2 / runs) ** 0.5
    having, without = ["skills", "leave", "milestones"], ["what_if", "risk", "on_time"]
    for plan in random_plans(seeds, having=having, without=without):
        options = plan["options"] | {"simulations": runs}
        one = outcome(plan, **options)
        other = outcome(plan | {"resources": plan["resources"][::-1]}, **options)
        if spans_of(one) == spans_of(other):
            assert chances(one) == pytest.approx(chances(other), abs=error)
            compared += 1
    assert compared > len(seeds) / 2


def test_with_no_spread_every_run_is_the_schedule():
    for seed in range(12):
        plan = random_plan(
            seed, having=["skills"], without=["estimates", "risk", "risks", "on_time", "what_if"]
        )
        result = outcome(plan, **plan["options"] | {"simulations": 2, "spread": 0})

        assert result["risk"]["p50"] == result["risk"]["p95"] == result["makespan"], seed
        for each in result["milestones"]:
            assert each["risk"]["on_time"] == (each["reserve"] >= 0), seed
