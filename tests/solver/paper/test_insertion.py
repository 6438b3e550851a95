from itertools import product
from threading import Event
from typing import get_args

import pytest

from solver import Options, solve
from solver.options import Rule
from tests.solver.problems import random_problem
from tests.solver.reference import Reference

RULES = get_args(Rule)
SCHEMES = ["serial", "parallel"]
VARIANTS = list(product(["W1", "W2", "W3"], ["K1", "K2", "K3"], SCHEMES))


@pytest.mark.parametrize(("algorithm", "criterion", "sgs"), VARIANTS)
def test_insertion_equals_the_reference(algorithm, criterion, sgs):
    for seed, rule in enumerate(RULES * 2):
        problem = random_problem(100 + seed, size=9, longest=4, lags=seed % 4 == 3)
        reference = Reference(problem)
        expected = reference.insertion(algorithm, criterion, rule, sgs, seed)
        options = Options("insertion", algorithm, criterion, rule, sgs, time_limit=60, seed=seed)
        schedule = solve(problem, options).schedule

        assert schedule.starts.tolist() == reference.listed(expected), (seed, rule)
        assert schedule.f == reference.f(expected)


def test_insertion_that_is_cut_short_leaves_the_rest_in_rule_order():
    problem = random_problem(1, size=40, resources=2)
    cut = solve(problem, Options("insertion", "W3", max_schedules=1))
    by_rule = solve(problem, Options("priority"))

    assert (cut.stopped_by, cut.schedules) == ("max_schedules", 1)
    assert cut.schedule.starts.tolist() == by_rule.schedule.starts.tolist()


def test_insertion_says_what_stopped_it():
    problem, cancel = random_problem(1, size=40, resources=2), Event()
    cancel.set()

    assert solve(problem, Options("insertion", time_limit=60)).stopped_by == "completed"
    assert solve(problem, Options("insertion", time_limit=1e-9)).stopped_by == "time_limit"
    assert solve(problem, Options("insertion"), cancel=cancel).stopped_by == "cancelled"
