import pytest
from openpyxl.styles import Alignment, Font

from tests.app.formats.table.reading import codes, outline, schedule, sheet_of
from tests.app.formats.test_tables import refusal

HOUSE = {"Dig": "Ground", "Pour": "Ground", "Tile": "Roof"}
ROWS = [["Task", "Days"], ["Ground", 5], ["Dig", 2], ["Pour", 3], ["Roof", 1], ["Tile", 1]]


@pytest.mark.parametrize(
    "text",
    [
        "WBS,Task,Days\n1,Ground,5\n1.1,Dig,2\n1.2,Pour,3\n2,Roof,\n2.1,Tile,1",
        "No,Task,Days\n1.0,Ground,5\n1.1,Dig,2\n1.2,Pour,3\n2.0,Roof,1\n2.1,Tile,1",
        "Level,Task,Days\n1,Ground,5\n2,Dig,2\n2,Pour,3\n1,Roof,1\n2,Tile,1",
        "Task,Days\nGround,5\n  Dig,2\n  Pour,3\nRoof,1\n  Tile,1",
        "Task,Days\nGround,\nDig,2\nPour,3\nRoof,\nTile,1",
        "ID,Task,Days\nGround,,\n1,Dig,2\n2,Pour,3\n,Roof,\n3,Tile,1",
        "Task,Days,Parent\nDig,2,Ground\nGround,,\nRoof,1,\nPour,3,ground\nTile,1,Roof",
        "Task,Days,Phase\nDig,2,Ground\nTile,1,Roof\nPour,3,Ground",
        "Phase,Task,Days\nGround,Dig,2\n,Pour,3\nRoof,Tile,1",
        "Type,Task,Days\nPhase,Ground,5\nTask,Dig,2\nTask,Pour,3\nPhase,Roof,1\nTask,Tile,1",
    ],
)
def test_an_outline_becomes_groups_however_it_is_shown(text):
    assert outline(text) == HOUSE


def test_a_workbook_shows_it_by_indents():
    def indent(sheet):
        for cell in ("A3", "A4", "A6"):
            sheet[cell].alignment = Alignment(indent=1)

    assert outline(sheet_of(ROWS, indent)) == HOUSE


def test_grouped_rows_may_have_their_summary_below():
    def group(sheet):
        sheet.row_dimensions.group(2, 3)
        sheet.row_dimensions.group(5, 5)

    assert outline(sheet_of([ROWS[i] for i in (0, 2, 3, 1, 5, 4)], group)) == HOUSE


def test_a_bold_row_is_a_title_only_if_it_spans_those_below():
    rows = [["Task", "Start", "End"]]
    for name, start, end in [("Ground", 1, 5), ("Dig", 1, 2), ("Pour", 3, 5), ("Check", 8, 8)]:
        rows.append([name, f"2027-03-0{start}", f"2027-03-0{end}"])

    def embolden(sheet):
        sheet["A2"].font = sheet["A5"].font = Font(bold=True)

    assert outline(sheet_of(rows, embolden)) == {"Dig": "Ground", "Pour": "Ground", "Check": ""}


@pytest.mark.parametrize(
    "text", ["id,days\n3,1\n3.5,1", "name,days\na,1\n b,1", "name,days,level\na,1,high\nb,1,low"]
)
def test_a_flat_table_stays_flat(text):
    assert list(outline(text).values()) == ["", ""]


def test_groups_nest_and_a_summary_may_have_its_tasks_name():
    text = "Task,Days\nHouse,\n  Roof,\n    Roof,2\n  Keys,1"

    assert outline(text) == {"Roof": "House/Roof", "Keys": "House"}


def test_a_link_from_a_summarys_start_goes_to_its_first_task():
    text = "ID,WBS,Days,After\n1,1,,\n2,1.1,2,\n3,1.2,2,2\n4,2,1,1SS+1\n"

    assert schedule(text)["4"] == (1, 2)
    assert codes(text) == {"summary_link"}


def test_a_loop_of_parents_is_refused():
    assert "Row 4: its outline loops" in refusal("id,days,parent\na,1,b\nb,1,a\nc,1,a\n")


@pytest.mark.parametrize(
    "text",
    [
        "WBS,Task,Days,Release\n1,Ground,,2027-03-10\n1.1,Dig,2,2027-03-03",
        "WBS,Task,Days,Release\n1,Site,,2\n1.1,Ground,,7\n1.1.1,Dig,2,",
        "WBS,Task,Days,Constraint Type,Constraint Date\n"
        "1,Ground,,Start No Earlier Than,2027-03-10\n1.1,Dig,2,,",
    ],
)
def test_the_latest_release_above_a_task_holds_it(text):
    assert schedule(text, start="2027-03-01") == {"Dig": "03-10 03-11"}


def test_a_constraint_without_a_date_gets_a_notice():
    assert codes("Task,Days,Constraint Type\nDig,2,Must Start On") == {"constraint"}


def test_a_start_milestone_of_primavera_needs_no_release_to_be_on_monday():
    text = (
        "ID,Activity Type,Days,Start,Predecessors\n"
        "A,Task Dependent,5,2027-03-01,\nS,Start Milestone,0,2027-03-08,A"
    )

    assert schedule(text)["S"] == "03-08 03-08"
    assert "start_kept" not in codes(text)


@pytest.mark.parametrize(
    ("between", "link", "dates"),
    [
        ("2,Pond,9,1FS+2,no", "2FS+1", (3, 5)),
        ("2,Pond,9,1SS,no", "2", (0, 2)),
        ("2,Pond,9,1,no", "2FF", (1, 3)),
        ("2,Pond,9,1;3,no\n3,Fish,9,2,no", "3", (3, 5)),
        ("2,Pond,,1,no\n2.1,Line,4,,no\n2.2,Fill,5,,no", "2.2", (3, 5)),
        ("2,Pond,,,no\n2.1,Line,4,1,no\n2.2,Fill,5,,no", "2", (3, 5)),
    ],
)
def test_a_link_passes_through_inactive_rows_without_its_lag(between, link, dates):
    table = f"id,name,duration,predecessors,active\n1,Dig,3,,yes\n{between}\n4,Fence,2,{link},yes"

    assert schedule(table) == {"Dig": (0, 3), "Fence": dates}
    assert "link_through_inactive" in codes(table)
