import numpy as np
import pytest

from benchmarks.common import as_problem
from benchmarks.mixed_plans import team
from solver import Milestone, Options, solve
from solver.compiled.arrays import zeros
from solver.compiled.random_numbers import new_rng
from solver.model.resolving import chosen
from solver.search.incumbent import Incumbent
from solver.search.methods.crashing.method import METHOD, crash
from solver.search.methods.crashing.model import Crashable
from solver.search.methods.crashing.weighting import new_state, resolve
from solver.search.methods.evolution.method import evolve
from tests.solver.problems import mode_problem, stand_in_problem
from tests.solver.search.searching import by_rule, grant_of, is_sound

SWEEPS = 20_000


def ending_by(problem, end):
    """The starts and the selection that weighting finds from a heap at the start, if any."""
    best = by_rule(problem)
    crashable, heap = (
        Crashable(best.flexible, best.plain, best.schedule.starts),
        zeros(problem.size),
    )
    if (windows := crashable.windows(np.full(problem.size, end))) is None:
        return None
    state = new_state(crashable, windows, best.schedule.choice, heap + windows[:, 0], new_rng(0))
    if resolve(crashable.model, state, SWEEPS) == SWEEPS:
        return None
    return state.ends[::2].copy(), best.flexible.layout.selection(state.choice)


@pytest.mark.slow
def test_weighting_meets_the_end_that_cp_sat_proves_and_no_earlier_one():
    for seed in range(12):
        problem = mode_problem(seed, 10, extras=True)
        proved = solve(problem, Options("exact", time_limit=60, max_schedules=100_000))
        starts, selection = ending_by(problem, proved.schedule.makespan)

        assert proved.optimal
        assert is_sound(problem, starts, selection)
        assert max(starts + chosen(problem, selection).durations) == proved.schedule.makespan
        assert ending_by(problem, proved.schedule.makespan - 1) is None


@pytest.mark.parametrize("milestones", [0, 4])
def test_it_brings_completions_forward_and_puts_none_back(milestones):
    stages = [Milestone(80, tuple(range(each, 60, 15))) for each in range(milestones)]
    for seed in range(3):
        best = by_rule(problem := mode_problem(seed, 60).but(milestones=stages))
        before = best.schedule.completion
        crash(best, grant_of(5000, seed))

        assert is_sound(problem, *best.draft())
        assert (best.schedule.completion <= before).all()
        assert best.schedule.completion.sum() < 0.95 * before.sum()


def test_fixed_starts_and_their_modes_stay():
    for seed in range(6):
        problem = mode_problem(seed, 24, extras=True).but(fixed=[(0, 6), (1, 18)])
        best = by_rule(problem)
        before = best.schedule.score
        crash(best, grant_of(2000, seed))

        assert is_sound(problem, *best.draft())
        assert best.schedule.starts[:2].tolist() == [6, 18]
        assert best.schedule.score <= before


def test_with_skills_leave_and_short_weeks_it_gains_more_than_further_evolution():
    ours = theirs = 0
    for seed in range(3):
        one = by_rule(problem := as_problem(team(seed, 120, 15)))
        evolve(one, grant_of(600, seed))
        other = Incumbent(problem, one.draft())
        crash(one, grant_of(6000, seed))
        evolve(other, grant_of(1500, seed + 1))
        ours, theirs = ours + one.schedule.score.cost, theirs + other.schedule.score.cost

        assert is_sound(problem, *one.draft())
    assert ours < theirs


def test_it_suits_modes_and_teams_but_not_countless_periods():
    assert not METHOD.reason_to_skip(by_rule(problem := mode_problem(0, 10)))
    assert not METHOD.reason_to_skip(by_rule(stand_in_problem(0, 3, 3, by_skill=True)))
    assert METHOD.reason_to_skip(by_rule(problem.but(releases=[10**6] * 10)))
