import json

import pytest

from app.faults import BadInputError
from tests.app.plan.real_plans import Literal, random_plan
from tests.app.plan.test_reading import faults
from tests.support.projects import EXAMPLES, crowded, garage, solved

METHODS = [
    {"method": "optimize"},
    {"method": "exact"},
    {"method": "priority", "sgs": "parallel"},
    {"method": "priority", "rule": "R9"},
    {"method": "insertion", "algorithm": "W3", "criterion": "K2"},
    {"method": "insertion", "sgs": "parallel"},
]


def starts_of(result):
    return {each["id"]: each["start"] for each in result["activities"]}


def spans_of(result):
    return {each["id"]: (each["start"], each["finish"]) for each in result["activities"]}


def outcome(plan, **options):
    """The result, or the error's text."""
    try:
        return solved(plan | {"options": {"weighting": "given", "time_limit": 60, **options}})
    except BadInputError as error:
        return " ".join(fault.detail for fault in error.faults)


def on_one_crane(*activities, **crane):
    return {
        "resources": [{"id": "crane", "capacity": 1, **crane}],
        "activities": [{"demands": {"crane": 1}, **each} for each in activities],
    }


@pytest.mark.parametrize("block", range(4))
def test_every_method_is_feasible_and_exact_equals_brute_force(block):
    solvable = 0
    for seed in range(50 * block, 50 * block + 50):
        plan = random_plan(seed)
        literal = Literal(plan)
        best = literal.best_rank()
        solvable += best is not None
        for options in METHODS:
            result = outcome(plan, **options)
            assert isinstance(result, str) == (best is None), (seed, options, result)
            if best is not None:
                starts, bounds = starts_of(result), result["bounds"]
                assert literal.is_feasible(starts), (seed, options)
                assert bounds["lateness"] <= best[0] and bounds["F"] >= -best[1]  # noqa: PT018
                assert bounds["makespan"] <= best[2]
                if result["optimal"] or options["method"] == "optimize":
                    assert literal.rank(starts)[:3] == best[:3], (seed, options)
                if options["method"] == "exact":
                    assert (literal.rank(starts), result["optimal"]) == (best, True), seed
    assert 25 < solvable < 50


@pytest.mark.parametrize("options", METHODS, ids=lambda options: "-".join(options.values()))
def test_larger_mixed_plans_are_feasible_in_both_forms_of_profile(options, monkeypatch):
    feasible = 0
    for seed in range(40):
        monkeypatch.setattr("solver.kernels.profile._LONGEST_MEAN_GRID_DURATION", seed % 2 * 99 - 1)
        plan = random_plan(seed, size=12)
        if not isinstance(result := outcome(plan, **options, time_limit=0.05), str):
            feasible += 1
            assert Literal(plan).is_feasible(starts_of(result)), seed
    assert feasible > 8


@pytest.mark.parametrize(
    ("kind", "lag", "start"),
    [("FS", 1, 10), ("FS", -2, 7), ("SS", 1, 6), ("FF", 0, 7), ("SF", 1, 4)],
)
def test_each_link_type_holds_its_ends_apart(kind, lag, start):
    plan = {
        "activities": [{"id": "a", "duration": 4, "release": 5}, {"id": "b", "duration": 2}],
        "precedences": [{"predecessor": "a", "successor": "b", "type": kind, "lag": lag}],
    }

    assert starts_of(outcome(plan)) == {"a": 5, "b": start}


def test_a_successor_goes_first_where_its_link_lets_it():
    plan = on_one_crane({"id": "a", "duration": 5}, {"id": "b", "duration": 2}) | {
        "precedences": [{"predecessor": "a", "successor": "b", "type": "SS", "lag": -2}],
        "milestones": [{"id": "m", "deadline": 2, "activities": ["b"]}],
    }

    assert starts_of(outcome(plan)) == {"a": 2, "b": 0}


@pytest.mark.parametrize(("count", "makespan"), [(10, 1), (11, 2)])
def test_ten_tenths_fit_one(count, makespan):
    plan = on_one_crane(
        *({"id": i, "duration": 1, "demands": {"crane": 0.1}} for i in range(count))
    )

    assert outcome(plan)["makespan"] == makespan


def test_an_activity_does_not_straddle_leave():
    plan = on_one_crane(
        {"id": "a", "duration": 3}, availability=[{"from": 2, "to": 4, "capacity": 0}]
    )

    assert starts_of(outcome(plan)) == {"a": 4}


@pytest.mark.parametrize("options", METHODS, ids=lambda options: "-".join(options.values()))
@pytest.mark.parametrize("length", [10, 200])
def test_a_list_that_pushes_a_long_fixed_activity_late_stays_inside_the_profile(options, length):
    durations = {"q": 5, "p": 5, "f": length, "s": 1, "t": 1}
    plan = on_one_crane(*({"id": name, "duration": each} for name, each in durations.items()))
    plan["activities"][2]["fixed_start"] = 6
    plan["precedences"] = [{"predecessor": a, "successor": b} for a, b in ("pf", "fs")]

    assert starts_of(outcome(plan, **options))["f"] == 6


def test_insertion_that_is_cut_short_leaves_room_to_keep_a_fixed_start():
    plan = on_one_crane(
        {"id": "q", "duration": 4},
        {"id": "p", "duration": 5},
        {"id": "f", "duration": 1, "fixed_start": 5},
    )
    plan["activities"] += [{"id": index, "duration": 1} for index in range(100)]
    plan["precedences"] = [{"predecessor": "p", "successor": "f"}]
    result = outcome(plan, method="insertion", algorithm="W3", rule="R9", max_schedules=60)

    assert (starts_of(result)["p"], result["stats"]["stopped_by"]) == (0, "max_schedules")


def test_a_baseline_that_idles_for_a_higher_protection_f_is_not_kept():
    plan = {
        "activities": [{"id": "a", "duration": 100}, {"id": "b", "duration": 19}],
        "milestones": [
            {"id": name, "deadline": due, "activities": [name]}
            for name, due in (("a", 111), ("b", 21))
        ],
        "baseline": [{"id": "a", "start": 1}, {"id": "b", "start": 0}],
    }

    assert starts_of(outcome(plan, weighting="protection")) == {"a": 0, "b": 0}


def test_progress_is_kept_and_what_it_breaks_is_a_warning():
    plan = on_one_crane(
        {"id": "done", "duration": 2, "actual_start": 0, "actual_finish": 4},
        {"id": "begun", "duration": 3, "actual_start": 3, "remaining": 2},
        {"id": "next", "duration": 1},
        {"id": "free", "duration": 1, "demands": {}},
    ) | {"status_time": 5, "precedences": [{"predecessor": "done", "successor": "begun"}]}
    result = outcome(plan)
    link, capacity = result["warnings"]

    assert spans_of(result) == {"done": (0, 4), "begun": (3, 7), "next": (7, 8), "free": (5, 6)}
    assert '"begun" breaks its FS link from "done"' in link
    assert '"done" and "begun" takes 1 more of "crane" than there is from 3 to 4' in capacity


@pytest.mark.parametrize("options", METHODS[:3], ids=lambda options: options["method"])
def test_a_baseline_that_is_as_good_stays_even_with_idle_time(options):
    plan = {"activities": [{"id": "long", "duration": 9}, {"id": "short", "duration": 1}]}
    baseline = [{"id": "long", "start": 2}, {"id": "short", "start": 5}]
    result = outcome(plan | {"baseline": baseline}, **options)

    assert result["moved"] == [{"id": "long", "baseline_start": 2, "start": 0, "shift": -2}]


def test_the_answer_is_never_worse_than_a_feasible_baseline():
    good = outcome(crowded(), max_schedules=30_000)
    baseline = [{"id": name, "start": start} for name, start in starts_of(good).items()]

    for options in ({"max_schedules": 1}, {"max_schedules": 100}, {"method": "priority"}):
        again = outcome(crowded() | {"baseline": baseline}, **options)
        assert (again["F"], again["moved"]) == (good["F"], [])


@pytest.mark.parametrize(
    ("plan", "pointer", "words"),
    [
        (
            on_one_crane(
                *(
                    {"id": i, "duration": 3, "fixed_start": s}
                    for i, s in ("a0", "b2")
                    for s in [int(s)]
                )
            ),
            "/activities/1/fixed_start",
            '"a" and "b" need 2 of "crane" from 2 to 3, when its capacity is 1',
        ),
        (
            on_one_crane(
                {"id": "a", "duration": 3}, capacity=0, availability=[{"to": 2, "capacity": 1}]
            ),
            "/activities/0",
            '"a" fits no window: from 0 on, there is never enough of "crane"',
        ),
        (
            on_one_crane({"id": "a", "duration": 3}, {"id": "b", "duration": 1, "fixed_start": 2})
            | {"precedences": [{"predecessor": "a", "successor": "b"}]},
            "/activities/1/fixed_start",
            '"b" is fixed at 2. It waits for "a", using "crane", until 6',
        ),
        (
            on_one_crane(
                {"id": "a", "duration": 1},
                availability=[{"from": t, "to": t + 2, "capacity": t} for t in (0, 1)],
            ),
            "/resources/0/availability/1",
            "windows 0 and 1",
        ),
        (
            on_one_crane({"id": "a", "duration": 1, "remaining": 1}),
            "/activities/0/remaining",
            "actual_start",
        ),
        (
            on_one_crane({"id": "a", "duration": 1, "actual_start": 1}),
            "/activities/0/actual_start",
            "status_time",
        ),
        (
            on_one_crane({"id": "a", "duration": 1}, capacity=4 / 3),
            "/resources/0/capacity",
            "6 decimal",
        ),
        (garage() | {"baseline": [{"id": "dug", "start": 0}]}, "/baseline/0/id", 'mean "dig"'),
    ],
)
def test_what_cannot_be_scheduled_is_named(plan, pointer, words):
    found = faults(plan)

    assert list(found) == [pointer]
    assert words in found[pointer]


def test_only_a_proof_calls_a_plan_impossible():
    activities = ({"id": name, "duration": 2} for name in "ab")
    plan = on_one_crane(*activities, capacity=0, availability=[{"from": 0, "to": 3, "capacity": 1}])

    assert "though one may exist" in outcome(plan)
    assert "It is proved" in outcome(plan, method="exact")
    assert '"crane"' in outcome(plan, method="priority")


def test_the_replanning_example_starts_from_the_dated_examples_schedule():
    first, later = (
        json.loads((EXAMPLES / f"bakery-{n}.json").read_text()) for n in ("dated", "replanned")
    )
    planned = solved(first | {"baseline": later["baseline"]})
    replanned = solved(later)

    assert (planned["moved"], planned["deadlines_met"]) == ([], True)
    assert 0 < len(replanned["moved"]) < len(later["activities"])
