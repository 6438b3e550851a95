"""1 March 2027 is a Monday."""

import pytest

from app.formats.export import WRITERS
from tests.app.formats.msproject import files as msproject
from tests.app.formats.planner.support import read, solve
from tests.app.formats.xer import files as xer


def plan(first="2027-03-01", last="2027-03-12", **fields):
    work = {"id": "fit", "duration": 4, "demands": {"fitter": 1}, "resource_calendars": False}
    return {
        "calendar": {"start": "2027-03-01"},
        "resources": [{"id": "fitter", "capacity": 1, "leave": [{"from": first, "to": last}]}],
        "activities": [work | fields],
    }


def warned(project):
    notices = solve(project)[1].notices
    return [name for each in notices if each.code == "leave_ignored" for name in each.activities]


def test_work_that_ignores_leave_keeps_its_dates_and_the_result_says_so():
    result = solve(plan())[1]

    assert (result.activities[0].start_at, result.activities[0].finish_at) == (
        "2027-03-01",
        "2027-03-04",
    )
    assert result.warnings[0].startswith('Work on "fit" is booked on days off of "fitter".')


@pytest.mark.parametrize(
    "project",
    [
        plan(resource_calendars=True),
        plan("2027-03-05"),
        plan("2027-03-06", "2027-03-07", duration=8),
        plan(actual_start="2027-03-01", actual_finish="2027-03-04"),
        plan(last="2027-03-02", actual_start="2027-03-01", remaining=2) | {"status_time": 2},
    ],
    ids=["followed", "afterwards", "on a weekend", "finished", "before its rest"],
)
def test_leave_that_no_work_to_come_falls_into_is_no_reason_to_warn(project):
    assert warned(project) == []


def test_leave_counts_only_when_the_work_itself_goes_on():
    project = plan("2027-03-06", "2027-03-07", duration=8)
    project["activities"].append({"id": "dry", "duration": 9, "calendar": "elapsed"})
    assert warned(project) == []

    project["activities"][0]["calendar"] = "elapsed"
    assert warned(project) == ["fit"]


def test_a_chosen_person_and_the_holidays_of_an_own_calendar_count_too():
    project = plan(demands={}, skills={"fitting": 1})
    project["calendars"] = [{"id": "own", "holidays": ["2027-03-02"]}]
    project["resources"][0] |= {"skills": ["fitting"], "leave": [], "calendar": "own"}

    assert warned(project) == ["fit"]


@pytest.mark.parametrize("kind", WRITERS)
def test_the_warning_survives_an_export(kind):
    assert warned(read(WRITERS[kind].write(*solve(plan()))).project) == ["fit"]


def test_a_planners_file_keeps_the_leave_of_somebody_whom_no_task_waits_for():
    off = msproject.days_off("2027-03-02", "2027-03-02")
    fixed_duration = msproject.file(
        msproject.task(1, 4, Type=1),
        parts=msproject.crew(1, CalendarUID=2),
        others=msproject.xml("Calendar", off, UID=2, BaseCalendarUID=1),
    )
    calendars = [xer.calendar(5, range(2, 7)), xer.calendar(6, range(2, 6), [(2, [])])]
    task_dependent = xer.file(xer.task(1, 4), CALENDAR=calendars, **xer.crew(1, clndr_id=6))

    for text in (fixed_duration, task_dependent):
        project = read(text).project
        assert project["resources"][0]["leave"] == [{"from": "2027-03-02", "to": "2027-03-02"}]
        assert (solve(project)[1].makespan, warned(project)) == (4, ["1"])
