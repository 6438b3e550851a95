"""Calendars, leave and progress in every method, against a period-by-period reading."""

from collections import Counter
from itertools import product
from math import prod

import pytest

from tests.support.dated_plans import dated_plan
from tests.support.dated_schedules import Schedules
from tests.support.requests import METHODS, evaluated, listed, outcome


@pytest.fixture(params=["grid", "steps"])
def form(request, monkeypatch):
    longest = 10**9 if request.param == "grid" else -1
    monkeypatch.setattr("solver.kernels.profile._LONGEST_MEAN_GRID_DURATION", longest)


def readings(literal, result):
    """An instant's date can mean that day's morning or its evening."""
    starts = literal.starts_in(result)
    choices = [own if isinstance(own, list) else [own] for own in starts.values()]
    return [dict(zip(starts, each, strict=True)) for each in product(*choices)]


def checked(literal, result, seed):
    """The result's schedule, once it is feasible and its figures are those of the reading."""
    assert not isinstance(result, str), (seed, result)
    reserves = [each["reserve"] for each in result["milestones"]]
    for starts in filter(literal.is_feasible, readings(literal, result)):
        pairs = zip(literal.plan["milestones"], literal.completions(starts), strict=False)
        if reserves == [literal.reserve(each["deadline"], time) for each, time in pairs] and all(
            has_these_times(literal, each, starts[each["id"]])
            for each in result["activities"]
            if each["id"] in starts
        ):
            return starts
    raise AssertionError(f"seed {seed}: no reading of the result is feasible and has its figures")


def has_these_times(literal, got, start):
    ends = literal.ends(got["id"], start)
    numbers = [literal.count(0, time) for time in ends]
    dates = literal.time(got["start_at"]), literal.time(got["finish_at"], True)
    return [got["start"], got["finish"]] == numbers and (ends[0] == ends[1] or dates == ends)


@pytest.mark.parametrize("block", range(2))
def test_without_resource_limits_every_date_is_the_earliest(block, form):
    for seed in range(40 * block, 40 * block + 40):
        plan = dated_plan(seed, limited=False, extras=False)
        literal, result = Schedules(plan), outcome(plan, **METHODS[seed % len(METHODS)])

        assert checked(literal, result, seed)
        assert literal.earliest() in readings(literal, result), seed


@pytest.mark.parametrize("options", METHODS, ids=lambda options: "-".join(options.values()))
def test_with_resource_limits_every_schedule_is_feasible(options, form):
    for seed in range(20):
        plan = dated_plan(1000 + seed, size=9)

        assert checked(Schedules(plan), outcome(plan, **options, time_limit=0.03), seed)


@pytest.mark.slow
@pytest.mark.parametrize("block", range(2))
def test_exact_equals_brute_force_and_the_bounds_hold(block):
    proved = Counter()
    for seed in range(2000 + 40 * block, 2040 + 40 * block):
        plan = dated_plan(seed, size=4, extras=False)
        literal, result = Schedules(plan), outcome(plan, method="exact")
        checked(literal, result, seed)
        rank = min(map(literal.rank, filter(literal.is_feasible, readings(literal, result))))
        searched, until = outcome(plan, max_schedules=500), rank.end + 9 * literal.per_day
        if prod(len(list(literal.candidates(each, until))) for each in literal.names) > 300_000:
            continue

        assert result["optimal"], seed
        assert literal.best_rank(until, rank) == rank, seed
        assert searched["bounds"]["lateness"] <= rank.lateness, seed
        assert searched["bounds"]["F"] >= -rank.cost, seed
        assert searched["bounds"]["makespan"] <= result["makespan"], seed
        assert not searched["optimal"] or searched["F"] == result["F"], seed
        proved[searched["optimal"]] += 1
    assert min(proved[True], proved[False]) > 0
    assert proved.total() > 15


def test_late_work_cannot_be_later_and_moves_nothing_else(form):
    moved = 0
    for seed in range(3000, 3040):
        plan = dated_plan(seed)
        literal, late = Schedules(plan), outcome(plan, method="priority")
        starts = checked(literal, late, seed)
        names = {
            each["id"] for each in plan["activities"] if each.pop("as_late_as_possible", False)
        }
        early = outcome(plan, method="priority")

        assert [each["reserve"] for each in late["milestones"]] == [
            each["reserve"] for each in early["milestones"]
        ]
        for one, other in zip(late["activities"], early["activities"], strict=True):
            assert one["id"] in names or one["id"] not in starts or one["start"] == other["start"]
            moved += one["start"] > other["start"]
        for name in (each for each in names if literal.activities[each]["duration"]):
            limits = literal.completions(starts)
            for time in literal.candidates(name, limits[-1]):
                later = starts | {name: time}
                is_harmless = literal.completions(later) == limits and literal.is_feasible(later)
                assert time <= starts[name] or not is_harmless, seed
    assert moved > 5


def test_groups_and_spanning_work_reach_from_first_to_last():
    spans = 0
    for seed in range(4000, 4060):
        plan = dated_plan(seed, size=8)
        result, asked = (
            outcome(plan, method="priority"),
            {each["id"]: each for each in plan["activities"]},
        )
        got = {each["id"]: each for each in result["activities"]}
        for group, kinds in zip(result["groups"], ({"top", "inner"}, {"inner"}), strict=True):
            own = [got[name] for name, each in asked.items() if each["group"] in kinds]
            assert group.get("start") == min((each["start"] for each in own), default=None)
            assert group.get("finish") == max((each["finish"] for each in own), default=None)
        for name in (
            name for name, each in asked.items() if "spanning" in each and "calendar" not in each
        ):
            finishes = [
                got[link[other]]["finish" if link["type"][1 - own] == "F" else "start"]
                for link in plan["precedences"]
                for own, (end, other) in enumerate(
                    [("predecessor", "successor"), ("successor", "predecessor")]
                )
                if link[end] == name
                and link["type"][own] == "F"
                and "spanning" not in asked[link[other]]
            ]
            assert got[name]["finish"] == max(finishes, default=result["makespan"]), seed
            spans += bool(finishes)
    assert spans > 5


def test_a_result_evaluates_to_itself_and_stays_as_its_own_baseline():
    for seed in range(5000, 5060):
        plan = dated_plan(seed, extras=False)
        for each in plan["activities"]:
            each["duration"] = each["duration"] or 1  # an instant's date may be one of two times
        result = outcome(plan, max_schedules=50)
        evaluation = evaluated(plan | {"options": {"weighting": "given"}}, listed(result))
        again = outcome(plan | {"baseline": listed(result)}, method="priority")

        assert (evaluation["violations"], evaluation["activities"]) == ([], result["activities"]), (
            seed
        )
        assert (again["lateness"], -again["F"]) <= (result["lateness"], -result["F"]), seed


def test_the_checker_accepts_just_what_the_reading_does():
    verdicts = Counter()
    for seed in range(6000, 6050):
        plan = dated_plan(seed, size=5, extras=False)
        for each in plan["activities"]:
            each["duration"] = each["duration"] or 1
        literal = Schedules(plan)
        starts = checked(literal, outcome(plan, method="priority"), seed)
        for name in (each for each in starts if "actual_start" not in literal.activities[each]):
            near = sorted(literal.candidates(name, starts[name] + literal.per_day * 3))
            at = near.index(starts[name])
            for time in near[max(at - 1, 0) : at + 2 : 2]:
                other = starts | {name: time}
                schedule = [
                    {"id": i, "start": literal.written(literal.ends(i, t)[0])}
                    | (
                        {"resume": literal.written(t)}
                        if "remaining" in literal.activities[i]
                        else {}
                    )
                    for i, t in other.items()
                ]
                verdicts[is_feasible := evaluated(plan, schedule)["feasible"]] += 1
                assert is_feasible == literal.is_feasible(other), (seed, name, time)
    assert min(verdicts[True], verdicts[False]) > 25


def test_with_no_spread_every_risk_run_is_the_schedule():
    for seed in range(7000, 7080):
        result = outcome(dated_plan(seed), max_schedules=50, simulations=2, spread=0)
        for each in result["milestones"]:
            assert each["risk"]["p50"] == each["risk"]["p95"] == each["completion"], seed
            assert each["risk"]["on_time"] == (each["reserve"] >= 0), seed


def test_a_calendar_that_other_work_uses_changes_no_date():
    for seed in range(8000, 8060):
        plan = dated_plan(seed, limited=False, extras=False) | {"milestones": []}
        for each in plan["activities"]:
            each["duration"] = each["duration"] or 1
        more = plan | {
            "activities": [
                *plan["activities"],
                {"id": "cure", "duration": 1, "calendar": "elapsed"},
            ]
        }
        one, other = (outcome(each, method="priority")["activities"] for each in (plan, more))

        assert [(each["start_at"], each["finish_at"]) for each in one] == [
            (each["start_at"], each["finish_at"]) for each in other[:-1]
        ], seed
