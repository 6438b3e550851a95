"""A replan says first how far the end and each milestone moved."""

from app.report.page import render
from app.report.solved import Solved
from tests.app.report.reading import first_screen, section, solve, task, terminal

LONGER_REST = {
    "activities": [task("delivery", 30, actual_start=0, remaining=35)],
    "status_time": 10,
    "milestones": [{"id": "handover", "deadline": 60}],
    "baseline": [{"id": "delivery", "start": 0}],
}


def with_shifts(*shifts):
    """Milestone n was complete at 20, and now is so much later. The end stays at 50."""
    names = [f"m{n}" for n in range(len(shifts))]
    return solve(
        {
            "activities": [
                task("long", 50),
                *(task(x, 20 + n) for x, n in zip(names, shifts, strict=True)),
            ],
            "milestones": [{"id": x, "deadline": 99, "activities": [x]} for x in names],
            "baseline": [{"id": x, "start": 0} for x in ("long", *names)],
            "baseline_milestones": [{"id": x, "completion": 20} for x in names],
            "baseline_end": 50,
        }
    )


def test_a_slip_without_a_moved_start_comes_right_after_the_end():
    solved = solve(LONGER_REST)

    assert first_screen(solved).startswith(
        "Schedule Work ends at period 45 The end is 15 periods later than in the baseline. "
        "Of the milestones, handover is 15 periods later."
    )
    assert terminal(solved).splitlines()[:3] == [
        "Work ends at period 45.",
        "The end is 15 periods later than in the baseline.",
        'Of the milestones, "handover" is 15 periods later.',
    ]
    assert "60 45 +15 periods" in section(solved, "milestones")
    assert "No activity's start has moved from the baseline." in first_screen(solved)


def test_slips_are_named_before_gains_and_the_rest_is_counted():
    assert (
        "The end has not moved from the baseline. Of the milestones, m3 is 7 periods later, m0 is "
        "1 period later, m2 is 9 periods earlier, m6 is 4 periods earlier, m5 is 3 periods "
        "earlier, 1 more is earlier and 2 others are unchanged."
    ) in first_screen(with_shifts(1, 0, -9, 7, -2, -3, -4, 0))
    assert "No milestone has moved." in first_screen(with_shifts(0, 0))


def test_a_stored_result_without_shifts_claims_nothing_about_the_end():
    solved = solve(LONGER_REST)
    milestones = [each.model_copy(update={"shift": None}) for each in solved.result.milestones]
    stored = solved.result.model_copy(update={"end_shift": None, "milestones": milestones})
    text = first_screen(Solved(solved.request, stored))

    assert text.count("moved") == text.count("No activity's start has moved") == 1


def test_the_costs_of_a_replan_are_said_only_where_they_apply():
    """Nobody has skills here, so no change of people can cost anything."""
    options = {"move_cost": 4, "reassign_cost": 2, "slip_cost": 0.5, "move_horizon": 20}
    solved = solve(LONGER_REST, **options)
    costs = (
        "The search counted a cost of 4 for each move from the baseline and 0.5 for each period by "
        "which a milestone slips. Work from period 20 on was free to change."
    )

    assert costs in terminal(solved)
    assert costs in render(solved.request, solved.result)
    assert "counted a cost" not in terminal(solve(LONGER_REST))
    assert "counted a cost" not in terminal(solve({"activities": [task("a", 1)]}, move_cost=4))


def test_work_that_waits_for_its_baseline_start_is_named_unless_it_is_pulled_forward():
    project = {"activities": [task("paint", 2)], "baseline": [{"id": "paint", "start": 5}]}
    kept = first_screen(solve(project, move_cost=9))
    pulled = first_screen(solve(project, move_cost=9, pull_forward=True))

    assert '"paint" could start earlier' in kept
    assert "pulled forward" not in kept
    assert "starts 5 periods earlier." in pulled
    assert "As asked, work that is not frozen was pulled forward" in pulled
