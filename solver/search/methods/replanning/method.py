"""Replanning with few moves: under a cost for each, or as a lesser preference among choices."""

from collections.abc import Callable

from solver.bounds import Bounds, ideal_score
from solver.compiled.arrays import Floats
from solver.kernels.flexible.prepared import Flexible
from solver.kernels.objective import weight_unit
from solver.model.problem import Problem
from solver.running.budget import Budget
from solver.schedule import Draft, best_of
from solver.search.methods.replanning.annealing import Annealing
from solver.search.methods.replanning.steps import LATENESS, MOVED, OVERRUN

_FIRST_SHARE, _FREE_SHARE, _FREE_SHARE_IF_LATE = 0.3, 0.3, 0.7


def replan(
    problem: Problem,
    search_freely: Callable[[Problem], Draft],
    first: Draft | None,
    seed: int,
    budget: Budget,
    bounds: Bounds,
) -> Draft:
    """From the baseline, then from the best schedule that there is if moves cost nothing."""
    annealing, is_ideal = Annealing(Flexible(problem), seed, budget), _ideal(problem, bounds)
    annealing.offer_the_baseline()
    if first:
        annealing.offer(first)
    with budget.narrowed(_FIRST_SHARE):
        annealing.run(is_ideal)
    if annealing.is_ideal():
        budget.stopped_by = "converged"
        return annealing.draft()
    least_lateness = bounds.lateness / weight_unit(problem)
    is_late = annealing.score[OVERRUN] or annealing.score[LATENESS] > least_lateness
    with budget.narrowed(_FREE_SHARE_IF_LATE if is_late else _FREE_SHARE), budget.unreported():
        free = search_freely(problem.but(move_cost=0))
    annealing.offer(free)
    if annealing.run(is_ideal):
        budget.stopped_by = "converged"
    return best_of(problem, annealing.draft(), free)


def with_fewer_moves(
    flexible: Flexible, draft: Draft, seed: int, budget: Budget, share: float
) -> Draft:
    """As good a schedule or a better one, by taking back changes of mode and team too."""
    annealing, stopped_by = Annealing(flexible, seed, budget), budget.stopped_by
    annealing.offer_the_baseline()
    annealing.offer(draft)
    with budget.narrowed(share), budget.unreported():
        annealing.run(lambda score: not score[MOVED], heat=0)
    budget.stopped_by = stopped_by
    return best_of(flexible.problem, annealing.draft(), draft)


def _ideal(problem: Problem, bounds: Bounds) -> Callable[[Floats], bool]:
    ideal = tuple(map(float, ideal_score(problem, bounds, weight_unit(problem))))[1:]
    return lambda score: not score[OVERRUN] and tuple(score[LATENESS:]) <= ideal
