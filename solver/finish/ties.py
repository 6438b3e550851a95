"""The last preferences: fewer changes of mode or team, and higher priorities earlier."""

import numpy as np

from solver.bounds import Bounds, ideal_score
from solver.checker.violations import is_feasible
from solver.compiled.arrays import Ints, ints, zeros
from solver.kernels.flexible.prepared import Flexible
from solver.kernels.shifting import shifted_left, shifted_right
from solver.model import graph
from solver.model.modes import Draft
from solver.model.problem import Problem
from solver.model.resolving import chosen
from solver.running.budget import Budget
from solver.schedule import evaluate
from solver.search.methods.replanning.annealing import Annealing

_SHARE = 0.05
"""Of the solve's time, for each of the two preferences."""


def share_for_ties(problem: Problem) -> float:
    return _SHARE * (
        bool(len(problem.priorities)) + bool(problem.choices and len(problem.baseline))
    )


def break_ties(problem: Problem, draft: Draft, bounds: Bounds, budget: Budget, seed: int) -> Draft:
    """Among schedules that score alike, the starts of the highest priority have the least sum.
    On a tie those of the next one do, and so on."""
    if not share_for_ties(problem) or budget.seconds_left <= 0:
        return draft
    plain, drafts = chosen(problem, draft.selection), [draft]
    has_priorities = len(problem.priorities) > 0
    if evaluate(problem, *draft).overrun or not is_feasible(plain, draft.starts):
        return draft
    if has_priorities:
        drafts.append(draft._replace(starts=_moved_up_in_turn(plain, draft.starts)))
    if budget.can_set_up():
        annealing = Annealing(problem.derived(Flexible), seed, budget.unreported())
        for each in drafts:
            annealing.offer(each)
        fewest = ideal_score(problem, bounds).moved
        annealing.run(lambda: not has_priorities and annealing.score.moved <= fewest, heat=0)
        drafts.append(annealing.draft())

    def rank(each: Draft) -> tuple[object, ...]:
        levels = np.unique(-problem.priorities, return_inverse=True)[1]
        sums = np.bincount(levels, each.starts[: len(levels)])
        return *evaluate(problem, *each).score, *sums.tolist()

    return min(drafts, key=rank)


def _moved_up_in_turn(problem: Problem, starts: Ints) -> Ints:
    """All go as late as they can for free, and then as early, the highest priority first.

    An activity counts with the highest priority of all that wait for it.
    """
    activity, before = problem.baseline.T
    stay = np.append(problem.fixed[:, 0], activity[starts[activity] == before])
    late = shifted_right(problem.but(late=np.setdiff1d(np.arange(problem.size), stay)), starts)
    links = problem.successors._replace(value=zeros(len(problem.links)))
    urgency = graph.latest_starts(links, problem.order, -problem.priorities)
    order = graph.topological_order(problem.successors, ints(np.lexsort((starts, urgency))))
    return shifted_left(problem, late, order)
