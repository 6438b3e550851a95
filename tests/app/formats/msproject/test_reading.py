"""Small files of our own. 1 March 2027 is a Monday, and a day runs 08:00-12:00 and 13:00-17:00."""

import pytest

from tests.app.formats.test_tables import read, refusal
from tests.support.projects import solved


def xml(tag, *children, **fields):
    return (
        f"<{tag}>{''.join(f'<{k}>{v}</{k}>' for k, v in fields.items())}{''.join(children)}</{tag}>"
    )


def task(uid, days=1, *links, level=1, **fields):
    return xml(
        "Task",
        *links,
        UID=uid,
        Name=f"T{uid}",
        OutlineLevel=level,
        Duration=f"PT{8 * days}H0M0S",
        **fields,
    )


def link(uid, kind=1, lag=0, form=7):
    return xml("PredecessorLink", PredecessorUID=uid, Type=kind, LinkLag=lag, LagFormat=form)


def day(number, hour=8):
    return f"2027-03-{number:02}T{hour:02}:00:00"


def days_off(first, last, **fields):
    period = xml("TimePeriod", FromDate=f"{first}T00:00:00", ToDate=f"{last}T23:59:00")
    return xml("Exceptions", xml("Exception", period, **{"DayWorking": 0} | fields))


def file(*tasks, parts=(), calendar="", others="", **fields):
    calendars = xml("Calendars", xml("Calendar", calendar, UID=1), others)
    return xml(
        "Project",
        calendars,
        xml("Tasks", *tasks),
        *parts,
        StartDate=day(1),
        CalendarUID=1,
        **fields,
    )


def starts(imported):
    return {each["id"]: each["start_at"][8:] for each in solved(imported.project)["activities"]}


def test_links_of_every_type_with_working_percent_and_elapsed_lags():
    imported = read(
        file(
            task(1, 4, Start=day(1), Finish=day(4, 17)),
            task(2, 1, link(1, lag=4800)),
            task(3, 1, link(1, kind=3, lag=50, form=19)),
            task(4, 1, link(1, kind=0)),
            task(5, 1, link(1, kind=2, lag=9600)),
            task(6, 1, link(1, lag=3 * 14400, form=8)),
            task(7, 1, link(1, lag=-4800)),
        )
    )

    assert starts(imported) == {
        "1": "01",
        "2": "08",
        "3": "03",
        "4": "04",
        "5": "02",
        "6": "08",
        "7": "04",
    }
    assert imported.warnings == [
        'An elapsed lag was replaced by the working time that it spans now. Tasks: "6".'
    ]


def test_a_summary_passes_its_links_constraint_and_deadline_to_its_work():
    imported = read(
        file(
            task(1, 2),
            task(2, 0, link(1), Summary=1, Deadline=day(12, 17)),
            task(3, 1, level=2),
            task(4, 0, level=2, Summary=1, ConstraintType=4, ConstraintDate=day(5)),
            task(5, 2, level=3),
            task(6, 1, link(2)),
        )
    )

    assert starts(imported) == {"1": "01", "3": "03", "5": "05", "6": "09"}
    assert imported.project["milestones"] == [
        {"id": "2", "name": "T2", "deadline": "2027-03-12", "activities": ["3", "5"]}
    ]
    assert imported.warnings == []


def test_two_large_summaries_are_joined_by_one_activity():
    first, second = ([task(uid, level=2) for uid in range(at, at + 50)] for at in (100, 200))
    imported = read(file(task(1, Summary=1), *first, task(2, 0, link(1), Summary=1), *second))

    assert len(imported.project["precedences"]) == 100
    assert starts(imported)["249"] == "02"


def test_constraints_become_releases_fixed_starts_and_milestones():
    constrained = (
        task(kind, 2, ConstraintType=kind, ConstraintDate=day(10, 17 if kind in (3, 6, 7) else 8))
        for kind in range(1, 8)
    )
    imported = read(file(*constrained))

    assert starts(imported) == {
        "1": "01",
        "2": "10",
        "3": "09",
        "4": "10",
        "5": "01",
        "6": "09",
        "7": "01",
    }
    assert {each["id"]: each["deadline"] for each in imported.project["milestones"]} == {
        "5": "2027-03-11",
        "7": "2027-03-10",
    }
    assert ['"1"' in each and "As late" in each for each in imported.warnings] == [True]


@pytest.mark.parametrize(
    ("last", "rule", "expected"),
    [
        ("2027-03-03", {"Type": 1}, ["03-01", "03-02", "03-03"]),
        ("2027-03-08", {"Type": 7, "Period": 3}, ["03-01", "03-04", "03-07"]),
        (
            "2027-03-20",
            {"Type": 6, "Period": 2, "DaysOfWeek": 2 + 32},
            ["03-01", "03-05", "03-15", "03-19"],
        ),
        ("2027-04-30", {"Type": 4, "Period": 1, "MonthDay": 31}, ["03-31", "04-30"]),
        (
            "2027-04-30",
            {"Type": 5, "Period": 1, "MonthItem": 8, "MonthPosition": 4},
            ["03-26", "04-30"],
        ),
        ("2027-12-31", {"Type": 2, "Month": 11, "MonthDay": 24}, ["12-24"]),
        ("2027-12-31", {"Type": 3, "Month": 4, "MonthItem": 4, "MonthPosition": 0}, ["05-03"]),
    ],
)
def test_recurring_days_off_become_holidays(last, rule, expected):
    imported = read(file(task(1), calendar=days_off("2027-03-01", last, **rule)))

    assert imported.project["calendar"]["holidays"] == [f"2027-{each}" for each in expected]


def test_work_resources_have_units_availability_and_days_off():
    hired = xml(
        "AvailabilityPeriod",
        AvailableFrom=day(3, 0),
        AvailableTo="2027-03-19T23:59:00",
        AvailableUnits=2,
    )
    resources = xml(
        "Resources",
        xml("Resource", UID=0, Type=1),
        xml("Resource", xml("AvailabilityPeriods", hired), UID=1, Name="Crane", Type=1, MaxUnits=2),
        xml("Resource", UID=2, Name="Ann", Type=1, MaxUnits="0.50", CalendarUID=2),
        xml("Resource", UID=3, Name="Concrete", Type=0),
    )
    pairs = ((1, 1), (2, 0.5), (3, 40), (-65535, 1))
    assignments = xml(
        "Assignments", *(xml("Assignment", TaskUID=1, ResourceUID=r, Units=u) for r, u in pairs)
    )
    leave = xml("Calendar", days_off("2027-03-04", "2027-03-08"), UID=2, BaseCalendarUID=1)
    imported = read(file(task(1, 2), parts=[resources, assignments], others=leave))

    assert imported.project["activities"][0]["demands"] == {"Crane": 1, "Ann": 0.5}
    assert [each["availability"] for each in imported.project["resources"]] == [
        [{"to": "2027-03-02", "capacity": 0}, {"from": "2027-03-22", "capacity": 0}],
        [{"from": "2027-03-04", "to": "2027-03-08", "capacity": 0}],
    ]
    assert starts(imported) == {"1": "09"}


def test_progress_is_kept_as_of_the_status_date():
    imported = read(
        file(
            task(1, 2, ActualStart=day(1), ActualFinish=day(3, 17)),
            task(2, 5, link(1), ActualStart=day(4), RemainingDuration="PT24H0M0S"),
            task(3, 1, link(2)),
            StatusDate=day(5, 17),
        )
    )

    assert (imported.project["status_time"], starts(imported)) == (
        "2027-03-08",
        {"1": "01", "2": "04", "3": "11"},
    )


def test_hours_make_the_unit_finer():
    imported = read(file(xml("Task", UID=1, Name="a", Duration="PT4H0M0S"), task(2, 1, link(1))))

    assert starts(imported) == {"1": "01T08:00:00", "2": "01T13:00:00"}


def test_what_cannot_be_represented_names_its_tasks():
    saturdays = xml("Calendar", xml("WeekDays", xml("WeekDay", DayType=7, DayWorking=1)), UID=2)
    imported = read(
        file(
            task(1, Active=0),
            xml("Task", UID=2, IsNull=1),
            task(3, 1, link(1)),
            task(4, CalendarUID=2),
            task(5, 2, Start=day(1), Finish=day(4, 17)),
            task(6, Manual=1, Start=day(9), Finish=day(9, 17)),
            task(7, LevelingDelay=14400),
            others=saturdays,
        )
    )
    concerned = {each.rpartition("Tasks: ")[2]: each for each in imported.warnings}

    assert starts(imported) == {"3": "01", "4": "01", "5": "01", "6": "09", "7": "01"}
    for uid, words in {
        1: "Inactive",
        3: "link from",
        4: "own",
        5: "split",
        6: "manually",
        7: "levelling",
    }.items():
        assert words in concerned[f'"{uid}".']


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('<!DOCTYPE a [<!ENTITY b "c">]><Project>&b;</Project>', "DOCTYPE"),
        ("<Project>" * 100, "LEEWAY_MAX_NESTING"),
        ("<Project>\n<Tasks></Project>", "line 2, column"),
        ("<html/>", "not MS Project XML"),
        (file(), "no active tasks"),
        (file(task(1), task(1)), "Task 1: <UID>"),
        (file(task(1, Start="Monday")), "Task 1: <Start> must be"),
        (file(task(1, 1, link(2)), task(2, 1, link(1))), "cycle"),
    ],
)
def test_a_bad_file_gets_a_clear_refusal(text, words):
    assert words in refusal(text)
