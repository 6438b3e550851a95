"""Other spellings of XER and MS Project XML give the same project, or a clear refusal."""

import re
from datetime import datetime

import pytest

from app.formats.file_dates import as_moment
from tests.app.formats.msproject import files as msproject
from tests.app.formats.planner.support import noticed, read, refusal, starts
from tests.app.formats.xer import files as xer


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("2027-3-8 8:30", (8, 8, 30)),
        ("2027-03-08 08.30", (8, 8, 30)),
        ("2027/03/08  08.30.00", (8, 8, 30)),
        ("2027.03.08 8:30 p.m.", (8, 20, 30)),
        ("2027-03-08 12:05 AM", (8, 0, 5)),
        ("20270308T0830", (8, 8, 30)),
        ("2027-03-08t08:30:00.000", (8, 8, 30)),
        ("2027-03-08T16:59:59", (8, 17, 0)),
        ("2027-03-08T23:59:59", (8, 23, 59)),
        ("2027-03-08 24:00", (9, 0, 0)),
        ("2027-03-08", (8, 0, 0)),
    ],
)
def test_a_date_is_read_in_full(text, expected):
    assert as_moment(text) == datetime(2027, 3, *expected)


@pytest.mark.parametrize(
    "text",
    ["2027-03-08 8.5", "2027-03-08 08,30", "2027-03-08 08:30Z", "2027-03-08 24:30", "08/03/2027",
     "2027-02-30", "2027-03-08 13:00 AM", "2027-03-08 08:30 later"],
)  # fmt: skip
def test_a_date_that_could_be_read_only_in_part_is_refused(text):
    assert "cstr_date must be a date" in refusal(
        xer.file(xer.task("A", cstr_type="CS_MSOA", cstr_date=text))
    )


@pytest.mark.parametrize(
    ("written", "start"), [("2027-3-8 8:00", "08"), ("2027-03-08 08.30", "08T08:30:00")]
)
def test_a_constraint_in_xer_keeps_its_day_and_its_minutes(written, start):
    text = xer.file(xer.task("Pour", cstr_type="CS_MSOA", cstr_date=written))

    assert starts(read(text)) == {"Pour": start}


@pytest.mark.parametrize(
    ("pattern", "replacement"),
    [
        (r"-0(\d)", r"-\1"),
        (r"(\d\d):00", r"\1.00"),
        (r"\|16:00", "|4:00 PM"),
        (r"\r\n", "\r"),
        (r"\t(16|24)\t\1\t", r"\t\1,0\t\1,0\t"),
        (r"[A-Z]{2}_\w+|(?<=%T\t)\w+|\tY\b", lambda found: found[0].lower()),
        (r"\(0\|\|.*|(?<=%F).*|[A-Z]{2}_\w+", lambda found: found[0].upper()),
    ],
)
def test_another_spelling_of_xer_gives_the_same_project(pattern, replacement):
    text = xer.site()
    respelled = re.sub(pattern, replacement, text)

    assert respelled != text
    assert read(respelled).project == read(text).project


def with_calendar(old, new):
    calendar = xer.calendar(5, range(2, 7), [(1, [])])
    calendar["clndr_data"] = calendar["clndr_data"].replace(old, new)
    return xer.file(xer.task("A"), CALENDAR=[calendar])


@pytest.mark.parametrize("day", ["46447", "46447.0", "2027-03-01"])
def test_a_day_off_in_xer_is_a_serial_number_or_a_date(day):
    assert starts(read(with_calendar("46447", day))) == {"A": "02"}


@pytest.mark.parametrize(("old", "new"), [("46447", "4644700"), ("16:00", "16:00:00" * 6)])
def test_an_unreadable_day_or_shift_in_xer_is_quoted(old, new):
    assert new[:7] in refusal(with_calendar(old, new))


@pytest.mark.parametrize(("old", "new"), [("||3()", "||8()"), ("(d|46447)())))))", "(")])
def test_a_calendar_in_xer_that_lacks_a_part_gets_a_notice(old, new):
    assert "calendar_damaged" in noticed(read(with_calendar(old, new)))


def mondays(**shift):
    times = msproject.xml("WorkingTimes", msproject.xml("WorkingTime", **shift))
    day = msproject.xml("WeekDays", msproject.xml("WeekDay", times, DayType=2))
    return msproject.file(msproject.task(1), calendar=day)


@pytest.mark.parametrize(
    ("begin", "end"), [("13:30:00", "20:59:59"), ("13.30", "21.00"), ("1:30 PM", "9:00:00 PM")]
)
def test_a_shift_in_xml_is_read_in_full(begin, end):
    calendar = read(mondays(FromTime=begin, ToTime=end)).project["calendar"]

    assert calendar["hours"]["mon"] == ["13:30-21:00"]


def test_decimal_commas_and_other_letter_case_in_xml():
    task = msproject.task(1, Duration="pt1,5h0m0s", Active="TRUE", Start="2027-3-1 8:00")
    project = read(msproject.file(task, parts=msproject.crew(MaxUnits="0,5"))).project

    assert (project["activities"][0]["duration"], project["resources"][0]["capacity"]) == (90, 0.5)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (mondays(ToTime="17:00:00"), "<FromTime> must be a time"),
        (mondays(FromTime="08:00:00 or so", ToTime="17:00:00"), "<FromTime> must be a time"),
        (mondays().replace("<DayType>2", "<DayType>9"), "<DayType> must be"),
        (msproject.file(calendar=msproject.days_off("2027-03-09", "2027-03-02")), "<ToDate>"),
        (msproject.file(msproject.task(1, Active="ja")), "<Active> must be 1 or 0"),
        (msproject.file(msproject.task(1, LevelingDelay="4,800")), "must be a number"),
    ],
)
def test_a_value_in_xml_that_would_be_dropped_or_guessed_is_refused(text, words):
    assert words in refusal(text)
