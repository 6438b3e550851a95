"""Durations, progress and links that have changed since the planner's file was read."""

import random
from xml.etree import ElementTree

import pytest

from app.faults import BadInputError
from app.formats.export import WRITERS
from app.formats.imported import Hints
from app.formats.write_back import WRITTEN_BACK, write_back
from app.limits import Limits
from benchmarks.edited_plans import edit_at_random
from tests.app.formats.msproject import files as msproject
from tests.app.formats.msproject.files import dated, day, hours, link, task, xml
from tests.app.formats.planner.support import by_id, days, noticed, read, solve
from tests.app.formats.test_write_back import cells, shed
from tests.app.formats.xer import files as xer


def written(text, change, **hints):
    imported = read(text, **hints)
    change(imported.project, by_id(imported))
    return imported, write_back(text.encode(), *solve(imported.project), Limits(), Hints())


def links(imported):
    return {
        (e["predecessor"], e["successor"], e.get("type", "FS"), e.get("lag", 0))
        for e in imported.project.get("precedences", ())
    }


def wall_in_p6(**more):
    """Build for four days, with two masons and 100 bricks, and then paint for two."""
    masons = {"taskrsrc_id": 1, "task_id": "1", "rsrc_id": 1, "remain_qty_per_hr": 2}
    bricks = {"taskrsrc_id": 2, "task_id": "1", "rsrc_id": 2, "rsrc_type": "RT_Mat"}
    return xer.file(
        xer.task("1", 4, **xer.dated(1, 4)),
        xer.task("2", 2, **xer.dated(5, 8)),
        **{"links": [xer.link("1", "2")]} | more,
        RSRC=[{"rsrc_id": 1, "rsrc_name": "Mason"}, {"rsrc_id": 2, "rsrc_type": "RT_Mat"}],
        TASKRSRC=[
            masons | {"remain_qty": 64, "target_qty": 64, "act_reg_qty": 0},
            bricks | {"remain_qty": 100, "target_qty": 100, "act_reg_qty": 0},
        ],
    )


def wall_in_xml(*into_paint):
    resources = (xml("Resource", UID=n, Name=f"R{n}", Type=2 - n, MaxUnits=2) for n in (1, 2))
    assignments = (
        xml("Assignment", TaskUID=1, ResourceUID=n, Units=2, Work=hours(work))
        for n, work in ((1, 64), (2, 100))
    )
    return msproject.file(
        task(1, 4, **dated(1, 4)),
        task(2, 2, *into_paint, **dated(5, 8)),
        parts=[xml("Resources", *resources), xml("Assignments", *assignments)],
    )


WALLS = pytest.mark.parametrize("text", [wall_in_p6(), wall_in_xml(link(1))], ids=["xer", "xml"])


def longer(project, tasks):
    tasks["1"]["duration"] = 6


def under_way(project, tasks):
    project["status_time"] = "2027-03-04"
    tasks["1"] |= {"actual_start": "2027-03-02", "remaining": 6}


def finished(project, tasks):
    project["status_time"] = "2027-03-04"
    tasks["1"] |= {"actual_start": "2027-03-01", "actual_finish": "2027-03-03"}


def changed_cells(text, change):
    before, after = cells(text), cells(written(text, change)[1].content.decode())
    return {key: after.get(key) for key in before | after if before.get(key) != after.get(key)}


def elements(text, change, tag):
    root = ElementTree.fromstring(written(text, change)[1].content)
    return [{e.tag: e.text for e in each} for each in root.iter(tag)]


def test_in_xer_a_longer_task_takes_more_work_and_the_same_material():
    assert changed_cells(wall_in_p6(), longer) == {
        ("TASK", "1", "target_drtn_hr_cnt"): "48",
        ("TASK", "1", "remain_drtn_hr_cnt"): "48",
        ("TASK", "1", "early_end_date"): "2027-03-08 16:00",
        ("TASK", "2", "early_start_date"): "2027-03-09 08:00",
        ("TASK", "2", "early_end_date"): "2027-03-10 16:00",
        ("TASKRSRC", "1", "remain_qty"): "96",
        ("TASKRSRC", "1", "target_qty"): "96",
    }


def test_in_xer_progress_goes_to_the_activity_its_assignments_and_the_data_date():
    found = changed_cells(wall_in_p6(), under_way)

    assert {key: value for key, value in found.items() if "early" not in key[2]} == {
        ("PROJECT", "1", "last_recalc_date"): "2027-03-04 08:00",
        ("TASK", "1", "status_code"): "TK_Active",
        ("TASK", "1", "act_start_date"): "2027-03-02 08:00",
        ("TASK", "1", "remain_drtn_hr_cnt"): "48",
        ("TASKRSRC", "1", "act_start_date"): "2027-03-02 08:00",
        ("TASKRSRC", "1", "act_reg_qty"): "32",
        ("TASKRSRC", "1", "remain_qty"): "96",
        ("TASKRSRC", "2", "act_start_date"): "2027-03-02 08:00",
        ("TASKRSRC", "2", "act_reg_qty"): "25",
        ("TASKRSRC", "2", "remain_qty"): "75",
    }


def test_in_xml_the_duration_of_begun_work_is_its_done_part_and_its_rest():
    build, _ = elements(wall_in_xml(link(1)), under_way, "Task")
    masons, bricks = elements(wall_in_xml(link(1)), under_way, "Assignment")
    lengths = [build[f"{kind}Duration"] for kind in ("", "Actual", "Remaining")]

    assert lengths == [hours(64), hours(16), hours(48)]
    assert (build["PercentComplete"], build["Stop"], build["Resume"]) == ("25", day(3, 17), day(4))
    assert list(masons.items())[2:] == [
        ("PercentWorkComplete", "25"),
        ("ActualStart", day(2)),
        ("ActualWork", hours(32)),
        ("RemainingWork", hours(96)),
        ("Stop", day(3, 17)),
        ("Resume", day(4)),
        ("Units", "2"),
        ("Work", hours(128)),
    ]
    assert (bricks["ActualWork"], bricks["Work"]) == (hours(25), hours(100))
    assert elements(wall_in_xml(link(1)), under_way, "Project")[0]["StatusDate"] == day(4)


@WALLS
def test_finished_work_lets_its_successor_start_and_can_be_taken_back(text):
    def not_begun(project, tasks):
        project["status_time"] = "2027-03-01"
        del tasks["1"]["actual_start"], tasks["1"]["actual_finish"]
        tasks["1"]["duration"] = 4

    done = written(text, finished)[1].content.decode()
    undone = read(written(done, not_begun)[1].content)

    assert by_id(read(done))["1"]["actual_finish"] == "2027-03-03"
    assert days(read(done)) == {"1": "03-01 03-03", "2": "03-04 03-05"}
    assert undone.project["activities"] == read(text).project["activities"]


@WALLS
def test_a_duration_may_make_the_files_unit_coarser(text):
    halves = text.replace("\t16\t16", "\t12\t12").replace(hours(16), hours(12))
    data = written(halves, lambda _, tasks: tasks["2"].update(duration=24))[1].content

    assert read(halves).project["calendar"]["unit"] == "hour"
    assert by_id(read(data))["2"]["duration"] == 3


@WALLS
@pytest.mark.parametrize(
    "wanted", [[], [("1", "2", "SS", 1)], [("1", "2", "FS", -1)], [("2", "1", "FF", 3)]]
)
def test_a_link_is_removed_changed_or_added_and_needs_no_constraint(text, wanted):
    listed = [
        dict(zip(("predecessor", "successor", "type", "lag"), e, strict=True)) for e in wanted
    ]
    imported, file = written(text, lambda project, _: project.update(precedences=listed))
    again = read(file.content)

    assert (links(again), days(again)) == (set(wanted), days(imported))
    assert again.project["activities"] == read(text).project["activities"]
    assert not file.warnings


@pytest.mark.parametrize("newline", ["\r\n", "\n"])
@pytest.mark.parametrize("text", [wall_in_p6(), wall_in_xml(link(1))], ids=["xer", "xml"])
def test_a_link_that_is_added_and_removed_again_leaves_every_byte_as_it_was(text, newline):
    def add(project, _):
        project["precedences"].append({"predecessor": "3", "successor": "2", "type": "SS"})

    third = "%R\t3\t1\t5\t3\tT3\tTT_Task\tTK_NotStart\t8\t8\t2027-03-01 08:00\t2027-03-01 16:00"
    text = text.replace("\r\n%T\tTASKPRED", f"\r\n{third}\r\n%T\tTASKPRED").replace("\r\n", newline)
    text = text.replace("</Tasks>", f"{task(3, **dated(1, 1))}</Tasks>")
    linked = written(text, add)[1].content.decode()

    assert ("3", "2", "SS", 0) in links(read(linked))
    assert written(linked, lambda p, _: p["precedences"].pop())[1].content.decode() == text


@pytest.mark.parametrize("text", [wall_in_p6(links=[]), wall_in_xml()], ids=["xer", "xml"])
def test_a_file_without_links_gets_its_first(text):
    first = [{"predecessor": "1", "successor": "2", "lag": 1}]
    data = written(text, lambda project, _: project.update(precedences=first))[1].content

    assert links(read(data)) == {("1", "2", "FS", 1)}


def test_a_fraction_is_written_with_the_files_own_decimal_comma():
    text = wall_in_p6().replace("\t16\t16", "\t16,5\t16,5")
    found = changed_cells(text, lambda _, tasks: tasks["2"].update(duration=90))

    assert found["TASK", "2", "remain_drtn_hr_cnt"] == "1,5"


def test_a_link_that_the_tool_can_not_hold_is_kept_by_a_constraint_with_a_warning():
    second = {"predecessor": "1", "successor": "2", "type": "SS", "lag": 7}
    _, file = written(wall_in_xml(link(1)), lambda p, _: p["precedences"].append(second))

    assert links(read(file.content)) == {("1", "2", "FS", 0)}
    assert days(read(file.content))["2"] == "03-10 03-11"
    assert "takes no further link between the same two tasks" in file.warnings[0]


def test_a_lag_that_the_tool_counts_in_another_calendar_gives_a_warning():
    def elapsed(project, _):
        project["precedences"][0] |= {"lag": 1, "lag_calendar": "elapsed"}

    in_xml = written(wall_in_xml(link(1)), elapsed)[1]

    assert read(in_xml.content).project["precedences"][0]["lag_calendar"] == "elapsed"
    assert not in_xml.warnings
    with pytest.raises(BadInputError, match="P6 counts the lag in another calendar"):
        written(wall_in_p6(), elapsed)


def test_a_link_that_stands_for_one_on_a_summary_can_not_be_removed():
    text = msproject.file(task(1, Summary=1), task(2, 2, level=2), task(3, 1, link(1)))

    with pytest.raises(BadInputError) as caught:
        written(text, lambda project, _: project.update(precedences=[]))

    assert 'such as a link on a summary: "2 to 3"' in caught.value.faults[1].detail


def test_begun_work_that_a_constraint_in_the_file_would_delay_gives_a_warning():
    text = msproject.file(task(1, 4, ConstraintType=6, ConstraintDate=day(19, 17), **dated(16, 19)))
    [warning] = written(text, under_way)[1].warnings

    assert warning.endswith('so the tool may delay the rest: "T1".')


def test_a_p6_milestone_becomes_a_task_but_can_not_be_half_done():
    data = written(xer.site(), lambda _, tasks: tasks["F"].update(duration=2))[1].content
    begun = {"actual_start": "2027-03-05", "remaining": 1}

    assert by_id(read(data))["F"]["duration"] == 2
    with pytest.raises(BadInputError, match='type of task can\'t have: "TF"'):
        written(xer.site(), lambda _, tasks: tasks["F"].update(begun))


@pytest.mark.parametrize("kind", WRITTEN_BACK)
def test_an_export_of_a_project_without_a_calendar_keeps_its_own_first_day(kind):
    activities = [{"id": "1", "duration": 4}, {"id": "2", "duration": 2}]
    project = {"activities": activities, "precedences": [{"predecessor": "1", "successor": "2"}]}
    text = WRITERS[kind].write(*solve(project | {"calendar": {"start": "2027-03-01"}})).decode()
    text = text.replace('Leeway: {"id": "Project"', 'Leeway: {"undated": true, "id": "Project"')
    text = text.replace('{""id"": ""Project""', '{""undated"": true, ""id"": ""Project""')
    imported, file = written(text, longer)

    assert "calendar" not in imported.project
    assert by_id(read(file.content))["1"]["duration"] == 6
    assert b"2027-03-10" in file.content
    with pytest.raises(BadInputError, match="has no calendar"):
        write_back(wall_in_p6().encode(), *solve(project), Limits(), Hints())


def test_a_levelling_delay_that_was_read_as_a_lag_is_no_change_to_the_link():
    delayed = task(2, 1, link(1), LevelingDelay=14400, **dated(3, 3))
    text = msproject.file(task(1, **dated(1, 1)), delayed, parts=msproject.crew(2))

    assert written(text, lambda *_: None, level="none")[1].content == text.encode()


@pytest.mark.parametrize("text", [xer.site(), shed()], ids=["xer", "xml"])
def test_after_random_edits_the_files_own_logic_gives_the_solves_dates(text):
    for seed in range(12):
        rng = random.Random(seed)
        imported, file = written(text, lambda p, _, rng=rng: edit_at_random(p, solve, rng, 0.5))
        again = read(file.content, level="none")

        assert days(again) == days(imported), seed
        assert "dates_differ" not in noticed(again), seed
