"""Modes, people, budgets and replans on the page and in the terminal."""

import json
import re

import pytest

from app.results.levelling_cost import Skill
from tests.app.report.reading import (
    MARCH,
    chained,
    first_screen,
    one_of_each,
    section,
    solve,
    task,
    terminal,
)
from tests.support.projects import EXAMPLES, ROOT

WELDERS = [
    {"id": name.lower(), "name": name, "capacity": 1, "skills": ["welding"]}
    for name in ("Ada", "Ben")
]


def footbridge(budget=9000):
    project = json.loads((EXAMPLES / "footbridge.json").read_text())
    project["resources"][-1]["capacity"] = budget
    return solve(project, max_schedules=3000)


@pytest.mark.parametrize("budget", [9700, 9000, 3300])
def test_the_example_gives_the_figures_of_the_manual(budget):
    result = footbridge(budget).result
    dig, lift = (each.mode for each in result.activities if each.mode)
    spent, opens = result.resources[-1].peak, result.milestones[-1].completion_at
    row = f"| {budget:,} | `{dig}` | `{lift}` | {spent:,} | {opens} | {result.F} |"

    assert row in (ROOT / "docs" / "choices.md").read_text()


def test_a_budget_is_spent_and_has_no_load_and_people_go_by_their_names():
    solved = footbridge()

    assert "Hire budget (EUR) 57% 5,100 9,000 3,900" in section(solved, "budgets")
    assert "Hire budget" not in section(solved, "resources")
    assert "takes 4,600 more of Hire budget (EUR), where 3,900 is left" in first_screen(solved)
    assert "With a hired digger groundwork: Site gang" in section(solved, "choices")
    assert "Site gang (6)" in section(solved, "people")
    assert re.search(r"Clear the banks .* 3 × Site gang\n", terminal(solved))
    assert re.search(r"\(EUR\) +5,100 +9,000 +3,900\n", terminal(solved))


def test_waiting_for_assigned_people_counts_for_their_skill():
    """Four seams for two welders, and then two lifts for one crane."""
    seams = [task(f"seam {n}", 60, skills={"welding": 1}) for n in range(4)]
    lifts = [task(f"lift {n}", 20, "crane") for n in range(2)]
    solved = solve(
        {
            "calendar": MARCH,
            "resources": [*WELDERS, *one_of_each("crane")],
            "activities": seams + lifts,
            "precedences": [
                link for a in seams for b in lifts for link in chained(a["id"], b["id"])
            ],
        }
    )

    assert solved.bottlenecks in [{Skill("welding", (who,)): 0.75, 2: 0.25} for who in (0, 1)]
    assert "Waiting for welding and crane" in first_screen(solved)
    assert re.search(r"75% is for welding \((Ada|Ben)\)", first_screen(solved))
    assert solved.result.warnings[0].endswith('waits for: "crane" and the skill "welding".')


def test_a_move_is_told_with_names_even_of_what_is_gone_and_they_stay_text():
    modes = [{"id": "new", "name": "<i>New", "duration": 1, "skills": {"welding": 1}}]
    solved = solve(
        {
            "resources": WELDERS[:1],
            "activities": [
                task("cut", 2) | {"name": "Cut {0}"},
                {"id": "seam", "modes": modes},
                task("go", 1),
            ],
            "precedences": chained("cut", "go"),
            "baseline": [
                {"id": "go", "start": 1},
                {"id": "seam", "start": 0, "mode": "<i>old", "assigned": {"welding": ["cy"]}},
            ],
        }
    )

    assert "it would still be waiting for Cut {0}." in section(solved, "moved")
    assert "Was: cy (<i>old). Now: Ada (<i>New)." in section(solved, "moved")
    assert (
        "Of 3 activities, 1 has another start, 1 has another mode and 1 has other people than in "
        "the baseline."
    ) in first_screen(solved)
    assert re.search(r'\ngo +\+1  At its .* waiting for "Cut \{0\}"\.\n', terminal(solved))


def test_a_missed_fixed_start_comes_before_the_risk_and_its_chain_goes_on():
    solved = solve(
        {
            "status_time": 1,
            "activities": [
                task("dig", 2, actual_start=0, remaining=4),
                task("pour", 1, fixed_start=2),
            ],
            "precedences": chained("dig", "pour"),
        }
    )
    conflict = 'Conflict: "pour" is fixed at 2, but starts at 5, since it waits for "dig".'

    assert f"A fixed start is missed {conflict} What is at risk" in first_screen(solved)
    assert "The chain runs from dig, which began" in first_screen(solved)
    assert (first_screen(solved).count(conflict), terminal(solved).count(conflict)) == (1, 1)


@pytest.mark.parametrize(
    ("options", "summary", "step"),
    [({"frozen_until": 4}, "is frozen at", "frozen at"), ({"move_cost": 9}, "keeps", "kept at")],
)
def test_a_chain_can_begin_at_a_start_that_is_kept(options, summary, step):
    solved = solve({"activities": [task("a", 2)], "baseline": [{"id": "a", "start": 3}]}, **options)

    assert f"a, which {summary} its baseline start at period 3" in first_screen(solved)
    assert f"a 3 5 ({step} its baseline start)" in section(solved, "chains")


def test_handed_over_work_names_who_began_it_and_who_goes_on():
    welder = {"capacity": 1, "skills": ["welding"]}
    begun = {"actual_start": 0, "remaining": 3, "handover": True, "assigned": {"welding": ["r1"]}}
    solved = solve(
        {
            "status_time": 3,
            "resources": [
                {"id": "r1", "name": "Ada", "leave": [{"from": 3, "to": 15}], **welder},
                {"id": "r2", "name": "Ben", **welder},
            ],
            "activities": [task("weld", 6, skills={"welding": 1}, **begun)],
            "baseline": [{"id": "weld", "start": 0, "assigned": begun["assigned"]}],
        }
    )
    people = section(solved, "people")

    assert "The rest of weld is done by Ben, taking over from Ada." in first_screen(solved)
    assert 'The rest of "weld" is done by "Ben", taking over from "Ada".' in terminal(solved)
    assert "welding: Ben, taking over from Ada" in section(solved, "choices")
    assert "Its rest was handed over. Was: Ada. Now: Ben." in section(solved, "moved")
    assert "Ada (1) 0 6 weld" in people
    assert "Ben (1) 0 6 weld" in people


def test_rests_that_take_turns_are_on_the_first_screen():
    rests = [task(name, 6, "eva", actual_start=0, remaining=3) for name in "ab"]
    solved = solve({"status_time": 3, "resources": one_of_each("eva"), "activities": rests})

    assert 'so what is left of "a" and "b" is done in turn.' in first_screen(solved)
    assert "Resource limits add 3 periods to the end" in first_screen(solved)
