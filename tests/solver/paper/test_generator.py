import pytest

from solver import Problem
from solver.paper.generator import generate_milestones
from tests.solver.problems import random_problem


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
