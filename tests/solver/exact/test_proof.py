import os
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from threading import Event

import pytest

from solver import Milestone, Options, Problem, solve
from solver.exact import proof
from solver.processes.pool import Pool
from solver.warming import warm_up_all
from tests.solver.problems import random_problem
from tests.support.processes import eventually, family_of, is_alive

UNHURRIED = {"time_limit": 60}


def test_exact_claims_no_proof_with_weights_that_it_had_to_round():
    problem = Problem(
        [2, 2, 2],
        capacities=[7],
        demands=[(0, 0, 3), (1, 0, 3), (2, 0, 2)],
        milestones=[Milestone(9, (i,), Fraction(1, 3**40) + i) for i in range(3)]
        + [Milestone(9)] * 6,
    )
    solution = solve(problem, Options("exact", **UNHURRIED))

    assert (solution.schedule.starts.tolist(), solution.optimal) == ([2, 0, 0], False)


def _hard():
    return random_problem(4, size=200, resources=4, weighting="given")


@pytest.mark.slow
def test_cp_sat_does_not_outlive_its_solve(monkeypatch):
    warm_up_all()
    monkeypatch.setattr(proof, "_children", Pool(warm_up_all, 0))
    before = set(family_of(os.getpid()))
    cancel = Event()

    with ThreadPoolExecutor() as pool:
        options = Options("exact", max_schedules=8, **UNHURRIED)
        solving = pool.submit(solve, _hard(), options, cancel=cancel)
        seen = eventually(lambda: set(family_of(os.getpid())) - before)
        cancel.set()

    assert solving.result().stopped_by == "cancelled"
    eventually(lambda: not any(map(is_alive, seen)), 5)


@pytest.mark.slow
def test_out_of_memory_the_searchs_schedule_is_given_with_a_warning(monkeypatch):
    warm_up_all()
    monkeypatch.setattr(proof, "_children", Pool(warm_up_all, 0, max_bytes=1))
    problem = random_problem(4, size=3000, resources=4, weighting="given")

    with pytest.warns(UserWarning, match="ran out of memory"):
        solution = solve(problem, Options("exact", max_schedules=8, **UNHURRIED))

    assert (solution.optimal, len(solution.schedule.starts)) == (False, 3000)
