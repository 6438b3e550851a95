from fractions import Fraction

import pytest

from solver import Milestone, Options, Problem, solve
from solver.running.cpu_cores import Cores
from tests.solver.brute_force import BruteForce
from tests.solver.problems import random_problem

UNHURRIED = {"time_limit": 60}


def small(seed, weighting):
    return random_problem(seed, size=6, resources=2, weighting=weighting)


def as_dict(solution):
    return dict(enumerate(solution.schedule.starts.tolist()))


@pytest.mark.parametrize("method", ["optimize", "exact"])
@pytest.mark.slow
def test_brute_force_confirms_the_answer_the_proof_and_the_bounds(method):
    proved = 0
    for seed in range(120):
        problem = small(seed, "given")
        brute, solution = BruteForce(problem), solve(problem, Options(method, **UNHURRIED))
        ranks = [brute.rank(start) for start in brute.active_schedules()]
        best, bounds = min(ranks), solution.bounds

        assert solution.schedule.rank()[1:4] == best, seed
        assert bounds.lateness <= best[0]
        assert bounds.f >= -best[1]
        assert bounds.makespan <= min(rank[2] for rank in ranks)
        assert solution.stopped_by == ("optimal" if solution.optimal else "converged")
        if method == "exact":
            assert (solution.optimal, bounds.lateness, bounds.f) == (True, best[0], -best[1])
        proved += solution.optimal
    assert proved > 30


@pytest.mark.slow
def test_under_protection_weights_no_schedule_is_earlier_all_round():
    for seed in range(120):
        problem = small(seed, "protection")
        brute, solution = BruteForce(problem), solve(problem, Options(**UNHURRIED))
        schedules, own = brute.active_schedules(), brute.reserves(as_dict(solution))

        assert solution.schedule.lateness == min(map(brute.lateness, schedules))
        assert solution.bounds.f >= max(map(brute.f, schedules))
        assert not solution.optimal or solution.schedule.rank()[1:4] == min(
            map(brute.rank, schedules)
        )
        for reserves in map(brute.reserves, schedules):
            assert reserves == own or any(r < o for r, o in zip(reserves, own, strict=True)), seed


@pytest.mark.parametrize("method", ["optimize", "exact"])
def test_no_activity_in_the_answer_can_start_earlier(method):
    for seed in range(20):
        problem = random_problem(seed, size=20, lags=seed % 2, weighting="given")
        solution = solve(problem, Options(method, time_limit=0.05))

        assert list(BruteForce(problem).can_start_earlier(as_dict(solution))) == []


def test_a_deadline_is_not_traded_for_reserve_elsewhere():
    problem = Problem(
        [3, 3],
        capacities=[1],
        demands=[(0, 0, 1), (1, 0, 1)],
        milestones=[Milestone(3, (0,)), Milestone(20, (1,), Fraction(100))],
    )

    assert not solve(problem, Options("insertion")).schedule.deadlines_met
    assert solve(problem, Options()).schedule.starts.tolist() == [0, 3]


def test_a_project_that_is_at_its_bound_is_not_searched():
    solution = solve(Problem([2] * 1000), Options(**UNHURRIED))

    assert (solution.optimal, solution.stopped_by, solution.schedules) == (True, "optimal", 1)


@pytest.mark.parametrize("weighting", ["given", "protection"])
def test_a_run_that_ends_on_max_schedules_repeats_on_any_core_count(monkeypatch, weighting):
    problem = random_problem(4, size=80, resources=4, weighting=weighting)
    runs = []
    for cores, seed in ((1, 7), (2, 7), (5, 7), (2, 8)):
        monkeypatch.setattr("solver.running.budget.shared_cores", lambda n=cores: Cores(n))
        solution = solve(problem, Options(seed=seed, max_schedules=5000, **UNHURRIED))
        runs.append(solution.schedule.starts.tolist())

        assert (solution.stopped_by, 4994 < solution.schedules <= 5000) == ("max_schedules", True)
    assert runs[0] == runs[1] == runs[2] != runs[3]
