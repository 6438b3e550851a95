"""From a problem to a checked schedule."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from threading import Event

from solver.bounds import Bounds, ideal_score, prove_bounds
from solver.checker.violations import find_choice_violations, find_violations
from solver.compiled.arrays import Ints
from solver.explain.uncertainty import Uncertainty
from solver.kernels.shifting import shifted_right
from solver.methods import Task, by_rule_or_repair, in_one_pass, run_method
from solver.model.modes import Selection
from solver.model.problem import Problem
from solver.model.resolving import chosen
from solver.obstacles import NoScheduleError, find_obstacles
from solver.options import Options
from solver.running.budget import Budget, StoppedBy
from solver.running.cpu_cores import shared_cores
from solver.schedule import Draft, Schedule, evaluate
from solver.search.baseline import (
    closest_to_baseline,
    late_unless_it_costs,
    no_worse_than_baseline_choices,
)
from solver.search.fixed_starts import Fixed, with_frozen_starts, with_starts_in_reach
from solver.warming import warm_up_for

Listener = Callable[[Schedule, float, int], None]
"""Hears of the best schedule so far, with the seconds and the decoder passes spent."""

_SHARE_FOR_ANY_SCHEDULE = 0.3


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

    budget = Budget(options, cancel or Event(), report)
    if obstacle := next(find_obstacles(problem.without_yielding()), None):
        raise ValueError(f"the problem has no schedule: {obstacle}")
    with shared_cores().joined():
        fixed = _with_starts_fixed(problem, first, options.seed, budget)
        task = Task(fixed.problem, options, budget, prove_bounds(fixed.problem), fixed.draft)
        uncertainty = uncertainty and uncertainty.given(fixed.selection)
        draft, bounds, repaired = run_method(task, uncertainty)
    schedule = _finished(fixed.problem, draft, budget.stopped_by, is_final=uncertainty is not None)
    schedule = replace(schedule, selection={**fixed.selection, **schedule.selection})
    if violation := next(find_choice_violations(problem, schedule.selection), None):
        raise AssertionError(f"the solver made an impossible choice: {violation}")

    stopped_by, bounded = budget.stopped_by, fixed.problem
    if not fixed.is_forced:
        bounded = problem.without_yielding()
        bounds = prove_bounds(bounded)
        stopped_by = "completed" if stopped_by == "optimal" else stopped_by
    optimal = not uncertainty and (stopped_by == "optimal" or _is_at(bounds, bounded, schedule))
    if optimal and stopped_by == "converged":
        stopped_by = "optimal"
    return Solution(
        schedule, bounds, optimal, repaired, budget.seconds, budget.schedules, stopped_by
    )


def _is_at(bounds: Bounds, problem: Problem, schedule: Schedule) -> bool:
    """Where moves cost, a lower F with fewer of them may be the better schedule."""
    return bounds.reached_by(schedule) and (
        not problem.move_cost or schedule.score == ideal_score(problem, bounds)
    )


def _with_starts_fixed(problem: Problem, first: Draft | None, seed: int, budget: Budget) -> Fixed:
    """First the fixed starts that may give way, and then the frozen ones."""
    fixed = Fixed(problem, first)
    if len(problem.yielding):
        fixed = _with_yielding_starts(problem, first, seed, budget)
    if len(problem.frozen):
        draft = _any_schedule(fixed.problem, fixed.draft, seed, budget)
        fixed = with_frozen_starts(fixed._replace(draft=draft), seed, budget)
    return fixed


def _with_yielding_starts(
    problem: Problem, first: Draft | None, seed: int, budget: Budget
) -> Fixed:
    """A start gives way only if it is proved to be impossible, or a search can't keep it."""
    if next(find_obstacles(problem), None) is None:
        draft = _any_schedule(problem, first, seed, budget)
        if not evaluate(problem, *draft).overrun:
            return Fixed(problem.but(yielding=()), draft)
    draft = _any_schedule(problem.without_yielding(), first, seed, budget)
    return with_starts_in_reach(problem, draft, seed, budget)


def _any_schedule(problem: Problem, first: Draft | None, seed: int, budget: Budget) -> Draft:
    """Or else the attempt that came closest to being one."""
    draft = first or in_one_pass(problem)
    if not evaluate(problem, *draft).overrun:
        return draft
    with budget.narrowed(_SHARE_FOR_ANY_SCHEDULE), budget.unreported():
        return by_rule_or_repair(problem, Options("priority", seed=seed), budget)[0]


def _finished(problem: Problem, draft: Draft, stopped_by: StoppedBy, *, is_final: bool) -> Schedule:
    """With needless moves taken back and late work put late, unless it `is_final`. And checked."""
    if not is_final:
        draft = no_worse_than_baseline_choices(problem, draft)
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
    return replace(evaluate(plain, starts), selection=draft.selection)
