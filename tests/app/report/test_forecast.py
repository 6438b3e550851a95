import re

import pytest

from app.report.curve import curve
from app.report.page import render
from app.report.solved import Solved
from tests.app.report.reading import MARCH, chained, first_screen, section, solve, task, terminal

TWO = {"activities": [task("dig", 10), task("pour", 10)], "precedences": chained("dig", "pour")}
FLOOD = {
    "id": "flood",
    "name": "<i>Flood</i>",
    "probability": 0.5,
    "activities": ["dig"],
    "delay": 5,
}


def test_the_date_to_promise_leads_and_the_risk_behind_it_is_named():
    project = TWO | {"calendar": MARCH, "risks": [FLOOD]}
    solved = solve(project, simulations=200, spread=0, drivers=True)
    met = round(100 * solved.result.risk.on_schedule)

    assert terminal(solved).startswith("80% likely to end by 2 Apr 2027.\n")
    assert first_screen(solved).startswith("Schedule 80% likely to end by 2 Apr 2027")
    for text in first_screen(solved), terminal(solved):
        assert "The schedule itself ends on 26 Mar 2027, 5 working days earlier." in text
        assert f"That end is met in {met}% of 200 simulated runs." in text
        assert "only as good as those" in text
    assert "<i>Flood</i> risk 5 days" in section(solved, "risk")
    assert re.search("<i>Flood</i> +risk +5 days", terminal(solved))
    assert "<i>Flood</i> 50% dig 5 days longer" in section(solved, "register")
    assert "<i>Flood" not in render(solved.request, solved.result)


def test_the_curve_runs_from_the_planned_end_through_the_date_to_promise():
    drawn = curve(solve(TWO | {"risks": [FLOOD]}, simulations=200, spread=0))
    points = drawn.points.split()

    assert (points[0], points[15]) == (f"{drawn.planned},95", f"{drawn.p80},20")
    assert {("20", drawn.planned), ("25", drawn.p80)} <= {(t.text, t.x) for t in drawn.ticks}


def test_experience_names_its_source_and_claims_no_limit_to_an_overrun():
    default = solve(TWO, simulations=50)
    own = solve(TWO, simulations=50, experience={"overrun": 0.3})

    assert "default fit to 47 public projects" in first_screen(default)
    assert "parameters that you gave" in first_screen(own)
    assert "47 public" not in first_screen(own)
    for text in section(default, "risk"), terminal(default):
        assert "ften critical" in text
        assert "Can run over by" not in text


def test_what_was_learnt_from_progress_is_given():
    """With equal spreads, one activity counts for half: the square root of 1.6 is 1.26."""
    activities = [task("dig", 10, actual_start=0, actual_finish=16), task("pour", 10)]
    experience = {"overrun": 0, "project_spread": 0.2, "activity_spread": 0.2}
    project = TWO | {"activities": activities, "status_time": 16}
    text = first_screen(solve(project, simulations=50, experience=experience))

    assert "Progress on 1 activity shows work taking 60% longer than planned." in text
    assert "the rest is expected to take 26% longer than planned" in text


def test_a_result_that_names_no_model_was_made_under_estimates():
    new = solve(TWO, simulations=50, uncertainty="estimates")
    risk = new.result.risk.model_copy(update=dict.fromkeys(["uncertainty", "on_schedule", "curve"]))
    old = Solved(solve(TWO, simulations=50).request, new.result.model_copy(update={"risk": risk}))

    assert "only as good as those" in first_screen(old)
    assert "That end is met" not in first_screen(old)
    assert "Can run over by" in section(old, "risk")
    assert "chance of ending by each date" not in section(old, "risk")


@pytest.mark.parametrize(
    ("effect", "told"),
    [
        ({"delay": 0.5, "factor": 2}, "2 times as long, and then 0.5 days longer"),
        (
            {"delay": {"optimistic": 1, "likely": 2, "pessimistic": 6}},
            "1 day to 6 days longer (most likely 2 days)",
        ),
    ],
)
def test_the_register_is_listed_without_simulations_too(effect, told):
    solved = solve(TWO | {"calendar": MARCH, "risks": [FLOOD | effect]})

    assert told in section(solved, "register")
    assert "Work ends on 26 Mar 2027" in first_screen(solved)
