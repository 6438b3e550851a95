"""The search's outline: the paper's construction, then whichever method works on this project.

Evolution suits every project. Resequencing is tried against it where people or machines do one
thing at a time. On a large project, methods that change all of it at once follow it. One that falls
into parts is solved part by part, each in the same way.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from solver.bounds import Bounds, ideal_score, prove_bounds
from solver.checker.violations import is_feasible
from solver.compiled.arrays import Ints, ints
from solver.kernels.objective import new_objective, weight_unit
from solver.kernels.shifting import shifted_left
from solver.model.levels import Score
from solver.model.problem import Problem
from solver.options import Options
from solver.paper.insertion import by_insertion, by_priority
from solver.running.budget import Budget
from solver.schedule import Draft, best_of
from solver.search.baseline import no_worse_than_baseline
from solver.search.incumbent import Decoded, Incumbent
from solver.search.methods import dispatching, rolling_horizon
from solver.search.methods.decomposition.method import solve_by_parts
from solver.search.methods.evolution.method import Evolution
from solver.search.methods.iterated_justification import justify_repeatedly
from solver.search.methods.resequencing import method as resequencing

_CONSTRUCTION_SHARE = 0.02
_LARGEST_FOR_INSERTION = 500
_LAST_PASS_SHARE = 0.1
_TRIAL_SHARE = 0.04
_TRIAL_HEAT = 0.2
_SHARE_OF_EVOLUTION = 0.2
"""Before a method that refines its schedule."""
_LEAST_LARGE = 500
_LARGE_TRIAL_SHARE, _SHARE_OF_A_WINNER = 0.08, 0.5

_with_heat = partial(justify_repeatedly, hot=True)
_without_heat = partial(justify_repeatedly, hot=False)


Improve = Callable[[Any, int, Budget, float], None]
"""Takes an incumbent, a seed, a budget, and how patient to be."""
Refinement = Callable[[Any, int, Budget], None]


def search(
    problem: Problem, options: Options, budget: Budget, bounds: Bounds, first: Draft | None = None
) -> Ints:
    """Of a problem without choices. It ends with nothing worse than a `first` schedule."""
    construct = by_insertion if problem.size <= _LARGEST_FOR_INSERTION else by_priority
    with budget.narrowed(_CONSTRUCTION_SHARE):
        starts = no_worse_than_baseline(problem, construct(problem, Options(), budget))
    starts = best_of(problem, Draft(starts), first).starts
    best = Incumbent(problem, new_objective(problem), starts, ideal(problem, bounds))
    return _without_idle_time(problem, pursue(best, improve, options.seed, budget).starts)


def _without_idle_time(problem: Problem, starts: Ints) -> Ints:
    """A list in which an activity overtakes its predecessor can leave some."""
    has_overtaking = (problem.overtaking if problem.calendars else problem.links[:, 2] < 0).any()
    return (
        shifted_left(problem, starts) if has_overtaking and is_feasible(problem, starts) else starts
    )


def repair(problem: Problem, starts: Ints, options: Options, budget: Budget) -> Ints:
    """Search from start times that miss a fixed start or a window, until they miss none."""
    best = Incumbent(problem, new_objective(problem), starts, lambda each: not each.score.overrun)
    if Evolution(best, options.seed, budget).run():
        budget.stopped_by = "converged"
    return best.starts()


def pursue(best: Incumbent, improve: Improve, seed: int, budget: Budget) -> Draft:
    """Protection weights can prefer a schedule to one that is nowhere later and somewhere earlier.

    So under those, a last pass takes any schedule that brings a milestone forward and none back.
    """
    if not _weights_vary(best.problem):
        improve(best, seed, budget, 1)
        return best.draft()
    with budget.narrowed(1 - _LAST_PASS_SHARE):
        improve(best, seed, budget, 1)
    none_back = best.objective._replace(
        deadline=best.schedule.completion[:-1] * best.problem.tick,
        by_protection=False,
        weight=np.ones(len(best.problem.milestones)),
    )
    improve(best := best.under(none_back), seed, budget, _LAST_PASS_SHARE)
    return best.draft()


def ideal(problem: Problem, bounds: Bounds) -> Callable[[Decoded], bool]:
    """Tells of a schedule whether it is at all of the bounds."""
    score = Score._make(map(float, ideal_score(problem, bounds, weight_unit(problem))))
    completions = ints([*bounds.completions, bounds.makespan]) // problem.tick

    def has_earliest_completions(schedule: Decoded) -> bool:
        is_settled = schedule.score.overrun == 0 and schedule.score.moved == score.moved
        return is_settled and np.array_equal(schedule.completion, completions)

    return has_earliest_completions if _weights_vary(problem) else lambda each: each.score <= score


def _weights_vary(problem: Problem) -> bool:
    return problem.weighting == "protection" and len(problem.milestones) > 1


def improve(best: Incumbent, seed: int, budget: Budget, patience: float) -> None:
    if not best.is_ideal():
        solve_by_parts(best, _solve_part, seed, budget)
    if _improve_whole(best, seed, budget, patience):
        budget.stopped_by = "converged"


def _solve_part(problem: Problem, starts: Ints, seed: int, budget: Budget) -> tuple[Ints, bool]:
    best = Incumbent(problem, new_objective(problem), starts, ideal(problem, prove_bounds(problem)))
    is_settled = _improve_whole(best, seed, budget)
    return best.starts(), is_settled


def _improve_whole(best: Incumbent, seed: int, budget: Budget, patience: float = 1) -> bool:
    """Gives whether there seems to be nothing more to find."""
    if best.is_ideal() or budget.is_over():
        return best.is_ideal()
    evolution = Evolution(best, seed, budget)
    if not _resequence_if_it_pays(best, evolution, seed, budget):
        _refine_if_large(best, evolution, seed, budget)
    return evolution.run(patience)


def _refine_if_large(best: Incumbent, evolution: Evolution, seed: int, budget: Budget) -> None:
    """Evolution settles what comes first, and the others how tightly. The most local comes last."""
    if best.problem.size - len(best.problem.fixed) < _LEAST_LARGE:
        return
    with budget.narrowed(_LARGE_TRIAL_SHARE):
        if evolution.run():
            return
    if dispatching.suits(best.problem):
        gains(dispatching.dispatch, best, seed, budget, _SHARE_OF_A_WINNER)
    # Heat needs time, so it may pay even where only the trial without it gains.
    justifications = _with_heat, _without_heat
    if any(gains(method, best, seed, budget, _LARGE_TRIAL_SHARE) for method in justifications):
        for method in justifications:
            gains(method, best, seed + 1, budget, _SHARE_OF_A_WINNER)
    while rolling_horizon.suits(best) and gains(rolling_horizon.repack, best, seed, budget, 1):
        seed += 1


def gains(method: Refinement, best: Incumbent, seed: int, budget: Budget, share: float) -> bool:
    before = best.schedule.score
    with budget.narrowed(share):
        if not (best.is_ideal() or budget.is_over()):
            method(best, seed, budget)
    return best.schedule.score < before


def _resequence_if_it_pays(
    best: Incumbent, evolution: Evolution, seed: int, budget: Budget
) -> bool:
    if not resequencing.suits(best.problem):
        return False
    trial = _anneal_if_it_gains if resequencing.has_several_goals(best.problem) else _race
    return trial(best, evolution, seed, budget)


def _anneal_if_it_gains(best: Incumbent, evolution: Evolution, seed: int, budget: Budget) -> bool:
    """Annealing is slow to put the milestones in order, so evolution does that first."""
    with budget.narrowed(_SHARE_OF_EVOLUTION):
        if evolution.run():
            return False
    trial = partial(resequencing.resequence, heat=_TRIAL_HEAT)
    if is_better := gains(trial, best, seed, budget, _TRIAL_SHARE):
        resequencing.resequence(best, seed + 1, budget)
    return is_better


def _race(best: Incumbent, evolution: Evolution, seed: int, budget: Budget) -> bool:
    """Evolution and resequencing get one start and the same short time. Gives if the second won."""
    first = best.schedule
    with budget.narrowed(_TRIAL_SHARE):
        if evolution.run():
            return False
    evolved, best.schedule = best.schedule, first
    with budget.narrowed(_TRIAL_SHARE), budget.unreported():
        resequencing.resequence(best, seed, budget)
    if wins := best.schedule.score < evolved.score:
        resequencing.resequence(best, seed + 1, budget)
    best.offer(evolved)
    return wins
