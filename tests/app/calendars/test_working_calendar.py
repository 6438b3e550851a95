"""Worked by hand on a wall calendar. 1 March 2027 is a Monday."""

import pytest

from tests.support.projects import solved
from tests.support.requests import (
    faults,
)

SPLIT_DAY = ["08:00-12:00", "13:00-17:00"]


def chain(*durations, start="2027-03-01", **calendar):
    return {
        "calendar": {"start": start, **calendar},
        "activities": [{"id": i, "duration": duration} for i, duration in enumerate(durations)],
        "precedences": [{"predecessor": i, "successor": i + 1} for i in range(len(durations) - 1)],
    }


def dates(plan):
    return [f"{each['start_at']} {each['finish_at']}" for each in solved(plan)["activities"]]


@pytest.mark.parametrize(
    ("plan", "expected"),
    [
        (chain(5, 2), ["2027-03-01 2027-03-05", "2027-03-08 2027-03-09"]),
        (chain(2, start="2027-03-06"), ["2027-03-08 2027-03-09"]),
        (chain(5, holidays=["2027-03-01", "2027-03-04"]), ["2027-03-02 2027-03-09"]),
        (chain(6, workdays=["Sun", "monday", 2]), ["2027-03-01 2027-03-14"]),
        # Poland rests on 24 and 25 December, and on 1 and 6 January.
        (chain(8, start="2026-12-23", country="PL"), ["2026-12-23 2027-01-07"]),
        (chain(3, start="2027-01-05", country="de-by"), ["2027-01-05 2027-01-08"]),
        (chain(3, start="2027-01-05", country="DE"), ["2027-01-05 2027-01-07"]),
        (
            chain(0, 5, 0, 1),
            [
                "2027-03-01 2027-03-01",
                "2027-03-01 2027-03-05",
                "2027-03-05 2027-03-05",
                "2027-03-08 2027-03-08",
            ],
        ),
        (
            chain(4, 5, unit="hour", hours=SPLIT_DAY),
            ["2027-03-01T08:00:00 2027-03-01T12:00:00", "2027-03-01T13:00:00 2027-03-02T09:00:00"],
        ),
        (
            chain(30, 0, 270, start="2027-03-05T16:30", unit="minute", hours=SPLIT_DAY),
            [
                "2027-03-05T16:30:00 2027-03-05T17:00:00",
                "2027-03-05T17:00:00 2027-03-05T17:00:00",
                "2027-03-08T08:00:00 2027-03-08T13:30:00",
            ],
        ),
        # 400 years are 20,871 weeks exactly.
        (chain(25 * 20_871 * 5, 1), ["2027-03-01 12027-02-26", "12027-03-01 12027-03-01"]),
    ],
    ids=[
        "weekend",
        "starts on Saturday",
        "holidays",
        "workdays",
        "year's end",
        "region",
        "no region",
        "instants",
        "lunch",
        "Friday evening",
        "never runs out",
    ],
)
def test_work_pauses_over_time_off(plan, expected):
    assert dates(plan) == expected


@pytest.mark.parametrize(
    ("deadline", "period", "shown"),
    [
        ("2027-03-05", 5, "2027-03-05"),
        ("2027-03-07", 5, "2027-03-05"),
        ("2027-03-05T12:00", 4, "2027-03-04"),
        ("2027-02-28", 0, "2027-02-26"),
        ("2027-02-24", -2, "2027-02-24"),
    ],
)
def test_a_deadline_counts_the_working_periods_that_end_by_it(deadline, period, shown):
    milestone = solved(chain(5) | {"milestones": [{"id": "m", "deadline": deadline}]})[
        "milestones"
    ][0]

    assert (milestone["deadline"], milestone["reserve"]) == (period, period - 5)
    assert (milestone["deadline_at"], milestone["completion_at"]) == (shown, "2027-03-05")


def test_an_instant_that_waits_for_monday_is_not_shown_on_friday():
    plan = chain(0, 0)
    plan["activities"][0]["release"] = "2027-03-06"

    assert dates(plan) == ["2027-03-08 2027-03-08"] * 2


@pytest.mark.parametrize(
    ("to", "start"),
    [
        ("2027-03-03", "2027-03-04"),
        ("2027-03-03T09:00", "2027-03-03"),
        ("2027-03-03T10:00", "2027-03-04"),
    ],
)
def test_leave_takes_every_day_that_it_touches(to, start):
    plan = chain(2) | {
        "resources": [
            {
                "id": "r",
                "capacity": 1,
                "availability": [{"from": "2027-03-02", "to": to, "capacity": 0}],
            }
        ]
    }
    plan["activities"][0]["demands"] = {"r": 1}

    assert dates(plan)[0].startswith(start)


@pytest.mark.parametrize("fields", [{}, {"status_time": "2027-03-08"}])
@pytest.mark.parametrize("durations", [(1, 0, 1), (0, 0, 1, 0), (5, 0, 0, 2)])
def test_a_results_dates_read_back_as_the_same_starts(durations, fields):
    plan = chain(*durations) | fields
    baseline = [
        {"id": each["id"], "start": each["start_at"]} for each in solved(plan)["activities"]
    ]

    assert solved(plan | {"baseline": baseline})["moved"] == []


def test_a_project_that_is_entirely_finished():
    plan = chain(2, 2) | {"status_time": "2027-03-22"}
    plan["activities"][0] |= {"actual_start": "2027-03-02", "actual_finish": "2027-03-05"}
    plan["activities"][1] |= {"actual_start": "2027-03-09", "actual_finish": "2027-03-09"}
    result = solved(plan)

    assert dates(plan) == ["2027-03-02 2027-03-05", "2027-03-09 2027-03-09"]
    assert (result["makespan"], result["optimal"], result["warnings"]) == (7, True, [])


def test_a_project_that_is_entirely_fixed():
    plan = chain(2, 2)
    plan["activities"][0]["fixed_start"] = "2027-03-03"
    plan["activities"][1]["fixed_start"] = "2027-03-13"

    assert dates(plan) == ["2027-03-03 2027-03-04", "2027-03-15 2027-03-16"]
    assert solved(plan)["warnings"] == [
        'Activity "1" is fixed at 2027-03-13, when no working period begins. '
        "It starts at 2027-03-15."
    ]


@pytest.mark.parametrize(
    ("plan", "pointer", "words"),
    [
        (chain(1, start="2027-03-01T08:00+01:00"), "/calendar/start", "local wall-clock"),
        (chain(1) | {"status_time": "2027-03-01T08:00:00Z"}, "/status_time", "local wall-clock"),
        (chain(1, start="01/03/2027"), "/calendar/start", 'like "2027-03-01"'),
        (chain(1, holidays=["2027-02-30"]), "/calendar/holidays/0", "that exist"),
        (chain(1, workdays=[0]), "/calendar/workdays/0", "1 (Monday)"),
        (chain(1, workdays=[]), "/calendar/workdays", "empty"),
        (chain(1, hours=["22:00-22:00"]), "/calendar/hours/0", "two different times"),
        (chain(1, hours=["08:00-12:00", "11:00-13:00"]), "/calendar/hours", "overlap"),
        (chain(1, unit="hour", hours=["08:00-12:30"]), "/calendar/hours", "whole hours"),
        (chain(1, country="XX"), "/calendar/country", "country code"),
        (chain(1) | {"calendar": None, "status_time": "2027-03-01"}, "/status_time", '"calendar"'),
    ],
)
def test_a_bad_calendar_or_date_is_named(plan, pointer, words):
    found = faults(plan)

    assert list(found) == [pointer]
    assert words in found[pointer]
