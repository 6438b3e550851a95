import numpy as np
import pytest

from solver import Milestone, Options, solve
from solver.compiled.random_numbers import new_rng
from solver.model.modes import Choice
from solver.model.resolving import chosen
from solver.search.methods.crashing.method import crash, suits
from solver.search.methods.crashing.model import Crashable
from solver.search.methods.crashing.weighting import new_state, resolve
from tests.solver.problems import mode_problem, stand_in_problem
from tests.solver.search.searching import budget_of, chosen_by_rule, is_sound

SWEEPS = 20_000


def ending_by(problem, end):
    """The starts and the selection that weighting finds from a heap at the start, if any."""
    crashable = Crashable(problem, np.ones(1))
    if (windows := crashable.windows(np.full(problem.size, end))) is None:
        return None
    first = crashable.model.first_mode[:-1]
    state = new_state(crashable, windows, first, np.zeros_like(first), new_rng(0))
    if resolve(crashable.model, state, SWEEPS) == SWEEPS:
        return None
    modes = map(Choice, (state.mode - first).tolist())
    return state.ends[::2] * crashable.tick, dict(enumerate(modes))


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
        best = chosen_by_rule(problem := mode_problem(seed, 60).but(milestones=stages))
        before = best.schedule.completion
        crash(best, seed, budget_of(5000))

        assert is_sound(problem, *best.draft())
        assert (best.schedule.completion <= before).all()
        assert best.schedule.completion.sum() < 0.95 * before.sum()


def test_fixed_starts_and_their_modes_stay():
    for seed in range(6):
        problem = mode_problem(seed, 24, extras=True).but(fixed=[(0, 6), (1, 18)])
        best = chosen_by_rule(problem)
        before = best.schedule.score
        crash(best, seed, budget_of(2000))

        assert is_sound(problem, *best.draft())
        assert best.starts()[:2].tolist() == [6, 18]
        assert best.schedule.score <= before


def test_it_suits_modes_and_neither_teams_nor_countless_ticks():
    assert suits(chosen_by_rule(problem := mode_problem(0, 10)))
    assert not suits(chosen_by_rule(problem.but(releases=[10**6] * 10)))
    assert not suits(chosen_by_rule(stand_in_problem(0, 3, 3, by_skill=True)))
