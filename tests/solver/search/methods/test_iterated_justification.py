from solver.checker.violations import is_feasible
from solver.search.methods.evolution.method import evolve
from solver.search.methods.iterated_justification import justify_repeatedly
from tests.solver.problems import crew_problem, random_problem
from tests.solver.search.searching import by_rule, grant_of


def test_on_a_large_project_it_gains_more_than_evolution():
    problem = crew_problem(0, 3000, reach=200)
    one, other = by_rule(problem), by_rule(problem)
    justify_repeatedly(one, grant_of(300, 0))
    evolve(other, grant_of(300))

    assert one.schedule.score < other.schedule.score


def test_it_keeps_lags_releases_and_milestones_and_never_loses():
    gains = 0
    for seed in range(40):
        best = by_rule(problem := random_problem(seed, 80, resources=3, lags=True))
        before, grant = best.schedule.score, grant_of(40, seed)
        justify_repeatedly(best, grant)
        gains += best.schedule.score < before

        assert is_feasible(problem, best.schedule.starts)
        assert best.schedule.score <= before
        assert grant.budget.schedules <= 40
    assert gains
