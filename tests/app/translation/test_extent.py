"""Plans at the limit of the calendars' span, which the tests lower to about ten years."""

import json
import random

import pytest
from click.testing import CliRunner

from app.api.submissions import Parent, Sender, read_revision
from app.cli.main import leeway
from app.faults import BadInputError
from app.limits import Limits
from app.revisions.scenarios import read_with_scenarios
from app.scheduling.solving import prepared
from app.settings import Settings
from app.translation import extent
from app.validation.infeasibility import impossibilities
from app.validation.reading import read_project
from tests.support import on_one_database
from tests.support.projects import solved
from tests.support.random_plans import random_plans, ways
from tests.support.requests import dates_of, evaluated, faults


@pytest.fixture(autouse=True)
def ten_years_for_two_calendars(monkeypatch):
    monkeypatch.setattr(extent, "_MOST_SPANS", 7300)
    monkeypatch.setattr(extent, "_MOST_SPANS_FOR_DEADLINES", 2400)


def plan(*activities, **more):
    """A year has about 260 of its periods, of which 52 are Mondays."""
    return {
        "calendar": {"start": "2027-03-01"},
        "calendars": [{"id": "mondays", "workdays": [1]}],
        "resources": [{"id": "crane", "capacity": 1}],
        "activities": [{"id": "check", "duration": 1, "calendar": "mondays"}, *activities],
        "options": {"max_schedules": 20},
    } | more


def task(name, duration, **more):
    return {"id": name, "duration": duration, **more}


def link(before, after, lag=0):
    return {"precedences": [{"predecessor": before, "successor": after, "lag": lag}]}


def pointers(read, *arguments):
    with pytest.raises(BadInputError, match="years after the start") as caught:
        read(*arguments)
    return [each.pointer for each in caught.value.faults]


LIFTS = [task(name, 1000, demands={"crane": 1}) for name in "abc"]
ON_LEAVE = [
    {"id": f"p{day}", "capacity": 1, "leave": [{"from": day, "to": 30}]} for day in range(8)
]
FAR_DEADLINE = [{"id": "end", "deadline": "2100-01-01"}]


@pytest.mark.parametrize(
    ("document", "pointer", "words"),
    [
        (plan(task("a", 1, release="2040-01-01")), "/activities/1/release", "2040-01-01 is more"),
        (plan(task("a", 1, fixed_start=5000)), "/activities/1/fixed_start", "5000 is more"),
        (plan(status_time="2040-01-01"), "/status_time", "more than 10 years"),
        (plan(baseline=[{"id": "check", "start": "2040-01-02"}]), "/baseline/0/start", "10 years"),
        (plan(task("a", 3000)), "/activities/1", "on 2027-03-01 at the earliest, and has 3,000"),
        (plan(task("a", 600, calendar="mondays")), "/activities/1", "has 600 periods to work"),
        (
            plan(task("a", 2000), task("b", 2000), **link("a", "b")),
            "/activities/2",
            "on 2034-10-30",
        ),
        (plan(task("a", 1), **link("a", "check", 3000)), "/activities/0", "Its links"),
        (plan(*LIFTS), "/activities/3", 'for room on "crane"'),
        (
            plan(LIFTS[0], resources=[{"id": "crane", "capacity": 1, "leave": [{"to": 5000}]}]),
            "/activities/1",
            "the dates of its resources",
        ),
        (
            plan(
                task("long", 600),
                *(task(each["id"], 1, demands={each["id"]: 1}) for each in ON_LEAVE),
                resources=ON_LEAVE,
            ),
            "/activities/1",
            "With 10 calendars and kinds of leave",
        ),
        (
            plan(milestones=FAR_DEADLINE, options={"just_in_time": 0}),
            "/milestones/0/deadline",
            '"just_in_time" would put work that late',
        ),
        (
            plan(projects=[{"id": "yard", "activities": [task("a", 3000)]}]),
            "/projects/0/activities/0",
            '"yard/a" would end more than 10 years after the start',
        ),
    ],
)
def test_a_plan_beyond_the_limit_is_refused_as_it_is_read(document, pointer, words):
    found = faults(document)

    assert list(found) == [pointer]
    assert words in found[pointer]


def test_so_are_a_scenario_a_revision_a_given_schedule_and_a_file(tmp_path):
    sound, longer = plan(task("a", 5)), {"activities": [task("a", 3000)]}
    scenario = sound | {"scenarios": [{"id": "slow", "changes": longer}]}
    revision = json.dumps(longer).encode(), Parent("1", json.dumps(sound), None)
    (file := tmp_path / "plan.json").write_text(json.dumps(plan(task("a", 3000))))

    assert pointers(read_with_scenarios, scenario, Limits()) == [
        "/scenarios/0/changes/activities/0"
    ]
    assert pointers(read_revision, *revision, Sender("", None, None), Settings()) == [
        "/activities/0"
    ]
    assert pointers(evaluated, sound, {"check": 0, "a": 3000}) == ["/schedule/1/start"]
    assert pointers(evaluated, plan(task("a", 900)), {"check": 0, "a": 2000}) == ["/activities/1"]
    assert '"a" would end more than' in CliRunner().invoke(leeway, ["solve", str(file)]).output


@on_one_database
def test_the_service_queues_no_such_plan(api):
    reply = api.post("/solve?wait=0", json=plan(task("a", 1, release="9000-01-01")))

    assert (reply.status_code, "more than 1,902 years" in reply.text) == (422, True)


@pytest.mark.parametrize(
    ("document", "finish"),
    [
        (plan(task("a", 2600)), "2037-02-13"),  # 520 weeks
        (plan(activities=[task("a", 3600, calendar="elapsed")]), "2037-01-06"),
        (plan(task("a", 2600), scenarios=[{"id": "same", "changes": {}}]), "2037-02-13"),
        (plan(task("a", 5), milestones=FAR_DEADLINE), "2027-03-05"),
    ],
)
def test_a_plan_within_the_limit_is_solved_though_no_margin_fits(document, finish):
    assert dates_of(solved(document))["a"][1] == finish


def test_a_window_may_last_longer_than_the_solver_counts():
    crane = {"id": "crane", "capacity": 0, "availability": [{"to": 10**9, "capacity": 1}]}
    lift = task("a", 5, demands={"crane": 1})
    document = plan(lift, task("dry", 1, calendar="elapsed"), resources=[crane])

    assert dates_of(solved(document))["a"] == ("2027-03-01", "2027-03-05")


def test_runs_beyond_the_limit_cost_the_forecast_and_not_the_schedule():
    risks = [{"id": "flood", "probability": 1, "activities": ["a"], "delay": 5000}]
    result = solved(plan(task("a", 5), risks=risks, options={"simulations": 5}))

    assert (result["makespan"], result.get("risk")) == (5, None)
    assert any("There is no forecast" in each for each in result["warnings"])


def test_reading_refuses_just_the_plans_that_a_solve_could_not_begin(monkeypatch):
    monkeypatch.setattr(extent, "_MOST_SPANS", 60_000)
    rng, seen = random.Random(0), set()
    without = ["fixed_starts", "leavers", "availability", "progress", "handovers", "estimates"]
    without += ["just_in_time", "baseline", "replanning", "scenarios"]
    for document in random_plans(range(40), 5, having=["calendars"], without=without):
        way = rng.choice(ways(rng.choice(document["activities"])))
        if "calendar" not in document or not way.get("duration"):
            continue
        way["duration"] *= int(10 ** rng.uniform(0, 5))
        request = read_project(document, Limits())
        try:
            prepared(request)
            failure = []
        except extent.BeyondExtentError as error:
            failure = error.faults

        assert list(impossibilities(request)) == failure
        seen.add((extent.may_reach_the_limit(request), bool(failure)))

    assert seen == {(False, False), (True, False), (True, True)}
