from solver.search.methods.dispatching import METHOD, dispatch
from solver.search.methods.evolution.method import evolve
from tests.solver.problems import crew_problem
from tests.solver.search.searching import by_rule, grant_of


def test_on_a_wide_project_it_gains_more_than_evolution():
    problem = crew_problem(0, 2000, reach=2000)
    one, other = by_rule(problem), by_rule(problem)
    dispatch(one, grant_of(10))
    evolve(other, grant_of(200))

    assert not METHOD.reason_to_skip(one)
    assert one.schedule.score < other.schedule.score
