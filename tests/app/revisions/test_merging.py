import json

import pytest

from app.api.submissions import Parent, Sender, read_revision
from app.faults import BadInputError
from app.scheduling.evaluating import evaluate_request
from app.settings import Settings
from app.validation.reading import read_evaluation
from tests.support.projects import garage, solved
from tests.support.random_plans import random_plans

CALENDAR = {"calendar": {"start": "2027-03-01"}}


def revised(project, changes, result=None, **limits):
    parent = Parent("42", json.dumps(project), result and json.dumps(result))
    body = json.dumps(changes).encode()
    submission = read_revision(body, parent, Sender("", None, None), Settings(**limits))
    return json.loads(submission.document)


def test_fields_are_replaced_items_merged_and_links_added():
    project = garage(seed=1) | CALENDAR | {"calendars": [{"id": 6, "workdays": [1, 2]}]}
    link = {"predecessor": "fence", "successor": "7", "lag": 1}
    changes = {
        "name": None,
        "options": {"time_limit": 1},
        "activities": [{"id": 7, "duration": 1, "group": "g"}, {"id": "dig", "demands": None}],
        "milestones": [{"id": "foundation", "deadline": 8, "activities": None}],
        "calendars": [{"id": "6", "holidays": ["2027-03-02"]}],
        "groups": [{"id": "g"}],
        "precedences": [{"predecessor": "dig", "successor": "pour", "type": "FS"}, link],
    }

    assert revised(project, changes) == CALENDAR | {
        "options": {"time_limit": 1},
        "resources": project["resources"],
        "activities": [
            {"id": "dig", "duration": 3},
            *project["activities"][1:],
            {"id": 7, "duration": 1, "group": "g"},
        ],
        "milestones": [{"id": "foundation", "deadline": 8, "weight": 3}, project["milestones"][1]],
        "calendars": [{"id": "6", "workdays": [1, 2], "holidays": ["2027-03-02"]}],
        "groups": [{"id": "g"}],
        "precedences": [*project["precedences"], link],
    }


def test_what_is_removed_takes_along_what_refers_to_it():
    project = garage() | {"groups": [{"id": 1}, {"id": 2, "parent": 1}, {"id": 3, "parent": 2}]}
    project["activities"][2]["group"] = 3
    project["milestones"][0]["activities"] = ["dig", "pour"]
    removal = {"activities": ["dig"], "resources": ["crew"], "groups": [2, 3]}
    after = revised(project, {"remove": removal | {"milestones": ["handover"]}}, solved(project))

    assert after["activities"] == [
        {"id": "pour", "duration": 2, "demands": {}},
        {"id": "fence", "duration": 4, "demands": {}, "group": 1},
    ]
    assert (after["precedences"], after["resources"], after["groups"]) == ([], [], [{"id": 1}])
    assert [each["activities"] for each in after["milestones"]] == [["pour"]]
    assert after["baseline"] == [{"id": "pour", "start": 3}, {"id": "fence", "start": 5}]


def test_a_lag_is_changed_by_removing_the_link_and_adding_it():
    ends = {"predecessor": "dig", "successor": "pour"}
    project = garage() | {"precedences": [ends | {"lag": 3}, ends | {"type": "SS"}]}
    changes = {"precedences": [ends], "remove": {"precedences": [ends | {"type": "FS"}]}}

    assert revised(project, changes)["precedences"] == [ends | {"type": "SS"}, ends]
    assert revised(project, {"remove": {"precedences": [ends]}})["precedences"] == []


@pytest.mark.parametrize(
    ("changes", "pointer", "words"),
    [
        ([], "", "must be an object"),
        ({"activities": None}, "/activities", "must be a list"),
        (
            {"activities": [{"id": "dig", "duratoin": None}]},
            "/activities/0/duratoin",
            '"duration"?',
        ),
        ({"activities": [{"duration": 1}]}, "/activities/0/id", "is missing"),
        ({"activities": [{"id": "fance"}]}, "/activities/0/duration", "is missing"),
        ({"activities": [{"id": "fence", "duration": -1}]}, "/activities/0/duration", "not -1"),
        ({"activities": [{"id": "fence", "duration": None}]}, "/activities/0/duration", "missing"),
        ({"activities": [{"id": "dig"}, {"id": "dig"}]}, "/activities/1/id", "already changed"),
        ({"activities": [{"id": n, "duration": 1} for n in "ab"]}, "", "MAX_ACTIVITIES"),
        ({"resources": [{"id": "crew", "capacity": 1}]}, "", "/activities/0/demands/crew of the"),
        ({"precedences": [{"predecessor": "pour", "successor": "dig"}]}, "/precedences/0", "cycle"),
        ({"options": {"time_limit": 1e6}}, "/options/time_limit", "MAX_TIME_LIMIT"),
        ({"callback_url": "https://hooks.test"}, "/callback_url", "CALLBACK_HOSTS"),
        ({"remove": {"activity": ["dig"]}}, "/remove/activity", '"activities"?'),
        ({"remove": {"activities": ["fance"]}}, "/remove/activities/0", '"fence"?'),
        ({"remove": {"activities": ["pour"]}}, "/remove/activities", '"foundation" would be left'),
        (
            {"remove": {"precedences": [{"predecessor": "dig", "successor": "fence"}]}},
            "/remove/precedences/0",
            "There is no precedence",
        ),
    ],
)
def test_a_fault_has_its_place_in_the_revision(changes, pointer, words):
    with pytest.raises(BadInputError) as refusal:
        revised(garage(), changes, max_activities=4)

    first = refusal.value.faults[0]
    assert (first.pointer, words in first.detail) == (pointer, True), first


def test_the_baseline_keeps_its_dates_when_the_calendar_changes():
    project = garage() | CALENDAR
    result = solved(project)

    def baseline(changes):
        return [each["start"] for each in revised(project, changes, result).get("baseline", [])]

    assert baseline({}) == ["2027-03-01", "2027-03-04", "2027-03-08"]
    assert baseline({"calendar": {"start": "2027-03-03"}}) == ["2027-03-04", "2027-03-08"]
    assert baseline({"calendar": None}) == [0, 3, 5]
    assert baseline({"baseline": [{"id": "dig", "start": 1}]}) == [1]
    assert baseline({"baseline": None}) == []


def test_a_parent_without_a_result_passes_its_own_baseline_on():
    project = garage() | {"baseline": [{"id": "dig", "start": 1}, {"id": "fence", "start": 9}]}
    after = revised(project, {"remove": {"activities": ["dig"]}})

    assert after["baseline"] == [{"id": "fence", "start": 9}]


@pytest.mark.parametrize("without", [(), ("calendars", "leave")], ids=["several calendars", "one"])
def test_the_baseline_is_the_old_schedule_exactly(without):
    resumed = 0
    for project in random_plans(range(40), 6, without=without):
        result = solved(project)
        after = revised(project, {}, result)
        evaluation = evaluate_request(
            read_evaluation(after | {"schedule": after["baseline"]}, Settings())
        )

        fields = ("start", "resume", "finish", "start_at", "resume_at", "finish_at")
        assert [[getattr(each, name) for name in fields] for each in evaluation.activities] == [
            [each.get(name) for name in fields] for each in result["activities"]
        ]
        resumed += any("resume" in each for each in after["baseline"])
    assert resumed


def test_risks_are_merged_and_removed_and_lose_removed_activities():
    risks = [
        {"id": name, "probability": 0.5, "activities": ["dig", "fence"], "delay": 2}
        for name in "ab"
    ]
    changes = {
        "risks": [{"id": "a", "probability": 0.1}],
        "remove": {"risks": ["b"], "activities": ["fence"]},
    }

    assert revised(garage() | {"risks": risks}, changes)["risks"] == [
        {"id": "a", "probability": 0.1, "activities": ["dig"], "delay": 2}
    ]
