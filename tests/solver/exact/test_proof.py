from fractions import Fraction

from solver import Milestone, Options, Problem, solve

UNHURRIED = {"time_limit": 60}


def test_exact_claims_no_proof_with_weights_that_it_had_to_round():
    problem = Problem(
        [2, 2, 2],
        capacities=[7],
        demands=[(0, 0, 3), (1, 0, 3), (2, 0, 2)],
        milestones=[Milestone(9, (i,), Fraction(1, 3**40) + i) for i in range(3)]
        + [Milestone(9)] * 6,
    )
    solution = solve(problem, Options("exact", **UNHURRIED))

    assert (solution.schedule.starts.tolist(), solution.optimal) == ([2, 0, 0], False)
