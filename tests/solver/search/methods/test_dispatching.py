from solver.checker.violations import is_feasible
from solver.search.methods.dispatching import dispatch, suits
from solver.search.methods.evolution.method import Evolution
from tests.solver.problems import crew_problem, random_problem
from tests.solver.search.searching import budget_of, by_rule


def test_on_a_wide_project_it_gains_more_than_evolution():
    problem = crew_problem(0, 2000, reach=2000)
    one, other = by_rule(problem), by_rule(problem)
    dispatch(one, 0, budget_of(10))
    Evolution(other, 0, budget_of(200)).run()

    assert suits(problem)
    assert one.schedule.score < other.schedule.score


def test_it_keeps_lags_releases_and_milestones_and_never_loses():
    gains = 0
    for seed in range(40):
        best = by_rule(problem := random_problem(seed, 80, resources=3, lags=True))
        before = best.schedule.score
        dispatch(best, seed, budget_of(10))
        gains += best.schedule.score < before

        assert is_feasible(problem, best.starts())
        assert best.schedule.score <= before
    assert gains
