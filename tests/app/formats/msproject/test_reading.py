import pytest

from tests.app.formats.msproject.files import (
    SAMPLES,
    crew,
    dated,
    day,
    days_off,
    file,
    hours,
    link,
    task,
    with_saturdays,
    xml,
)
from tests.app.formats.planner.support import by_id, days, noticed, read, refusal, starts
from tests.support.projects import solved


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
    assert imported.project["precedences"][4]["lag_calendar"] == "elapsed"
    assert imported.sentences() == []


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
    assert imported.project["groups"] == [
        {"id": "2", "name": "T2"},
        {"id": "4", "name": "T4", "parent": "2"},
    ]
    assert [each.get("group") for each in imported.project["activities"]] == [None, "2", "4", None]
    assert imported.sentences() == []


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
        "1": "10",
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
    assert by_id(imported)["2"]["fixed_start"] == "2027-03-10"


@pytest.mark.parametrize(
    ("last", "rule", "expected"),
    [
        ("2027-03-03", {"Type": 1}, ["03-01", "03-02", "03-03"]),
        ("2027-03-11", {"Type": 7, "Period": 3}, ["03-01", "03-04", "03-10"]),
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


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    ("last", "rule"),
    [
        ("2027-03-08", {"Type": 1}),
        ("2027-03-09", {"Type": 7, "Period": 1}),
        ("2027-03-08", {"Type": 6, "DaysOfWeek": 2}),
        ("2029-03-08", {"Type": 2, "Month": 2, "MonthDay": 8}),
    ],
)
def test_a_dated_or_rarer_exception_outranks_a_weekly_one(last, rule, order):
    mondays_off = days_off("2027-03-01", "2027-03-15", Type=6, DaysOfWeek=2)
    exceptions = [mondays_off, days_off("2027-03-08", last, DayWorking=1, **rule)]
    imported = read(file(task(1), calendar="".join(exceptions[::order])))

    assert imported.project["calendar"]["holidays"] == ["2027-03-01", "2027-03-15"]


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
    assert imported.project["resources"] == [
        {
            "id": "Crane",
            "capacity": 2,
            "availability": [
                {"to": "2027-03-02", "capacity": 0},
                {"from": "2027-03-20", "capacity": 0},
            ],
        },
        {"id": "Ann", "capacity": 0.5, "leave": [{"from": "2027-03-04", "to": "2027-03-08"}]},
    ]
    assert days(imported) == {"1": "03-03 03-09"}


def under_way(**fields):
    return file(
        task(1, 2, ActualStart=day(1), ActualFinish=day(3, 17)),
        task(2, 5, link(1), ActualStart=day(4), RemainingDuration=hours(24), **fields),
        task(3, 1, link(2)),
        task(4, 1),
        StatusDate=day(12, 17),
    )


@pytest.mark.parametrize(
    ("fields", "hints", "expected"),
    [
        ({}, {}, ["03-04 03-10", "03-11 03-11", "03-01 03-01"]),
        ({"Resume": day(10)}, {}, ["03-04 03-12", "03-15 03-15", "03-01 03-01"]),
        ({}, {"status_time": "file"}, ["03-04 03-17", "03-18 03-18", "03-15 03-15"]),
        ({}, {"status_time": "2027-03-09"}, ["03-04 03-11", "03-12 03-12", "03-09 03-09"]),
    ],
)
def test_the_status_date_moves_work_only_when_asked(fields, hints, expected):
    assert list(days(read(under_way(**fields), **hints)).values())[1:] == expected


@pytest.mark.parametrize(("splits", "expected"), [(1, "03-01 03-09"), (0, "03-01 03-03")])
def test_the_rest_of_begun_work_waits_for_its_links_if_tasks_may_split(splits, expected):
    early = task(2, 3, link(1), ActualStart=day(1), RemainingDuration=hours(16))

    assert days(read(file(task(1, 5), early, SplitsInProgressTasks=splits)))["2"] == expected


def test_hours_make_the_unit_finer():
    imported = read(file(xml("Task", UID=1, Name="a", Duration="PT4H0M0S"), task(2, 1, link(1))))

    assert starts(imported) == {"1": "01T08:00:00", "2": "01T13:00:00"}


def test_a_task_and_its_lag_follow_its_calendar_or_elapsed_time():
    imported = read(
        file(
            task(1, 4),
            task(2, 1, link(1, lag=4800), CalendarUID=2),
            task(3, 9, link(1), DurationFormat=8),
            task(4, 1, link(3)),
            others=with_saturdays(2),
        )
    )

    assert list(days(imported).values())[1:] == ["03-06 03-06", "03-04 03-07", "03-08 03-08"]


@pytest.mark.parametrize(
    ("fields", "last"),
    [
        ({}, "03-06"),
        ({"Type": 1}, "03-08"),
        ({"CalendarUID": 1}, "03-08"),
        ({"CalendarUID": 1, "IgnoreResourceCalendar": 1}, "03-08"),
    ],
)
def test_a_task_works_on_its_resources_days_unless_it_has_its_own(fields, last):
    text = file(task(1, 6, **fields), parts=crew(1, CalendarUID=2), others=with_saturdays(2))

    assert days(read(text)) == {"1": f"03-01 {last}"}


def test_late_work_takes_its_successors_along():
    text = file(task(1, 10), task(2, 2, ConstraintType=1), task(3, 3, link(2)))

    assert starts(read(text)) == {"1": "01", "2": "08", "3": "10"}


def test_a_link_that_a_manual_date_breaks_is_shortened_and_leaves_no_float():
    manual = task(2, 1, link(1), Manual=1, **dated(3, 3))
    imported = read(file(task(1, 5, **dated(1, 5)), manual, task(3, 9, link(2))))

    assert imported.project["precedences"][0] == {"predecessor": "1", "successor": "2", "lag": -3}
    assert days(imported)["2"] == "03-03 03-03"
    assert solved(imported.project)["activities"][0]["total_float"] == 0


def test_a_manual_task_keeps_its_date_against_a_link_and_on_a_day_off():
    imported = read(
        file(
            task(1, 5),
            task(2, 1, link(1), Manual=1, **dated(3, 3)),
            task(3, 2, link(1), Manual=1, **dated(6, 8)),
        )
    )

    assert list(days(imported).values())[1:] == ["03-03 03-03", "03-06 03-08"]
    assert noticed(imported) == {"manual": ["2", "3"], "link_overruled": ["2"]}
    assert imported.project["precedences"] == [{"predecessor": "1", "successor": "3"}]


@pytest.mark.parametrize(("honoured", "start"), [(1, "03"), (0, "08")])
def test_a_latest_date_wins_over_a_link_only_if_constraints_are_honoured(honoured, start):
    capped = task(2, 1, link(1), ConstraintType=7, ConstraintDate=day(3, 17), **dated(3, 3))

    assert starts(read(file(task(1, 5), capped, HonorConstraints=honoured)))["2"] == start


def test_a_latest_start_can_put_a_task_before_the_projects_start():
    early = task(1, 2, ConstraintType=5, ConstraintDate=day(2), **dated(2, 3))

    assert starts(read(file(early, task(2), StartDate=day(8)))) == {"1": "02", "2": "08"}


def test_the_placeholder_for_nobody_is_left_out_in_any_language():
    assert "resources" not in read(file(task(1), parts=crew(UID=0, Name="Não atribuído"))).project


def test_a_mandatory_date_that_levelling_may_break_becomes_a_deadline():
    tasks = (
        task(1, 2),
        task(2, 2),
        task(3, 1, link(1), link(2), ConstraintType=2, ConstraintDate=day(3)),
    )
    imported = read(file(*tasks, parts=crew(1, 2)))

    assert starts(imported)["3"] == "05"
    assert by_id(imported, "milestones")["3"]["deadline"] == "2027-03-03"
    assert noticed(imported)["date_as_deadline"] == ["3"]


@pytest.mark.parametrize(("hints", "start"), [({}, "02"), ({"level": "none"}, "04")])
def test_a_levelling_delay_stays_only_where_nothing_is_levelled_anew(hints, start):
    delayed = task(2, 1, link(1), LevelingDelay=2 * 14400, **dated(4, 4))
    imported = read(file(task(1, **dated(1, 1)), delayed, parts=crew(2)), **hints)

    assert starts(imported)["2"] == start
    assert imported.agreement.matching == 1 + bool(hints)
    assert ("levelling has delayed" in imported.sentences()[-1]) == (not hints)


def test_a_split_task_keeps_its_gaps():
    split = xml("Assignments", xml("Assignment", TaskUID=1, ResourceUID=-65535, WorkContour=8))
    imported = read(file(task(1, 2, **dated(1, 4)), task(2, 1, link(1)), parts=[split]))

    assert (starts(imported)["2"], noticed(imported)) == ("05", {"split": ["1"]})


def test_what_is_left_out_names_its_tasks():
    imported = read(file(task(1, Active=0), xml("Task", UID=2, IsNull=1), task(3, 1, link(1))))

    assert starts(imported) == {"3": "01"}
    assert noticed(imported) == {"inactive": ["1"], "link_left_out": ["3"]}


@pytest.mark.parametrize(
    "inactive",
    [
        [task(2, 2, link(1), Active=0)],
        [task(4, 2, link(1), link(2), Active=0), task(2, 2, link(4), Active=0)],
        [task(4, 0, link(1), Active=0), task(2, level=2)],
        [task(2, 0, Active=0), task(4, 1, link(1), level=2)],
    ],
    ids=["one", "a loop of two", "under a summary", "a summary"],
)
def test_a_link_passes_through_inactive_tasks(inactive):
    imported = read(file(task(1, 5, **dated(1, 5)), *inactive, task(3, 3, link(2), **dated(8, 10))))

    assert days(imported) == {"1": "03-01 03-05", "3": "03-08 03-10"}
    assert noticed(imported)["link_through_inactive"] == ["3"]


def test_a_link_stops_at_an_inactive_task_if_the_stored_dates_say_so():
    middle = task(2, 2, link(1), Active=0)
    imported = read(file(task(1, 5, **dated(1, 5)), middle, task(3, 3, link(2), **dated(1, 3))))

    assert (starts(imported)["3"], noticed(imported)["link_left_out"]) == ("01", ["3"])


@pytest.mark.parametrize(("hints", "lateness"), [({}, 2), ({"level": "none"}, 0)])
def test_a_plan_that_is_scheduled_from_its_finish_has_a_deadline_there(hints, lateness):
    tasks = (
        task(1, 5, ConstraintType=1, **dated(17, 23)),
        task(2, 2, ConstraintType=1, **dated(22, 23)),
        task(3, 3, link(1), link(2), ConstraintType=1, **dated(24, 26)),
    )
    ends = {"ScheduleFromStart": 0, "StartDate": day(17), "FinishDate": day(26, 17)}
    imported = read(file(*tasks, parts=crew(1, 2), **ends), **hints)

    assert by_id(imported, "milestones")["finish"]["deadline"] == "2027-03-26"
    assert solved(imported.project)["lateness"] == lateness
    assert imported.agreement.matching == 3


def test_a_link_between_a_summary_and_its_own_work_is_no_reason_to_refuse():
    imported = read(file(task(1, Summary=1), task(2, level=2), task(3, 1, link(1), level=2)))

    assert (starts(imported), noticed(imported)) == ({"2": "01", "3": "02"}, {"loop": ["3"]})


@pytest.mark.parametrize(
    ("name", "expected", "codes"),
    [
        ("manual-summary", {"1": "03-01 03-05", "3": "04-05 04-09"}, []),
        ("guessed-status", {"1": "03-01 05-21", "2": "05-17 05-17", "3": "05-24 05-28"}, []),
        ("before-project-start", {"1": "02-01 02-05", "2": "02-08 03-05"}, []),
        ("other-calendar", {"1": "03-01 03-13", "2": "03-15 03-27"}, []),
        (
            "overdue-must-start",
            {"1": "03-01 03-12", "2": "03-08 03-08", "3": "03-15 03-19"},
            ["date_overdue"],
        ),
        ("negative-duration", {"1": "03-01 03-05", "2": "03-08 03-12"}, ["duration_odd"]),
        ("percent-complete", {"1": "03-01 03-05", "2": "03-08 03-12"}, ["actuals_odd"]),
    ],
)
def test_a_reported_case_gets_the_dates_that_it_stores(name, expected, codes):
    imported = read((SAMPLES / f"{name}.xml").read_bytes())

    assert (days(imported), list(noticed(imported))) == (expected, codes)
    assert imported.agreement.matching == imported.agreement.compared > 0


def test_a_warning_has_a_count_and_a_few_names_and_its_notice_every_id():
    imported = read(file(*(task(uid, Manual=1, **dated(1, 1)) for uid in range(1, 121))))
    (warning,) = imported.sentences()

    assert warning.endswith('120 tasks: "T1", "T2", "T3", "T4", "T5" and 115 more.')
    assert len(noticed(imported)["manual"]) == 120


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('<!DOCTYPE a [<!ENTITY b "c">]><Project>&b;</Project>', "DOCTYPE"),
        ("<Project>" * 100, "LEEWAY_MAX_NESTING"),
        ("<Project>\n<Tasks></Project>", "line 2, column"),
        ("<plan/>", "not MS Project XML"),
        (file(), "no active tasks"),
        (file(task(1), task(1)), "Task 1: <UID>"),
        (file(task(1, Start="Monday")), "Task 1: <Start> must be"),
        ((SAMPLES / "loop.xml").read_text(), 'cycle of 3 tasks: "Sand", "Prime" and "Varnish"'),
    ],
)
def test_a_bad_file_gets_a_clear_refusal(text, words):
    assert words in refusal(text)


def test_a_zero_date_is_none_and_a_link_of_an_unknown_type_is_left_out():
    imported = read(file(task(1), task(2, 1, link(1, kind=9), ActualStart="0001-01-01T00:00:00")))

    assert (days(imported)["2"], noticed(imported)) == ("03-01 03-01", {"link_left_out": ["2"]})
