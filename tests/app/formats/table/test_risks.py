import pytest

from app.faults import BadInputError, UnreadableError
from app.limits import Limits
from tests.app.formats.table.reading import codes
from tests.app.formats.test_tables import read, workbook

PLAN = "id,name,duration\n1,Ground,\n1.1,Dig,3\n1.2,Pile,4\n2,Roof,2\n\n"
HEADER = "risk,probability,tasks,delay\n"
RAIN = {"id": "Rain", "probability": 0.3, "activities": ["2"], "delay": 5}


def risks(register, plan=PLAN):
    imported = read(plan + register)
    assert len(imported.checked(Limits()).activities) == 3
    assert "milestones" not in imported.project
    return imported.project.get("risks")


@pytest.mark.parametrize("probability", ["0.3", "30%", "30", '"0,3"'])
def test_a_probability_is_a_share_or_a_percentage(probability):
    assert risks(f"{HEADER}Rain,{probability},Roof,1 wk") == [RAIN]


@pytest.mark.parametrize(
    "header",
    [
        "Name,Likelihood (%),Affected tasks,Impact (days)",
        "Risk register\nRisk,Probability,Task,Most likely",
        "Ryzyko,Prawdopodobieństwo,Zadania,Opóźnienie",
        "Risiko,Eintrittswahrscheinlichkeit,Vorgänge,Verzögerung (Tage)",
        "Risque,Probabilité,Tâches,Retard",
        "Riesgo,Probabilidad,Tareas,Retraso",
        "Risco,Probabilidade,Tarefas,Atraso",
    ],
)
def test_the_headings_are_known_in_six_languages(header):
    assert risks(f"{header}\nRain,30,2,5") == [RAIN]


def test_a_summary_stands_for_its_work_and_a_delay_may_have_three_points():
    register = (
        "ID,Description,Probability,Tasks,Optimistic,Likely,Pessimistic,Factor\n"
        "R1,Rock,10%,Ground;Dig,1,2,2 wks,\nR2,Wind,1,Roof,,,,1.5\nR3,Prices,0.5,Roof,,,,"
    )
    delay = {"optimistic": 1, "likely": 2, "pessimistic": 10}

    assert risks(register) == [
        {"id": "R1", "name": "Rock", "probability": 0.1, "activities": ["1.1", "1.2"]}
        | {"delay": delay},
        {"id": "R2", "name": "Wind", "probability": 1, "activities": ["2"], "factor": 1.5},
    ]
    assert "risks_left_out" in codes(PLAN + register)


def test_a_one_among_percentages_is_a_percentage_and_a_long_text_is_a_name():
    _, rare = risks(f"{HEADER}Rain,30,2,5\n{'Wind' * 70},1,2,5")

    assert (rare["probability"], rare["name"]) == (0.01, "Wind" * 70)


def test_a_delay_is_counted_in_the_unit_of_the_project():
    assert risks(f"{HEADER}Rain,0.3,2,5", PLAN.replace("Dig,3", "Dig,3h"))[0]["delay"] == 40


@pytest.mark.parametrize(
    ("register", "lacking"),
    [
        (f"{HEADER}Rain,High,Roof,5", "a probability such as 30%"),
        (f"{HEADER}Rain,4,Roof,5\nWind,1 - Rare,Roof,5", "a probability such as 30%"),
        ("Risk,Probability,Delay,Deadline\nRain,0.3,5,2027-03-01", "the tasks that a risk strikes"),
        ("Risk,Probability,Task,Impact\nRain,0.3,Roof,4", "a delay or a factor"),
    ],
)
def test_a_warning_says_what_a_register_lacks(register, lacking):
    assert risks(register) is None
    assert f"Row 7: this risk register was not read. It lacks {lacking}." in (
        read(PLAN + register).sentences()
    )


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("Wind,130,Roof,5", 'Row 9, column "probability": "130" is not a probability'),
        ("Wind,High,Roof,5", 'Row 9, column "probability": "High" is not a number'),
        ("Wind,0.3,Attic,5", 'Row 9, column "tasks": there is no task "Attic"'),
        ("Wind,0.3,Roof,5 edays", 'Row 9, column "delay": a delay must be given in working time'),
        ("Rain,0.3,Roof,5", "Row 9: "),
    ],
)
def test_a_bad_risk_is_refused_with_its_place(row, message):
    with pytest.raises(BadInputError, match=message):
        risks(f"{HEADER}Rain,0.3,Roof,5\n{row}")


def test_a_register_is_never_the_plan():
    rows = [[name, 0.3, "Roof", 5, "2027-03-01"] for name in ("Rain", "Wind")]
    register = [["Risk", "Probability", "Task", "Likely", "Start"], *rows]
    project = read(workbook(Log=register, Plan=[["Task", "Days"], ["Roof", 2]])).project

    assert [each["id"] for each in project["activities"] + project["risks"]] == (
        ["Roof", "Rain", "Wind"]
    )
    with pytest.raises(UnreadableError, match="No task table"):
        read(workbook(Log=register))


def test_a_plan_may_rate_its_tasks_and_have_a_phase_called_risks():
    plan = "Task,Risk,Probability,Duration\nDig,High,0.3,3\n\nRisks\nList them,Low,0.1,2\n\n"
    project = read(plan + "resource,capacity\nAda,1").project

    assert [each["id"] for each in project["activities"]] == ["Dig", "List them"]
