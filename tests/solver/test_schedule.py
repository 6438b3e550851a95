import random
from collections import Counter
from fractions import Fraction

import pytest

from solver import Milestone, Options, Problem, solve, solving
from solver.checker import BrokenLink, EarlyStart, Overload, find_violations
from solver.kernels.arrays import ints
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


def test_solve_returns_no_schedule_that_the_checker_rejects(monkeypatch):
    solving.warm_up("priority")
    monkeypatch.setattr(solving, "by_priority", lambda *_: ints([0, 0]))

    with pytest.raises(AssertionError, match="impossible schedule"):
        solve(Problem([1, 1], links=[(0, 1, 1)]), Options("priority"))


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"links": [(0, 1, 1), (1, 0, 1)]}, "cycle"),
        ({"links": [(0, 2, 1)]}, "link's activity"),
        ({"capacities": [1], "demands": [(0, 0, 2)]}, "exceeds its capacity"),
        ({"capacities": [2], "demands": [(0, 0, 2), (0, 0, 1)]}, "twice"),
        ({"demands": [(0, 0, 1)]}, "demand's resource"),
        ({"links": [(0, 1, 10**9)]}, "sum of the durations"),
        ({"capacities": [1], "absences": [(0, 0, 5, 1), (0, 4, 6, 1)]}, "overlap"),
        ({"milestones": [Milestone(1, (-1,))]}, "milestone's activity"),
    ],
)
def test_a_problem_refuses_what_would_endanger_a_kernel(fields, message):
    with pytest.raises(ValueError, match=message):
        Problem([1, 1], **fields)
