from itertools import permutations

from solver import Milestone, Options, Problem, solve
from solver.checker.violations import is_feasible
from solver.compiled.arrays import ints
from solver.explain.slack import slack
from solver.schedule import evaluate
from tests.solver.problems import random_problem


def slack_of(problem, starts):
    return slack(problem, evaluate(problem, starts)).tolist()


def slipped(problem, starts, activity, delay):
    """Links hold, and of two users of a resource the one that finished first still does."""
    arcs = problem.links.tolist() + [
        (one, other, problem.durations[one])
        for (one, used, _), (other, also_used, _) in permutations(problem.demands.tolist(), 2)
        if used == also_used and starts[one] + problem.durations[one] <= starts[other]
    ]
    later = starts.copy()
    later[activity] += delay
    for _ in starts:
        for one, other, distance in arcs:
            later[other] = max(later[other], later[one] + distance)
    return later


def harms_a_milestone(problem, before, starts):
    pairs = zip(before.milestones, evaluate(problem, starts).milestones, strict=True)
    return any(new.completion > max(old.deadline, old.completion) for old, new in pairs)


def test_the_slack_is_the_longest_slip_that_harms_nothing():
    for seed in range(40):
        problem = random_problem(seed, size=8, lags=seed % 2)
        schedule = solve(problem, Options("priority")).schedule
        for activity, own in enumerate(slack_of(problem, schedule.starts)):
            within, beyond = (slipped(problem, schedule.starts, activity, own + n) for n in (0, 1))

            assert is_feasible(problem, within), seed
            assert not harms_a_milestone(problem, schedule, within), seed
            assert (
                harms_a_milestone(problem, schedule, beyond)
                or evaluate(problem, beyond).makespan > schedule.makespan
            ), seed


def test_slack_ends_where_the_resource_leaves():
    problem = Problem(
        [2],
        capacities=[1],
        demands=[(0, 0, 1)],
        absences=[(0, 5, 7, 1)],
        milestones=[Milestone(20)],
    )

    assert slack_of(problem, ints([0])) == [3]
