"""Settling, ahead of any method, which starts are fixed and where."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solver.bounds import impossible_to_keep
from solver.compiled.arrays import Floats, Ints
from solver.kernels.flexible.prepared import Flexible
from solver.kernels.heads import earliest_possible_starts
from solver.model.modes import NO_CHOICES, Draft, Selection
from solver.model.problem import Problem
from solver.model.resolving import chosen, relaxed
from solver.running.budget import Budget
from solver.search.methods.replanning.annealing import Annealing
from solver.search.methods.replanning.state import (
    FROZEN_MOVED,
    FROZEN_REASSIGNED,
    OVERRUN,
    SCORE,
    YIELDED,
)

_SHARE = 0.25
_LEAST_PATIENCE, _PATIENCE_PER_START = 5000, 500
"""In decoder passes without a gain."""


class Fixed(NamedTuple):
    problem: Problem
    draft: Draft | None = None
    """A schedule of it."""
    selection: Selection = NO_CHOICES
    """The choices that are no longer open in it."""
    is_forced: bool = True
    """Whether nothing else could have been fixed instead. Only then do its bounds hold."""


def with_starts_in_reach(problem: Problem, first: Draft, seed: int, budget: Budget) -> Fixed:
    """The yielding starts that can't be kept are fixed as near to their times as was found.

    If no schedule was found at all, they are left as releases, for the method to try.
    """
    loose, yielding = problem.without_yielding(), problem.yielding
    earliest = earliest_possible_starts(loose.derived(relaxed))

    def fixed_at(starts: Ints) -> Ints:
        return np.concatenate([loose.fixed, np.column_stack([yielding, starts[yielding]])])

    def keeps_all(score: Floats) -> bool:
        return not score[YIELDED]

    annealing = _annealed(
        problem.but(fixed=fixed_at(earliest)),
        problem.frozen,
        lambda: first,
        keeps_all,
        seed,
        budget,
    )
    if annealing.levels[OVERRUN]:
        return Fixed(loose, first, is_forced=False)
    draft = annealing.draft()
    return Fixed(
        loose.but(fixed=fixed_at(draft.starts)), draft, is_forced=keeps_all(annealing.levels)
    )


def with_frozen_starts(
    before: Fixed, fallback: Callable[[], Draft], seed: int, budget: Budget
) -> Fixed:
    """As many as can stay are fixed, and so are the baseline's modes and teams that they keep."""
    problem, loose = before.problem, before.problem.derived(relaxed)
    settled = np.union1d(problem.fixed[:, 0], impossible_to_keep(loose))
    if not len(frozen := np.setdiff1d(before.problem.frozen, settled)):
        return before
    reassigned = len(np.intersect1d(frozen, loose.reassigned))

    def keeps_all(score: Floats) -> bool:
        return not score[FROZEN_MOVED] and score[FROZEN_REASSIGNED] <= reassigned

    annealing = _annealed(problem, frozen, fallback, keeps_all, seed, budget)
    if annealing.levels[OVERRUN]:
        return before._replace(is_forced=False)

    starts, selection = annealing.draft()
    activity, start = problem.baseline.T
    kept = problem.baseline[np.isin(activity, frozen) & (starts[activity] == start)]
    made = _as_in_the_baseline(problem, selection, kept[:, 0])
    return Fixed(
        chosen(problem, made).but(fixed=np.concatenate([problem.fixed, kept])),
        Draft(starts, {each: choice for each, choice in selection.items() if each not in made}),
        made,
        before.is_forced and keeps_all(annealing.levels),
    )


def _annealed(
    problem: Problem,
    frozen: Ints,
    fallback: Callable[[], Draft],
    keeps_all: Callable[[Floats], bool],
    seed: int,
    budget: Budget,
) -> Annealing:
    """Until it keeps all starts, or has long been keeping no more of them."""
    patience = _LEAST_PATIENCE + _PATIENCE_PER_START * (len(frozen) + len(problem.yielding))
    first_seen: dict[tuple[float, ...], int] = {}

    def is_enough() -> bool:
        score = annealing.levels
        since = first_seen.setdefault(tuple(score[:SCORE]), budget.schedules)
        return not score[OVERRUN] and (keeps_all(score) or budget.schedules - since > patience)

    share, frozen_and_free = (
        budget.share(_SHARE).unreported(),
        np.setdiff1d(frozen, problem.fixed[:, 0]),
    )
    annealing = Annealing(problem.derived(Flexible), seed, share, "fixing_starts", frozen_and_free)
    annealing.offer_the_baseline()
    if annealing.levels[OVERRUN] or not (is_enough() or share.is_over()):
        annealing.offer(fallback())
    annealing.run(is_enough)
    return annealing


def _as_in_the_baseline(problem: Problem, selection: Selection, activities: Ints) -> Selection:
    """The choices of these activities that the baseline names in full."""
    before = problem.choices.baseline if problem.choices else {}
    return {
        each: before[each]
        for each in activities.tolist()
        if each in before and selection[each] == before[each]
    }
