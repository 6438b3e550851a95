"""The risk register, the curve, the drivers and `experience`, by hand and against plain NumPy."""

from itertools import pairwise

import numpy as np
import pytest

from tests.promises.releases import RELEASES, read, request_of
from tests.support.projects import solved
from tests.support.random_plans import random_plans
from tests.support.requests import faults, on_one_crane, outcome

RUNS, PLAIN_RUNS = 20_000, 400_000
CERTAIN = dict.fromkeys(("overrun", "project_spread", "activity_spread", "wait", "wait_tail"), 0)


def chain(*durations, **fields):
    names = "abcdefghijkl"[: len(durations)]
    return {
        "activities": [{"id": x, "duration": n} for x, n in zip(names, durations, strict=True)],
        "precedences": [{"predecessor": a, "successor": b} for a, b in pairwise(names)],
    } | fields


def event(name, probability, *activities, **effect):
    return {"id": name, "probability": probability, "activities": list(activities), **effect}


def forecast(plan, **options):
    return outcome(plan, simulations=RUNS, **options)["risk"]


def percentiles(found):
    return [found[name] for name in ("p50", "p80", "p95")]


def assert_curve_follows(found, ends):
    """Each point is rounded up to a whole period."""
    assert [each["probability"] for each in found["curve"]] == [n / 20 for n in range(1, 20)]
    for each in found["curve"]:
        assert np.mean(ends <= each["end"]) > each["probability"] - 0.012, each
        assert np.mean(ends <= each["end"] - 1) < each["probability"] + 0.012, each


def pert(rng, low, likely, high):
    mode = (likely - low) / (high - low)
    return low + (high - low) * rng.beta(1 + 4 * mode, 5 - 4 * mode, PLAIN_RUNS)


def test_two_risks_by_hand():
    """The end is 30 in 63% of the runs, 35 in 27%, 50 in 7% and 55 in 3%."""
    risks = [event("rain", 0.3, "a", delay=5), event("rework", 0.1, "b", factor=2)]
    found = forecast(chain(10, 20, risks=risks), spread=0, drivers=True)

    assert percentiles(found) == [30, 35, 50]
    assert found["on_schedule"] == pytest.approx(0.63, abs=0.01)
    assert found["drivers"] == [{"risk": "rain", "gain": 5}]


def test_factors_come_before_delays_in_any_order():
    risks = [event("late", 1, "a", "b", delay=3), event("slow", 1, "a", factor=2)]

    for listed in (risks, risks[::-1]):
        assert forecast(chain(10, 20, risks=listed), spread=0)["p95"] == 23 + 23


def test_a_risk_strikes_only_what_is_left():
    plan = chain(10, 20, 4, status_time=15, risks=[event("slow", 1, "a", "b", factor=2)])
    plan["activities"][0] |= {"actual_start": 0, "actual_finish": 10}
    plan["activities"][1] |= {"actual_start": 10}

    assert forecast(plan, spread=0)["p50"] == 15 + 2 * 15 + 4


def test_the_delay_of_an_instant_counts_in_working_days():
    plan = chain(1, 0, 1, calendar={"start": "2027-03-01"}, risks=[event("x", 1, "b", delay=10)])
    plan["activities"].append({"id": "cure", "duration": 1, "calendar": "elapsed"})

    assert forecast(plan, spread=0)["p50_at"] == "2027-03-16"


def test_risks_the_curve_and_the_drivers_equal_plain_numpy():
    plan = on_one_crane(
        {"id": "a", "duration": 20, "optimistic": 10, "pessimistic": 60},
        {"id": "b", "duration": 30, "optimistic": 25, "pessimistic": 45},
        {"id": "c", "duration": 40, "optimistic": 30, "pessimistic": 90, "demands": {}},
    )
    plan["risks"] = [
        event("late", 0.4, "c", delay={"optimistic": 5, "likely": 10, "pessimistic": 40}),
        event("slow", 0.25, "a", "b", factor={"optimistic": 1, "likely": 1.2, "pessimistic": 2}),
    ]
    rng = np.random.default_rng(0)
    drawn = {"a": pert(rng, 10, 20, 60), "b": pert(rng, 25, 30, 45), "c": pert(rng, 30, 40, 90)}
    drawn["late"] = np.where(rng.random(PLAIN_RUNS) < 0.4, pert(rng, 5, 10, 40), 0)
    drawn["slow"] = np.where(rng.random(PLAIN_RUNS) < 0.25, pert(rng, 1, 1.2, 2), 1)

    def ends(a, b, c, late, slow):
        return np.maximum((a + b) * slow, c + late)

    def gain(**certain):
        return np.quantile(ends(**drawn), 0.8) - np.quantile(ends(**drawn | certain), 0.8)

    found = forecast(plan, drivers=True)
    gains = {each.get("activity") or each["risk"]: each["gain"] for each in found["drivers"]}
    as_planned = {"a": 20, "b": 30, "c": 40, "late": 0, "slow": 1}

    assert found["uncertainty"] == "estimates"
    assert_curve_follows(found, ends(**drawn))
    assert gains == pytest.approx({x: gain(**{x: n}) for x, n in as_planned.items()}, abs=0.4)
    assert list(gains.values()) == sorted(gains.values(), reverse=True)


def test_experience_equals_plain_numpy():
    own = {"overrun": 0.1, "project_spread": 0.15, "activity_spread": 0.3}
    plan = chain(40, 60, 30)
    plan["precedences"][0]["lag"] = 20
    plan["activities"][1] |= {"optimistic": 50, "pessimistic": 100}
    plan["activities"][2] |= {"release": 140}
    rng = np.random.default_rng(0)
    tail = rng.exponential(size=PLAIN_RUNS) * rng.choice([-0.05, 0.2], PLAIN_RUNS)
    pace = 1.05 * np.exp(tail)
    factor = pace * 1.1 * np.exp(0.15 * rng.normal(size=PLAIN_RUNS))
    a, c = np.exp(rng.laplace(0, 0.3 / 2**0.5, (2, PLAIN_RUNS))) * [[40], [30]] * factor
    b = pert(rng, 50, 60, 100) * factor

    found = forecast(plan, experience=own | {"wait": 0.05, "wait_tail": 0.2})

    assert found["uncertainty"] == "experience"
    assert_curve_follows(found, np.maximum(a + 20 * pace + b, 140 * np.maximum(pace, 1)) + c)


@pytest.mark.parametrize("calendar", [{}, {"calendar": "elapsed"}], ids=["one", "two calendars"])
def test_waiting_stretches_what_lies_ahead_but_no_fixed_start(calendar):
    plan = chain(10, 10, calendar={"start": "2027-03-01"})
    plan["precedences"][0]["lag"] = 10
    plan["activities"] += [
        {"id": "launch", "duration": 0, "fixed_start": 20},
        {"id": "cure", "duration": 1, **calendar},
    ]
    plan["milestones"] = [{"id": x, "deadline": 99, "activities": [x]} for x in ("b", "launch")]

    result = outcome(plan, simulations=3, experience=CERTAIN | {"wait": 0.5})

    assert [each["risk"]["p50"] for each in result["milestones"]] == [45, 20]


def test_a_team_that_has_run_over_is_expected_to_go_on_so():
    def rest(taken):
        plan = chain(*[10] * 12, status_time=8 * taken)
        for number, each in enumerate(plan["activities"][:8]):
            each |= {"actual_start": number * taken, "actual_finish": (number + 1) * taken}
        own = CERTAIN | {"project_spread": 0.2, "activity_spread": 0.1}
        return forecast(plan, experience=own)["p50"] - 8 * taken

    assert [rest(8), rest(10), rest(13)] == pytest.approx([32, 40, 52], abs=1)


def test_with_no_uncertainty_every_run_of_experience_is_the_schedule():
    for plan in random_plans(range(40), without=["estimates", "risks"]):
        result = outcome(plan, method="priority", simulations=2, experience=CERTAIN)

        assert (result["risk"]["p95"], result["risk"]["on_schedule"]) == (result["makespan"], 1)


def test_on_any_plan_the_curve_rises_through_the_percentiles():
    for plan in random_plans(range(100, 150), having=["risks"]):
        found = outcome(plan, method="priority", simulations=40, drivers=True)["risk"]
        curve = {each["probability"]: each["end"] for each in found["curve"]}
        ends = [each for each in curve.values() if each is not None]

        assert ends == sorted(ends)
        assert [curve[0.5], curve[0.8], curve[0.95]] == percentiles(found)
        assert all(each["gain"] > 0 for each in found["drivers"])


@pytest.mark.parametrize(
    ("estimated", "options", "model"),
    [
        ("", {}, "experience"),
        ("a", {}, "experience"),
        ("ab", {}, "estimates"),
        ("", {"spread": 0.3}, "estimates"),
        ("", {"correlation": 0}, "estimates"),
        ("ab", {"uncertainty": "experience"}, "experience"),
        ("ab", {"experience": {}}, "experience"),
    ],
)
def test_the_default_model(estimated, options, model):
    plan = chain(5, 5, 0)
    for each in plan["activities"]:
        each |= {"pessimistic": 9} if each["id"] in estimated else {}

    assert outcome(plan, simulations=1, **options)["risk"]["uncertainty"] == model


def test_estimates_give_the_percentiles_of_the_first_release():
    request = request_of(RELEASES[0], "solves", "days-risk")
    request["options"]["uncertainty"] = "estimates"
    recorded = read(RELEASES[0] / "results.json")["solves"]["days-risk"]

    for then, now in zip(recorded["milestones"], solved(request)["milestones"], strict=True):
        assert now["risk"] == then["risk"]


def test_bad_risks_and_options_are_named():
    backwards = {"optimistic": 3, "likely": 2, "pessimistic": 4}
    malformed = faults(chain(1, risks=[event("a", 1.5, "a", delay=backwards, factor="2")]))
    risks = [event("a", 1, "z", delay=1), event("b", 1, "a")]
    options = {"simulations": 1, "uncertainty": "experience", "spread": 0.1}

    assert set(malformed) == {"/risks/0/probability", "/risks/0/delay", "/risks/0/factor"}
    assert "rising order" in malformed["/risks/0/delay"]
    assert set(faults(chain(1, risks=risks, options=options))) == {
        "/risks/0/activities/0",
        "/risks/1",
        "/options/spread",
    }
    assert set(faults(chain(1, options={"drivers": True}))) == {"/options/drivers"}


def test_two_threads_give_the_forecast_of_one(monkeypatch):
    for plan in random_plans(range(200, 212), 14, having=["risks"]):
        results = []
        for least in (0, 10**9):
            monkeypatch.setattr("solver.explain.risk._WORTH_A_THREAD", least)
            results.append(outcome(plan, method="priority", simulations=200) | {"stats": None})

        assert results[0] == results[1]
