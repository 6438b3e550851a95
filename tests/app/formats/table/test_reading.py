"""Tables as people keep them give the schedules that their owners expect."""

import random
from datetime import datetime
from pathlib import Path

import pytest

from app.faults import BadInputError
from tests.app.formats.table.kept_tables import TABLES
from tests.app.formats.table.reading import codes, schedule
from tests.app.formats.test_tables import read, workbook

SAMPLES = Path(__file__).parent / "samples"
ODD = ["", "-", "0", "1", "2", "-1", "1e9", "99999999999", "1.1", "3,5", "50%", "x", "yes", "Dig"]
ODD += ["0001-01-01", "9999-12-31", "2027-03-06T23:30", "31/02/27", "3 edays", "1SS-2ed", "2@x"]
ODD += [
    "Start",
    "ID",
    "milestone",
    "group",
    "Done",
    "Ada[0]",
    '"',
    "{}",
    "²",
    "٣",
    "0.001s",
    "1:30",
]


@pytest.mark.parametrize("name", TABLES)
def test_a_table_gives_its_owners_schedule(name):
    text, expected = TABLES[name]

    assert schedule(text) == expected
    assert "dates_differ" not in codes(text)
    assert all(len(each) < 300 for each in read(text).sentences())


@pytest.mark.parametrize(
    ("name", "expected", "notice"),
    [
        ("polish-heading.csv", {"Wykop": (0, 3), "Fundament": (3, 5)}, None),
        ("wbs-summaries.csv", {"Sketch": (0, 5), "Frame": (5, 11), "Paint": (11, 15)}, None),
        ("grouped-rows.xlsx", {"Sketch": (0, 5), "Frame": (5, 11), "Paint": (11, 15)}, "summaries"),
        (
            "row-number-links.csv",
            {"Measure": (0, 2), "Cut": (2, 12), "Sweep": (0, 1)},
            "link_numbers",
        ),
        (
            "dates-no-links.csv",
            {"Sow": "03-01 03-05", "Weed": "06-07 06-11", "Harvest": "09-06 09-10"},
            "start_kept",
        ),
        (
            "no-duration-column.csv",
            {"Pack crates": "03-01 03-03", "Load barge": "03-04 03-05"},
            "duration_from_dates",
        ),
        ("days-and-hours.csv", {"Cast bell": (0, 28), "Tune bell": (28, 36)}, "finer_unit"),
        ("numero-sign.csv", {"Sand floor": (0, 2), "Oil floor": (2, 3)}, None),
        ("near-headings.csv", {"Wind coil": (0, 3), "Test coil": (3, 4)}, None),
        (
            "german-headings.csv",
            {"Zaun setzen": "03-01 03-02", "Zaun streichen": "03-03 03-03"},
            "link_numbers",
        ),
        ("merged-header.xlsx", {"Dig well": (0, 3), "Line well": (0, 2)}, None),
        ("placeholder-row.csv", {"Hang doors": (0, 2), "To be decided": (0, 0)}, "no_duration"),
        (
            "export-row-deleted.csv",
            {"sand": "03-01 03-02", "oil": "03-02 03-02"},
            "project_data_lost",
        ),
    ],
)
def test_a_sample_has_its_right_values(name, expected, notice):
    data = (SAMPLES / name).read_bytes()

    assert schedule(data) == expected
    assert notice in codes(data) if notice else not codes(data)


def test_calendar_days_pass_over_weekends():
    data = (SAMPLES / "calendar-days.csv").read_bytes()

    assert schedule(data, start="2027-03-01") == {"Cure": "03-01 03-28"}


def test_an_export_that_cannot_show_an_edit_says_that_its_starts_were_not_read():
    assert codes((SAMPLES / "export-start-edited.csv").read_bytes()) == {"results_not_read"}


def test_shift_jis_is_known():
    imported = read((SAMPLES / "shift-jis.csv").read_bytes())

    assert imported.project["activities"][0]["name"] == "鴇賃表ギカカゥ"
    assert "cp932" in imported.sentences()[0]


def test_ms_projects_workbook_has_its_resources_and_assignments_on_other_sheets():
    data = workbook(
        Task_Table=[["ID", "Name", "Duration"], [1, "Dig", "2 days"], [2, "Haul", "3 days"]],
        Resource_Table=[["ID", "Name", "Type", "Max Units"], [1, "Crew", "Work", "300%"]],
        Assignment_Table=[
            ["Task Name", "Resource Name", "% Work Complete", "Work", "Units"],
            ["Dig", "Crew", 0, "32 hrs", "200%"],
            ["Haul", "Crew", 0, "48 hrs", "200%"],
        ],
    )

    assert max(finish for _, finish in schedule(data).values()) == 5
    assert read(data).project["resources"] == [{"id": "1", "name": "Crew", "capacity": 3}]


def test_other_lists_in_a_workbook_are_not_mistaken_for_parts_of_the_plan():
    data = workbook(
        Budget=[["Item", "Hours", "Rate"], ["Digging", 40, 30]],
        Plan=[["Task", "Days"], ["Dig", 2]],
        Risks=[["ID", "Description", "Owner", "Due"], [1, "Rain", "Ada", "asap"]],
        Materials=[["Item", "Qty", "Price"], ["Sand", "3 t", 20]],
    )

    assert read(data).project == {"activities": [{"id": "Dig", "duration": 2}]}
    assert codes(data) == {"sheets_not_read", "risks_not_read"}


def test_a_sheet_that_says_what_it_lists_needs_no_title():
    project = read(
        workbook(
            A=[["id", "duration", "resources"], [1, 2, "Crane"]],
            B=[["Resource", "Name", "Units", "Rate"], ["Crane", "Big", 2, 5]],
            C=[["Milestone", "Due", "Owner"], ["end", 9, "Ada"]],
        )
    ).project

    assert project["resources"] == [{"id": "Crane", "name": "Big", "capacity": 2}]
    assert project["milestones"] == [{"id": "end", "deadline": 9}]


def test_times_of_day_give_hours_and_an_evening_is_kept():
    rows = [["Task", "Start", "End"]]
    rows += [["Rig", datetime(2027, 3, 1, 10), datetime(2027, 3, 2, 12)]]
    rows += [["Show", datetime(2027, 3, 2, 19), datetime(2027, 3, 2, 22)]]
    project = read(workbook(Plan=rows)).project

    assert project["calendar"]["unit"] == "hour"
    assert [(x["duration"], x["release"], x.get("calendar")) for x in project["activities"]] == [
        (10, "2027-03-01T10:00:00", None),
        (3, "2027-03-02T19:00:00", "elapsed"),
    ]


def test_links_drive_the_dates_that_they_explain():
    text = TABLES["MS Project"][0]
    shorter = text.replace("Dig,3 days", "Dig,1 day")

    assert not any("release" in each for each in read(text).project["activities"])
    assert schedule(shorter)["Fence"] == "03-11 03-12"
    assert "duration_kept" in codes(shorter)


def test_a_link_wins_over_an_earlier_start_aloud():
    text = "id,start,end,after\na,2027-03-01,2027-03-05,\nb,2027-03-03,2027-03-04,a\n"

    assert schedule(text)["b"] == "03-08 03-09"
    assert {each.code: each.activities for each in read(text).notices.listed()}["dates_differ"] == [
        "b"
    ]
    assert read(text).agreement.model_dump() == {"compared": 2, "matching": 1}


def test_a_milestone_keeps_its_morning():
    text = "id,start,days,after\na,2027-03-01,5,\ngate,2027-03-08,0,a\nb,2027-03-09,1,gate\n"

    assert schedule(text) == {"a": "03-01 03-05", "gate": "03-08 03-08", "b": "03-09 03-09"}


def test_progress_keeps_its_dates_and_guesses_no_status_time():
    project = read(TABLES["Smartsheet"][0]).project
    fields = ("actual_start", "actual_finish", "remaining")

    assert [tuple(map(each.get, fields)) for each in project["activities"]] == [
        ("2027-03-01", "2027-03-03", None),
        ("2027-03-04", None, 2),
        (None, None, None),
    ]
    assert "status_time" not in project


def test_dates_without_a_year_take_it_from_the_start():
    text = "Task,Start,End\nDig,28-Dec,Jan 5\n"

    assert schedule(text, start="2026-12-01") == {"Dig": "12-28 01-05"}
    assert "dates_assumed" in codes(text)


def test_a_row_that_may_be_a_summary_is_named():
    text = "Task,Start,End,Who\nAll,1.3.27,5.3.27,Ada\nDig,1.3.27,2.3.27\nPour,3.3.27,5.3.27\n"
    notices = {each.code: each.activities for each in read(text).notices.listed()}

    assert notices["likely_summary"] == ["All"]


def test_a_name_that_two_tasks_share_cannot_be_linked_to():
    text = "Task,Days,After\nReview,1,\nReview,2,\nShip,1,{}\n"

    assert len(read(text.format("")).project["activities"]) == 3
    assert '"Review" names several tasks' in read(text.format("Review")).sentences()[0]


def damaged(rng, text):
    """Cells replaced and swapped, and rows repeated and dropped."""
    separator = max(",;\t", key=text.count)
    rows = [line.split(separator) for line in text.splitlines()]
    for _ in range(rng.randint(1, 4)):
        row, other = rng.choice(rows), rng.choice(rows)
        if rng.random() < 0.8:
            row[rng.randrange(len(row))] = rng.choice(rng.choice([ODD, other]))
        else:
            rows[rng.randrange(len(rows))] = list(other)
    return "\n".join(map(separator.join, rows))


@pytest.mark.slow
def test_a_damaged_table_is_read_or_refused_and_never_crashes():
    rng, texts, refused = random.Random(0), [text for text, _ in TABLES.values()], 0
    for _ in range(400):
        try:
            assert read(damaged(rng, rng.choice(texts))).project["activities"]
        except BadInputError:
            refused += 1

    assert 40 < refused < 360


def test_the_same_percentage_is_another_lag_for_each_predecessor():
    text = "id,days,predecessors\n1,2,\n2,8,\n3,1,1SS+50%;2SS+50%"

    assert [each["lag"] for each in read(text).project["precedences"]] == [1, 4]
