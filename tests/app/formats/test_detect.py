import gzip
import io
import zipfile

import pytest

from app.formats import mpxj
from tests.app.formats.msproject import files as msproject
from tests.app.formats.planner.support import by_id, days, noticed, read, refusal, starts
from tests.app.formats.test_mpxj import element, needs_java, p6_xml


@pytest.mark.slow
@needs_java
def test_p6_xml_is_known_by_its_content_and_read_as_xer_is():
    imported = read(p6_xml())

    assert imported.format == "p6xml"
    assert starts(imported) == {"A11": "03T07:00:00", "A21": "04T07:00:00"}


@pytest.mark.slow
@needs_java
def test_p6_xml_keeps_its_name_whatever_its_notes_and_its_spelling():
    heading = element("WBS", ObjectId=5, Code="G", Name="Ground", ProjectObjectId=1)
    text = (
        p6_xml()
        .decode()
        .replace("<Id>NORTH</Id>", f"<Id>NORTH</Id><Name>North\tyard</Name>{heading}")
        .replace("<Id>A11</Id>", "<Id>A11</Id><WBSObjectId>5</WBSObjectId>")
        .replace("Duration>16<", "Duration>1,5<")
        .replace("ConstraintDate>2027-03-03T07:00:00", "ConstraintDate>2027-3-3 8.30")
        .replace(
            "</Calendar>",
            "</Calendar>" + element("Resource", ObjectId=4, Id="R", ResourceNotes="a\tb&#9;c\n%E"),
        )
    )
    imported = read(text.encode("utf-16"), project="NORTH")

    assert imported.project["name"] == "North yard"
    assert imported.project["groups"] == [{"id": "G", "name": "Ground"}]
    assert (starts(imported), by_id(imported)["A11"]["duration"]) == ({"A11": "03T08:30:00"}, 90)


def test_a_date_in_p6_xml_that_mpxj_would_drop_is_refused():
    text = p6_xml().replace(b"ConstraintDate>2027-03-03", b"ConstraintDate>03/03/2027")

    assert "Line 1: <PrimaryConstraintDate> must be" in refusal(text)


SHED_GAN = """<?xml version="1.0" encoding="UTF-8"?>
<project name="Shed" version="3.0">
<calendars><day-types><default-week sun="1" mon="0" tue="0" wed="0" thu="0" fri="0" sat="1"/>
</day-types><date year="" month="3" date="9" type="HOLIDAY"/>
<date year="2027" month="3" date="2" type="NEUTRAL"/></calendars>
<tasks><task id="9" name="Base" start="2027-03-01" duration="5">
<task id="0" name="Dig" start="2027-03-01" duration="3" thirdDate="2027-04-01"
 thirdDate-constraint="0"><depend id="1" type="2" difference="0" hardness="Strong"/></task>
<task id="1" name="Pour" start="2027-03-04" duration="2">
<depend id="2" type="2" difference="0" hardness="Strong"/></task></task>
<task id="2" name="Base done" meeting="true" start="2027-03-08" duration="0"/>
<task id="3" name="Żerdzie" start="2027-03-08" duration="2"/></tasks>
<resources><resource id="7" name="Ann"/><resource id="4" name="Bob"/></resources>
<allocations><allocation task-id="3" resource-id="4" load="50.0"/></allocations>
<vacations><vacation start="2027-03-15" end="2027-03-17" resourceid="4"/></vacations>
</project>"""


@pytest.mark.slow
@needs_java
def test_a_ganttproject_file_keeps_its_dates_links_holidays_and_vacations():
    imported = read(SHED_GAN)

    assert (imported.format, imported.project["name"]) == ("gan", "Shed")
    assert list(days(imported).values()) == [
        "03-01 03-03",
        "03-04 03-05",
        "03-08 03-08",
        "03-08 03-10",
    ]
    assert len(imported.project["precedences"]) == 2
    assert by_id(imported)["4"]["demands"] == {"Bob": 0.5}
    assert by_id(imported, "resources")["Bob"]["leave"] == [
        {"from": "2027-03-15", "to": "2027-03-16"}
    ]
    assert noticed(imported) == {"start_kept": ["4"]}


SHED_MPX = """MPX,Microsoft Project for Windows,4.0,ANSI
12,2,1,480,/,:,am,pm,20,20
30,Shed,,,Standard,2027/03/01
61,90,98,1,3,40,70
70,1,1,Dig,1,3d
70,2,2,Żerdzie,1,2d,1
"""


def shed_pod():
    """Java's own serialization, which nobody reads, and then the plan as XML."""
    plan = msproject.file(
        msproject.task(1, 3, ID=1),
        msproject.task(2, 2, msproject.link(1), ID=2, Name="Żerdzie"),
    ).replace("<Project>", '<Project xmlns="http://schemas.microsoft.com/project">')
    mark = "@" * 10 + "ProjectLibreSeparator_MSXML" + "@" * 10
    return b"\xac\xed\0\5" + bytes(500) + f"{mark}{plan}".encode()


@pytest.mark.slow
@needs_java
@pytest.mark.parametrize(
    ("name", "data"), [("mpx", SHED_MPX), ("pod", shed_pod())], ids=["mpx", "pod"]
)
def test_another_tools_file_goes_through_mpxj(name, data):
    imported = read(data)

    assert (imported.format, by_id(imported)["2"]["name"]) == (name, "Żerdzie")
    assert days(imported) == {"1": "03-01 03-03", "2": "03-04 03-05"}


def zipped(*names):
    with zipfile.ZipFile(output := io.BytesIO(), "w") as archive:
        for name in names:
            archive.writestr(name, "")
    return output.getvalue()


@pytest.mark.parametrize(
    ("words", "data"),
    [
        ("a PDF document", b"%PDF-1.7\n%\xe2\xe3"),
        ("an image", b"\x89PNG\r\n\x1a\n\0"),
        ("an archive", gzip.compress(b"id,duration")),
        (".ods", zipped("mimetype", "content.xml")),
        (".docx", zipped("word/document.xml", "word/embeddings/tasks.xlsx")),
        (".numbers", zipped("Index/Document.iwa")),
        (".xlsb", zipped("xl/workbook.bin")),
        ("a ZIP archive", zipped("plan.xer")),
        ("(.doc)", b"\xd0\xcf\x11\xe0" + "Workbook WordDocument".encode("utf-16-le")),
        ("a web page", b"<!DOCTYPE html>\n<html>"),
        ("Excel 2003 XML", b'<?xml version="1.0"?>\n<?mso-application?>\n<Workbook xmlns="x">'),
        ("GanttProject file (.gan), Leeway needs", SHED_GAN),
        ("Merlin or P6, Leeway needs", b"SQLite format 3\0"),
    ],
    ids=lambda value: value if len(value) < 40 and isinstance(value, str) else "",
)
def test_a_refusal_names_the_format(words, data, monkeypatch):
    monkeypatch.setattr(mpxj, "find_spec", lambda name: None)

    assert words in refusal(data)


@pytest.mark.parametrize("first", ["MPX", "VOLM", "MZ", "dWBSTAB"])
def test_a_table_is_not_taken_for_the_format_that_its_first_word_suggests(first):
    assert read(f"{first},name,duration\n4.0,Dig,3\n").format == "csv"


def test_an_mpp_file_goes_through_mpxj_even_with_a_workbook_embedded(monkeypatch):
    converted = msproject.file(msproject.task(7, 2)).encode()
    monkeypatch.setattr(mpxj, "converted", lambda name, data, limits: converted)
    imported = read(b"\xd0\xcf\x11\xe0" + "Props14 Workbook".encode("utf-16-le"))

    assert (imported.format, days(imported)) == ("mpp", {"7": "03-01 03-02"})


def test_a_finish_that_is_a_bare_date_includes_its_day(monkeypatch):
    task, day = msproject.task, msproject.day
    converted = msproject.file(
        task(1, 2, Start=day(1, 0), Finish=day(2, 0)),
        task(2, 1, msproject.link(1), Start=day(3, 0), Finish=day(3, 0)),
        task(3, 1, msproject.link(2), Start=day(8, 0), Finish=day(8, 0)),
    )
    monkeypatch.setattr(mpxj, "converted", lambda name, data, limits: converted.encode())
    imported = read("VOLM 1")

    assert (imported.agreement.matching, noticed(imported)) == (3, {"start_kept": ["3"]})
