"""Leave and calendars on their own sheets. 1 March 2027 is a Monday."""

from datetime import datetime

import pytest

from app.formats.table.others.calendars import shifts
from tests.app.formats.table.reading import codes, schedule
from tests.app.formats.test_tables import read, refusal, workbook

START = {"start": "2027-03-01"}
TASKS = [["Task", "Days", "Who"], ["Tile", 6, "Ada"], ["Paint", 6, "Ben"]]


def march(day):
    return datetime(2027, 3, day)


@pytest.mark.parametrize(
    "sheets",
    [
        {"Leave": [["Name", "From", "To"], ["Ada", march(2), march(3)]]},
        {"Urlaub": [["Mitarbeiter", "Von", "Bis", "Tage"], ["ada", "02.03.2027", "03.03.2027", 2]]},
        {"Time off": [["Person", "Date"], ["Ada", march(2)], ["Ada", march(4)]]},
        {"Holidays": [["Name", "Start", "End"], ["Ada", march(2), march(3)]]},
        {"Sheet2": [["Resource", "From", "To"], ["Ada", march(2), march(3)]]},
    ],
)
def test_work_pauses_over_leave(sheets):
    data = workbook(Plan=TASKS, **sheets)

    assert schedule(data, **START) == {"Tile": "03-01 03-10", "Paint": "03-01 03-08"}


@pytest.mark.parametrize(
    "sheets",
    [
        {"Team": [["Name", "Working days"], ["Ada", "Mon-Thu"]]},
        {
            "Resources": [["Resource", "Capacity", "Calendar"], ["Ada", 1, "short"]],
            "Calendars": [["Calendar", "Workdays"], ["Short", "Mo, Di, Mi, Do"]],
        },
        {
            "Resources": [["Name", "Calendar"], ["Ada", "Short"]],
            "Weeks": [
                ["Calendar", "Mon", "Tue", "Wed", "Thu", "Fri"],
                ["Short", "x", 8, "8-16", "x", 0],
            ],
        },
    ],
)
def test_a_person_may_have_a_week_of_their_own(sheets):
    data = workbook(Plan=TASKS, **sheets)

    assert schedule(data, **START) == {"Tile": "03-01 03-09", "Paint": "03-01 03-08"}


def test_a_calendars_own_days_come_on_top_of_the_projects():
    data = workbook(
        Plan=[["Task", "Days", "Calendar"], ["Tile", 5, "Site"], ["Paint", 5, "Standard"]],
        Calendars=[["Calendar", "Workdays", "Hours"], ["Site", "Mon to Fri", "7am-3pm"]],
        Holidays=[
            ["Date", "Holiday", "Calendar", "Hours"],
            [march(2), "Founders' day"],
            [march(3), "Power cut", "Site"],
            [march(6), "Catching up", "Site", "08:00-12:00"],
        ],
    )

    assert schedule(data, **START) == {"Tile": "03-01 03-08", "Paint": "03-01 03-08"}


def test_a_csv_file_may_have_leave_below_its_tasks():
    text = "Task,Days,Who\nTile,6,Ada\n\nPerson,From,To\nAda,2027-03-02,2027-03-03\n"

    assert schedule(text, **START) == {"Tile": "03-01 03-10"}


def test_leave_of_a_stranger_is_named():
    data = workbook(Plan=TASKS, Leave=[["Name", "From", "To"], ["Adda", march(2), march(3)]])

    assert 'no resource of the plan: "Adda".' in " ".join(read(data, **START).sentences())


def test_a_calendar_that_the_file_does_not_describe_is_named():
    assert codes("Task,Days,Calendar\na,1,Nights\n") == {"unknown_calendar"}


@pytest.mark.parametrize(
    ("sheets", "words"),
    [
        ({"Calendars": [["Calendar", "Workdays"], ["a", "Mon-Fry"]]}, '"Fry" is no weekday'),
        ({"Calendars": [["Calendar", "Hours"], ["a", "8 till 4"]]}, "is not working hours"),
        ({"Holidays": [["From", "To"], [march(3), march(2)]]}, 'column "To": it is before'),
        ({"Holidays": [["Date", "Calendar"], [march(3), "b"]]}, 'there is no calendar "b"'),
    ],
)
def test_a_fault_names_its_sheet_and_row(sheets, words):
    said = refusal(workbook(Plan=TASKS, **sheets))

    assert words in said
    assert f'Sheet "{next(iter(sheets))}", row 2' in said


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("9-5", ["09:00-17:00"]),
        ("8:30-12, 1-4:30", ["08:30-12:00", "13:00-16:30"]),
        ("1-5pm", ["13:00-17:00"]),
        ("9-5pm", ["09:00-17:00"]),
        ("22-6", ["22:00-06:00"]),
        ("10pm-6", ["22:00-06:00"]),
        ("09:00-05:00", ["09:00-05:00"]),
    ],
)
def test_hours_on_a_clock_of_twelve_are_no_night_shift(written, meant):
    assert shifts(written) == meant


def test_leave_without_a_known_start_does_not_run_from_the_projects_start():
    text = "Task,Days,Resources\nDig,2,Ada\n\nResource,From,To\nAda,TBD,2027-06-04"

    assert 'column "From": it is empty' in str(refusal(text, start="2027-03-01"))


def test_a_given_capacity_can_name_a_resource_with_a_colon():
    imported = read("Task,Days,Resources\nDig,2,Crew: A", capacities="Crew: A=2")

    assert imported.project["resources"] == [{"id": "Crew: A", "capacity": 2}]
