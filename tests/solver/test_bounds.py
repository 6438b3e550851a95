from solver import Milestone, Problem
from solver.bounds import prove_bounds


def test_demands_that_cannot_share_a_resource_count_as_all_of_it():
    problem = Problem([2, 2, 2], capacities=[5], demands=[(i, 0, 3) for i in range(3)])

    assert prove_bounds(problem).makespan == 6


def test_milestones_on_one_resource_cannot_all_come_first():
    problem = Problem(
        [2, 3],
        capacities=[1],
        demands=[(0, 0, 1), (1, 0, 1)],
        milestones=[Milestone(3, (0,)), Milestone(3, (1,))],
    )
    bounds = prove_bounds(problem)

    assert (bounds.completions, bounds.lateness, bounds.f) == ((2, 3), 2, -1)
