import numpy as np
import pytest

from tests.support.projects import crowded, garage
from tests.support.random_plans import random_plans
from tests.support.requests import (
    faults,
    on_one_crane,
    outcome,
)

RUNS = 40_000
UNCERTAIN = {"duration": 20, "optimistic": 10, "pessimistic": 60}


def risk(plan, deadline, **options):
    plan = plan | {"milestones": [{"id": "end", "deadline": deadline}]}
    return outcome(plan, simulations=RUNS, **options)["milestones"][0]["risk"]


def pair(**fields):
    return {"activities": [{"id": name, **UNCERTAIN} for name in "ab"], **fields}


def test_a_symmetric_estimate_follows_the_closed_form():
    found = risk({"activities": [{"id": "a", "duration": 2, "optimistic": 0, "pessimistic": 4}]}, 3)
    x = 3 / 4

    assert found["on_time"] == pytest.approx(10 * x**3 - 15 * x**4 + 6 * x**5, abs=0.006)


@pytest.mark.parametrize(
    ("plan", "combine"),
    [
        (pair(), np.maximum),
        (pair(precedences=[{"predecessor": "a", "successor": "b"}]), np.add),
        (on_one_crane(*pair()["activities"]), np.add),
        (
            pair(precedences=[{"predecessor": "a", "successor": "b", "type": "FF", "lag": 5}]),
            lambda a, b: np.maximum(a + 5, b),
        ),
    ],
    ids=["side by side", "linked", "on one crane", "finish to finish"],
)
def test_two_activities_match_numpys_beta_distribution(plan, combine):
    expected = combine(*(10 + 50 * np.random.default_rng(0).beta(1.8, 4.2, (2, 400_000))))
    deadline = int(np.median(expected))
    found = risk(plan, deadline)

    assert found["on_time"] == pytest.approx(np.mean(expected <= deadline), abs=0.01)
    for level in (50, 80, 95):
        assert -0.4 < found[f"p{level}"] - np.percentile(expected, level) < 1.4


def test_the_default_spread_is_half_as_wide_below_as_above():
    plan = {"activities": [{"id": "a", "duration": 100}]}
    same = {"activities": [{"id": "a", "duration": 100, "optimistic": 85, "pessimistic": 130}]}

    assert (
        risk(plan, 100, uncertainty="estimates") == risk(same, 100) != risk(plan, 100, spread=0.1)
    )


def test_with_no_spread_every_run_is_the_schedule():
    for plan in random_plans(range(110), having=["milestones"], without=["estimates", "risks"]):
        result = outcome(plan, max_schedules=100, simulations=3, spread=0)
        for each in result["milestones"]:
            assert each["risk"]["p50"] == each["risk"]["p95"] == each["completion"]
            assert each["risk"]["on_time"] == (each["reserve"] >= 0)


def test_the_runs_follow_the_seed():
    runs = [
        outcome(crowded(), method="priority", simulations=50, spread=2, seed=s) for s in (1, 1, 2)
    ]

    assert runs[0]["milestones"] == runs[1]["milestones"] != runs[2]["milestones"]


def test_only_the_rest_of_begun_work_varies():
    begun = {"id": "a", **UNCERTAIN, "actual_start": 0, "remaining": 1}

    assert risk({"activities": [begun], "status_time": 100}, 103)["on_time"] == 1


def test_leave_does_not_make_begun_work_start_over():
    begun = {"id": "a", "duration": 15, "actual_start": 0, "remaining": 5}
    plan = on_one_crane(begun, availability=[{"from": 15, "to": 20, "capacity": 0}])

    assert risk(plan | {"status_time": 10}, 30, spread=0.3)["p80"] == 26


def test_runs_that_outlast_a_hire_have_no_completion():
    plan = on_one_crane(
        {"id": "a", **UNCERTAIN}, capacity=0, availability=[{"to": 30, "capacity": 1}]
    )
    found = risk(plan, 10**9)

    assert (found["p50"], found["p95"]) == (24, None)
    assert 0.65 < found["on_time"] < 0.8


def test_estimates_must_enclose_the_duration():
    plan = garage(spread=0.1, correlation=0.5)
    plan["activities"][0] |= {"optimistic": 4, "pessimistic": 2}

    assert set(faults(plan)) == {
        "/options/spread",
        "/options/correlation",
        "/activities/0/optimistic",
        "/activities/0/pessimistic",
    }


def test_the_end_has_the_percentiles_of_a_milestone_for_the_whole_project():
    plan = on_one_crane(*pair()["activities"]) | {"calendar": {"start": "2027-03-01"}}
    end = outcome(plan, simulations=RUNS)["risk"]
    whole = risk(plan, 50)

    assert all(end[name] == whole[name] for name in whole.keys() - {"on_time"})
    assert end["p50_at"] < end["p80_at"] < end["p95_at"]


def test_with_no_spread_what_is_critical_is_so_in_every_run():
    """Late work is left out: runs count it wherever it touches the end, and results don't."""
    for plan in random_plans(range(80), without=["estimates", "risks", "late_work"]):
        has_pauses = "calendar" in plan or any("leave" in each for each in plan["resources"])
        for link in plan["precedences"] if has_pauses else ():
            # Across a pause, a finish ties only in whole periods.
            link["type"] = link.get("type", "FS")[0] + "S"
        result = outcome(plan, method="priority", simulations=2, spread=0)
        begun = {each["id"] for each in plan["activities"] if "actual_start" in each}

        assert result["risk"]["p95"] == result["makespan"]
        for each in result["activities"]:
            # Runs skip the past, so they miss begun work whose past held a resource until now.
            is_begun = each["id"] in begun and not each["criticality"]
            assert is_begun or each["criticality"] == each["critical"], each


def test_criticality_is_how_often_a_resource_queue_outlasts_other_work():
    alone = {"id": "c", "duration": 40, "optimistic": 20, "pessimistic": 120, "demands": {}}
    result = outcome(on_one_crane(*pair()["activities"], alone), simulations=RUNS)
    a, b, c = 10 + 50 * np.random.default_rng(0).beta(1.8, 4.2, (3, 400_000))
    share = np.mean(a + b > 2 * c)

    found = [each["criticality"] for each in result["activities"]]
    assert found == pytest.approx([share, share, 1 - share], abs=0.01)


@pytest.mark.parametrize("correlation", [0.3, 0.8, 1])
def test_correlated_durations_match_a_copula_made_by_ranks(correlation):
    rng, size = np.random.default_rng(0), 200_000
    normal = rng.multivariate_normal([0, 0], [[1, correlation], [correlation, 1]], size).T
    a, b = np.sort(10 + 50 * rng.beta(1.8, 4.2, size))[normal.argsort().argsort()]
    one = {"activities": pair()["activities"][:1]}

    for plan, expected in (
        (one, a),
        (pair(), np.maximum(a, b)),
        (on_one_crane(*pair()["activities"]), a + b),
    ):
        deadline = int(np.percentile(expected, 85))
        found = risk(plan, deadline, correlation=correlation)
        assert found["on_time"] == pytest.approx(np.mean(expected <= deadline), abs=0.01)
