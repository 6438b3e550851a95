"""The load by resource and by skill, against a count of every period in the reference."""

from collections import Counter, defaultdict
from itertools import takewhile
from math import floor

import pytest

from app.faults import BadInputError, TooLargeError
from app.limits import Limits
from app.results.load_table import load_table
from app.scheduling.solving import solve_request
from app.schemas.load import LoadQuery
from app.validation.reading import read_request
from tests.app.report.reading import MARCH, one_of_each, task
from tests.support.checking import checked
from tests.support.random_plans import CHOICES, random_plans
from tests.support.reference import AMBIGUOUS, Reference

LEFT_OUT = (*AMBIGUOUS, "risk", "on_time", "what_if", "rules")


def solved(plan):
    options = plan.get("options", {}) | {"max_schedules": 30}
    request = read_request(plan | {"options": options}, Limits())
    return request, solve_request(request)


def items(solve, **query):
    return load_table(LoadQuery(**query), *solve).model_dump(by_alias=True)["items"]


def column(found, field):
    return [each[field] for each in found]


def periods_of(reference, item, resource):
    """All periods of an item's bucket, worked or not, where the resource's days begin and end."""
    if reference.unit == "period":
        return range(item["from"], item["to"])
    calendar = resource.get("calendar")
    begin = reference.time(item["from"], calendar=calendar)
    is_first = item["from"] <= reference.plan["calendar"]["start"][:10]
    end = reference.time(item["to"], is_end=True, calendar=calendar)
    return range(reference.begin if is_first else begin, end)


def capacity_of(reference, resource, periods, rounded):
    name, calendar = resource["id"], resource.get("calendar")
    working = takewhile(periods.stop.__gt__, reference.open_times(calendar, periods.start))
    return sum(
        rounded(reference.capacity(name, time))
        for time in working
        if not reference.is_on_leave(name, time, calendar)
    )


def work_of(reference, schedule):
    """By resource and skill, the units at work in each period. Under None stands all work."""
    work = defaultdict(Counter)
    for name, placement in schedule.items():
        for (resource, time), units in reference.held(name, placement).items():
            work[resource, None][time] += units
            pick = reference.first_pick(name) if time in reference.history(name) else placement.pick
            for skill, _ in (each for each in pick.team if each[1] == resource):
                work[resource, skill][time] += 1
    return work


def within(work, periods):
    return sum(units for time, units in work.items() if time in periods)


@pytest.mark.parametrize(
    "having", [(), ("skills", "calendars", "leave", "status_time", "progress", "handovers")]
)
def test_loads_and_capacities_equal_a_count_of_every_period(having):
    for seed, plan in enumerate(random_plans(range(20), 6, having=having, without=LEFT_OUT)):
        reference, solve = Reference(plan), solved(plan)
        work = work_of(reference, checked(reference, solve[1].model_dump(mode="json")))
        for by in ("resource", "skill"):
            found = items(solve, by=by, bucket=("day", "week", "month")[seed % 3])
            for item in found:
                skill = item["id"] if by == "skill" else None
                expected = Counter()
                for each in plan["resources"]:
                    if item["id"] in (each.get("skills", ()) if skill else [each["id"]]):
                        periods = periods_of(reference, item, each)
                        expected.update(
                            capacity=capacity_of(reference, each, periods, floor if skill else abs),
                            load=within(work[each["id"], skill], periods),
                            all=within(work[each["id"], None], periods),
                        )
                got = item["capacity"], item["load"], item["load"] + item.get("other_load", 0)
                assert got == pytest.approx([float(each) for each in expected.values()]), item
            total = sum(own.total() for key, own in work.items() if bool(key[1]) == (by == "skill"))
            for field in ("load", "unlevelled"):
                assert sum(column(found, field)) == pytest.approx(float(total))


def test_the_unlevelled_load_is_the_load_of_the_same_plan_with_room_for_all():
    held_back = (
        "availability",
        "fixed_starts",
        "late_work",
        "baseline",
        "progress",
        "just_in_time",
    )
    for plan in random_plans(range(25), 6, without=(*LEFT_OUT, *CHOICES, *held_back)):
        roomy = plan | {"resources": [each | {"capacity": 99} for each in plan["resources"]]}
        loads = [
            {(each["id"], each["from"]): each[field] for each in found if each[field]}
            for own, field in ((plan, "unlevelled"), (roomy, "load"))
            for found in [items(solved(own), bucket="day")]
        ]
        assert loads[0] == loads[1]


def test_a_night_shift_counts_for_the_week_in_which_it_begins():
    nights = {"id": "nights", "workdays": ["sun"], "hours": ["22:00-06:00"]}
    plan = {
        "calendar": MARCH | {"unit": "hour"},
        "calendars": [nights],
        "resources": [{"id": "guard", "capacity": 1.5, "calendar": "nights"}],
        "activities": [task("watch", 10, "guard")],
    }
    assert items(solved(plan), to="2027-03-14") == [
        {"id": "guard", "from": "2027-03-01", "to": "2027-03-07"}
        | {"capacity": 12, "load": 8, "unlevelled": 8},
        {"id": "guard", "from": "2027-03-08", "to": "2027-03-14"}
        | {"capacity": 12, "load": 2, "unlevelled": 2},
    ]


TWO_JOBS = {
    "resources": [*one_of_each("crew", "crane"), {"id": "cash", "capacity": 9, "renewable": False}],
    "activities": [task("a", 7, "crew", "cash"), task("b", 7, "crew")],
}


def test_without_a_calendar_a_week_has_five_periods_and_a_budget_has_no_load():
    found = items(solved(TWO_JOBS))
    assert column(found, "id") == ["crew"] * 3 + ["crane"] * 3
    assert [tuple(each.values())[1:] for each in found[:3]] == [
        (0, 5, 5, 5, 10),
        (5, 10, 5, 5, 4),
        (10, 15, 5, 4, 0),
    ]


@pytest.mark.parametrize(
    ("span", "mondays"),
    [
        ({"from": "2027-03-10"}, [8, 15]),
        ({"from": "2020-01-01", "to": "2027-03-08"}, [1, 8]),
        ({"from": 5, "to": 10}, [8]),
        ({"from": "2028-01-01"}, []),
        ({"from": "2027-03-07T22:59Z", "to": "2027-03-14T23:01Z"}, [1, 8, 15]),
        ({"from": "2027-03-07T23:00Z", "to": "2027-03-14T23:00Z"}, [8]),
        ({"from": "2027-03-07T23:30", "to": "2027-03-08T00:00"}, [1]),
        ({"from": "0001-01-01T00:00+14:00", "to": "9999-12-31T23:59-12:00"}, [1, 8, 15]),
    ],
)
def test_filters_choose_whole_buckets(span, mondays):
    solve = solved(TWO_JOBS | {"calendar": MARCH | {"time_zone": "Europe/Warsaw"}})
    whole = {each["from"]: each for each in items(solve) if each["id"] == "crew"}
    assert items(solve, only=["crew"], **span) == [whole[f"2027-03-{day:02}"] for day in mondays]


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ({"only": ["crow"]}, 'no resource "crow". Did you mean "crew"'),
        ({"only": ["cash"]}, "is a budget"),
        ({"only": ["crew"], "by": "skill"}, 'no skill "crew"'),
        ({"from": "2027-03-01"}, "no calendar"),
        ({"from": 12, "to": 3}, "must not be before"),
    ],
)
def test_a_query_that_makes_no_sense_is_refused(query, message):
    with pytest.raises(BadInputError, match=message):
        items(solved(TWO_JOBS), **query)


@pytest.mark.parametrize(
    ("more", "bucket", "to", "limit"),
    [({}, "day", 3, "100,000"), ({"calendar": MARCH}, "month", "2027-05-01", "100 years")],
)
def test_a_load_past_a_limit_is_refused_and_can_be_had_in_parts(more, bucket, to, limit):
    solve = solved({"resources": one_of_each("r"), "activities": [task("a", 200_000, "r")]} | more)
    with pytest.raises(TooLargeError, match=limit):
        items(solve, bucket=bucket)
    assert len(items(solve, bucket=bucket, to=to)) == 3
