"""The last levels of the order of preferences, and the options that keep a replan calm."""

import pytest

from tests.support.brute_force import rank
from tests.support.checking import checked
from tests.support.random_plans import COSTS, random_plans
from tests.support.reference import AMBIGUOUS, Reference
from tests.support.requests import dates_of, faults, on_one_crane, outcome, starts_of

both_searches = pytest.mark.parametrize("method", ["optimize", "exact"])


def shifts_of(result):
    return {each["id"]: each["shift"] for each in result["moved"]}


def notices_of(result):
    return {each["code"]: each["activities"] for each in result["notices"]}


@both_searches
def test_a_slip_of_one_day_swaps_an_order_with_the_next_and_not_with_the_last(method):
    names = [f"O{number}" for number in range(8)]
    plan = on_one_crane(*({"id": name, "duration": 5} for name in names))
    plan["activities"][0]["release"] = 1
    plan["baseline"] = [{"id": name, "start": 5 * place} for place, name in enumerate(names)]
    plan["milestones"] = [
        {"id": name, "deadline": 45 + 5 * place, "weight": 1, "activities": [name]}
        for place, name in enumerate(names)
    ]
    result = outcome(plan, method=method, move_cost=8, max_schedules=3000)

    assert shifts_of(result) == {"O0": 5, "O1": -5}


@both_searches
def test_money_is_not_spent_where_it_gains_nothing(method):
    hired = {"id": "hired", "duration": 2, "demands": {"cash": 8000}}
    own = {"id": "own", "duration": 5, "demands": {"cash": 500}}

    def mode_beside_a_roof(days):
        plan = {
            "resources": [{"id": "cash", "capacity": 9000, "renewable": False}],
            "activities": [
                {"id": "roof", "duration": days},
                {"id": "fence", "modes": [hired, own]},
            ],
        }
        return outcome(plan, method=method)["activities"][1]["mode"]

    assert (mode_beside_a_roof(20), mode_beside_a_roof(4)) == ("own", "hired")


def finished_early():
    began = {"actual_start": "2027-03-01"}
    starts = {"strip": "2027-03-01", "paint": "2027-03-11", "roof": "2027-03-01"}
    return {
        "calendar": {"start": "2027-03-01"},
        "status_time": "2027-03-04",
        "activities": [
            {"id": "strip", "duration": 8, **began, "actual_finish": "2027-03-03"},
            {"id": "paint", "duration": 3},
            {"id": "roof", "duration": 20, **began, "remaining": 17},
        ],
        "precedences": [{"predecessor": "strip", "successor": "paint"}],
        "baseline": [{"id": name, "start": start} for name, start in starts.items()],
    }


@pytest.mark.parametrize(
    ("options", "start", "notices"),
    [
        ({}, "2027-03-11", {"waits_for_baseline": ["paint"]}),
        ({"pull_forward": True}, "2027-03-04", {}),
        ({"pull_forward": True, "move_cost": 99}, "2027-03-04", {}),
        ({"pull_forward": True, "frozen_until": "2027-03-12"}, "2027-03-11", {}),
        ({"frozen_until": "2027-03-12"}, "2027-03-11", {}),
    ],
)
def test_work_whose_predecessor_finished_early_waits_unless_it_is_pulled(options, start, notices):
    result = outcome(finished_early(), **options)

    assert (dates_of(result)["paint"][0], notices_of(result)) == (start, notices)
    assert [each["cause"] for each in result["moved"]] == ["pull_forward"] * (start < "2027-03-11")


def away_for_two_days(start=0):
    """Ben could take over Ada's task. If he does not, it starts two periods later."""
    welder = {"capacity": 1, "skills": ["weld"]}
    leave = [{"from": start, "to": start + 2}]
    return {
        "resources": [{"id": "ada", **welder, "leave": leave}, {"id": "ben", **welder}],
        "activities": [{"id": "seam", "duration": 3, "skills": {"weld": 1}, "release": start}],
        "baseline": [{"id": "seam", "start": start, "assigned": {"weld": ["ada"]}}],
    }


@both_searches
@pytest.mark.parametrize(
    ("options", "welder"),
    [
        ({"reassign_cost": 1.9}, "ben"),
        ({"reassign_cost": 2.1}, "ada"),
        ({"reassign_cost": 2.1, "move_horizon": 11}, "ada"),
        ({"reassign_cost": 2.1, "move_horizon": 10}, "ben"),
    ],
)
def test_people_change_only_for_a_gain_above_the_cost(method, options, welder):
    result = outcome(away_for_two_days(start=10), method=method, **options)

    assert result["activities"][0]["assigned"] == {"weld": [welder]}


@both_searches
def test_of_two_moves_that_gain_alike_the_one_that_keeps_the_people_wins(method):
    plan = away_for_two_days()
    plan["activities"].append({"id": "roof", "duration": 9})

    assert shifts_of(outcome(plan, method=method)) == {"seam": 2}


@both_searches
@pytest.mark.parametrize(("slip_cost", "first"), [(0.9, "rush"), (1.1, "promised")])
def test_a_milestone_slips_only_for_a_gain_above_the_cost(method, slip_cost, first):
    """With the rush order first, F gains 2 * 2 - 2, and the other order slips by 2."""
    weights = {"promised": 1, "rush": 2}
    plan = on_one_crane(*({"id": name, "duration": 2} for name in weights))
    plan["baseline"] = [{"id": "promised", "start": 0}]
    plan["milestones"] = [
        {"id": name, "deadline": 9, "weight": weight, "activities": [name]}
        for name, weight in weights.items()
    ]

    assert starts_of(outcome(plan, method=method, slip_cost=slip_cost))[first] == 0


def test_a_move_horizon_needs_a_cost():
    found = faults(finished_early() | {"options": {"move_horizon": 5}})

    assert '"move_cost"' in found["/options/move_horizon"]


def replans(seeds, size, without=()):
    without = [*AMBIGUOUS, "late_work", "rules", "frozen_until", "fixed_starts", *without]
    return random_plans(seeds, size, having=["replanning"], without=without)


def can_start_earlier(reference, schedule):
    """The activities that fit at an earlier time with all others in place."""
    return {
        name
        for name, (start, pick) in schedule.items()
        for earlier in reference.placements(name, pick, until=start)
        if earlier.start < start and reference.allows(schedule | {name: earlier}, name)
    }


def test_the_notice_names_what_could_start_earlier_and_pulling_leaves_nothing_that_could():
    waiting = 0
    for plan in replans(range(25), 7, without=["instants"]):
        reference = Reference(plan)
        kept, pulled = (
            outcome(plan, move_cost=5, max_schedules=200, pull_forward=each)
            for each in (False, True)
        )
        before, after = checked(reference, kept), checked(reference, pulled)
        unmoved = reference.baseline.keys() - reference.shifted_from_baseline(before)
        named = set(notices_of(kept).get("waits_for_baseline", ()))

        assert named == (can_start_earlier(reference, before) & unmoved) - reference.begun
        assert not can_start_earlier(reference, after)
        assert all(after[name].start <= before[name].start for name in before)
        waiting += bool(named)
    assert waiting > 3


def pushed(reference):
    """The baseline with its people and its order, and with work pushed later as far as needed."""
    schedule, waiting = {}, sorted(reference.names, key=lambda each: reference.baseline[each].start)
    while waiting:
        name = next(
            each
            for each in waiting
            if all(link["predecessor"] in schedule for link in reference.links_into(each))
        )
        waiting.remove(name)
        start, pick = reference.baseline[name]
        later = reference.placements(name, pick, start)
        schedule[name] = next(
            each for each in later if reference.allows(schedule | {name: each}, name)
        )
    return schedule


def test_however_short_the_search_a_replan_is_no_worse_than_the_pushed_baseline():
    """Without link types and lags, equal starts leave no doubt about the order."""
    without = ["instants", "progress", "leavers", "link_types", "lags"]
    for plan in replans(range(100, 130), 14, without):
        options = {k: v for k, v in plan["options"].items() if k in (*COSTS, "move_horizon")}
        reference, result = Reference(plan), outcome(plan, **options, max_schedules=1)

        own = rank(reference, checked(reference, result))
        assert own.through("moved") <= rank(reference, pushed(reference)).through("moved")
