"""Hand-worked plans on several calendars. 1 March 2027 is a Monday."""

import json
from datetime import date, timedelta

import pytest

from tests.support.projects import EXAMPLES, solved
from tests.support.requests import METHODS, dates_of, evaluated, faults, outcome

MARCH = {"start": "2027-03-01"}
FOUR_DAYS = {"id": "four", "workdays": ["mon", "tue", "wed", "thu"]}


def miras(duration, days_off, kind, deadline=None, **activity):
    off = [{"from": first, "to": last} for first, last in days_off]
    off = [each | {"capacity": 0} for each in off] if kind == "availability" else off
    return {
        "calendar": MARCH,
        "resources": [{"id": "mira", "capacity": 1, kind: off}],
        "activities": [{"id": "work", "duration": duration, "demands": {"mira": 1}, **activity}],
        "milestones": [{"id": "due", "deadline": deadline}] if deadline else [],
    }


@pytest.mark.parametrize("options", METHODS, ids=lambda options: "-".join(options.values()))
def test_work_pauses_over_a_day_of_leave(options):
    result = outcome(miras(40, [("2027-04-22",) * 2], "leave", "2027-04-30"), **options)

    assert dates_of(result) == {"work": ("2027-03-01", "2027-04-26")}
    assert result["milestones"][0]["reserve"] == 4


def test_a_miss_names_the_window_and_points_to_leave():
    result = solved(miras(40, [("2027-04-22",) * 2], "availability", "2027-04-30"))
    missed = result["milestones"][0]["missed"]

    assert dates_of(result) == {"work": ("2027-04-23", "2027-06-17")}
    assert (missed["cause"], missed["resource"], missed["window"]) == ("availability", "mira", 0)
    assert "2027-04-22" in missed["detail"]
    assert '"leave"' in missed["detail"]


def test_a_four_day_week_is_a_calendar_and_as_windows_gets_a_warning():
    fridays = [(str(date(2027, 3, 5) + timedelta(7 * week)),) * 2 for week in range(52)]
    as_windows, as_calendar = miras(6, fridays, "availability"), miras(6, [], "leave")
    as_calendar["resources"][0]["calendar"] = "four"

    assert dates_of(solved(as_calendar | {"calendars": [FOUR_DAYS]})) == {
        "work": ("2027-03-01", "2027-03-09")
    }
    (warning,) = (each for each in solved(as_windows)["warnings"] if "waits until" in each)
    assert '"work" waits until 2028-02-28' in warning
    assert '"calendar"' in warning


def test_begun_work_pauses_over_future_leave():
    plans = {
        kind: miras(
            10,
            [("2027-03-09", "2027-03-19")],
            kind,
            "2027-03-15",
            actual_start="2027-03-01",
            remaining=5,
        )
        | {"status_time": "2027-03-08"}
        for kind in ("leave", "availability")
    }
    result = outcome(plans["leave"], simulations=200)
    (due,) = result["milestones"]

    assert dates_of(result) == {"work": ("2027-03-01", "2027-03-25")}
    assert (due["reserve"], due["risk"]["on_time"], due["missed"]["cause"]) == (-8, 0, "leave")
    (warning,) = solved(plans["availability"])["warnings"]
    assert "actuals" not in warning
    assert '"leave"' in warning


def test_risk_runs_pause_over_leave_too():
    result = outcome(
        miras(20, [("2027-03-29",) * 2], "leave", "2027-04-16"), simulations=2000, spread=0.3
    )

    assert result["milestones"][0]["risk"]["on_time"] == 1


def test_five_nights_end_on_saturday_morning():
    calendar = MARCH | {"unit": "hour", "hours": ["22:00-06:00"]}
    result = solved({"calendar": calendar, "activities": [{"id": "a", "duration": 40}]})

    assert dates_of(result) == {"a": ("2027-03-01T22:00:00", "2027-03-06T06:00:00")}


def test_a_saturday_finish_is_late_for_friday():
    result = solved(
        {
            "calendar": MARCH,
            "activities": [{"id": "cure", "duration": 6, "calendar": "elapsed"}],
            "milestones": [{"id": "due", "deadline": "2027-03-05"}],
        }
    )
    (due,) = result["milestones"]

    assert (due["completion_at"], due["reserve"]) == ("2027-03-06", -1)


def test_a_miss_names_the_calendar():
    plan = miras(5, [], "leave", "2027-03-05", calendar="four") | {"calendars": [FOUR_DAYS]}
    (due,) = solved(plan)["milestones"]

    assert (due["missed"]["cause"], due["missed"]["calendar"]) == ("calendar", "four")
    assert due["critical_chain"][0]["calendar"] == "four"


def test_a_worked_saturday_and_a_short_friday():
    hours = {day: ["08:00-16:00"] for day in ("mon", "tue", "wed", "thu")}
    calendar = MARCH | {
        "unit": "hour",
        "hours": hours | {"fri": ["08:00-12:00"]},
        "exceptions": [{"from": "2027-03-06", "hours": ["09:00-11:00"]}],
    }
    result = solved({"calendar": calendar, "activities": [{"id": "a", "duration": 37}]})

    assert dates_of(result)["a"][1] == "2027-03-06T10:00:00"


def test_others_use_a_resource_while_its_user_pauses():
    plan = {
        "resources": [
            {"id": "crane", "capacity": 1},
            {"id": "mira", "capacity": 1, "leave": [{"from": 2, "to": 5}]},
        ],
        "activities": [
            {"id": "lift", "duration": 4, "demands": {"crane": 1, "mira": 1}},
            {"id": "unload", "duration": 3, "demands": {"crane": 1}},
        ],
    }
    result = solved(plan)

    assert [(each["start"], each["finish"]) for each in result["activities"]] == [(0, 7), (2, 5)]
    assert result["resources"][0]["utilization"] == 1


def test_a_start_on_a_day_off_is_a_violation():
    plan = miras(2, [("2027-03-02",) * 2], "leave")
    (violation,) = evaluated(plan, {"work": "2027-03-02"})["violations"]

    assert violation["kind"] == "calendar"


def test_a_schedule_far_beyond_every_given_date_keeps_its_calendars():
    plan = miras(100, [], "leave") | {"calendars": [{"id": "mondays", "workdays": ["mon"]}]}
    plan["resources"][0]["calendar"] = "mondays"
    plan["activities"].append(plan["activities"][0] | {"id": "more"})

    assert max(dates_of(solved(plan)).values())[1] == str(date(2027, 3, 1) + timedelta(7 * 199))


def test_slack_ends_where_only_a_pause_lets_a_successor_go_first():
    plan = {
        "calendar": MARCH,
        "resources": [{"id": "oven", "capacity": 1, "calendar": "elapsed"}],
        "activities": [
            {"id": "late", "duration": 1, "demands": {"oven": 1}, "release": "2027-03-08"},
            {"id": "early", "duration": 2, "demands": {"oven": 1}},
        ],
        "precedences": [{"predecessor": "late", "successor": "early", "type": "SS", "lag": -1}],
    }

    assert dates_of(solved(plan))["early"] == ("2027-03-05", "2027-03-06")


@pytest.mark.parametrize(
    ("changes", "pointer", "words"),
    [
        ({"calendar": "fuor"}, "/activities/0/calendar", 'Did you mean "four"?'),
        ({"calendar": "weekend"}, "/activities/0", '"weekend" and "four" never work together'),
        ({"duration": 30}, "/activities/0", 'the leave of "mira", which has no end'),
        ({"group": "nowhere"}, "/activities/0/group", '"nowhere"'),
    ],
)
def test_work_that_cannot_be_placed_is_named(changes, pointer, words):
    plan = miras(2, [], "leave")
    plan["calendars"] = [FOUR_DAYS, {"id": "weekend", "workdays": ["sat", "sun"]}]
    plan["resources"][0]["calendar"] = "four"
    plan["resources"][0]["leave"] = [{"from": "2027-04-01"}] * ("duration" in changes)
    plan["activities"][0] |= changes
    found = faults(plan)

    assert list(found) == [pointer]
    assert words in found[pointer]


def test_a_loop_of_groups_is_named():
    groups = [{"id": "a", "parent": "b"}, {"id": "b", "parent": "a"}]
    ((pointer, detail),) = faults(miras(1, [], "leave") | {"groups": groups}).items()

    assert pointer.startswith("/groups/")
    assert "a → b → a" in detail or "b → a → b" in detail


def test_the_example_has_the_dates_that_the_docs_give():
    result = solved(json.loads((EXAMPLES / "studio.json").read_text()))

    assert dates_of(result) == {
        "dig": ("2027-05-03", "2027-05-05"),
        "pour": ("2027-05-07", "2027-05-08"),
        "cure": ("2027-05-09", "2027-05-15"),
        "frame": ("2027-05-18", "2027-06-08"),
        "wire": ("2027-06-09", "2027-06-17"),
        "plinth": ("2027-06-09", "2027-06-12"),
        "deliver": ("2027-06-18", "2027-06-18"),
        "kiln": ("2027-06-21", "2027-06-22"),
        "fence": ("2027-05-03", "2027-06-08"),
    }
