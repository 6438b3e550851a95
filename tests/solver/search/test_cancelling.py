import pytest

from solver import Options, solve
from solver.checker.violations import is_feasible
from tests.solver.problems import crew_problem, people_problem


class CancelsLater:
    """An event that is set from the time that it has been asked so often."""

    def __init__(self, questions):
        self.questions = questions

    def is_set(self):
        self.questions -= 1
        return self.questions < 0


@pytest.mark.parametrize(
    "problem",
    [people_problem(0), people_problem(0, milestones=3), crew_problem(0, 900)],
    ids=["people", "people with milestones", "crews"],
)
def test_a_cancel_between_any_two_steps_leaves_a_schedule(problem):
    options, whole = Options(time_limit=60, max_schedules=400), CancelsLater(10**9)
    solve(problem, options, cancel=whole)
    asked = 10**9 - whole.questions

    for questions in range(0, asked, 1 if problem.size < 100 else 1 + asked // 40):
        solution = solve(problem, options, cancel=CancelsLater(questions))

        assert is_feasible(problem, solution.schedule.starts), questions
