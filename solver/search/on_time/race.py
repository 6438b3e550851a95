"""Choosing among the last schedules, on new runs and by true misses."""

import math
from contextlib import suppress

import numpy as np

from solver.kernels.arrays import Ints
from solver.schedule import Schedule
from solver.search.on_time.goal import Goal
from solver.search.on_time.trials import OutOfBudgetError, Trials

_MOST_RUNS = 20_000
_MOST_COMPLETIONS = 2_000_000
"""For each schedule."""
_NOISE = 2.5
"""In standard errors."""


def race(trials: Trials, goal: Goal, entrants: list[Schedule]) -> Schedule:
    """The likeliest first. Rounds halve the field, but the best by `rank` stays to the end.

    With a baseline, `rank` decides among all that are within noise of the winner.
    """
    budget, favourite = trials.budget, min(entrants, key=Schedule.rank)
    is_cautious = len(trials.problem.baseline) > 0
    most = min(_MOST_RUNS, _MOST_COMPLETIONS // len(goal.weights))
    completions = np.zeros((len(entrants), 0, len(goal.weights)), np.int64)
    with suppress(OutOfBudgetError):
        while len(entrants) > 1 and (done := completions.shape[1]) < most:
            rounds = math.ceil(math.log2(len(entrants)))
            affordable = budget.schedules_in_reach(by_last_slice=True) / budget.threads_now
            runs = min(int(0.9 * affordable / rounds / len(entrants)), most // rounds, most - done)
            more = trials.run_schedules([each.starts for each in entrants], max(runs, 1))
            completions = np.concatenate([completions, more], axis=1)
            goal.follow(completions)
            misses = goal.misses(completions).mean(axis=1).round(12)
            best = sorted(range(len(entrants)), key=lambda i: (misses[i], entrants[i].rank()))
            best = [
                i for at, i in enumerate(best) if 2 * at < len(best) or entrants[i] is favourite
            ]
            entrants, completions = [entrants[i] for i in best], completions[best]
    if not is_cautious:
        return entrants[0]
    return min(_within_noise(goal, entrants, completions), key=Schedule.rank)


def _within_noise(goal: Goal, entrants: list[Schedule], completions: Ints) -> list[Schedule]:
    if (runs := completions.shape[1]) < 2:
        return entrants
    behind = goal.misses(completions) - goal.misses(completions[0])
    is_close = behind.mean(axis=1) <= _NOISE * behind.std(axis=1, ddof=1) / math.sqrt(runs)
    return [each for each, close in zip(entrants, is_close, strict=True) if close]
