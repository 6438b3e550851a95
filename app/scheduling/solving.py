"""Solving a request. The command line and the worker both come through here."""

import time
from collections.abc import Callable
from dataclasses import replace
from threading import Event

import solver
from app.faults import BadInputError
from app.results import breakdown, critical_chains
from app.results.activities import moves
from app.results.misses import add_misses
from app.results.risk import add_risk
from app.scheduling.what_if import MAIN_SHARE, what_if
from app.schemas.fields import plain
from app.schemas.request import SolveRequest
from app.schemas.result import Bounds, Progress, Result, Stats
from app.translation.plan import Plan, to_options
from app.validation.infeasibility import no_schedule_faults
from solver.obstacles import NoScheduleError
from solver.schedule import Schedule
from solver.solving import warm_up_all


class CancelledEarlyError(Exception):
    """The solve was cancelled before it had any schedule."""


def solve_request(
    request: SolveRequest,
    cancel: Event | None = None,
    on_progress: Callable[[Progress], None] | None = None,
) -> Result:
    def report(best: Schedule, seconds: float, schedules: int) -> None:
        if on_progress is not None:
            figures = breakdown.figures(best)
            on_progress(Progress(**figures, seconds=round(seconds, 3), schedules=schedules))

    plan, options = Plan(request, request.weighting, request.baseline), to_options(request.options)
    share = MAIN_SHARE if request.options.what_if else 1
    try:
        solution = solver.solve(
            plan.problem,
            replace(options, time_limit=share * options.time_limit),
            cancel=cancel,
            on_progress=report,
        )
    except NoScheduleError as error:
        if error.why == "cancelled":
            raise CancelledEarlyError from None
        raise BadInputError(no_schedule_faults(plan, error)) from None
    began = time.perf_counter() - solution.seconds

    result, schedule = _result(request, plan, solution), solution.schedule
    critical_chains.add_slack_and_chains(result, plan, schedule)
    add_misses(result, plan, schedule, solution.bounds)
    if request.options.what_if:
        result.what_if = what_if(
            result, plan, schedule, options, began + options.time_limit, cancel
        )
        result.stats.seconds = round(time.perf_counter() - began, 6)
    if request.options.simulations:
        add_risk(result, plan, schedule.starts, request.options, cancel)
    if cancel and cancel.is_set() and (request.options.what_if or request.options.simulations):
        result.stats.stopped_by = "cancelled"
    return result


def warm_up_everything() -> None:
    """Compile or load every kernel that a request can reach."""
    warm_up_all()
    solve_request(
        SolveRequest.model_validate(
            {
                "activities": [{"id": "a", "duration": 1}],
                "milestones": [{"id": "m", "deadline": 0}],
                "options": {"simulations": 1},
            }
        )
    )


def _result(request: SolveRequest, plan: Plan, solution: solver.Solution) -> Result:
    bounds, method = solution.bounds, request.options.method
    result = Result(
        **breakdown.breakdown(plan, solution.schedule),
        method=method,
        optimal=solution.optimal,
        bounds=Bounds(F=plain(bounds.f), makespan=bounds.makespan, lateness=plain(bounds.lateness)),
        moved=moves(plan, solution.schedule) if request.baseline else None,
        stats=Stats(
            seconds=round(solution.seconds, 6),
            schedules=solution.schedules,
            stopped_by=solution.stopped_by,
        ),
    )
    if solution.repaired:
        result.warnings.append(
            f'Method "{method}" missed a fixed start or a resource window. Its list was searched '
            "from until it missed none."
        )
    return result
