"""Settling, ahead of any method, which starts are fixed and where."""

from typing import NamedTuple

import numpy as np

from solver.baseline import impossible_to_keep
from solver.choices.flexible import Flexible
from solver.choices.modes import NO_CHOICES, Selection
from solver.choices.resolving import chosen, relaxed
from solver.obstacles import NoScheduleError
from solver.problem import Problem
from solver.schedule import Draft, evaluate
from solver.search.replanning.annealing import Annealing
from solver.search.replanning.steps import FROZEN_MOVED, OVERRUN
from solver.time_budget import Budget

_SHARE = 0.25


class Fixed(NamedTuple):
    problem: Problem
    draft: Draft | None = None
    """A schedule of it."""
    selection: Selection = NO_CHOICES
    """The choices that are no longer open in it."""
    is_forced: bool = True
    """Whether nothing else could have been fixed instead. Only then do its bounds hold."""


def with_starts_in_reach(problem: Problem, first: Draft | None, seed: int, budget: Budget) -> Fixed:
    """The yielding starts that can't be kept are fixed as near to their times as was found."""
    annealing = Annealing(Flexible(problem.but(frozen=())), seed, budget)
    annealing.offer_the_baseline()
    if first:
        annealing.offer(first)
    with budget.narrowed(_SHARE), budget.unreported():
        annealing.run(lambda score: not score[OVERRUN])
    draft, fixed = annealing.draft(), problem.fixed.copy()
    yields = np.isin(fixed[:, 0], problem.yielding)
    fixed[yields, 1] = draft.starts[fixed[yields, 0]]
    within_reach = problem.but(fixed=fixed, yielding=())
    if evaluate(within_reach, *draft).overrun:
        raise NoScheduleError(within_reach, draft, "time_limit")
    return Fixed(within_reach, draft, is_forced=not annealing.score[OVERRUN])


def with_frozen_starts(before: Fixed, seed: int, budget: Budget) -> Fixed:
    """As many as can stay are fixed, with their modes and teams."""
    problem = before.problem
    frozen = np.setdiff1d(problem.frozen, problem.fixed[:, 0])
    if not len(frozen):
        return before
    frozen = np.setdiff1d(frozen, impossible_to_keep(relaxed(problem)))
    annealing = Annealing(Flexible(problem.but(frozen=frozen)), seed, budget)
    annealing.offer_the_baseline()
    if before.draft:
        annealing.offer(before.draft)
    with budget.narrowed(_SHARE), budget.unreported():
        annealing.run(lambda score: not (score[OVERRUN] or score[FROZEN_MOVED]))
    if annealing.score[OVERRUN]:
        return before._replace(is_forced=False)

    (starts, selection), (activity, start) = annealing.draft(), problem.baseline.T
    kept = problem.baseline[np.isin(activity, frozen) & (starts[activity] == start)]
    made = {each: selection[each] for each in kept[:, 0].tolist() if each in selection}
    return Fixed(
        chosen(problem, made).but(fixed=np.concatenate([problem.fixed, kept]), frozen=()),
        Draft(starts, {each: choice for each, choice in selection.items() if each not in made}),
        made,
        before.is_forced and not annealing.score[FROZEN_MOVED],
    )
