"""Choices and calm replanning on random plans, against their literal reading and brute force."""

import random

import pytest

from tests.support.choice_plans import Choosing, dated_choices, replanned, undated_choices
from tests.support.dated_plans import dated_plan, day
from tests.support.mixed_plans import HORIZON, random_plan
from tests.support.readings import NO_SCHEDULE
from tests.support.requests import METHODS, evaluated, listed, outcome

SEARCHES = [{"method": each, "max_schedules": 6000} for each in ("optimize", "exact")]
HASTY = [{"method": "optimize", "max_schedules": 1}, {"method": "exact", "max_schedules": 12}]
"""The search has no time, so that bounds and CP-SAT have to be right by themselves."""
RULES = [each | {"max_schedules": 2000} for each in METHODS[2:]]


def in_days(make):
    """Plans in hours or minutes have too many starts to try them all."""

    def first_in_days(seed):
        plans = (make(100 * seed + attempt) for attempt in range(100))
        return next(each for each in plans if each["calendar"]["unit"] == "day")

    return first_in_days


def dated_without_choices(seed):
    plan = dated_plan(seed, size=4, extras=False)
    for each in plan["activities"]:
        each["duration"] = each["duration"] or 1
    return plan


WITH_CHOICES = {"periods": undated_choices, "dates": in_days(dated_choices)}
PLANS = WITH_CHOICES | {
    "plain periods": lambda seed: random_plan(seed, size=5),
    "plain dates": in_days(dated_without_choices),
}


def compare(plan, methods):
    """Checks each method's result, of which the first are the `SEARCHES`. Gives the best rank."""
    choosing, options = Choosing(plan), plan.get("options", {})
    results = [outcome(plan, **options, **each) for each in methods]
    ranks = [NO_SCHEDULE if isinstance(each, str) else choosing.checked(each) for each in results]
    until = max(min(ranks).end, 21) + 9 if "calendar" in plan else HORIZON
    best = choosing.best_rank(until, min(ranks))

    for method, result, rank in zip(methods, results, ranks, strict=True):
        if rank == NO_SCHEDULE:
            assert best == NO_SCHEDULE or (method in HASTY and "may exist" in result), method
            assert method["method"] != "exact" or "may exist" not in result, method
            continue
        if method not in HASTY:
            assert rank[:2] == best[:2], method
        if rank[:3] == best[:3]:
            assert not result["optimal"] or rank.in_proofs() == best.in_proofs(), method
            assert result["bounds"]["lateness"] <= best.lateness, method
            assert "move_cost" in options or result["bounds"]["F"] >= -best.cost, method
            assert "calendar" in plan or result["bounds"]["makespan"] <= best.end, method
        if method in SEARCHES:
            assert rank == best, method
        if method["method"] == "exact" and not any(best[:3] + rank[:3]):
            assert result["optimal"], method
            assert rank[:-1] == best[:-1], method
    return best


def choices_case(kind, seed):
    return compare(PLANS[kind](seed), [*SEARCHES, *HASTY, *RULES])


def move_cost_case(kind, seed):
    if plan := replanned(PLANS[kind](seed), seed):
        options = {"move_cost": random.Random(seed).choice([0.5, 1, 1.25, 4])}
        return compare(plan | {"options": options}, [*SEARCHES, *HASTY])
    return NO_SCHEDULE


def frozen_case(kind, seed):
    if plan := replanned(PLANS[kind](seed), seed):
        until = day(12 + seed % 8) if "calendar" in plan else 2 + seed % 5
        return compare(plan | {"options": {"frozen_until": until}}, [*SEARCHES, *HASTY, RULES[0]])
    return NO_SCHEDULE


def priority_case(kind, seed):
    plan, rng = PLANS[kind](seed), random.Random(seed)
    for each in plan["activities"]:
        each["priority"] = rng.randint(-1, 2)
    return compare(plan, SEARCHES)


def ranks_of(case, kind, count):
    """Of the seeds that have a schedule."""
    for seed in range(count):
        try:
            best = case(kind, seed)
        except AssertionError as error:
            error.add_note(f"seed {seed}")
            raise
        if best != NO_SCHEDULE:
            yield best


@pytest.mark.slow
@pytest.mark.parametrize(("kind", "count"), [("periods", 30), ("dates", 12)])
def test_modes_teams_and_starts_equal_brute_force(kind, count):
    assert count / 2 < len(list(ranks_of(choices_case, kind, count))) <= count


@pytest.mark.slow
@pytest.mark.parametrize("kind", PLANS)
def test_a_move_cost_equals_brute_force(kind):
    assert len({each.moved for each in ranks_of(move_cost_case, kind, 10)}) > 1


@pytest.mark.slow
@pytest.mark.parametrize("kind", PLANS)
def test_as_many_frozen_starts_stay_as_can(kind):
    assert len({each.frozen_moved for each in ranks_of(frozen_case, kind, 7)}) > 1


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["periods", "plain periods"])
def test_priorities_are_the_last_preference(kind):
    assert sum(bool(each.starts_by_priority) for each in ranks_of(priority_case, kind, 12)) > 5


def evaluates_to_itself(plan, result):
    evaluation = evaluated(plan | {"options": {"weighting": result["weighting"]}}, listed(result))
    if any(each.startswith("Conflict") for each in result["warnings"]):
        return {each["kind"] for each in evaluation["violations"]} <= {"fixed_start"}
    return (evaluation["violations"], evaluation["F"]) == ([], result["F"])


def larger_case(seed):
    """Gives whether there is a schedule."""
    plan, options = (dated_choices if seed % 3 else undated_choices)(seed, 9), {}
    if seed % 4 == 0 and (again := replanned(plan, seed)):
        plan, options = again, {"frozen_until": day(16) if "calendar" in plan else 4}
    result = outcome(plan, **options, **[{"max_schedules": 300}, *RULES][seed % 5])
    if isinstance(result, str):
        return False
    assert Choosing(plan).checked(result)
    assert evaluates_to_itself(plan, result)
    return True


@pytest.mark.parametrize("longest", [10**9, -1], ids=["grid", "steps"])
def test_larger_plans_are_feasible_and_evaluate_to_themselves(longest, monkeypatch):
    monkeypatch.setattr("solver.kernels.profile._LONGEST_MEAN_GRID_DURATION", longest)

    assert sum(map(larger_case, range(30))) > 15


def everything_case(seed):
    """With instants, late and spanning work, and any options. Gives whether there is a schedule."""
    rng, plan = random.Random(seed), dated_choices(seed, 8, instants=True)
    plan = (seed % 2 and replanned(plan, seed)) or plan
    for each in plan["activities"]:
        each["priority"] = rng.randrange(1 + seed % 3)
    options = {"max_schedules": 1500, "simulations": 2, "spread": 0}
    for each in (
        {"weighting": "protection"},
        {"objective": "on_time", "spread": 0.5},
        {"move_cost": 1},
        {"frozen_until": day(16)},
        {"what_if": True},
    ):
        options |= each if rng.random() < 0.4 else {}
    if isinstance(result := outcome(plan, **options), str):
        return False
    assert evaluates_to_itself(plan, result)
    assert options["spread"] or result["risk"]["p95"] == result["risk"]["p50"]
    return True


def test_choices_combine_with_every_option():
    assert sum(map(everything_case, range(30))) > 15
