from threading import Event

import pytest

from solver import Options, solve
from solver.running.budget import Budget
from tests.solver.problems import random_problem

UNHURRIED = {"time_limit": 60}


@pytest.mark.parametrize("method", ["optimize", "exact", "insertion"])
@pytest.mark.parametrize("most", [1, 2, 3, 4, 50])
def test_max_schedules_is_never_exceeded(method, most):
    problem = random_problem(4, size=80, resources=4, weighting="given")

    assert (
        1 <= solve(problem, Options(method, max_schedules=most, time_limit=0.1)).schedules <= most
    )


@pytest.mark.parametrize("method", ["optimize", "exact"])
def test_progress_only_improves_and_cancel_keeps_the_best(method):
    problem = random_problem(4, size=200, resources=4, weighting="given")
    cancel, seen = Event(), []

    def listen(schedule, seconds, schedules):
        seen.append(schedule.rank())
        if len(seen) == 3:
            cancel.set()

    solution = solve(problem, Options(method, **UNHURRIED), cancel=cancel, on_progress=listen)

    assert solution.stopped_by == "cancelled"
    assert seen[0] >= seen[1] >= seen[2] >= solution.schedule.rank()


@pytest.mark.parametrize(
    ("pass_seconds", "max_schedules", "expected"),
    [(1, None, True), (400, None, False), (400, 9, True)],
)
def test_a_search_is_set_up_only_with_time_for_some_passes(
    monkeypatch, pass_seconds, max_schedules, expected
):
    budget = Budget(Options(time_limit=1000, max_schedules=max_schedules), Event())
    with monkeypatch.context() as patched:
        patched.setattr("time.thread_time", iter([0, pass_seconds]).__next__)
        budget.run_slice(lambda: 1)

    assert not budget.is_over()
    assert budget.can_set_up() is expected
