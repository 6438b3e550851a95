"""The last preferences: fewer and shorter moves, higher priorities earlier, and less spending."""

from functools import partial

import numpy as np

from solver.bounds import Bounds, ideal_score
from solver.checker.violations import is_feasible
from solver.compiled.arrays import Ints, ints, zeros
from solver.kernels.flexible.prepared import Flexible
from solver.kernels.shifting import shifted_left, shifted_right
from solver.model import graph
from solver.model.levels import Score
from solver.model.modes import Draft
from solver.model.problem import Problem
from solver.model.resolving import chosen
from solver.running.budget import Budget
from solver.schedule import evaluate, preference, ties_of
from solver.search.baseline import closest_to_baseline, is_ahead
from solver.search.methods.replanning.annealing import Annealing
from solver.search.methods.replanning.state import SPENDING

_SHARE, _SHARE_FOR_SPENDING = 0.05, 0.02
"""Of the solve's time. The first is given once for the baseline, and once for the priorities."""
_MOVED = Score._fields.index("moved")
_TOLERANCE = 1e-12
"""The annealing adds up the shares of the budgets in floats."""


def share_for_ties(problem: Problem) -> float:
    has_budgets = bool(problem.choices and problem.choices.budgets)
    shares = bool(len(problem.priorities)) + bool(len(problem.baseline))
    return _SHARE * shares + _SHARE_FOR_SPENDING * has_budgets


def break_ties(problem: Problem, draft: Draft, bounds: Bounds, budget: Budget, seed: int) -> Draft:
    """Improve the levels after the makespan, and leave those up to it no worse."""
    if not share_for_ties(problem) or budget.seconds_left <= 0:
        return draft
    plain, found = chosen(problem, draft.selection), [evaluate(problem, *draft)]
    if found[0].overrun or not is_feasible(plain, draft.starts):
        return draft
    has_priorities, ideal = len(problem.priorities) > 0, ideal_score(problem, bounds)
    if has_priorities:
        found.append(evaluate(problem, _moved_up_in_turn(plain, draft.starts), draft.selection))
    least = _TOLERANCE + (problem.choices.least_spending if problem.choices else 0)

    def is_ideal(score: Score, spending: float) -> bool:
        return not has_priorities and spending <= least and score[_MOVED:] <= ideal[_MOVED:]

    spending = float(ties_of(problem, draft).spending)
    if budget.can_set_up() and not is_ideal(found[0].score, spending):
        annealing = Annealing(problem.derived(Flexible), seed, budget.unreported(), "breaking_ties")
        for each in found:
            annealing.offer(each.draft)
        annealing.run(lambda: is_ideal(annealing.score, annealing.levels[SPENDING]))
        annealed = evaluate(problem, *_without_needless_waits(problem, annealing.draft()))
        found += [] if is_ahead(problem, found[0], annealed) else [annealed]
    return min(found, key=partial(preference, problem)).draft


def _without_needless_waits(problem: Problem, draft: Draft) -> Draft:
    """The annealing leaves idle time wherever that changes no level."""
    plain = chosen(problem, draft.selection)
    return draft._replace(starts=closest_to_baseline(plain, draft.starts, by_distance=True))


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
