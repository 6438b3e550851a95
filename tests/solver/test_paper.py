from itertools import product
from threading import Event
from typing import get_args

import pytest

from solver import Options, Problem, solve
from solver.options import Rule
from solver.paper.generator import generate_milestones
from solver.paper.rules import rule_order
from tests.solver.problems import random_problem
from tests.solver.reference import Reference

RULES = get_args(Rule)
SCHEMES = ["serial", "parallel"]
VARIANTS = list(product(["W1", "W2", "W3"], ["K1", "K2", "K3"], SCHEMES))


@pytest.mark.parametrize("rule", RULES)
def test_priority_equals_the_reference(rule):
    for seed, sgs in product(range(12), SCHEMES):
        problem = random_problem(seed, size=150 if seed == 0 else 14, lags=seed % 4 == 3)
        reference = Reference(problem)
        order = reference.rule_order(rule, seed)
        solution = solve(problem, Options("priority", rule=rule, sgs=sgs, seed=seed))

        assert rule_order(problem, rule, seed).tolist() == order
        assert solution.schedule.starts.tolist() == reference.listed(getattr(reference, sgs)(order))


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


def test_generated_milestones_cut_a_chain_into_equal_stages():
    chain = Problem([5] * 8, links=[(i, i + 1, 5) for i in range(7)])
    milestones = generate_milestones(chain)

    assert [milestone.deadline for milestone in milestones] == [11, 22, 33, 44]
    assert [milestone.activities for milestone in milestones] == [(0, 1), (2, 3), (4, 5), None]


def test_generated_milestones_follow_the_seed():
    problem = random_problem(2, size=40, resources=2)
    first, again, other = (generate_milestones(problem, seed=s, weighted=True) for s in (1, 1, 2))

    assert first == again != other
    assert {milestone.weight for milestone in first + other} <= {1, 2, 3, 4, 5}


def test_generator_gives_up_when_a_stage_stays_empty():
    with pytest.raises(ValueError, match="ask for fewer"):
        generate_milestones(Problem([1, 1]), 4)
