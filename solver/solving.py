"""From a problem to a checked schedule."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from threading import Event
from typing import get_args

import numpy as np

from solver.baseline import closest_to_baseline
from solver.bounds import Bounds, prove_bounds
from solver.calendars import Calendars
from solver.checker import find_violations
from solver.cpu_cores import shared_cores
from solver.explain.uncertainty import Uncertainty
from solver.kernels.arrays import NEVER, Ints, ints, zeros
from solver.kernels.shifting import shifted_right
from solver.obstacles import NoScheduleError, find_obstacles
from solver.options import Method, Options
from solver.paper.insertion import by_insertion, by_priority, decoded
from solver.problem import Milestone, Problem
from solver.schedule import Schedule, evaluate
from solver.search.on_time.search import search_on_time
from solver.search.optimize import reach_every_kernel, repair, search
from solver.time_budget import Budget, StoppedBy

Listener = Callable[[Schedule, float, int], None]
"""Hears of the best schedule so far, with the seconds and the decoder passes spent."""

_REPAIR_SHARE = 0.25


@dataclass(frozen=True)
class Solution:
    schedule: Schedule
    bounds: Bounds
    optimal: bool
    """True only on proof."""
    repaired: bool
    """Whether the paper's method missed a fixed start or a window, and the search had to help."""
    seconds: float
    schedules: int
    """How many decoder passes it took."""
    stopped_by: StoppedBy


def solve(
    problem: Problem,
    options: Options,
    *,
    cancel: Event | None = None,
    on_progress: Listener | None = None,
    uncertainty: Uncertainty | None = None,
) -> Solution:
    """Schedule the problem. Setting `cancel` ends the solve with the best schedule so far.

    Raises `NoScheduleError` if it finds none that keeps the fixed starts and the windows.
    """
    if options.method == "exact" and problem.weighting == "protection" and problem.milestones:
        raise ValueError("method exact needs given weights")
    if options.objective == "reserve":
        uncertainty = None
    elif options.method != "optimize" or uncertainty is None:
        raise ValueError("objective on_time needs method optimize and an uncertainty")
    else:
        _warm_up_on_time()
    warm_up(options.method)
    if _has_limits(problem):
        warm_up("optimize")
    return _solve(problem, options, cancel or Event(), on_progress, uncertainty)


@cache
def is_installed(method: Method) -> bool:
    return method != "exact" or find_spec("ortools") is not None


@cache
def warm_up(method: Method) -> None:
    """Compile or load a method's kernels, so that no time limit has to pay for it."""
    # No bound settles this problem, so every method has to do all that it can do.
    problem = Problem(
        [2, 2, 2],
        capacities=[5],
        demands=[(0, 0, 2), (1, 0, 2), (2, 0, 2)],
        absences=[(0, 9, 10, 1)],
        baseline=[(0, 1)],
        late=[0],
        milestones=[Milestone(9, (activity,)) for activity in range(3)] + [Milestone(9)] * 6,
    )
    # The rule and the decoder that need kernels of their own. The default ones need no others.
    options = Options(method, time_limit=math.inf, rule="R7", sgs="parallel")
    _solve(problem, options, Event(), None)
    decoded(problem, problem.order)
    with_pauses = Calendars([(ints([1]), ints([3]))], 4, [(0,)] * 3)
    _solve(problem.but(calendars=with_pauses), Options("priority"), Event(), None)
    with_pauses.advance([0], [0], [1])
    if method in ("optimize", "exact"):
        budget = Budget(Options(time_limit=math.inf, max_schedules=100), Event(), lambda _: None)
        reach_every_kernel(problem.but(capacities=[3], calendars=with_pauses), budget)


@cache
def _warm_up_on_time() -> None:
    problem = Problem([1, 2], capacities=[1], demands=[(0, 0, 1), (1, 0, 1)])
    uncertainty = Uncertainty(np.zeros(2), np.full(2, 3.0), zeros(2))
    _solve(problem, Options(time_limit=math.inf, max_schedules=5000), Event(), None, uncertainty)


def warm_up_all() -> None:
    for method in filter(is_installed, get_args(Method)):
        warm_up(method)
    _warm_up_on_time()


def _solve(
    problem: Problem,
    options: Options,
    cancel: Event,
    listener: Listener | None,
    uncertainty: Uncertainty | None = None,
) -> Solution:
    """With an `uncertainty`, for the objective `on_time`."""

    def report(starts: Ints) -> None:
        if listener is not None and not (best := evaluate(problem, starts)).overrun:
            listener(best, budget.seconds, budget.schedules)

    budget = Budget(options, cancel, report)
    if obstacle := next(find_obstacles(problem), None):
        raise ValueError(f"the problem has no schedule: {obstacle}")
    with shared_cores().joined():
        bounds, repaired = prove_bounds(problem), False
        if uncertainty:
            starts = search_on_time(problem, uncertainty, options, budget, bounds)
        else:
            starts, bounds, repaired = _run_method(problem, options, budget, bounds)
    if len(problem.baseline) and not uncertainty:
        starts = closest_to_baseline(problem, starts)
    if _overruns(problem, starts):
        raise NoScheduleError(problem, starts, budget.stopped_by)
    if len(problem.late):
        starts = shifted_right(problem, starts)
    if violation := next(find_violations(problem, starts), None):
        raise AssertionError(f"method {options.method} made an impossible schedule: {violation}")

    schedule, stopped_by = evaluate(problem, starts), budget.stopped_by
    optimal = not uncertainty and (stopped_by == "optimal" or bounds.reached_by(schedule))
    if optimal and stopped_by == "converged":
        stopped_by = "optimal"
    return Solution(
        schedule, bounds, optimal, repaired, budget.seconds, budget.schedules, stopped_by
    )


def _overruns(problem: Problem, starts: Ints) -> bool:
    return bool((starts > problem.latest_starts).any())


def _run_method(
    problem: Problem, options: Options, budget: Budget, bounds: Bounds
) -> tuple[Ints, Bounds, bool]:
    """Also gives the bounds, which a proof may have tightened, and whether it took a repair."""
    if options.method == "optimize":
        return search(problem, options, budget, bounds), bounds, False
    if options.method == "exact":
        from solver.exact.proof import prove

        return *prove(problem, options, budget, bounds), False

    construct = by_insertion if options.method == "insertion" else by_priority
    with budget.narrowed(1 - _REPAIR_SHARE * _has_limits(problem)):
        starts, stopped_by = construct(problem, options, budget), budget.stopped_by
    if repaired := _overruns(problem, starts):
        starts = repair(problem, starts, options, budget)
    if not _overruns(problem, starts):
        budget.stopped_by = stopped_by
    return starts, bounds, repaired


def _has_limits(problem: Problem) -> bool:
    return bool((problem.latest_starts < NEVER).any())
