import pytest

from tests.support.projects import garage
from tests.support.random_plans import random_plans
from tests.support.requests import faults, on_one_crane, outcome


def on_time(plan, **options):
    return outcome(plan, **{"objective": "on_time", "max_schedules": 20_000} | options)


def chances(result):
    return [each["risk"]["on_time"] for each in result["milestones"]]


def tender():
    return on_one_crane({"id": "bid", "duration": 10}, {"id": "archive", "duration": 2}) | {
        "calendar": {"start": "2027-03-01"},
        "milestones": [
            {"id": "tender", "deadline": "2027-03-16", "activities": ["bid"]},
            {"id": "year-end", "deadline": "2027-12-31", "activities": ["archive"]},
        ],
    }


@pytest.mark.parametrize("weighting", ["given", "protection"])
def test_a_near_deadline_gets_the_reserve_that_a_far_one_does_not_need(weighting):
    by_f = outcome(tender(), weighting=weighting, simulations=2000, spread=0.3)

    assert chances(by_f) == pytest.approx([0.39, 1], abs=0.03)
    aimed = on_time(tender(), weighting=weighting, spread=0.3)
    assert chances(aimed) == pytest.approx([0.98, 1], abs=0.01)


def test_it_aims_at_the_model_in_use_and_at_the_risks():
    """Both jobs are safe in either order, unless the one that goes first can be held up."""
    plan = on_one_crane({"id": "a", "duration": 4}, {"id": "b", "duration": 5})
    plan["milestones"] = [{"id": name, "deadline": 13, "activities": [name]} for name in "ab"]
    held_up = plan | {"risks": [{"id": "r", "probability": 0.5, "activities": ["a"], "delay": 20}]}

    def first(result):
        return min(result["activities"], key=lambda each: each["start"])["id"]

    assert first(on_time(plan, spread=0.3)) == "a"
    assert first(on_time(held_up, spread=0.3)) == first(on_time(held_up)) == "b"
    assert chances(on_time(tender()))[0] > chances(outcome(tender(), simulations=2000))[0] + 0.2


def test_a_baseline_is_left_for_a_real_gain_and_not_for_noise():
    baseline = [{"id": "archive", "start": 0}, {"id": "bid", "start": 2}]
    assert len(on_time(tender() | {"baseline": baseline})["moved"]) == 2

    alike = on_one_crane(*({"id": name, "duration": 10} for name in "abc")) | {
        "milestones": [{"id": name, "deadline": 31, "activities": [name]} for name in "abc"],
        "baseline": [{"id": name, "start": 10 * place} for place, name in enumerate("bca")],
    }
    for activity in alike["activities"]:
        activity |= {"optimistic": 8, "pessimistic": 14}
    assert [on_time(alike, seed=seed)["moved"] for seed in range(4)] == [[]] * 4


def test_a_better_chance_outweighs_a_move_cost_and_not_a_frozen_start():
    plan = tender() | {"baseline": [{"id": "archive", "start": 0}, {"id": "bid", "start": 2}]}

    assert len(on_time(plan, move_cost=10**6)["moved"]) == 2
    assert on_time(plan, frozen_until=1)["moved"] == []


def test_on_every_kind_of_plan_it_is_no_later_and_no_less_likely_than_f():
    for number, plan in enumerate(random_plans(range(24), 6, having=["milestones"])):
        options = {"spread": 1, "correlation": number % 2 / 2, "simulations": 500}
        by_f = outcome(plan, max_schedules=1000, **options)
        result = on_time(plan, max_schedules=5000, **options)
        weights = [each["weight"] for each in result["milestones"]]
        pairs = zip(weights, chances(result), chances(by_f), strict=True)

        assert result["lateness"] == by_f["lateness"]
        assert sum(w * (new - old) for w, new, old in pairs) >= -0.03 * sum(weights)


def test_it_is_for_the_method_optimize_alone():
    assert set(faults(garage(objective="on_time", method="exact", spread=1))) == {
        "/options/objective"
    }
