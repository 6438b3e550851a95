"""Move costs, frozen starts, priorities and fixed starts that give way."""

import json
import random
from itertools import pairwise
from threading import Event

import pytest

from app.limits import Limits
from app.scheduling.solving import solve_request
from app.validation.reading import read_request
from solver.search.methods.replanning.steps import anneal
from tests.support.projects import EXAMPLES, ROOT, crowded
from tests.support.requests import METHODS, evaluated, listed, on_one_crane, outcome, starts_of

every_method = pytest.mark.parametrize("options", METHODS[:5], ids=lambda each: each["method"])


def as_baseline(**starts):
    return [{"id": name, "start": start} for name, start in starts.items()]


def a_day_gained():
    """Each of three can start a day earlier, which gains that day only if all of them do."""
    durations = {"first": 1, "a": 2, "b": 2, "c": 2}
    plan = on_one_crane(*({"id": name, "duration": each} for name, each in durations.items()))
    plan["precedences"] = [{"predecessor": i, "successor": j} for i, j in pairwise(durations)]
    return plan | {"baseline": as_baseline(first=0, a=2, b=4, c=6)}


@pytest.mark.parametrize("method", ["optimize", "exact"])
@pytest.mark.parametrize(
    ("weight", "cost", "moved"), [(None, 0.3, 3), (None, 0.34, 0), (6, 1.9, 3), (6, 2.1, 0)]
)
def test_work_moves_only_for_a_gain_above_its_cost(method, weight, cost, moved):
    milestones = [{"id": "end", "deadline": 10, "weight": weight}] * bool(weight)
    result = outcome(a_day_gained() | {"milestones": milestones}, method=method, move_cost=cost)

    assert (len(result["moved"]), result["makespan"]) == (moved, 7 if moved else 8)
    assert result["F"] == (weight or 0) * (10 - result["makespan"])


def test_no_cost_outweighs_a_deadline():
    plan = a_day_gained() | {"milestones": [{"id": "end", "deadline": 7}]}

    assert outcome(plan, move_cost=1000)["deadlines_met"]


def test_a_schedule_at_the_bounds_is_not_called_optimal_for_moves_that_may_be_needless():
    result = outcome(a_day_gained(), move_cost=0.3)

    assert (result["makespan"], result["bounds"]["makespan"], result["optimal"]) == (7, 7, False)
    assert outcome(a_day_gained(), move_cost=0.3, method="exact")["optimal"]


def shortened(plan):
    """With its own schedule as the baseline, after its first long activity has lost a day."""
    plan["baseline"] = listed(outcome(plan, max_schedules=3000))
    next(each for each in plan["activities"] if each["duration"] > 4)["duration"] -= 1
    return plan


def test_with_the_sum_of_the_weights_as_the_cost_a_day_gained_reshuffles_nothing():
    plan = shortened(crowded(30))
    free, calm = (outcome(plan, move_cost=cost, max_schedules=20_000) for cost in (0, 3))

    assert len(free["moved"]) > 5 * max(len(calm["moved"]), 1)


@pytest.mark.parametrize("cost", [0, 10])
def test_the_bakery_moves_as_the_manual_says(cost):
    plan = json.loads((EXAMPLES / "bakery-replanned.json").read_text())
    result = outcome(plan, move_cost=cost, max_schedules=10_000)
    end = max(each["finish_at"] for each in result["activities"])
    row = f"| {cost} | {len(result['moved'])} | {result['F']} | {end} |"

    assert row in (ROOT / "docs" / "replanning.md").read_text()


@every_method
def test_frozen_starts_stay_even_if_a_deadline_is_missed(options):
    plan = a_day_gained() | {"milestones": [{"id": "end", "deadline": 7}]}
    result = outcome(plan, frozen_until=3, **options)

    assert (starts_of(result), result["lateness"]) == ({"first": 0, "a": 2, "b": 4, "c": 6}, 1)


def test_frozen_work_has_any_mode_if_the_baseline_names_none():
    modes = [{"id": "slow", "duration": 5}, {"id": "fast", "duration": 1, "demands": {"money": 1}}]
    plan = {
        "resources": [{"id": "money", "capacity": 1, "renewable": False}],
        "activities": [{"id": name, "modes": modes} for name in "ab"],
        "baseline": as_baseline(a=0, b=2),
    }

    assert outcome(plan, frozen_until=9, method="exact")["makespan"] == 5


@pytest.mark.parametrize("when", [2, "2027-01-04"])
def test_a_baseline_may_name_work_that_is_gone(when):
    plan = on_one_crane({"id": "a", "duration": 2}) | {"calendar": {"start": "2027-03-01"}}
    result = outcome(plan | {"baseline": as_baseline(a=0, gone=when)})

    assert result["moved"] == []
    assert any('The baseline has "gone"' in each for each in result["warnings"])


def overrunning():
    return {
        "status_time": 5,
        "activities": [
            {"id": "wire", "duration": 5, "actual_start": 0, "remaining": 4},
            {"id": "inspect", "duration": 1, "fixed_start": 7},
        ],
        "precedences": [{"predecessor": "wire", "successor": "inspect"}],
    }


@every_method
def test_in_a_plan_under_way_a_fixed_start_gives_way_and_says_so_first(options):
    result = outcome(overrunning(), **options)

    assert starts_of(result)["inspect"] == 9
    assert result["warnings"][0] == (
        'Conflict: "inspect" is fixed at 7, but starts at 9, since it waits for "wire".'
    )


@every_method
def test_a_fixed_start_gives_way_by_any_time_before_a_budget_does(options):
    plan = overrunning()
    slow = {"id": "slow", "duration": 400}
    fast = {"id": "fast", "duration": 1, "demands": {"money": 100}}
    plan["resources"] = [{"id": "money", "capacity": 99, "renewable": False}]
    plan["activities"].append({"id": "test", "modes": [slow, fast]})
    plan["precedences"].append({"predecessor": "test", "successor": "inspect"})

    assert starts_of(outcome(plan, **options))["inspect"] == 405


@every_method
def test_a_fixed_start_gives_way_to_work_that_fits_only_then(options):
    plan = overrunning()
    plan["resources"] = [
        {"id": "crew", "capacity": 1},
        {"id": "hoist", "capacity": 0, "availability": [{"from": 5, "to": 45, "capacity": 1}]},
    ]
    plan["activities"][1]["demands"] = {"crew": 1}
    plan["activities"].append({"id": "lift", "duration": 40, "demands": {"crew": 1, "hoist": 1}})

    assert starts_of(outcome(plan | {"precedences": []}, **options))["inspect"] == 45


def test_a_priority_costs_no_reserve_and_a_rule_says_that_it_ignores_them():
    plan = on_one_crane(*({"id": i, "duration": 2, "priority": p} for p, i in enumerate("abc")))
    urgent = plan | {"milestones": [{"id": "m", "deadline": 9, "activities": ["a"]}]}
    by_rule = outcome(plan, method="priority")

    assert starts_of(outcome(plan)) == {"c": 0, "b": 2, "a": 4}
    assert starts_of(outcome(urgent)) == {"a": 0, "c": 2, "b": 4}
    assert any("not by the activities' priorities" in each for each in by_rule["warnings"])


def test_a_project_of_instants_compiles_nothing_anew():
    plan = {"activities": [{"id": i, "duration": 0, "priority": i} for i in range(2)]}
    outcome(plan)

    assert len(anneal.signatures) == 1


def staffed(size):
    plan, rng = crowded(size), random.Random(0)
    plan["resources"] += [{"id": f"p{i}", "capacity": 1, "skills": ["weld"]} for i in range(2)]
    for each in plan["activities"][::2]:
        own = {field: each.pop(field) for field in ("duration", "demands")}
        by_hand = {"id": "by hand", "duration": rng.randint(5, 20), "skills": {"weld": 1}}
        each["modes"] = [{"id": "usual", **own}, by_hand]
    return plan


def disturbed(size):
    plan = crowded(size)
    plan["baseline"] = listed(outcome(plan, method="priority", rule="R9"))
    for each in plan["activities"][::7]:
        each["duration"] += 3
    return plan


LONG_SEARCHES = pytest.mark.parametrize(
    ("make", "options"),
    [(staffed, {}), (disturbed, {"move_cost": 1}), (disturbed, {"frozen_until": 50})],
    ids=["choices", "move_cost", "frozen_until"],
)


@LONG_SEARCHES
def test_a_seed_repeats_however_fast_the_machine_is(make, options, monkeypatch):
    plan, results = make(40), []
    for seconds, seed in ((1, 5), (1e-4, 5), (1, 6)):
        monkeypatch.setattr("solver.running.budget._SLICE_SECONDS", seconds)
        result = outcome(plan, **options, seed=seed, max_schedules=3000)
        results.append((listed(result), result["stats"]["schedules"]))

    assert results[0] == results[1] != results[2]


@LONG_SEARCHES
def test_cancelling_gives_the_best_schedule_so_far(make, options):
    plan, cancel = make(100), Event()
    request = read_request(plan | {"options": {**options, "time_limit": 300}}, Limits())
    result = solve_request(request, cancel, lambda _: cancel.set()).model_dump(mode="json")

    assert result["stats"]["stopped_by"] == "cancelled"
    assert evaluated(plan, listed(result))["feasible"]
