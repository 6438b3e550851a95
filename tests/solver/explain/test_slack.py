from itertools import permutations

import pytest

from solver import Milestone, Options, Problem, solve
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


def test_slack_covers_every_harmless_slip_that_keeps_the_order_on_each_resource():
    for seed in range(40):
        problem = random_problem(seed, size=8, lags=seed % 2)
        schedule = solve(problem, Options("priority")).schedule
        for activity, own in enumerate(slack_of(problem, schedule.starts)):
            beyond = slipped(problem, schedule.starts, activity, own + 1)

            assert (
                harms_a_milestone(problem, schedule, beyond)
                or evaluate(problem, beyond).makespan > schedule.makespan
            ), seed


@pytest.mark.parametrize(("capacity", "expected"), [(2, 3), (3, 8)])
def test_later_work_ends_the_slack_only_if_it_leaves_too_little(capacity, expected):
    """Work of 2 periods comes before work that needs two units from 5 until the end at 10."""
    problem = Problem([2, 5], capacities=[capacity], demands=[(0, 0, 1), (1, 0, 2)])

    assert slack_of(problem, ints([0, 5])) == [expected, 0]


def test_each_of_two_activities_may_count_on_the_one_spare_unit():
    problem = Problem([2, 2, 5], capacities=[2], demands=[(each, 0, 1) for each in range(3)])

    assert slack_of(problem, ints([0, 0, 5])) == [8, 8, 0]


def test_slack_ends_where_the_resource_leaves():
    problem = Problem(
        [2],
        capacities=[1],
        demands=[(0, 0, 1)],
        absences=[(0, 5, 7, 1)],
        milestones=[Milestone(20)],
    )

    assert slack_of(problem, ints([0])) == [3]
