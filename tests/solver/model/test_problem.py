import pytest

from solver import Milestone, Problem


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
