"""What MS Project and P6 refuse or replace when they import a file."""

import json
import re
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from xml.etree import ElementTree

import pytest
from click.testing import CliRunner

from app.cli.main import leeway
from app.formats.export import WRITERS, export
from benchmarks.mpxj_reading import PARTS, Comparison
from benchmarks.mpxj_scheduler import java, read_by_mpxj
from tests.app.formats.msproject import files as msproject
from tests.app.formats.planner.support import read, solve
from tests.app.formats.planner.test_exporting import KINDS, exported, people
from tests.app.formats.test_mpxj import needs_java, tables_of
from tests.app.formats.test_round_trip import meaning
from tests.support import on_one_database
from tests.support.random_plans import UNITS, random_plan

SEVEN_SHIFTS = [
    *("06:00-07:00", "07:10-08:10", "09:00-10:00", "10:05-11:05"),
    *("12:00-13:00", "14:00-15:00", "16:00-17:00"),
]


def in_shifts(unit="hour", hours=SEVEN_SHIFTS):
    return {
        "calendar": {"start": "2027-03-01", "unit": unit, "hours": hours},
        "activities": [{"id": "a", "duration": 10}, {"id": "b", "duration": 3}],
        "precedences": [{"predecessor": "a", "successor": "b", "lag": -2}],
    }


def shifts(kind, data):
    """The starts of the shifts of each day that the file lists."""
    if kind == "xer":
        days = re.split(r"\|\|[1-7]\(\)|\(d\|", data.decode())
        return [re.findall(r"\(s\|([0-9:]+)", each) for each in days]
    days = ElementTree.fromstring(data).findall(".//{*}WorkingTimes")
    return [[each.findtext("{*}FromTime")[:5] for each in day] for day in days]


@pytest.mark.parametrize(
    ("field", "name", "shown"),
    [
        ("name", "Welder, senior [night]", "Welder senior (night)"),
        ("id", "a;b[50%]", "a b(50%)"),
        ("name", ",", "?"),
    ],
)
def test_a_resource_has_a_name_that_ms_project_accepts_and_gets_its_own_back(field, name, shown):
    resource = {"id": "w", "capacity": 1} | {field: name}
    project = {"resources": [resource], "activities": [{"id": "weld", "duration": 4}]}
    data = exported(project, "msproject")

    assert ElementTree.fromstring(data).findtext("{*}Resources/*/{*}Name") == shown
    assert read(data).project["resources"] == [resource]


@pytest.mark.parametrize("kind", KINDS)
def test_calendars_have_short_names_that_differ(kind):
    project, labels = people(), ["x" * 80, "x" * 90, "standard", "Project", "Leave of Ada"]
    project["calendars"] += [{"id": n, "name": each} for n, each in enumerate(labels)]
    project["resources"][0]["name"] = "y" * 90
    data = exported(project, kind)
    if kind == "xer":
        names = [each["clndr_name"] for each in tables_of(data)["CALENDAR"]]
    else:
        names = [e.text for e in ElementTree.fromstring(data).findall("{*}Calendars/*/{*}Name")]

    assert max(map(len, names)) == 51
    assert len({each.casefold() for each in names}) == len(names) > 7
    assert [each.get("name") for each in read(data).project["calendars"]] == [None, *labels]


def test_p6_has_a_calendar_of_the_same_name_only_if_it_has_the_same_hours():
    def names(**calendar):
        project = people()
        project["calendar"] |= calendar
        return {each["clndr_name"] for each in tables_of(exported(project, "xer"))["CALENDAR"]}

    assert "Standard" not in names()
    assert [each[:-9] for each in names() & names(holidays=["2027-03-10"])] == ["Elapsed time"]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("unit", UNITS[1:])
def test_the_shortest_breaks_between_seven_shifts_are_worked_and_come_back(kind, unit):
    solved = solve(in_shifts(unit))
    _, data, [warning] = export(kind, *solved)
    imported = read(data)

    assert max(shifts(kind, data), key=len) == ["06:00", "09:00", "12:00", "14:00", "16:00"]
    assert "5 shifts a day at most" in warning
    assert meaning(*solve(imported.project)) == meaning(*solved)
    assert imported.sentences() == []


@pytest.mark.parametrize("kind", KINDS)
def test_leave_and_night_shifts_do_not_split_a_day_into_more_than_five(kind):
    project = in_shifts(hours=["02:00-08:00", *SEVEN_SHIFTS[4:], "22:00-01:00"])
    leave = [{"from": "2027-03-01T04:00", "to": "2027-03-01T05:00"}]
    project["resources"] = [{"id": "Ada", "capacity": 1, "leave": leave}]
    project["activities"][0]["demands"] = {"Ada": 1}
    _, data, [warning] = export(kind, *solve(project))

    assert max(map(len, shifts(kind, data))) == 5
    assert "Leave of Ada" in warning
    assert meaning(*solve(read(data).project)) == meaning(*solve(project))


@on_one_database
def test_the_caller_is_told_of_a_calendar_that_had_to_change(api, tmp_path):
    location = api.post("/solve", json=in_shifts()).headers["Location"]
    xer, csv = (api.get(f"{location}/export", params={"format": f}) for f in ("xer", "csv"))
    (source := tmp_path / "plan.json").write_text(json.dumps(in_shifts()))
    flags = ["--method=priority", "--export", f"{tmp_path}/out.xer"]
    [warning] = json.loads(xer.headers["Leeway-Warnings"])

    assert (
        f"Warning: {warning}" in CliRunner().invoke(leeway, ["solve", str(source), *flags]).stderr
    )
    assert "Leeway-Warnings" not in csv.headers


def test_in_xml_all_begun_work_has_an_assignment_with_its_actual_dates():
    project = people() | {"status_time": "2027-03-03", "precedences": []}
    project["activities"][1] |= {"actual_start": "2027-03-01", "remaining": 2}
    project["activities"][3] = {"id": "d", "duration": 1}
    project["activities"][3] |= dict.fromkeys(("actual_start", "actual_finish"), "2027-03-02")
    root = ElementTree.fromstring(exported(project, "msproject"))
    fields = ("ResourceUID", "ActualStart", "ActualFinish", "PercentWorkComplete")
    rows = [[e.findtext(f"{{*}}{f}") for f in fields] for e in root.findall("{*}Assignments/*")]

    assert [each for each in rows if each[1]] == [
        ["2", "2027-03-01T09:00:00", None, "50"],
        ["-65535", "2027-03-02T09:00:00", "2027-03-02T17:00:00", "100"],
    ]


def test_in_xml_the_work_of_a_small_share_gives_the_tasks_duration_exactly():
    resources = [{"id": "owner", "capacity": 1}]
    activities = [{"id": "a", "duration": 1, "demands": {"owner": 0.12}}]
    data = exported({"resources": resources, "activities": activities}, "msproject")

    assert ElementTree.fromstring(data).findtext("{*}Assignments/*/{*}Work") == "PT0H57M36S"


@pytest.fixture(scope="module")
def in_java():
    """Calls a function in one further process, since Java takes over signals and leaves threads."""
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        yield lambda function, *arguments: pool.submit(function, *arguments).result()


def checks(request, result, data):
    return list(Comparison(request, result, data).checks())


def written_again(data):
    copy = java("java.io.ByteArrayOutputStream")()
    java("org.mpxj.primavera.PrimaveraXERFileWriter")().write(read_by_mpxj(data), copy)
    return bytes(copy.toByteArray())


def are_worked(data, days_of_march):
    calendar, date = read_by_mpxj(data).getDefaultCalendar(), java("java.time.LocalDate")
    return [bool(calendar.isWorkingDate(date.of(2027, 3, each))) for each in days_of_march]


@needs_java
@pytest.mark.slow
@pytest.mark.xdist_group("java")
class TestReadByMpxj:
    def test_random_plans_have_the_same_tasks_calendars_assignments_and_progress(self, in_java):
        compared, left_out = set(), ["baseline", "names", "awkward_ids"]
        for seed in range(15):
            solved = solve(random_plan(seed, 6, unit=UNITS[1 + seed % 3], without=left_out))
            for kind in KINDS:
                found = in_java(checks, *solved, WRITERS[kind].write(*solved))
                compared |= {part for part, *_ in found}

                assert [each for each in found if each[2] != each[3]] == [], (seed, kind)
        assert compared == set(PARTS)

    def test_xer_has_every_column_that_mpxj_writes(self, in_java):
        data = exported(people(), "xer")
        ours, theirs = tables_of(data), tables_of(in_java(written_again, data))
        del ours["OBS"]

        assert {n: [*ours[n][0]] for n in ours} == {n: [*theirs[n][0]] for n in ours}

    @pytest.mark.parametrize("kind", KINDS)
    def test_a_dated_exception_outranks_a_recurring_one(self, in_java, kind):
        tuesdays = msproject.days_off("2027-03-01", "2027-03-31", Type=6, Period=1, DaysOfWeek=4)
        worked = msproject.days_off("2027-03-09", "2027-03-09", DayWorking=1)
        both = (worked + tuesdays).replace("</Exceptions><Exceptions>", "")
        imported = read(msproject.file(msproject.task(1, 15), calendar=both))
        data = exported(imported.project, kind)

        assert in_java(are_worked, data, (2, 9, 16)) == [False, True, False]
