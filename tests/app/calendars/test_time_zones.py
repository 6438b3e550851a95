"""In 2027, Warsaw's clocks skip 02:00 to 03:00 on 28 March, and repeat that hour on 31 October."""

import random
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from app.calendars.working_calendar import WorkingCalendar
from app.report.page import render
from app.schemas.calendar import Calendar
from tests.app.calendars.test_working_calendar import chain, dates
from tests.app.results import test_load
from tests.app.revisions.test_merging import revised
from tests.support.projects import solved
from tests.support.requests import dates_of, evaluated, faults, listed

WARSAW = {"time_zone": "Europe/Warsaw", "unit": "hour", "workdays": [1, 2, 3, 4, 5, 6, 7]}
ALWAYS = WARSAW | {"hours": ["00:00-24:00"]}
CHANGES = {
    "Europe/Warsaw": ("2027-03-28", "2027-10-31"),
    "America/New_York": ("2027-03-14", "2027-11-07"),
    "America/Santiago": ("2027-04-04", "2027-09-05"),  # at midnight
    "America/Nuuk": ("2027-03-28", "2027-10-31"),  # at 23:00 the day before
    "Australia/Lord_Howe": ("2027-04-04", "2027-10-03"),  # by half an hour
    "Antarctica/Troll": ("2027-03-28", "2027-10-31"),  # by two hours
    "Africa/Casablanca": ("2026-02-15", "2026-03-22"),  # back for one month
    "Europe/Dublin": ("2090-03-26", "2090-10-29"),
}
ZONES_AND_DAYS = [(zone, day) for zone, days in CHANGES.items() for day in days]


def instant(zone, day, **later):
    """What `zoneinfo` makes of a time on the wall clock, in UTC."""
    wall = datetime.fromisoformat(day) + timedelta(**later)
    return wall.replace(tzinfo=ZoneInfo(zone)).astimezone(UTC)


def shown(time, zone):
    return time.astimezone(ZoneInfo(zone)).isoformat()


def test_a_night_shift_has_seven_hours_in_spring_and_nine_in_autumn():
    nights = WARSAW | {"hours": ["22:00-06:00"]}

    assert dates(chain(7, 1, start="2027-03-27", **nights)) == [
        "2027-03-27T22:00:00+01:00 2027-03-28T06:00:00+02:00",
        "2027-03-28T22:00:00+02:00 2027-03-28T23:00:00+02:00",
    ]
    assert dates(chain(4, 1, 4, start="2027-10-30", **nights)) == [
        "2027-10-30T22:00:00+02:00 2027-10-31T02:00:00+02:00",
        "2027-10-31T02:00:00+02:00 2027-10-31T02:00:00+01:00",
        "2027-10-31T02:00:00+01:00 2027-10-31T06:00:00+01:00",
    ]


@pytest.mark.parametrize(("zone", "day"), ZONES_AND_DAYS)
def test_every_minute_of_random_shifts_is_where_zoneinfo_has_it(zone, day):
    rng = random.Random(zone + day)
    for _ in range(8):
        begin, length = 15 * rng.randrange(96), 15 * rng.randint(10, 84)
        ends = (f"{at // 60 % 24:02}:{at % 60:02}" for at in (begin, begin + length))
        first = instant("UTC", day, days=-3).date().isoformat()
        fields = {"time_zone": zone, "unit": "minute", "hours": ["-".join(ends)], "start": first}
        calendar = WorkingCalendar.of(Calendar.model_validate(WARSAW | fields))
        minutes = []
        for days in range(6):
            opens, closes = (
                instant(zone, first, days=days, minutes=begin + x) for x in (0, length)
            )
            count = (closes - opens) // timedelta(minutes=1)
            minutes += [opens + timedelta(minutes=each) for each in range(count)]

        periods = range(0, len(minutes), 7)
        assert calendar.starts_at(periods) == [shown(minutes[each], zone) for each in periods]
        for period in rng.sample(periods, 10):
            assert calendar.period(minutes[period], up=False) == period


@pytest.mark.parametrize(("zone", "day"), ZONES_AND_DAYS)
def test_night_work_an_elapsed_lag_and_elapsed_work_take_real_time(zone, day):
    first = instant("UTC", day, days=-2).date().isoformat()
    opens, closes = (instant(zone, day, hours=hours) for hours in (-4, 6))
    unit, period = ("minute", 1) if "Howe" in zone else ("hour", 60)
    hours = 60 // period
    plan = {
        "calendar": WARSAW | {"start": first, "time_zone": zone, "unit": unit},
        "calendars": [{"id": "nights", "hours": ["20:00-06:00"]}],
        "activities": [
            {"id": "pour", "duration": 8 * hours},
            {"id": "strip", "duration": hours, "calendar": "elapsed"},
            {"id": "cure", "duration": 72 * hours, "calendar": "elapsed"},
            {
                "id": "watch",
                "duration": (closes - opens) // timedelta(minutes=period),
                "calendar": "nights",
                "release": opens.isoformat(),
            },
        ],
        "precedences": [
            {"predecessor": "pour", "successor": "cure"},
            {"predecessor": "pour", "successor": "strip", "lag": 48 * hours}
            | {"lag_calendar": "elapsed"},
        ],
    }
    poured = instant(zone, first, hours=17)

    got = dates_of(solved(plan | {"options": {"method": "priority"}}))

    assert got["strip"][0] == shown(poured + timedelta(hours=48), zone)
    assert got["cure"][1] == shown(poured + timedelta(hours=72), zone)
    assert got["watch"] == (shown(opens, zone), shown(closes, zone))


def test_a_shift_that_ends_in_the_skipped_hour_does_not_overlap_the_next():
    shifts = WARSAW | {"hours": ["01:30-02:30", "03:00-04:00"], "unit": "minute"}

    assert dates(chain(60, 1, start="2027-03-28", **shifts)) == [
        "2027-03-28T03:00:00+02:00 2027-03-28T04:00:00+02:00",
        "2027-03-29T01:30:00+02:00 2027-03-29T01:31:00+02:00",
    ]


@pytest.mark.parametrize(
    ("release", "start", "code"),
    [
        ("2027-07-01T10:00", "2027-07-01T10:00:00+02:00", None),
        ("2027-07-01T23:00:00.000Z", "2027-07-02T01:00:00+02:00", None),
        ("2027-07-01 10:00-0330", "2027-07-01T15:30:00+02:00", None),
        ("2027-03-28T02:30", "2027-03-28T03:30:00+02:00", "time_skipped"),
        ("2027-03-28T02:30+01:00", "2027-03-28T03:30:00+02:00", None),
        ("2027-10-31T02:30", "2027-10-31T02:30:00+02:00", "time_repeated"),
        ("2027-10-31T02:30+02:00", "2027-10-31T02:30:00+02:00", None),
        ("2027-10-31T02:30+01:00", "2027-10-31T02:30:00+01:00", None),
    ],
)
def test_a_time_is_read_in_the_zone(release, start, code):
    plan = chain(1, **ALWAYS | {"unit": "minute"})
    plan["activities"][0]["release"] = release

    result = solved(plan)

    assert result["activities"][0]["start_at"] == start
    assert [each["code"] for each in result["notices"]] == [code] * bool(code)
    assert all(start in each and '"release" of "0"' in each for each in result["warnings"])


def test_in_days_a_time_counts_on_its_local_day_and_results_have_plain_dates():
    plan = chain(1, start="2027-03-01T20:00Z", time_zone="pacific/auckland")
    plan["milestones"] = [{"id": "m", "deadline": "2027-03-04T05:00Z"}]

    result = solved(plan)

    assert dates_of(result) == {"0": ("2027-03-02", "2027-03-02")}
    assert result["milestones"][0]["deadline_at"] == "2027-03-04"


def test_the_first_and_the_last_times_that_can_be_written_are_accepted():
    plan = chain(1, **WARSAW)
    plan["activities"][0]["planned_start"] = "0001-01-01T00:00+14:00"
    plan["milestones"] = [{"id": "m", "deadline": "9999-12-31T23:59:59Z"}]

    assert solved(plan)["milestones"][0]["deadline_at"].startswith("9999-12-31T")


def in_the_repeated_hour():
    plan = chain(45, 30, start="2027-10-31T02:00+02:00", **ALWAYS | {"unit": "minute"})
    return plan | {"groups": [{"id": "g"}], "milestones": [{"id": "m", "deadline": "2027-10-31"}]}


def test_a_result_in_the_repeated_hour_can_be_sent_back():
    plan = in_the_repeated_hour()
    result = solved(plan)

    assert result["milestones"][0]["completion_at"] == "2027-10-31T02:15:00+01:00"
    assert evaluated(plan, listed(result))["violations"] == []
    changes = {"calendar": plan["calendar"]}
    assert revised(plan, changes, result)["baseline_end"] == "2027-10-31T02:15:00+01:00"


@pytest.mark.parametrize(
    ("old", "new"), [(None, "Asia/Tokyo"), ("Asia/Tokyo", None), ("Asia/Tokyo", "America/Lima")]
)
def test_a_revision_that_changes_only_the_zone_moves_nothing(old, new):
    plan = chain(3, 9, start="2027-03-01T10:00", unit="hour", time_zone=old)
    changes = {"calendar": plan["calendar"] | {"time_zone": new}, "options": {"move_cost": 1}}

    request = revised(plan, changes, solved(plan))

    assert len(request["baseline"]) == 2
    assert solved(request)["moved"] == []


@pytest.mark.parametrize(
    ("plan", "pointer", "words"),
    [
        (chain(1, time_zone="New York"), "/calendar/time_zone", '"America/New_York"'),
        (chain(1, time_zone="../../UTC0"), "/calendar/time_zone", "IANA name"),
        (chain(1, time_zone="+01:00"), "/calendar/time_zone", "IANA name"),
        (
            chain(1, time_zone="Australia/Lord_Howe", unit="hour"),
            "/calendar/time_zone",
            "by 30 minutes on 2027-04-04",
        ),
        (
            chain(1, time_zone="Pacific/Apia", unit="hour", start="2011-01-01"),
            "/calendar/time_zone",
            "by 1,440 minutes",
        ),
        (chain(1, **WARSAW) | {"status_time": "2027-03-01Z"}, "/status_time", "written like"),
        (chain(1, **WARSAW) | {"status_time": "2027-03-01T08:00+25:00"}, "/status_time", "exist"),
        (
            chain(1)
            | {"activities": [{"id": 1, "duration": 1, "planned_start": "2027-03-01T08:00Z"}]},
            "/activities/0/planned_start",
            'no "time_zone"',
        ),
    ],
)
def test_refusals(plan, pointer, words):
    assert words in faults(plan)[pointer]


def test_the_load_of_a_day_has_its_real_hours_from_the_first_evening_on():
    plan = chain(50, start="2027-03-13T22:00", **ALWAYS | {"time_zone": "America/New_York"})
    plan["resources"] = [{"id": "kiln", "capacity": 1}]
    plan["activities"][0]["demands"] = {"kiln": 1}

    found = test_load.items(test_load.solved(plan), bucket="day")

    assert test_load.column(found, "load") == [2, 23, 24, 1]


def test_the_report_names_the_zone_and_ends_with_the_second_of_the_repeated_hours():
    page = render(*test_load.solved(in_the_repeated_hour()))

    assert "in the time zone Europe/Warsaw" in page
    assert "31 Oct 2027, 02:15" in page.partition("<h2")[0]
    assert 'width="-' not in page
