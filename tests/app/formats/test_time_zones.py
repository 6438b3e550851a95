import io
import json

import pytest
from openpyxl import load_workbook

from app.faults import BadInputError
from app.formats.export import WRITERS, export
from tests.app.calendars.test_time_zones import ALWAYS, WARSAW, in_the_repeated_hour
from tests.app.calendars.test_working_calendar import chain
from tests.app.formats import test_portfolios
from tests.app.formats.planner.support import read
from tests.app.formats.test_round_trip import solve
from tests.support.projects import solved
from tests.support.requests import dates_of

TRACKER = "id,duration,release\na,2h,2027-03-01T09:00:00Z\nb,1h,2027-03-01 23:30:00 UTC\n"


def test_a_tables_times_with_an_offset_are_converted_to_the_given_zone():
    imported = read(TRACKER, time_zone="Europe/Warsaw", start="2027-03-01")

    assert imported.project["calendar"]["time_zone"] == "Europe/Warsaw"
    assert [each["release"] for each in imported.project["activities"]] == [
        "2027-03-01T10:00:00",
        "2027-03-02T00:30:00",
    ]
    assert 'Give "time_zone"' in " ".join(read(TRACKER, start="2027-03-01").sentences())


def test_a_zone_for_a_project_without_dates_is_refused():
    with pytest.raises(BadInputError) as caught:
        read("id,duration\na,2\n", time_zone="UTC")

    assert caught.value.faults[0].parameter == "time_zone"


@pytest.mark.parametrize("kind", WRITERS)
def test_any_file_can_be_given_a_zone(kind):
    file = export(kind, *solve(chain(2, unit="hour")))

    result = solved(read(file.content, time_zone="Asia/Kolkata").project)

    assert dates_of(result) == {"0": ("2027-03-01T09:00:00+05:30", "2027-03-01T11:00:00+05:30")}


def test_a_workbook_has_local_times_as_date_cells():
    book = load_workbook(io.BytesIO(export("xlsx", *solve(chain(2, **WARSAW))).content))

    assert str(book["Schedule"]["C2"].value) == "2027-03-01 09:00:00"
    assert ("time zone", "Europe/Warsaw") in book["Project"].values


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_a_table_keeps_the_two_repeated_hours_apart(kind):
    plan = in_the_repeated_hour()
    plan["activities"][1]["release"] = "2027-10-31T02:10+01:00"

    imported = read(export(kind, *solve(plan)).content)

    assert imported.sentences() == []
    assert dates_of(solved(imported.project))["1"][0] == "2027-10-31T02:10:00+01:00"
    assert solved(imported.project)["warnings"] == []


@pytest.mark.parametrize("kind", ["msproject", "xer"])
def test_an_export_for_a_planners_tool_warns_if_the_clocks_change_in_working_time(kind):
    plan = chain(40, 5, start="2027-10-30", **ALWAYS)
    file = export(kind, *solve(plan))

    assert ["on 2027-10-31" in each for each in file.warnings] == [True]
    assert dates_of(solved(read(file.content).project)) == dates_of(solved(plan))
    assert export(kind, *solve(chain(40, start="2027-10-30", **WARSAW))).warnings == []


def test_files_without_a_zone_join_the_one_that_has_it_and_two_zones_are_refused():
    zoned = chain(1, **WARSAW) | {"status_time": "2027-03-01T10:00Z"}
    plain = chain(1, unit="hour") | {"status_time": "2027-03-01T10:30"}

    joined = test_portfolios.read(json.dumps(plain), json.dumps(zoned)).project

    assert {start for start, _ in dates_of(solved(joined)).values()} == {
        "2027-03-01T11:00:00+01:00"
    }
    with pytest.raises(BadInputError, match="one time zone"):
        test_portfolios.read(json.dumps(chain(1, time_zone="UTC")), json.dumps(zoned))
