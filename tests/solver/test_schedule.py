import random
from fractions import Fraction

from solver import Milestone, Problem
from solver.compiled.arrays import ints
from solver.schedule import evaluate
from tests.solver.problems import random_problem
from tests.solver.reference import Reference


def test_protection_weights_can_score_a_better_schedule_lower():
    milestones = [Milestone(111, (0,)), Milestone(21, (1,))]
    problem = Problem([100, 19], milestones=milestones, weighting="protection")

    assert evaluate(problem, ints([1, 0])).f == 42
    assert evaluate(problem, ints([0, 0])).f == 19


def test_decimal_weights_add_up_exactly():
    milestones = [Milestone(2, weight=Fraction(tenths, 10)) for tenths in (1, 2)]

    assert evaluate(Problem([1], milestones=milestones), ints([0])).f == Fraction(3, 10)


def test_the_breakdown_equals_the_reference():
    for seed in range(100):
        problem, rng = random_problem(seed), random.Random(seed)
        reference, start = Reference(problem), {i: rng.randint(0, 30) for i in range(problem.size)}
        outcomes = evaluate(problem, ints(reference.listed(start))).milestones

        assert [outcome.reserve for outcome in outcomes] == reference.reserves(start)
        assert [outcome.weight for outcome in outcomes] == reference.weights(start)
        assert [outcome.work for outcome in outcomes] == list(
            map(reference.work, range(len(outcomes)))
        )
