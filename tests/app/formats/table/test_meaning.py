"""What a table's rows and dates mean. 1 March 2027 is a Monday."""

from pathlib import Path

import pytest

from tests.app.formats.table.reading import codes, outline, schedule
from tests.app.formats.test_tables import read
from tests.support.projects import solved

SAMPLES = Path(__file__).parent / "samples"


def sample(name):
    return (SAMPLES / f"{name}.csv").read_bytes()


def march(header, *rows):
    """A table in which @5 is 5 March 2027."""
    text = "\n".join([header, *rows])
    for day in range(31, 0, -1):
        text = text.replace(f"@{day}", f"2027-03-{day:02}")
    return text


def result_of(data, **hints):
    return solved(read(data, **hints).project | {"options": {"method": "priority"}})


def first_warning(data, **hints):
    imported = read(data, **hints)
    first = imported.notices.listed()[0]
    assert imported.sentences()[0] == first.message
    return first.code


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("finish-next-morning", ["03-01 03-02", "03-03 03-04"]),
        ("times-of-day", ["03-01 03-01", "03-02 03-03", "03-04 03-04"]),
        ("due-minus-start", ["03-01 03-03", "03-05 03-14", "03-16 03-22", "03-24 03-25"]),
        ("phase-rows", ["03-01 03-05", "03-08 03-12", "03-15 03-19", "03-22 03-26"]),
        ("done-finish", ["03-10 03-12", "03-10 03-11"]),
        ("finish-only-milestone", ["03-01 03-05", "03-10 03-10", "03-11 03-17", "03-19 03-19"]),
        ("must-finish-on", ["03-01 03-03", "03-18 03-19"]),
        ("cost-resource", ["03-01 03-03", "03-01 03-03"]),
        ("due-only", ["03-12 03-12", "03-15 03-15", "03-17 03-24"]),
        ("indented-siblings", [(0, 2), (2, 6), (2, 5), (5, 10), (6, 7)]),
        (
            "handover-one-day",
            ["03-01 03-03", "03-03 03-05", "03-08 03-09", "03-09 03-09", "03-09 03-10"],
        ),
    ],
)
def test_a_sample_gets_its_dates(name, expected):
    assert list(schedule(sample(name)).values()) == expected
    assert not codes(sample(name)) & {"dates_differ", "duration_kept", "progress_not_read"}


@pytest.mark.parametrize(
    ("name", "end"),
    [("times-of-day", "04T12:00"), ("hour-of-leave", "04T11:00"), ("site-hours", "01T12:00")],
)
def test_a_sample_ends_at_its_time_of_day(name, end):
    activities = result_of(sample(name), start="2027-03-01")["activities"]

    assert max(each["finish_at"] for each in activities) == f"2027-03-{end}:00"


def test_the_hours_of_a_day_may_have_a_break_for_lunch():
    rows = ["a,@1 08:00,@1 12:00,4h,", "b,@1 13:00,@2 12:00,1d,a", "c,@2 13:00,@3 17:00,1.5d,b"]
    imported = read(march("id,start,finish,duration,after", *rows))

    assert imported.project["calendar"]["hours"] == ["08:00-12:00", "13:00-17:00"]
    assert [each["duration"] for each in imported.project["activities"]] == [4, 8, 12]
    assert imported.agreement.matching == 3


def test_a_date_that_lost_its_format_keeps_its_time_of_day():
    (ours,) = result_of("id,start,end\na,46447.416667,46447.625")["activities"]

    assert (ours["start_at"], ours["finish_at"]) == ("2027-03-01T10:00:00", "2027-03-01T15:00:00")


def test_starts_alone_can_show_that_durations_are_calendar_days():
    text = march("id,start,days", "a,@1,9", "b,@10,10", "c,@20,3")

    assert schedule(text) == {"a": "03-01 03-09", "b": "03-10 03-19", "c": "03-20 03-22"}


def test_after_half_a_day_work_touches_one_day_more():
    text = march("id,start,end,days,after", "a,@1,@1,0.5,", "b,@1,@3,2,a", "c,@3,@5,2,b")

    assert read(text).agreement.matching == 3
    assert not codes(text) & {"finish_excluded", "link_shortened", "duration_kept"}


def test_one_task_may_work_on_a_weekend():
    text = march("id,start,end,days", "a,@1,@9,7", "b,@10,@16,5", "move,@20,@21,2")

    assert schedule(text) == {"a": "03-01 03-09", "b": "03-10 03-16", "move": "03-20 03-21"}


def test_one_tight_deadline_does_not_change_the_week():
    assert schedule(march("id,start,days,due", "a,@1,10,@10")) == {"a": "03-01 03-12"}


def test_where_no_reading_fits_the_dates_count_and_that_is_said_first():
    text = march("id,start,end,days", "a,@1,@12,2", "b,@8,@19,3", "c,@22,@26,1")

    assert schedule(text) == {"a": "03-01 03-12", "b": "03-08 03-19", "c": "03-22 03-26"}
    assert first_warning(text) == "dates_kept"
    assert schedule(text, columns="finish=")["a"] == "03-01 03-02"


def test_links_that_a_table_often_overlaps_get_leads():
    text = march("id,start,end,after", "a,@1,@5,", "b,@3,@10,a", "c,@8,@12,b")

    assert schedule(text) == {"a": "03-01 03-05", "b": "03-03 03-10", "c": "03-08 03-12"}
    assert [each["lag"] for each in read(text).project["precedences"]] == [-3, -3]


def test_links_win_where_all_tasks_have_one_start_and_that_is_said_first():
    text = march("id,start,end,after", "a,@1,@1,", "b,@1,@2,a", "c,@1,@3,b")

    assert schedule(text)["c"] == "03-04 03-08"
    assert first_warning(text) == "dates_differ"


def test_an_end_before_its_start_costs_only_that_end():
    text = march("id,start,end", "a,@3,@1", "b,@1,@2")

    assert schedule(text) == {"a": "03-03 03-03", "b": "03-01 03-02"}
    assert "finish_before_start" in codes(text)


OVERLAPPING = ("a,@1,@5,Team", "b,@2,@8,Team", "c,@3,@9,Team")


def test_an_owner_of_tasks_that_often_overlap_does_not_hold_them_up():
    text = march("id,start,end,owner", *OVERLAPPING)

    assert schedule(text) == {"a": "03-01 03-05", "b": "03-02 03-08", "c": "03-03 03-09"}
    assert first_warning(text) == "owners_overlap"


@pytest.mark.parametrize(
    ("heading", "hints"),
    [("resources", {}), ("owner", {"level": "Team"}), ("owner", {"capacities": "Team=1"})],
)
def test_such_work_is_levelled_on_request(heading, hints):
    text = march(f"id,start,end,{heading}", *OVERLAPPING)

    assert result_of(text, **hints)["makespan"] == 15
    assert "capacities" in hints or first_warning(text, **hints) == "over_limits"


def test_a_table_of_due_dates_starts_in_time_for_all_of_them():
    text = "Task,Start,Due,Who\n" + "a,,2020-03-03,All\n" * 3 + "b,,2020-05-04,All"
    result = result_of(text)

    assert [each["duration"] for each in read(text).project["activities"]] == [1] * 4
    assert len(result["milestones"]) == 4
    assert min(each["reserve"] for each in result["milestones"]) == 1
    assert first_warning(text) == "only_due"


def test_mere_due_dates_spread_the_work_unless_a_start_is_given():
    text = march("Task,Due", "a,@3", "b,@12", "c,@26")

    assert schedule(text) == {"a": "03-02 03-02", "b": "03-04 03-04", "c": "03-15 03-15"}
    assert schedule(text, start="2027-03-01")["c"] == "03-01 03-01"


def test_finished_work_ends_when_it_was_due_if_nothing_else_is_known():
    assert schedule(march("Task,Start,Days,Due,Status", "a,@1,2,@5,Done")) == {"a": "03-01 03-05"}


def test_a_table_from_the_past_does_not_start_today():
    text = "Task,Days,Due\na,3,2020-03-05\nb,2,2020-03-20"

    assert read(text).project["calendar"]["start"] == "2020-03-02"


def test_finished_work_keeps_its_finish():
    survey = read(sample("done-finish")).project["activities"][0]

    assert (survey["actual_start"], survey["actual_finish"]) == ("2027-03-10", "2027-03-12")


@pytest.mark.parametrize(
    ("kind", "dates", "deadlines"),
    [
        ("Must Finish On", "03-05 03-09", ["2027-03-09"]),
        ("Finish No Earlier Than", "03-05 03-09", []),
        ("Finish No Later Than", "03-01 03-03", ["2027-03-09"]),
    ],
)
def test_a_constraint_on_a_finish_holds(kind, dates, deadlines):
    text = march("id,days,constraint type,constraint date", f"a,3,{kind},@9")
    project = read(text, start="2027-03-01").project

    assert schedule(text, start="2027-03-01") == {"a": dates}
    assert [each["deadline"] for each in project.get("milestones", [])] == deadlines


def test_rows_that_span_those_below_are_summaries_at_any_depth():
    rows = ["House,@1,@12", "Ground,@1,@5", "Dig,@1,@2", "Pour,@3,@5"]
    rows += ["Roof,@3,@12", "Frame,@3,@9", "Tile,@10,@12", "Keys,@15,@15"]

    assert outline(march("Task,Start,End", *rows)) == {
        **dict.fromkeys(("Dig", "Pour"), "House/Ground"),
        **dict.fromkeys(("Frame", "Tile"), "House/Roof"),
        "Keys": "",
    }


def test_a_phase_without_dates_is_known_by_the_sum_of_its_tasks():
    text = "Task,Days\nPhase 1,5\nDig,2\nPour,3\nPhase 2,4\nTile,1\nPaint,1"

    assert outline(text) == {"Dig": "Phase 1", "Pour": "Phase 1"} | dict.fromkeys(
        ("Phase 2", "Tile", "Paint"), ""
    )


def test_a_row_whose_subtasks_lie_outside_its_dates_is_work():
    text = march("WBS,Task,Start,End", "1,Draft,@1,@3", "1.1,Revise,@4,@5")

    assert schedule(text) == {"Draft": "03-01 03-03", "Revise": "03-04 03-05"}


def test_a_number_beside_a_resource_is_a_count():
    assert result_of(sample("counted-resources"), capacities="assembly=3")["makespan"] == 10


@pytest.mark.parametrize(
    ("cell", "demands"),
    [
        ("2 fitters", {"fitter": 2}),
        ("2 masons + 1 fitter", {"masons": 2, "fitter": 1}),
        ("mason: 2, fitter=3", {"mason": 2, "fitter": 3}),
        ("{'mason':2, 'fitter':1}", {"mason": 2, "fitter": 1}),
        ("4", {"crew": 4}),
        ("20 t crane; Gang 2; 3D printer", {"20 t crane": 1, "Gang 2": 1, "3D printer": 1}),
        ("fitter; Sand[3 t]; Travel[1.200,00 €]", {"fitter": 1}),
    ],
)
def test_counts_are_told_from_names_and_costs(cell, demands):
    project = read(f"id|days|crew\na|1|{cell}\nb|1|fitter").project

    assert project["activities"][0]["demands"] == demands


def test_a_row_that_spans_a_few_others_by_chance_stays_work():
    rows = ["a,@1,@5", "b,@1,@2", "c,@3,@5", "d,@8,@9", "e,@10,@11", "f,@12,@15"]

    assert set(outline(march("Task,Start,End", *rows))) == set("abcdef")


def test_overlaps_are_kept_in_a_table_that_counts_in_hours():
    rows = ["a,@1,@3,3,", "b,@3,@5,3,a", "c,@4,@8,3,b", "d,@9,@9,4h,c"]

    assert read(march("id,start,end,duration,after", *rows)).agreement.matching == 4
