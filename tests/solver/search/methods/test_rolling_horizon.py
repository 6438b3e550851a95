from threading import Event, Timer

import numpy as np
import pytest

from solver import Options, solve
from solver.checker.violations import is_feasible
from solver.search.methods.evolution.method import evolve
from solver.search.methods.rolling_horizon import METHOD, repack
from tests.solver.problems import crew_problem, people_problem
from tests.solver.search.searching import by_rule, grant_of


def test_on_a_long_project_it_gains_more_than_further_evolution():
    problem = crew_problem(0, 3000, reach=100)
    one, other = by_rule(problem), by_rule(problem)
    evolve(one, grant_of(200))
    evolved = one.schedule.score
    repack(one, grant_of(2000))
    evolve(other, grant_of(2200))

    assert not METHOD.reason_to_skip(one)
    assert one.schedule.score < min(other.schedule.score, evolved)


def test_in_minutes_it_can_try_far_more_starts_than_there_are_activities():
    days = crew_problem(0, 150)
    minutes = 480 * days.durations + np.arange(days.size) % 59
    links = [(i, j, minutes[i]) for i, j, _ in days.links]
    best = by_rule(problem := days.but(durations=minutes, links=links))
    before = best.schedule.score
    repack(best, grant_of(3000))

    assert is_feasible(problem, best.schedule.starts)
    assert best.schedule.score < before


@pytest.mark.slow
@pytest.mark.parametrize("problem", [crew_problem(0, 3000), people_problem(0, 20, 20)])
def test_every_method_ends_on_a_cancel(problem):
    for delay in (0.1, 0.45):
        Timer(delay, (cancel := Event()).set).start()

        assert solve(problem, Options(time_limit=1.5), cancel=cancel).stopped_by == "cancelled"


@pytest.mark.parametrize("passes", [1, 7, 60, 300])
@pytest.mark.parametrize("problem", [crew_problem(0, 900), people_problem(0, 12, 10, milestones=3)])
def test_every_method_keeps_to_max_schedules_and_repeats(problem, passes):
    one, again = (solve(problem, Options(time_limit=60, max_schedules=passes)) for _ in range(2))

    assert one.schedules <= passes
    assert one.schedule.starts.tolist() == again.schedule.starts.tolist()
