"""Agendas as iCalendar, read by a parser that shares no code with the writer."""

from datetime import UTC, date, datetime, timedelta

import pytest
import vobject

from app.faults import BadInputError, TooLargeError
from app.formats.ics import Edition, icalendar_file
from app.schemas.agenda import AgendaQuery
from app.views.agenda import agenda_of, earlier_agenda
from tests.app.report.reading import MARCH, one_of_each, task
from tests.app.results.test_agenda import MIXED, OFFICE, ada, items, on_the_night_of, periods_of
from tests.app.results.test_load import LEFT_OUT, solved
from tests.support.random_plans import random_plans
from tests.support.reference import Reference

FIRST = Edition("6f1c7c1e-0d0a-4b53-9f0e-3d1f2a4b5c6d", 0, datetime(2027, 2, 1, tzinfo=UTC))


def written(solve, replaced=None, **query):
    query = AgendaQuery(**query)
    earlier = replaced and earlier_agenda(*replaced, query.group)
    return icalendar_file(query, agenda_of(*solve, query.group), FIRST, earlier)


def events_in(content):
    return vobject.readOne(content.decode(), validate=True).contents.get("vevent", [])


def spans(content, status="CONFIRMED"):
    """By its id, each event's start and end."""
    events = (each for each in events_in(content) if each.status.value == status)
    return {each.uid.value: (each.dtstart.value, each.dtend.value) for each in events}


def march(day, *hour):
    return datetime(2027, 3, day, *hour) if hour else date(2027, 3, day)


def check_events(plan):
    """Return how many there are."""
    reference, solve = Reference(plan), solved(plan)
    expected = [periods_of(reference, each) for each in items(solve, split=True)]
    found = spans(written(solve)).values()
    assert [range(*(reference.time(x.isoformat()) for x in each)) for each in found] == expected
    return len(found)


@pytest.mark.parametrize("unit", ["day", "hour", "minute"])
def test_events_cover_the_periods_that_are_worked_and_have_distinct_ids(unit):
    plans = random_plans(range(3), 6, unit=unit, having=MIXED, without=LEFT_OUT)
    assert sum(map(check_events, plans)) > 10


def test_all_day_events_leave_out_the_weekend_and_end_on_the_next_day():
    assert [*spans(written(solved(ada(6)))).values()] == [
        (march(1), march(6)),
        (march(8), march(9)),
    ]


def test_events_in_hours_leave_out_lunch_and_the_night():
    assert [*spans(written(solved(ada(9, OFFICE)))).values()] == [
        (march(1, 8), march(1, 12)),
        (march(1, 13), march(1, 17)),
        (march(2, 8), march(2, 9)),
    ]


@pytest.mark.parametrize("unit", ["hour", "minute"])
@pytest.mark.parametrize(
    ("saturday", "hours", "start"),
    [("2027-03-27", 7, "21:00"), ("2027-10-30", 4, "20:00"), ("2027-10-30", 5, "20:00")],
)
def test_events_last_their_real_time_over_a_change_of_the_clocks(saturday, hours, start, unit):
    """Both autumn shifts end at 02:00 in Warsaw."""
    begin = datetime.fromisoformat(f"{saturday}T{start}Z")
    content = written(solved(on_the_night_of(saturday, hours, unit)))
    assert [*spans(content).values()] == [(begin, begin + timedelta(hours=hours))]


def test_a_plan_in_days_has_all_day_events_in_any_time_zone():
    plan = ada(2, MARCH | {"time_zone": "Pacific/Auckland"})
    assert [*spans(written(solved(plan))).values()] == [(march(1), march(3))]


def test_an_event_has_the_same_id_in_every_part_of_the_agenda():
    plan = ada(60, OFFICE, leave=[{"from": "2027-03-03", "to": "2027-03-03"}])
    solve = solved(plan)
    whole = spans(written(solve))
    part = spans(written(solve, resource=["ada"], **{"from": "2027-03-08", "to": "2027-03-09"}))
    assert part == {uid: own for uid, own in whole.items() if own[0].day in (8, 9)}
    assert len(part) == 4


@pytest.mark.parametrize(
    ("name", "read"),
    [
        *((each, each) for each in ["a, b; c: d", "C:\\New\\n\\", '"żółć" 🙂' * 30, "100%2C"]),
        ("a\r\nEND:VEVENT\rBEGIN:VTODO", "a\nEND:VEVENT\nBEGIN:VTODO"),
        ("a\x07b", "a b"),
    ],
)
def test_names_stay_text(name, read):
    plan = ada(1, name=name) | {"name": name, "activities": [task("a", 1, "ada", name=name)]}
    solve = solved(plan)
    content = written(solve, resource=["ada"])

    assert [each.summary.value for each in events_in(content)] == [read]
    assert [each.summary.value for each in events_in(written(solve))] == [f"{read} ({read})"]
    assert vobject.readOne(content.decode()).x_wr_calname.value == f"{read}: {read}"
    assert max(map(len, content.split(b"\r\n"))) <= 75


def test_an_event_that_only_moved_out_of_the_window_is_updated_and_not_cancelled():
    later = ada(5) | {"activities": [task("wire", 5, "ada", release="2027-04-05")]}
    before = solved(ada(6))
    first, second = spans(written(before))
    content = written(solved(later), before, to="2027-03-31")

    assert spans(content) == {first: (date(2027, 4, 5), date(2027, 4, 10))}
    assert spans(content, "CANCELLED") == {second: (march(8), march(9))}


def test_a_removed_person_has_all_events_cancelled_and_a_view_cancels_no_other_work():
    def plan(person, group):
        activities = [task("own", 1, person, group=group), task("rival", 1, person)]
        more = {"resources": one_of_each(person), "groups": [{"id": group}]}
        return solved({"calendar": MARCH, "activities": activities} | more)

    before, after = plan("ada", "press"), plan("ben", "press")
    content = written(after, before, resource=["ada"], group="press")

    assert [(x.summary.value, x.status.value) for x in events_in(content)] == [("own", "CANCELLED")]
    assert b"rival" not in content + written(after, before, group="press")
    assert spans(written(after, plan("ada", "other"), group="press"), "CANCELLED") == {}


@pytest.mark.parametrize(
    ("plan", "error", "message"),
    [
        (ada(1, None), BadInputError, "no calendar"),
        (ada(50_005), TooLargeError, "limit of 10,000"),
        (
            ada(1) | {"activities": [task("a", 1, "ada", release=2_500_000)]},
            TooLargeError,
            "year 9999",
        ),
    ],
)
def test_what_icalendar_cannot_hold_is_refused(plan, error, message):
    with pytest.raises(error, match=message):
        written(solved(plan))
