"""A refusal names the parameter that would mend it."""

import pytest

from tests.support import on_one_database
from tests.support.projects import EXAMPLES

pytestmark = on_one_database

TABLE = b"Task,Duration,Resources\nDig,3,Crew\n"
AMBIGUOUS = b"Task,Duration,Deadline\nDig,3,04/05/2027\n"
UNKNOWN_HEADINGS = b"Foo,Bar\nDig,long\nPour,short\n"
XER, WORKBOOK = ((EXAMPLES / name).read_bytes() for name in ("depot.xer", "template.xlsx"))


@pytest.mark.parametrize(
    ("body", "query", "parameter", "choice"),
    [
        (AMBIGUOUS, "", "date_order", None),
        (AMBIGUOUS, "date_order=ymd", "date_order", None),
        (UNKNOWN_HEADINGS, "", "columns", "Bar"),
        (TABLE, "columns=duration=Days", "columns", "Duration"),
        (WORKBOOK, "sheet=Nothing", "sheet", "Tasks"),
        (TABLE + b"\xff", "encoding=utf-8", "encoding", None),
        (TABLE + "Żółć,1,\n".encode() + b"\xff", "", "encoding", None),
        (TABLE, "capacities=Crew=many", "capacities", None),
        (TABLE, "level=Crane", "level", None),
        (TABLE, "status_time=2027-03-01", "start", None),
        (XER, "start=2027-03-01", "start", None),
        (XER, "project=Nothing", "project", "DEPOT"),
        (b"", "", None, None),
    ],
    ids=lambda value: "file" if isinstance(value, bytes) else None,
)
def test_a_refused_file_names_the_parameter_and_its_choices(api, body, query, parameter, choice):
    [fault] = api.post(f"/convert?{query}", content=body).json()["errors"]

    assert fault.get("parameter") == parameter
    assert choice in fault.get("choices", [None])


def test_the_parameter_survives_the_naming_of_one_file_among_several(api):
    files = [("files", ("a.csv", TABLE)), ("files", ("b.csv", AMBIGUOUS))]

    [fault] = api.post("/convert", files=files).json()["errors"]

    assert (fault["detail"][:6], fault["parameter"]) == ("b.csv:", "date_order")


def test_a_wrong_parameter_breaks_the_same_rule_in_a_query_and_in_a_form(api):
    wrong = {"time_zone": "Europe/Warsow"}

    in_query = api.post("/convert", params=wrong, content=TABLE).json()["detail"]
    in_form = api.post("/convert", data=wrong, files={"files": ("a.csv", TABLE)}).json()["detail"]

    for detail in in_query, in_form:
        assert '"time_zone" is "Europe/Warsow", but must be the IANA name' in detail
