from solver import Options, Problem, solve
from solver.checker.violations import is_feasible
from solver.compiled.arrays import ints
from solver.kernels.shifting import shifted_left
from tests.solver.brute_force import BruteForce
from tests.solver.problems import random_problem


def test_a_delayed_schedule_is_shifted_until_nothing_can_start_earlier():
    for seed in range(40):
        problem = random_problem(seed, lags=seed % 2)
        delayed = solve(problem, Options("priority", rule="R0", seed=seed)).schedule.starts + 6
        starts = shifted_left(problem, delayed)

        assert is_feasible(problem, starts)
        assert (starts <= delayed).all()
        assert list(BruteForce(problem).can_start_earlier(dict(enumerate(starts.tolist())))) == []


def test_an_activity_goes_back_to_its_baseline_only_where_that_delays_nothing():
    problem = Problem([9, 1, 1], baseline=[(1, 5), (2, 9)])

    assert shifted_left(problem, ints([0, 0, 3])).tolist() == [0, 5, 0]
