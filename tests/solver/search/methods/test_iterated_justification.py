import pytest

from solver.checker.violations import is_feasible
from solver.search.methods.evolution.method import Evolution
from solver.search.methods.iterated_justification import justify_repeatedly
from tests.solver.problems import crew_problem, random_problem
from tests.solver.search.searching import budget_of, by_rule


def test_on_a_large_project_it_gains_more_than_evolution():
    problem = crew_problem(0, 3000, reach=200)
    one, other = by_rule(problem), by_rule(problem)
    justify_repeatedly(one, 0, budget_of(300), hot=True)
    Evolution(other, 0, budget_of(300)).run()

    assert one.schedule.score < other.schedule.score


@pytest.mark.parametrize("hot", [False, True])
def test_it_keeps_lags_releases_and_milestones_and_never_loses(hot):
    gains = 0
    for seed in range(40):
        best = by_rule(problem := random_problem(seed, 80, resources=3, lags=True))
        before, budget = best.schedule.score, budget_of(40)
        justify_repeatedly(best, seed, budget, hot=hot)
        gains += best.schedule.score < before

        assert is_feasible(problem, best.starts())
        assert best.schedule.score <= before
        assert budget.schedules <= 40
    assert gains
