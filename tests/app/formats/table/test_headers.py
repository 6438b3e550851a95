import pytest

from tests.app.formats.table.reading import codes, schedule, sheet_of
from tests.app.formats.test_tables import read, refusal, workbook

FINNISH = "Rivi;Tehtävä;Kesto;Edeltäjä\n1;Kaivuu;3;\n2;Valu;2;1\n"


@pytest.mark.parametrize(
    ("heading", "hours"),
    [
        ("Duration (hours)", 10),
        ("DurationHrs", 10),
        ("duration_in_weeks", 400),
        ("Est. Duration [h]", 10),
        ("Czas trwania (w dniach)", 80),
        ("Czas trwania w godzinach", 10),
        ("Dauer (T)", 80),
        ("Dauer in Wochen", 400),
        ("Durée (j)", 80),
        ("Durée estimée (heures)", 10),
        ("Duración (días hábiles)", 80),
        ("Duração em semanas", 400),
        ("Weeks", 400),
    ],
)
def test_a_heading_may_name_the_unit(heading, hours):
    project = read(f"Vorgang;{heading}\na;10\nb;1h\n").project

    assert project["activities"][0]["duration"] == hours


def test_a_guess_at_a_heading_or_its_unit_is_named():
    assert read("Task,Duraton\na,1\n").sentences() == ['"Duraton" was read as "duration".']
    assert codes("Task,Duration (sprints)\na,1\n") == {"unknown_unit"}


def test_of_two_columns_for_one_field_the_plainer_is_read_and_the_other_named():
    imported = read("Task,Duration (baseline),Duration\na,1,2\n")

    assert imported.project["activities"][0]["duration"] == 2
    assert imported.sentences() == ['These columns were not read: "Duration (baseline)".']


def test_a_refusal_shows_the_headings_and_how_to_map_them():
    said = refusal("Plan\n" + FINNISH.replace(";2;1", ";2;"))

    assert 'Row 2 has the headings "Rivi", "Tehtävä", "Kesto" and "Edeltäjä".' in said
    assert '"columns", like duration=HEADING' in said


@pytest.mark.parametrize(
    "data",
    [FINNISH, workbook(Plan=[line.split(";") for line in FINNISH.split()])],
    ids=["csv", "xlsx"],
)
def test_columns_says_which_heading_is_which(data):
    columns = "duration=Kesto; name=tehtävä;id=Rivi;predecessors=Edeltäjä"

    assert schedule(data, columns=columns) == {"Kaivuu": (0, 3), "Valu": (3, 5)}


def test_columns_overrules_a_known_heading_and_can_leave_one_out():
    text = "名前,Duration,Real,Due\na,1,2,soon\n"

    assert schedule(text, columns="name=名前;duration=Real;deadline=") == {"a": (0, 2)}


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ("Kesto=duration", '"Kesto=duration" names no field'),
        ("Kesto", "must be like"),
        ("name=Tehtävä;duration=Päivät", 'No header has "Päivät", as "columns" says. Row 1 has'),
    ],
)
def test_a_wrong_mapping_is_refused(columns, words):
    assert words in refusal(FINNISH, columns=columns)


def test_the_upper_header_row_may_hold_only_what_tells_the_lower_apart():
    text = ",Actual,,Planned,\nTask,Start,End,Start,End\nDig,,,2027-03-01,2027-03-03\n"

    assert schedule(text) == {"Dig": "03-01 03-03"}


def test_merged_headings_reach_over_those_below():
    rows = [["Task", "Baseline", None, "Plan"], [None, "Start", "Finish", "Start", "Finish"]]
    rows += [["Dig", "2027-02-01", "2027-02-02", "2027-03-01", "2027-03-03"]]
    data = sheet_of(rows, lambda sheet: [*map(sheet.merge_cells, ("A1:A2", "B1:C1", "D1:E1"))])

    assert schedule(data) == {"Dig": "03-01 03-03"}
