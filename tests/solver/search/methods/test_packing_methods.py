import pytest

from solver.checker.violations import is_feasible
from solver.search.methods.dispatching import dispatch
from solver.search.methods.rolling_horizon import repack
from tests.solver.problems import random_problem
from tests.solver.search.searching import by_rule, grant_of


@pytest.mark.parametrize(("method", "seeds", "passes"), [(dispatch, 40, 10), (repack, 20, 200)])
def test_it_keeps_lags_releases_and_milestones_and_never_loses(method, seeds, passes):
    gains = 0
    for seed in range(seeds):
        best = by_rule(problem := random_problem(seed, 80, resources=3, lags=True))
        before = best.schedule.score
        method(best, grant_of(passes, seed))
        gains += best.schedule.score < before

        assert is_feasible(problem, best.schedule.starts)
        assert best.schedule.score <= before
    assert gains
