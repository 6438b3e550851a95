"""The search's outline: the paper's construction, then ever longer rounds of evolution.

A round yields its best near its end, so short rounds come first. They settle easy projects at
once, and leave a good schedule for a caller who cancels.
"""

from collections.abc import Callable

import numpy as np

from solver.baseline import fewest_moves, no_worse_than_baseline
from solver.bounds import Bounds
from solver.checker import is_feasible
from solver.kernels.arrays import Ints, ints
from solver.kernels.objective import Score, new_objective, weight_unit
from solver.kernels.shifting import shifted_left
from solver.options import Options
from solver.paper.insertion import by_insertion, by_priority
from solver.problem import Problem
from solver.search.evolution import Evolution
from solver.time_budget import Budget

_CONSTRUCTION_SHARE = 0.02
_LARGEST_FOR_INSERTION = 500
_LAST_PASS_SHARE = 0.1
_FIRST_ROUND = 60
_GROWTH = 12
_FRUITLESS_ROUNDS = 2


def search(problem: Problem, options: Options, budget: Budget, bounds: Bounds) -> Ints:
    starts = _search(problem, options, budget, bounds)
    # A list in which an activity overtakes its predecessor can leave idle time.
    has_overtaking = (problem.overtaking if problem.calendars else problem.links[:, 2] < 0).any()
    return (
        shifted_left(problem, starts) if has_overtaking and is_feasible(problem, starts) else starts
    )


def _search(problem: Problem, options: Options, budget: Budget, bounds: Bounds) -> Ints:
    construct = by_insertion if problem.size <= _LARGEST_FOR_INSERTION else by_priority
    with budget.narrowed(_CONSTRUCTION_SHARE):
        starts = no_worse_than_baseline(problem, construct(problem, Options(), budget))
    if problem.weighting == "protection" and len(problem.milestones) > 1:
        return _search_by_protection(problem, options, budget, bounds, starts)

    unit = weight_unit(problem)
    lateness, f = float(bounds.lateness / unit), float(bounds.f / unit)
    ideal = Score(0, lateness, -f, bounds.makespan, fewest_moves(problem))
    evolution = Evolution(problem, new_objective(problem), starts, options.seed, budget)
    _evolve(_longest_round(problem), evolution, budget, lambda: evolution.score <= ideal)
    return evolution.starts()


def repair(problem: Problem, starts: Ints, options: Options, budget: Budget) -> Ints:
    """Search from start times that miss a fixed start or a window, until they miss none."""
    evolution = Evolution(problem, new_objective(problem), starts, options.seed, budget)
    _evolve(_longest_round(problem), evolution, budget, lambda: evolution.score.overrun == 0)
    return evolution.starts()


def _search_by_protection(
    problem: Problem, options: Options, budget: Budget, bounds: Bounds, starts: Ints
) -> Ints:
    """Protection weights can prefer a schedule to one that is nowhere later and somewhere earlier.

    So a last pass takes any schedule that brings a milestone forward and none back.
    """
    moves = fewest_moves(problem)
    lower_bounds = ints([*bounds.completions, bounds.makespan]) // problem.tick

    def is_at_the_bounds() -> bool:
        is_settled = evolution.score.overrun == 0 and evolution.score.moved == moves
        return is_settled and np.array_equal(evolution.completion, lower_bounds)

    objective = new_objective(problem)
    evolution = Evolution(problem, objective, starts, options.seed, budget)
    with budget.narrowed(1 - _LAST_PASS_SHARE):
        _evolve(_longest_round(problem), evolution, budget, is_at_the_bounds)

    none_back = objective._replace(
        deadline=evolution.completion[:-1] * problem.tick,
        by_protection=False,
        weight=np.ones(len(problem.milestones)),
    )
    evolution = Evolution(problem, none_back, evolution.starts(), options.seed, budget)
    _evolve(_longest_round(problem, _LAST_PASS_SHARE), evolution, budget, is_at_the_bounds)
    return evolution.starts()


def _longest_round(problem: Problem, share: float = 1) -> float:
    """In passes. A longer round finds nothing that a few of this length would not."""
    return max(share * problem.size**4 / 8, 10 * _FIRST_ROUND)


def _evolve(
    longest: float, evolution: Evolution, budget: Budget, is_ideal: Callable[[], bool]
) -> None:
    length, is_last, fruitless = float(_FIRST_ROUND), False, 0
    while not is_ideal() and fruitless < _FRUITLESS_ROUNDS:
        if evolution.is_out_of_budget():
            return
        before = evolution.score
        evolution.run_round(length, budget.gauge(None if is_last else length), is_ideal)
        fruitless = fruitless + 1 if length == longest and evolution.score == before else 0

        left = budget.schedules_in_reach()
        length = _next_length(length, min(left, longest))
        is_last = length == left
    budget.stopped_by = "converged"


def _next_length(previous: float, last: float) -> float:
    """The longest of last, last / 12, last / 144, ... that is not too far above the previous."""
    while last > 3 * _GROWTH * previous:
        last /= _GROWTH
    return last
