import random
from collections import Counter

import pytest

from solver import Problem
from solver.checker.violations import (
    BrokenLink,
    EarlyStart,
    ImpossibleChoice,
    Overload,
    Overspent,
    find_choice_violations,
    find_violations,
)
from solver.compiled.arrays import ints
from solver.model.modes import Candidate, Choice, Choices, Mode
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


@pytest.mark.parametrize(
    ("selection", "expected"),
    [
        ({0: Choice(0, (0, 1))}, []),
        ({0: Choice(0, (1, 0))}, [ImpossibleChoice(0)]),
        ({0: Choice(0, (0,))}, [ImpossibleChoice(0)]),
        ({0: Choice(0, (0, 0))}, [ImpossibleChoice(0)]),
        ({0: Choice(0, (1, 1))}, [ImpossibleChoice(0)]),
        ({0: Choice(0, (0, 2))}, [ImpossibleChoice(0)]),
        ({0: Choice(-1)}, [ImpossibleChoice(0)]),
        ({}, [ImpossibleChoice(0)]),
        ({0: Choice(1)}, [Overspent(budget=0, spent=5)]),
    ],
)
def test_the_checker_knows_teams_and_budgets(selection, expected):
    people = Candidate(0, skills=0b01), Candidate(1, skills=0b11)
    staffed = Mode(2, costs=((0, 4),), headcounts=(1, 1), candidates=people)
    modes = [staffed, Mode(1, costs=((0, 5),))]
    problem = Problem([1], capacities=[1, 1, 1], choices=Choices({0: modes}, budgets=[4]))

    assert list(find_choice_violations(problem, selection)) == expected
