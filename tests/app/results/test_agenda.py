"""Agendas, against a count of every period in the reference."""

from collections import Counter, defaultdict
from itertools import pairwise
from random import Random

import pytest

from app.faults import BadInputError, TooLargeError
from app.schemas.agenda import AgendaQuery
from app.views.agenda import agenda_of
from tests.app.report.reading import MARCH, chained, one_of_each, task
from tests.app.results.test_load import LEFT_OUT, solved
from tests.support.checking import checked
from tests.support.random_plans import random_plans
from tests.support.reference import Reference, exact

MIXED = ("skills", "calendars", "leave", "status_time", "progress", "handovers")
OFFICE = MARCH | {"unit": "hour", "hours": ["08:00-12:00", "13:00-17:00"]}


def items(solve, **query):
    query = AgendaQuery(**query)
    return agenda_of(*solve, query.group).table(query).model_dump()["items"]


def dates(solve, **query):
    """Each item's ends, without the month of March 2027 and the seconds."""
    return [(x["start_at"][8:16], x["finish_at"][8:16]) for x in items(solve, **query)]


def periods_of(reference, item):
    """An item's periods as the manual explains them: all of its time, or else the project's."""
    begin = reference.time(item.get("start_at", item["start"]))
    end = reference.time(item.get("finish_at", item["finish"]), is_end=True)
    assert (item["start"], item["finish"]) == (reference.number(begin), reference.number(end))
    times = range(begin, end)
    if len(times) != item["duration"]:
        times = [time for time in times if reference.is_open(None, time)]
    assert len(times) == item["duration"] > 0
    return times


def check_agenda(plan, seed):
    """Return how many items it has."""
    reference, solve = Reference(plan), solved(plan)
    schedule = checked(reference, solve[1].model_dump(mode="json"))
    expected = {
        (name, *key): units
        for name, placement in schedule.items()
        for key, units in reference.held(name, placement).items()
        if units
    }
    for split in (False, True):
        found = items(solve, split=split)
        listed = [
            ((x["activity"], x["resource"], time), exact(x["units"]))
            for x in found
            for time in periods_of(reference, x)
        ]
        assert sorted(listed) == sorted(expected.items())
        _check_that_runs_are_whole(reference, found, split)
        _check_a_window(reference, solve, found, split, Random(seed))
    _check_durations(reference, schedule, found)
    _check_capacities(reference, listed)
    for group in {each["group"] for each in plan["activities"] if "group" in each}:
        inside = {group}
        for _ in plan["groups"]:
            inside |= {each["id"] for each in plan["groups"] if each.get("parent") in inside}
        own = [x for x in found if reference.activities[x["activity"]].get("group") in inside]
        assert items(solve, split=True, group=group) == own
    return len(found)


def _check_that_runs_are_whole(reference, found, split):
    runs = defaultdict(list)
    for each in found:
        runs[each["activity"], each["resource"]].append((each, periods_of(reference, each)))
    for own in runs.values():
        is_split = split or not all(reference.is_open(None, t) for _, times in own for t in times)
        assert not is_split or all(len(times) == times[-1] + 1 - times[0] for _, times in own)
        for (one, earlier), (two, later) in pairwise(own):
            is_apart = earlier[-1] + 1 < later[0] if is_split else one["finish"] < two["start"]
            assert is_apart or one["units"] != two["units"]


def _check_a_window(reference, solve, found, split, rng):
    times = [time for each in found for time in periods_of(reference, each)] or [reference.begin]
    begin = rng.choice(times) + rng.randint(0, 2)
    end = begin + rng.randint(1, 3 * reference.per_day)
    span = {"from": str(reference.written(begin)), "to": str(reference.written(end, is_end=True))}
    inside = [x for x in found if any(begin <= time < end for time in periods_of(reference, x))]
    assert items(solve, split=split, **span) == inside


def _check_durations(reference, schedule, found):
    worked = Counter()
    for each in found:
        worked[each["activity"], each["resource"]] += each["duration"]
    for name in schedule.keys() - reference.begun:
        pick = schedule[name].pick
        for resource in reference.needs(name, pick):
            assert worked[name, resource] == reference.way(name, pick)["duration"]


def _check_capacities(reference, listed):
    """Begun work is a fact even where it overloads somebody. No other work joins it there."""
    load = Counter()
    for (_, resource, time), units in listed:
        load[resource, time] += units
    for (name, resource, time), _ in listed:
        assert name in reference.begun or load[resource, time] <= reference.capacity(resource, time)


@pytest.mark.parametrize("having", [(), (*MIXED, "time_zone")])
def test_agendas_have_exactly_the_periods_that_are_worked(having):
    plans = random_plans(range(20), 6, having=having, without=LEFT_OUT)
    assert sum(check_agenda(plan, seed) for seed, plan in enumerate(plans)) > 100


def ada(duration, calendar=MARCH, calendars=(), /, **more):
    return {
        "calendar": calendar,
        "calendars": list(calendars),
        "resources": [{"id": "ada", "capacity": 1} | more],
        "activities": [task("wire", duration, "ada", name="Wiring")],
    }


def test_leave_splits_a_run_and_a_weekend_does_so_only_on_request():
    solve = solved(ada(8, leave=[{"from": "2027-03-03", "to": "2027-03-03"}]))
    same = {"activity": "wire", "name": "Wiring", "resource": "ada", "units": 1}
    assert items(solve) == [
        same
        | {"start": 0, "finish": 2, "duration": 2}
        | {"start_at": "2027-03-01", "finish_at": "2027-03-02"},
        same
        | {"start": 3, "finish": 9, "duration": 6}
        | {"start_at": "2027-03-04", "finish_at": "2027-03-11"},
    ]
    assert dates(solve, split=True) == [("01", "02"), ("04", "05"), ("08", "11")]
    assert items(solve, **{"from": "2027-03-06", "to": "2027-03-07"}) == []


def test_an_agenda_does_not_depend_on_the_calendars_of_other_work():
    plan = ada(7)
    plan["activities"].append(task("dry", 20, calendar="elapsed"))
    assert dates(solved(plan)) == dates(solved(ada(7))) == [("01", "09")]


def test_work_outside_the_projects_time_is_split_at_every_break():
    nights = {"id": "nights", "workdays": ["fri", "sat"], "hours": ["22:00-06:00"]}
    solve = solved(ada(12, OFFICE, [nights], calendar="nights"))
    assert dates(solve) == [("05T22:00", "06T06:00"), ("06T22:00", "07T02:00")]
    assert [(x["start"], x["finish"], x["duration"]) for x in items(solve)] == [
        (40, 40, 8),
        (40, 40, 4),
    ]
    assert (len(items(solve, to="40")), len(items(solve, **{"from": "40"}))) == (0, 2)


def on_the_night_of(saturday, hours, unit="hour"):
    """A plan in Warsaw whose work begins with the night shift of a Saturday."""
    calendar = OFFICE | {"start": saturday, "unit": unit, "time_zone": "Europe/Warsaw"}
    nights = {"id": "nights", "workdays": ["sat", "sun"], "hours": ["22:00-06:00"]}
    return ada(hours * (60 if unit == "minute" else 1), calendar, [nights], calendar="nights")


@pytest.mark.parametrize(
    ("saturday", "nights"),
    [
        (
            "2027-03-27",
            [
                ("27T22:00:00+01:00", "28T06:00:00+02:00", 7),
                ("28T22:00:00+02:00", "29T01:00:00+02:00", 3),
            ],
        ),
        (
            "2027-10-30",
            [
                ("30T22:00:00+02:00", "31T06:00:00+01:00", 9),
                ("31T22:00:00+01:00", "31T23:00:00+01:00", 1),
            ],
        ),
    ],
)
def test_a_change_of_the_clocks_is_no_break(saturday, nights):
    found = items(solved(on_the_night_of(saturday, 10)))
    assert [(x["start_at"][8:], x["finish_at"][8:], x["duration"]) for x in found] == nights


@pytest.mark.parametrize(
    ("since", "count"),
    [("02:30", 1), ("02:30+02:00", 1), ("02:30 02:00", 1), ("02:30 01:00", 0), ("01:00:00Z", 0)],
)
def test_an_offset_tells_the_two_hours_of_the_autumn_night_apart(since, count):
    solve = solved(on_the_night_of("2027-10-30", 5))
    assert len(items(solve, **{"from": f"2027-10-31T{since}"})) == count


def test_a_portfolio_and_its_views_name_work_by_its_whole_id():
    resources = one_of_each("ada", "rival's crane")
    press = {"id": "press", "activities": [task("lift", 2, "ada")]}
    rival = {"id": "rival", "activities": [task("lift", 1, "ada", "rival's crane")]}
    solve = solved({"resources": resources, "projects": [press, rival]})

    assert sorted(x["activity"] for x in items(solve, resource=["ada"])) == [
        "press/lift",
        "rival/lift",
    ]
    assert [x["activity"] for x in items(solve, group="press")] == ["press/lift"]
    assert items(solve, group="press", resource=["rival's crane"]) == []
    with pytest.raises(BadInputError, match=r'no resource "rivals crane"\.$'):
        items(solve, group="press", resource=["rivals crane"])


@pytest.mark.parametrize(
    ("calendar", "query", "message"),
    [
        (MARCH, {"resource": ["adda"]}, 'no resource "adda". Did you mean "ada"'),
        (MARCH, {"resource": ["cash"]}, "is a budget, which has no agenda"),
        (MARCH, {"from": "2027-03-07", "to": "2027-03-06"}, "must not be before"),
        (MARCH, {"from": "9", "to": "2027-03-02"}, "must not be before"),
        (MARCH, {"replaces": "any"}, "needs format=ics"),
        (MARCH, {"from": "2027-03-01T08:00Z"}, 'calendar has no "time_zone"'),
        (None, {"to": "2027-03-01"}, "no calendar"),
    ],
)
def test_a_query_that_makes_no_sense_is_refused(calendar, query, message):
    plan = ada(3, calendar)
    plan["resources"].append({"id": "cash", "capacity": 9, "renewable": False})
    with pytest.raises(BadInputError, match=message):
        items(solved(plan), **query)


@pytest.mark.parametrize(
    ("days", "name", "limit"),
    [
        (500_005, "", "items than the limit of 100,000"),
        (60_000, "n" * 2000, "bytes than the limit"),
    ],
)
def test_an_agenda_past_a_limit_is_refused_and_can_be_had_in_parts(days, name, limit):
    solve = solved(ada(days) | {"activities": [task("a", days, "ada", name=name)]})
    with pytest.raises(TooLargeError, match=limit):
        items(solve, split=True)
    assert dates(solve, split=True, to="2027-03-08") == [("01", "05"), ("08", "12")]


def test_a_search_for_breaks_has_a_limit_too():
    solve = solved(ada(2_000_000, OFFICE))
    with pytest.raises(TooLargeError, match="200,000 nights and other breaks"):
        items(solve, split=True)
    assert len(items(solve)) == 1
    assert len(items(solve, split=True, to="2027-03-01")) == 2


def test_many_assignments_are_listed_in_the_order_of_time():
    names = [f"task {299 - each}" for each in range(300)]
    activities = [task(name, 2, "ada") for name in sorted(names)]
    solve = solved(ada(1) | {"activities": activities, "precedences": chained(*names)})
    assert [(x["activity"], x["start"]) for x in items(solve)] == [
        (name, 2 * place) for place, name in enumerate(names)
    ]
