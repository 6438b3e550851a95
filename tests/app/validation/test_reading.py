import pytest

from tests.support.projects import garage
from tests.support.requests import (
    faults,
)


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


@pytest.mark.parametrize(("unknown_fields", "words"), [(1, "first 1000"), (20, "30,000 faults")])
def test_a_flood_of_faults_is_cut_short_and_says_so(unknown_fields, words):
    extra = {f"x{number}": 0 for number in range(unknown_fields)}
    found = faults({"activities": [{"id": i, "duration": 1, **extra} for i in range(1500)]})

    assert words in found[""]
    assert "/activities/0/x0" in found
