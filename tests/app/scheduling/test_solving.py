import json

import pytest

from tests.support.checking import assert_valid
from tests.support.projects import EXAMPLES, garage, solved
from tests.support.requests import (
    METHODS,
    on_one_crane,
    outcome,
    starts_of,
)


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


def test_the_replanning_example_starts_from_the_dated_examples_schedule():
    first, later = (
        json.loads((EXAMPLES / f"bakery-{n}.json").read_text()) for n in ("dated", "replanned")
    )
    planned = solved(first | {"baseline": later["baseline"]})
    replanned = solved(later)

    assert (planned["moved"], planned["deadlines_met"]) == ([], True)
    assert 0 < len(replanned["moved"]) < len(later["activities"])


def with_ids_as_text(project):
    return project | {"activities": [a | {"id": str(a["id"])} for a in project["activities"]]}


@pytest.mark.parametrize("method", ["optimize", "exact", "insertion", "priority"])
@pytest.mark.parametrize(
    ("project", "makespan"),
    [
        ({"activities": [{"id": 1, "duration": 0}]}, 0),
        ({"activities": [{"id": 1, "duration": 3.0}, {"id": "2", "duration": 2}]}, 3),
        (
            {
                "activities": [{"id": "late", "duration": 1}, {"id": 7, "duration": 2}],
                "precedences": [{"predecessor": "7", "successor": "late"}] * 2,
                "milestones": [{"id": "m", "deadline": 0, "activities": ["late", "late"]}],
            },
            3,
        ),
        (
            {
                "resources": [{"id": "none", "capacity": 0}],
                "activities": [{"id": "a", "duration": 0, "demands": {"none": 5}}],
            },
            0,
        ),
    ],
    ids=["no time", "unconnected", "reversed and too late", "no duration, no demand"],
)
def test_valid_corners_solve(project, makespan, method):
    result = solved(project | {"options": {"method": method, "weighting": "given"}})

    assert_valid(with_ids_as_text(project), result)
    assert result["makespan"] == makespan
    assert result["deadlines_met"] == ("milestones" not in project)


@pytest.mark.parametrize(
    ("weights", "options", "weighting", "f"),
    [
        ((0.1, 0.1), {}, "given", 0.3),
        ((3, None), {}, "given", 7),
        ((None, None), {}, "protection", 6),
        ((None, None), {"weighting": "given"}, "given", 3),
        ((3, 1), {"weighting": "protection"}, "protection", 6),
    ],
)
def test_the_weighting_follows_the_milestones(weights, options, weighting, f):
    document = garage(method="priority", **options)
    for milestone, weight in zip(document["milestones"], weights, strict=True):
        milestone["weight"] = weight
    result = solved(document)

    assert (result["weighting"], result["F"]) == (weighting, f)
