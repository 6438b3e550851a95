import shutil
from importlib.util import find_spec

import pytest

from app.faults import TooLargeError, UnreadableError
from app.formats import mpxj
from app.limits import Limits

needs_java = pytest.mark.skipif(
    not (shutil.which("java") and find_spec("mpxj")), reason="Java or the extra `mpp` is missing"
)
WEEK = "".join(
    f"<StandardWorkHours><DayOfWeek>{day}</DayOfWeek>"
    "<WorkTime><Start>07:00:00</Start><Finish>14:59:00</Finish></WorkTime></StandardWorkHours>"
    for day in ("Monday", "Tuesday", "Wednesday", "Thursday", "Saturday")
)


def element(tag, *children, **fields):
    inner = "".join(f"<{name}>{value}</{name}>" for name, value in fields.items())
    return f"<{tag}>{inner}{''.join(children)}</{tag}>"


def activity(number, project, name, **fields):
    return element(
        "Activity",
        ObjectId=number,
        Id=f"A{number}",
        Name=name,
        ProjectObjectId=project,
        CalendarObjectId=7,
        Type="Task Dependent",
        Status="Not Started",
        PlannedDuration=16,
        RemainingDuration=16,
        PlannedStartDate="2027-03-01T07:00:00",
        PlannedFinishDate="2027-03-02T15:00:00",
        StartDate="2027-03-03T07:00:00",
        FinishDate="2027-03-04T15:00:00",
        RemainingEarlyStartDate="2027-03-03T07:00:00",
        RemainingEarlyFinishDate="2027-03-04T15:00:00",
        **fields,
    )


def p6_xml():
    """Two projects with a link between them, and a baseline."""
    holiday = element("HolidayOrException", Date="2027-03-08T00:00:00")
    calendar = element(
        "Calendar",
        ObjectId=7,
        Name="Site",
        Type="Global",
        HoursPerDay=8,
        StandardWorkWeek=WEEK,
        HolidayOrExceptions=holiday,
    )
    options = element(
        "ScheduleOptions",
        OutOfSequenceScheduleType="Progress Override",
        CalculateFloatBasedOnFinishDate=1,
        RelationshipLagCalendar="Successor Activity Calendar",
    )
    link = element(
        "Relationship",
        ObjectId=90,
        PredecessorActivityObjectId=11,
        PredecessorProjectObjectId=1,
        SuccessorActivityObjectId=21,
        SuccessorProjectObjectId=2,
        Type="Start to Start",
        Lag=8,
    )
    dig = activity(
        11,
        1,
        "Wykop w Łodzi",
        PrimaryConstraintType="Start On or After",
        PrimaryConstraintDate="2027-03-03T07:00:00",
    )
    dates = {"DataDate": "2027-03-02T07:00:00", "PlannedStartDate": "2027-03-01T07:00:00"}
    parts = [
        calendar,
        element("Project", dig, options, ObjectId=1, Id="NORTH", **dates),
        element("Project", activity(21, 2, "Pour"), link, ObjectId=2, Id="SOUTH", **dates),
        element("BaselineProject", activity(31, 3, "Old"), ObjectId=3, OriginalProjectObjectId=1),
    ]
    namespace = "http://xmlns.oracle.com/Primavera/P6/V19.12/API/BusinessObjects"
    return (
        '<?xml version="1.0" encoding="UTF-8"?>'
        f'<APIBusinessObjects xmlns="{namespace}">{"".join(parts)}</APIBusinessObjects>'
    ).encode()


def tables_of(xer):
    tables = {}
    for kind, *cells in (line.split("\t") for line in xer.decode().splitlines()):
        if kind == "%T":
            rows = tables[cells[0]] = []
        elif kind == "%F":
            names = cells
        elif kind == "%R":
            rows.append(dict(zip(names, cells, strict=True)))
    return tables


@needs_java
@pytest.mark.slow
def test_what_decides_the_dates_survives_from_p6_xml():
    tables = tables_of(mpxj.converted("p6xml", p6_xml(), Limits()))

    assert [(each["proj_short_name"], each["last_recalc_date"]) for each in tables["PROJECT"]] == [
        ("NORTH", "2027-03-02 07:00"),
        ("SOUTH", "2027-03-02 07:00"),
    ]
    options = tables["SCHEDOPTIONS"][0]
    assert (options["sched_retained_logic"], options["sched_progress_override"]) == ("N", "Y")
    assert options["sched_calendar_on_relationship_lag"] == "rcal_Successor"
    dig, pour = tables["TASK"]
    assert (dig["task_name"], pour["task_code"]) == ("Wykop w Łodzi", "A21")
    assert (dig["cstr_type"], dig["cstr_date"]) == ("CS_MSOA", "2027-03-03 07:00")
    assert dig["early_start_date"] == "2027-03-03 07:00"
    assert dig["early_end_date"] == "2027-03-04 15:00"
    [link] = tables["TASKPRED"]
    assert (link["pred_task_id"], link["task_id"]) == ("11", "21")
    assert (link["pred_type"], link["lag_hr_cnt"]) == ("PR_SS", "8")
    [calendar] = [each for each in tables["CALENDAR"] if each["clndr_id"] == dig["clndr_id"]]
    assert calendar["clndr_data"].count("f|15:00|s|07:00") == 5
    assert "d|46454" in calendar["clndr_data"]


@needs_java
@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("p6xml", p6_xml()[:1500]),
        ("pod", b"\xac\xed\0\5" + bytes(2000)),
        ("mpp", b"\xd0\xcf\x11\xe0" + bytes(2000)),
    ],
    ids=["p6xml", "pod", "mpp"],
)
def test_a_damaged_file_is_refused(name, data):
    with pytest.raises(UnreadableError, match="damaged"):
        mpxj.converted(name, data, Limits())


@needs_java
@pytest.mark.slow
def test_java_takes_no_doctype_either(tmp_path):
    other = tmp_path / "other.txt"
    other.write_text("from another file")
    doctype = f'?><!--{" " * 20_000}--><!DOCTYPE a [<!ENTITY e SYSTEM "{other.as_uri()}">]>'
    data = p6_xml().replace(b"?>", doctype.encode()).replace(b"Pour", b"&e;")

    with pytest.raises(UnreadableError, match="DOCTYPE"):
        mpxj.converted("p6xml", data, Limits())


@needs_java
@pytest.mark.slow
def test_time_and_memory_are_limited():
    with pytest.raises(TooLargeError, match="LEEWAY_MAX_PROCESS_SECONDS"):
        mpxj.converted("p6xml", p6_xml(), Limits(max_process_seconds=0.05))
    with pytest.raises(TooLargeError, match="LEEWAY_MAX_PROCESS_BYTES"):
        mpxj.converted(
            "p6xml", p6_xml().replace(b"Pour", b"x" * 25_000_000), Limits(max_process_bytes=2**26)
        )


def test_without_the_extra_the_refusal_says_what_to_install(monkeypatch):
    monkeypatch.setattr(mpxj, "find_spec", lambda name: None)

    with pytest.raises(UnreadableError, match=r"extra `mpp`.*Java.*Save As"):
        mpxj.converted("mpp", b"", Limits())
