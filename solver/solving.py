"""From a problem to a checked schedule."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from threading import Event

from solver.baseline import closest_to_baseline, late_unless_it_costs
from solver.bounds import Bounds, prove_bounds
from solver.checker import find_violations
from solver.choices.modes import Selection
from solver.choices.resolving import chosen
from solver.cpu_cores import shared_cores
from solver.explain.uncertainty import Uncertainty
from solver.kernels.arrays import Ints
from solver.kernels.shifting import shifted_right
from solver.methods import Task, by_rule_or_repair, in_one_pass, run_method
from solver.obstacles import NoScheduleError, find_obstacles
from solver.options import Options
from solver.problem import Problem
from solver.schedule import Draft, Schedule, evaluate
from solver.search.replanning.fixing import Fixed, with_frozen_starts, with_starts_in_reach
from solver.time_budget import Budget, StoppedBy
from solver.warming import warm_up_for

Listener = Callable[[Schedule, float, int], None]
"""Hears of the best schedule so far, with the seconds and the decoder passes spent."""

_SHARE_FOR_FIXED_STARTS = 0.3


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
    first: Draft | None = None,
) -> Solution:
    """Schedule the problem. Setting `cancel` ends the solve with the best schedule so far.

    Raises `NoScheduleError` if it finds none that keeps the fixed starts and the windows.
    The last two arguments serve the service: `first` is a schedule for the search to begin with.
    """
    if options.method == "exact" and problem.weighting == "protection" and problem.milestones:
        raise ValueError("method exact needs given weights")
    if options.objective == "reserve":
        uncertainty = None
    elif options.method != "optimize" or uncertainty is None:
        raise ValueError("objective on_time needs method optimize and an uncertainty")
    warm_up_for(problem, options)

    def report(starts: Ints, selection: Selection) -> None:
        if on_progress and not (best := evaluate(fixed.problem, starts, selection)).overrun:
            on_progress(best, budget.seconds, budget.schedules)

    budget, fixed = Budget(options, cancel or Event(), report), Fixed(problem, first)
    if obstacle := next(find_obstacles(problem.without_yielding()), None):
        raise ValueError(f"the problem has no schedule: {obstacle}")
    with shared_cores().joined():
        fixed = with_frozen_starts(_in_reach(fixed, options.seed, budget), options.seed, budget)
        task = Task(fixed.problem, options, budget, prove_bounds(fixed.problem), fixed.draft)
        draft, bounds, repaired = run_method(task, uncertainty)
    schedule = _finished(fixed.problem, draft, budget.stopped_by, is_final=uncertainty is not None)
    schedule = replace(schedule, selection={**fixed.selection, **draft.selection})

    stopped_by = budget.stopped_by
    if not fixed.is_forced:
        bounds = prove_bounds(problem.without_yielding())
        stopped_by = "completed" if stopped_by == "optimal" else stopped_by
    optimal = not uncertainty and (stopped_by == "optimal" or bounds.reached_by(schedule))
    if optimal and stopped_by == "converged":
        stopped_by = "optimal"
    return Solution(
        schedule, bounds, optimal, repaired, budget.seconds, budget.schedules, stopped_by
    )


def _in_reach(given: Fixed, seed: int, budget: Budget) -> Fixed:
    """A start gives way only if it is proved to be impossible, or a search can't keep it."""
    if not len((problem := given.problem).yielding):
        return given
    if next(find_obstacles(problem), None) is None:
        draft = given.draft or in_one_pass(problem)
        if evaluate(problem, *draft).overrun:
            with budget.narrowed(_SHARE_FOR_FIXED_STARTS), budget.unreported():
                draft = by_rule_or_repair(problem, Options("priority", seed=seed), budget)[0]
        if not evaluate(problem, *draft).overrun:
            return Fixed(problem.but(yielding=()), draft)
    return with_starts_in_reach(problem, given.draft, seed, budget)


def _finished(problem: Problem, draft: Draft, stopped_by: StoppedBy, *, is_final: bool) -> Schedule:
    """With needless moves taken back and late work put late, unless it `is_final`. And checked."""
    plain, starts = chosen(problem, draft.selection), draft.starts
    if len(plain.baseline) and not is_final:
        starts = closest_to_baseline(plain, starts)
    is_overspent = problem.choices and min(problem.choices.left_by(draft.selection), default=0) < 0
    if is_overspent or (starts > plain.latest_starts).any():
        raise NoScheduleError(problem, draft._replace(starts=starts), stopped_by)
    if len(plain.late):
        starts = shifted_right(late_unless_it_costs(plain, starts), starts)
    if violation := next(find_violations(plain, starts), None):
        raise AssertionError(f"the solver made an impossible schedule: {violation}")
    return evaluate(plain, starts)
