import pytest

from solver import Milestone, Options, Problem, solve
from solver.explain.misses import Miss, misses

ON_ONE_CRANE = {"capacities": [1], "demands": [(0, 0, 1), (1, 0, 1)]}


@pytest.mark.parametrize(
    ("fields", "deadlines", "expected"),
    [
        ({"links": [(0, 1, 2)]}, [Milestone(3)], Miss("links", 4, chain=(0, 1))),
        (ON_ONE_CRANE, [Milestone(3)], Miss("resource", 4, resource=0)),
        (ON_ONE_CRANE, [Milestone(2, (0,)), Milestone(2, (1,))], Miss("competition", 2)),
    ],
)
def test_a_miss_has_its_cause(fields, deadlines, expected):
    problem = Problem([2, 2], milestones=deadlines, **fields)
    solution = solve(problem, Options())

    assert list(misses(problem, solution.schedule, solution.bounds, 9).values()) == [expected]
