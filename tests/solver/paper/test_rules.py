from itertools import product
from typing import get_args

import pytest

from solver import Options, solve
from solver.options import Rule
from solver.paper.rules import rule_order
from tests.solver.problems import random_problem
from tests.solver.reference import Reference

RULES = get_args(Rule)
SCHEMES = ["serial", "parallel"]


@pytest.mark.parametrize("rule", RULES)
def test_priority_equals_the_reference(rule):
    for seed, sgs in product(range(12), SCHEMES):
        problem = random_problem(seed, size=150 if seed == 0 else 14, lags=seed % 4 == 3)
        reference = Reference(problem)
        order = reference.rule_order(rule, seed)
        solution = solve(problem, Options("priority", rule=rule, sgs=sgs, seed=seed))

        assert rule_order(problem, rule, seed).tolist() == order
        assert solution.schedule.starts.tolist() == reference.listed(getattr(reference, sgs)(order))
