import json

import pytest

from app.faults import BadInputError
from app.limits import Limits
from app.validation.json_text import parse_json
from app.validation.reading import read_request
from tests.support.projects import assert_valid, garage, solved


def faults(document):
    text = document if isinstance(document, str) else json.dumps(document)
    with pytest.raises(BadInputError) as caught:
        read_request(parse_json(text, Limits()), Limits())
    return {fault.pointer: fault.detail for fault in caught.value.faults}


def changed(pointer, value):
    document = holder = garage(method="priority")
    *path, last = (int(step) if step.isdigit() else step for step in pointer.split("/")[1:])
    for step in path:
        holder = holder[step]
    holder[last] = value
    return document


@pytest.mark.parametrize(
    ("pointer", "value", "words"),
    [
        ("/activities/0/duration", -1, 'Activity "dig": "duration" must be greater than or equal'),
        ("/activities/0/duration", 10**400, "must be"),
        ("/activities/0/duration", 1e30, "less than or equal to 1000000000"),
        ("/activities/0/duration", 2.5, "must be a whole number, not 2.5"),
        ("/activities/0/duration", "3", 'must be a whole number, not "3"'),
        ("/activities/0/duration", True, "must be a whole number, not true"),
        ("/activities/0/duration", float("nan"), "not NaN"),
        (
            "/activities/0/demands/crew",
            4,
            'Activity "dig" demands 4 of "crew", whose capacity is 3',
        ),
        ("/activities/0/demands/crew", -1, 'the demand for "crew" must be greater'),
        ("/activities/0/demands/crow", 1, 'no resource "crow". Did you mean "crew"?'),
        ("/activities/0/Duraton", 1, 'Did you mean "duration"?'),
        ("/activities/2/id", "dig", 'The id "dig" is already used by /activities/0'),
        ("/activities/2/id", "", "must not be empty"),
        ("/activities/2/id", "a\0", "U+0000"),
        ("/activities/2/name", "\ud800", "valid Unicode"),
        ("/activities/2", 7, "must be an object"),
        ("/activities", [], "must not be empty"),
        ("/resources", {}, "must be a list"),
        ("/precedences/0/successor", "poor", 'no activity "poor". Did you mean "pour"?'),
        ("/precedences/0/successor", None, "must be a string"),
        (
            "/milestones/0/activities/0",
            "roof",
            'Milestone "foundation": there is no activity "roof"',
        ),
        ("/milestones/0/activities", [], "must not be empty"),
        ("/milestones/0/weight", 0, "must be greater"),
        ("/milestones/0/weight", float("inf"), "finite"),
        ("/milestone", [], 'Did you mean "milestones"?'),
        ("/options/timelimit", 1, 'Did you mean "time_limit"?'),
        ("/options/rule", "R22", "R21"),
        ("/options/algorithm", "W1", 'Method "priority" does not use "algorithm"'),
    ],
)
def test_a_fault_has_its_place_and_its_cause(pointer, value, words):
    found = faults(changed(pointer, value))

    assert list(found) == [pointer]
    assert words in found[pointer]


def test_faults_of_every_kind_are_listed_together():
    document = garage()
    document["activities"][0]["duration"] = -3
    document["activities"][1]["demands"] = {"crew": 9, "a/b~": 1}
    document["precedences"].append({"predecessor": "pour", "successor": "dig"})
    document["milestones"][1] = {"id": "foundation", "dedline": 3}
    found = faults(document)

    assert found.pop("/precedences/1") == "The precedences form a cycle: dig → pour → dig."
    assert set(found) == {
        "/activities/0/duration",
        "/activities/1/demands/crew",
        "/activities/1/demands/a~1b~0",
        "/milestones/1/id",
        "/milestones/1/dedline",
        "/milestones/1/deadline",
    }


def test_each_cycle_is_spelled_out_in_its_direction():
    links = [{"predecessor": a, "successor": b} for a, b in ["ab", "bc", "ca", "dd"]]
    found = faults({"activities": [{"id": i, "duration": 1} for i in "abcd"], "precedences": links})

    assert found["/precedences/2"].endswith("a → b → c → a.")
    assert found["/precedences/3"].endswith("d → d.")


@pytest.mark.parametrize(
    ("fields", "pointer"),
    [
        ('"duration": 2', "/activities/0/duration"),
        ('"metadata": {"x": [1e999]}', "/activities/0/metadata/x/0"),
        ('"metadata": {"x": ' + "9" * 5000 + "}", "/activities/0/metadata/x"),
        ('"metadata": {"\\udc00": 1}', "/activities/0/metadata"),
    ],
    ids=["repeated key", "infinity", "endless digits", "half a character"],
)
def test_what_json_would_lose_is_refused(fields, pointer):
    assert list(faults(f'{{"activities": [{{"id": 1, "duration": 1, {fields}}}]}}')) == [pointer]


@pytest.mark.parametrize(("unknown_fields", "words"), [(1, "first 1000"), (20, "30,000 faults")])
def test_a_flood_of_faults_is_cut_short_and_says_so(unknown_fields, words):
    extra = {f"x{number}": 0 for number in range(unknown_fields)}
    found = faults({"activities": [{"id": i, "duration": 1, **extra} for i in range(1500)]})

    assert words in found[""]
    assert "/activities/0/x0" in found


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

    assert_valid(project, result)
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


def test_exact_says_what_it_needs(monkeypatch):
    protected = garage(method="exact", weighting="protection")
    assert "protection weights" in faults(protected)["/options/method"]

    monkeypatch.setattr("app.validation.option_checks.is_installed", lambda m: m != "exact")
    assert "needs OR-Tools" in faults(garage(method="exact"))["/options/method"]
