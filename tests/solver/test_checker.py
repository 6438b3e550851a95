import random
from collections import Counter

from solver import Problem
from solver.checker import BrokenLink, EarlyStart, Overload, find_violations
from solver.kernels.arrays import ints
from tests.solver.problems import random_problem
from tests.solver.reference import Reference


def test_the_checker_names_each_violation():
    problem = Problem(
        [3, 2, 0],
        capacities=[3],
        demands=[(0, 0, 2), (1, 0, 2), (2, 0, 9)],
        links=[(0, 1, 3)],
        releases=[0, 0, 4],
    )

    assert list(find_violations(problem, ints([0, 3, 4]))) == []
    assert list(find_violations(problem, ints([0, 2, 1]))) == [
        EarlyStart(activity=2, release=4),
        BrokenLink(predecessor=0, successor=1, earliest=3),
        Overload(resource=0, begin=2, end=3, load=4, capacity=3, activities=(0, 1)),
    ]


def test_the_checker_finds_the_overloads_of_a_count_by_period():
    for seed in range(100):
        problem, rng, load = random_problem(seed), random.Random(seed), Counter()
        starts, reference = [rng.randint(0, 20) for _ in range(problem.size)], Reference(problem)
        for activity, start in enumerate(starts):
            reference.book(activity, start, load)
        found = {
            (violation.resource, period): violation.load
            for violation in find_violations(problem, ints(starts))
            if isinstance(violation, Overload)
            for period in range(violation.begin, violation.end)
        }

        assert found == {
            (k, t): used for (k, t), used in load.items() if used > reference.capacity[k]
        }
