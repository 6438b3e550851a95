from dataclasses import replace
from fractions import Fraction
from itertools import permutations
from threading import Event

import numpy as np
import pytest

from solver import Milestone, Options, Problem, solve
from solver.compiled.arrays import ints, zeros
from solver.explain.risk import simulate
from solver.explain.uncertainty import Uncertainty
from solver.paper.insertion import decoded
from solver.schedule import evaluate
from tests.solver.problems import crew_problem

RUNS = 3000


def uncertain(problem, seed=0):
    """Some activities are much less certain than others."""
    spread = np.random.default_rng(seed).choice([0.1, 0.6, 2], problem.size)
    low, high = problem.durations * (1 - spread / 2), problem.durations * (1 + spread)
    return Uncertainty(low, high, zeros(problem.size))


def on_time(problem, uncertainty, passes=20_000, **more):
    options = Options(objective="on_time", time_limit=60, max_schedules=passes)
    return solve(problem, options, uncertainty=uncertainty, **more)


def by_f(problem):
    return solve(problem, Options(time_limit=60, max_schedules=5000)).schedule


def chance(problem, schedule, uncertainty):
    return simulate(problem, schedule.starts, uncertainty, RUNS, seed=7).chance


def tightened(problem, share):
    pairs = zip(problem.milestones, by_f(problem).milestones, strict=True)
    return problem.but(
        milestones=[replace(each, deadline=round(share * got.completion)) for each, got in pairs]
    )


def least_late_of_all_lists(problem):
    links, found = problem.links[:, :2].tolist(), {}
    for order in permutations(range(problem.size)):
        if all(order.index(i) < order.index(j) for i, j in links):
            starts = decoded(problem, ints(order))
            found[starts.tobytes()] = starts
    schedules = [evaluate(problem, starts) for starts in found.values()]
    return [each for each in schedules if each.lateness == min(s.lateness for s in schedules)]


def small(seed):
    """Six activities on one crew, with deadlines some way after those of a random list."""
    rng = np.random.default_rng(seed)
    problem = Problem(
        durations := rng.integers(10, 40, 6),
        capacities=[4],
        demands=[(i, 0, rng.integers(1, 4)) for i in range(6)],
        links=[(0, 1, durations[0]), (2, 3, 5)],
    )
    due = rng.uniform(1.1, 1.8, 6) * (decoded(problem, ints([4, 0, 2, 3, 1, 5])) + durations)
    return problem.but(
        milestones=[
            Milestone(int(due[i]), (i,), Fraction(int(rng.integers(1, 4)))) for i in (1, 3, 4, 5)
        ],
        weighting=["given", "protection"][seed % 2],
    )


def test_on_small_projects_no_list_is_likelier_to_be_on_time():
    gains = 0
    for seed in range(10):
        uncertainty = uncertain(problem := small(seed), seed)
        rivals, found = (
            least_late_of_all_lists(problem),
            on_time(problem, uncertainty, 80_000).schedule,
        )
        best = max(chance(problem, each, uncertainty) for each in rivals)

        assert found.lateness == rivals[0].lateness, seed
        assert chance(problem, found, uncertainty) > best - 0.015, seed
        gains += chance(problem, by_f(problem), uncertainty) < best - 0.03
    assert gains >= 2


def test_without_milestones_no_list_has_an_earlier_p80():
    gains = 0
    for seed in range(8):
        problem = small(seed).but(milestones=())
        uncertainty = uncertain(problem, seed)
        schedules = [on_time(problem, uncertainty).schedule, by_f(problem)]
        found, shortest, *rivals = (
            simulate(problem, each.starts, uncertainty, RUNS).end.percentiles[1]
            for each in schedules + least_late_of_all_lists(problem)
        )

        assert found <= 1.01 * min(rivals) + 1, seed
        gains += found < shortest
    assert gains >= 1


def staged(size=40):
    stages = [Milestone(0, tuple(range(end - 5, end))) for end in (size // 3, size // 2, size)]
    return crew_problem(0, size).but(milestones=stages)


def test_where_every_chance_is_certain_f_decides():
    problem = tightened(staged(20), 5)

    assert on_time(problem, uncertain(problem)).schedule.rank() == by_f(problem).rank()


def test_it_keeps_to_its_passes_repeats_and_claims_no_proof():
    problem = tightened(staged(), 1.2)
    for passes in (1, 30, 300, 20_000):
        one, other = (on_time(problem, uncertain(problem), passes) for _ in range(2))

        assert one.schedule.starts.tolist() == other.schedule.starts.tolist()
        assert (one.stopped_by, one.optimal) == ("max_schedules", False)
        assert one.schedules <= passes


def test_a_cancelled_search_ends_with_a_schedule():
    problem, cancel = tightened(staged(), 1.2), Event()

    def cancel_in_the_runs(best, seconds, schedules):
        if schedules > 500_000:
            cancel.set()

    found = on_time(
        problem, uncertain(problem), 10**6, cancel=cancel, on_progress=cancel_in_the_runs
    )
    assert (found.stopped_by, found.schedule.lateness) == ("cancelled", 0)


def test_the_chance_follows_given_weights_and_is_even_under_protection():
    milestones = [Milestone(9, weight=Fraction(3)), Milestone(0)]
    for weighting, expected in (("given", 0.75), ("protection", 0.5)):
        problem = Problem([2], milestones=milestones, weighting=weighting)
        assert chance(problem, by_f(problem), uncertain(problem)) == expected


def test_it_needs_an_uncertainty():
    with pytest.raises(ValueError, match="uncertainty"):
        solve(staged(), Options(objective="on_time"))
