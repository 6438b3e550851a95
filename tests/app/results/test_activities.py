"""Start milestones, worked by hand. 1 March 2027 is a Monday."""

from itertools import pairwise

import pytest

from app.formats.export import WRITERS
from app.schemas.fields import read_date
from app.schemas.project import Start
from app.translation.given_starts import given_starts
from app.translation.plan import Plan
from tests.app.formats.planner.support import by_id, read, solve
from tests.support.projects import solved
from tests.support.requests import dates_of, evaluated, faults, listed, starts_of

FRIDAY, SATURDAY, MONDAY, TUESDAY = (f"2027-03-{day:02}" for day in (5, 6, 8, 9))
IN_HOURS = {"unit": "hour", "hours": ["08:00-16:00"]}


def handover(*, unit="day", curing=False, go=None, build=None):
    """A week of digging, the milestone, an instant that follows it, and a day of building."""
    day = 8 if unit == "hour" else 1
    activities = [
        {"id": "dig", "duration": 5 * day},
        {"id": "go", "duration": 0, "start_milestone": True} | (go or {}),
        {"id": "sign", "duration": 0},
        {"id": "build", "duration": day} | (build or {}),
    ]
    order = [each["id"] for each in activities]
    return {
        "calendar": {"start": "2027-03-01"} | (IN_HOURS if unit == "hour" else {}),
        "calendars": [{"id": "four", "workdays": [2, 3, 4, 5]}] * bool(go),
        "activities": activities + [{"id": "cure", "duration": 1, "calendar": "elapsed"}] * curing,
        "precedences": [{"predecessor": a, "successor": b} for a, b in pairwise(order)],
    }


TUESDAYS = {"calendar": "four"}
CASES = [
    (handover(), MONDAY),
    (handover(curing=True), MONDAY),
    (handover(unit="hour"), f"{MONDAY}T08:00"),
    (handover(unit="hour", curing=True), f"{MONDAY}T08:00"),
    (handover(go=TUESDAYS, build=TUESDAYS), TUESDAY),
    (handover(build={"calendar": "elapsed"}), SATURDAY),
]


@pytest.mark.parametrize(("plan", "morning"), CASES)
def test_a_start_milestone_happens_as_the_next_work_begins(plan, morning):
    dates = dates_of(solved(plan))

    assert dates["dig"][1].startswith(FRIDAY)
    assert dates["build"][0].startswith(morning)
    assert dates["go"] == dates["sign"] == (dates["build"][0],) * 2


def test_any_other_instant_happens_as_the_work_before_it_ends():
    plan = handover(go={"start_milestone": False})

    assert dates_of(solved(plan))["go"] == (FRIDAY, FRIDAY)
    assert starts_of(solved(plan)) == starts_of(solved(handover()))


@pytest.mark.parametrize("field", ["start", "start_at"])
@pytest.mark.parametrize("plan", [plan for plan, _ in CASES])
def test_its_result_serves_as_a_schedule_and_as_a_baseline(plan, field):
    result = solved(plan)
    given = [{"id": each["id"], "start": each[field]} for each in result["activities"]]
    checked = evaluated(plan, given)

    assert (checked["violations"], dates_of(checked)) == ([], dates_of(result))
    assert solved(plan | {"baseline": given})["moved"] == []


@pytest.mark.parametrize("unit", ["day", "hour"])
@pytest.mark.parametrize(
    ("go", "more"),
    [
        (
            {"as_late_as_possible": True},
            {"precedences": [{"predecessor": "go", "successor": "dig", "type": "FF"}]},
        ),
        ({}, {"baseline": [{"id": "go", "start": SATURDAY}], "options": {"move_cost": 10}}),
    ],
)
def test_an_evaluation_finds_its_time_where_no_link_leads_to_it(unit, go, more):
    """It happens before the weekend is over, and is shown on Monday morning."""
    plan = handover(unit=unit, curing=True) | {"precedences": []} | more
    plan["activities"][1] |= go
    plan["milestones"] = [{"id": "ready", "deadline": "2027-03-07", "activities": ["go", "dig"]}]
    result = solved(plan)
    checked = evaluated(plan, listed(result))

    assert dates_of(result)["go"][0].startswith(MONDAY)
    assert (checked["violations"], checked["F"]) == ([], result["F"])
    assert checked["activities"] == result["activities"]


def test_an_instant_that_it_takes_along_is_read_back_at_its_own_time():
    """The work after it begins at midnight, and the next instant is shown at eight."""
    plan = handover(unit="hour", curing=True)
    plan["activities"] = [each for each in plan["activities"] if each["duration"] <= 1]
    plan["precedences"] = [{"predecessor": "go", "successor": each} for each in ("sign", "cure")]
    result = solved(plan)

    assert evaluated(plan, listed(result))["activities"] == result["activities"]


def test_a_later_day_that_is_given_for_it_means_the_morning():
    plan = Plan(solve(handover())[0], "given")
    days = {"dig": "2027-03-01"} | dict.fromkeys(("go", "sign", "build"), TUESDAY)
    given = [Start.model_construct(id=name, start=read_date(day)) for name, day in days.items()]
    starts = given_starts(given, plan.index, plan.parts, plan.problem, plan.timeline, {1})

    assert starts.tolist() == [0, 6, 6, 6]


@pytest.mark.parametrize("kind", ["csv", "xlsx", "msproject", "xer"])
@pytest.mark.parametrize("plan", [plan for plan, _ in CASES])
def test_every_export_carries_it(plan, kind):
    request, result = solve(plan)
    imported = read(WRITERS[kind].write(request, result))

    assert [name for name, each in by_id(imported).items() if "start_milestone" in each] == ["go"]
    assert [each.start_at for each in solve(imported.project)[1].activities] == [
        each.start_at for each in result.activities
    ]
    assert "dates_differ" not in {each.code for each in imported.notices.listed()}


@pytest.mark.parametrize("lasting", [{"duration": 2}, {"spanning": True}])
def test_it_takes_no_time(lasting):
    assert "takes no time" in faults(handover(go=lasting))["/activities/1/start_milestone"]
