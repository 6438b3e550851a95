"""The last preference: higher priorities start earlier, where that costs nothing."""

import numpy as np

from solver.checker.violations import is_feasible
from solver.compiled.arrays import Ints, ints, zeros
from solver.kernels.flexible.prepared import Flexible
from solver.kernels.shifting import shifted_left, shifted_right
from solver.model import graph
from solver.model.problem import Problem
from solver.model.resolving import chosen
from solver.running.budget import Budget
from solver.schedule import Draft, evaluate
from solver.search.methods.replanning.annealing import Annealing


def by_priorities(problem: Problem, draft: Draft, seed: int, budget: Budget) -> Draft:
    """Among schedules that score alike, the starts of the highest priority have the least sum.
    On a tie those of the next one do, and so on."""
    plain, stopped_by = chosen(problem, draft.selection), budget.stopped_by
    if evaluate(problem, *draft).overrun or not is_feasible(plain, draft.starts):
        return draft
    drafts = [draft, draft._replace(starts=_moved_up_in_turn(plain, draft.starts))]
    annealing = Annealing(Flexible(problem), seed, budget)
    for each in drafts:
        annealing.offer(each)
    with budget.narrowed(1), budget.unreported():
        annealing.run(lambda _: False, heat=0)
    budget.stopped_by = stopped_by

    def rank(each: Draft) -> tuple[object, ...]:
        levels = np.unique(-problem.priorities, return_inverse=True)[1]
        return *evaluate(problem, *each).score, *np.bincount(levels, each.starts).tolist()

    return min([*drafts, annealing.draft()], key=rank)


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
