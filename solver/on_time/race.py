"""Choosing among the last schedules, on new runs and by true misses."""

import math
from contextlib import suppress
from itertools import compress

import numpy as np

from solver.compiled.arrays import Ints
from solver.on_time.goal import Goal
from solver.on_time.trials import OutOfBudgetError, Trials
from solver.schedule import Schedule

_MOST_RUNS = 20_000
_MOST_COMPLETIONS = 2_000_000
"""The most completions that are kept for each schedule."""
_NOISE, _NOISE_WITH_BASELINE = 1, 2.5
"""Differences in misses up to this many standard errors count as noise."""
_NEGLIGIBLE = 0.0005
_MARGIN = 0.9


def race(trials: Trials, goal: Goal, entrants: list[Schedule]) -> Schedule:
    """Return the best schedule by `score` of those within noise of the likeliest to be on time.

    Rounds halve the field, but the best by `score` stays. With no time for runs, the first wins.
    """
    favourite = min(entrants, key=lambda each: each.score)
    most = min(_MOST_RUNS, _MOST_COMPLETIONS // len(goal.weights))
    completions = np.zeros((len(entrants), 0, len(goal.weights)), np.int64)
    rounds = math.ceil(math.log2(len(entrants)))
    with suppress(OutOfBudgetError):
        for left in range(rounds, 0, -1):
            affordable = _MARGIN * trials.runs_in_reach() / left / len(entrants)
            runs = max(int(min(affordable, most / rounds)), 1)
            more = trials.run_schedules([each.starts for each in entrants], runs)
            completions = np.concatenate([completions, more], axis=1)
            goal.follow(completions)
            misses = goal.misses(completions).mean(axis=1).round(12)
            best = sorted(range(len(entrants)), key=lambda i: (misses[i], entrants[i].score))
            kept = [
                i
                for at, i in enumerate(best)
                if at < 2 ** (left - 1) + 1 or entrants[i] is favourite
            ]
            entrants, completions = [entrants[i] for i in kept], completions[kept]
    noise = _NOISE_WITH_BASELINE if len(trials.problem.baseline) else _NOISE
    return min(_within(noise, goal, entrants, completions), key=lambda each: each.score)


def _within(
    noise: float, goal: Goal, entrants: list[Schedule], completions: Ints
) -> list[Schedule]:
    if (runs := completions.shape[1]) < 2:
        return entrants[:1]
    behind = goal.misses(completions) - goal.misses(completions[0])
    error = behind.std(axis=1, ddof=1) / math.sqrt(runs)
    return list(compress(entrants, behind.mean(axis=1) <= noise * error + _NEGLIGIBLE))
