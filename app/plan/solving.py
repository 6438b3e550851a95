"""Solving a request. The command line and the worker both come through here."""

from collections.abc import Callable
from threading import Event

import solver
from app.plan import from_solver
from app.plan.faults import BadInputError
from app.plan.fields import plain
from app.plan.impossible import no_schedule_faults
from app.plan.request import SolveRequest
from app.plan.result import Bounds, Progress, Result, Stats
from app.plan.to_solver import Plan, to_options
from solver.obstacles import NoScheduleError
from solver.schedule import Schedule


class CancelledEarlyError(Exception):
    """The solve was cancelled before it had any schedule."""


def solve_request(
    request: SolveRequest,
    cancel: Event | None = None,
    on_progress: Callable[[Progress], None] | None = None,
) -> Result:
    def report(best: Schedule, seconds: float, schedules: int) -> None:
        if on_progress is not None:
            figures = from_solver.figures(best)
            on_progress(Progress(**figures, seconds=round(seconds, 3), schedules=schedules))

    plan, options = Plan(request, request.weighting, request.baseline), to_options(request.options)
    try:
        solution = solver.solve(plan.problem, options, cancel=cancel, on_progress=report)
    except NoScheduleError as error:
        if error.why == "cancelled":
            raise CancelledEarlyError from None
        raise BadInputError(no_schedule_faults(plan, error)) from None
    return _result(request, plan, solution)


def _result(request: SolveRequest, plan: Plan, solution: solver.Solution) -> Result:
    bounds, method = solution.bounds, request.options.method
    result = Result(
        **from_solver.breakdown(plan, solution.schedule),
        method=method,
        optimal=solution.optimal,
        bounds=Bounds(F=plain(bounds.f), makespan=bounds.makespan, lateness=plain(bounds.lateness)),
        moved=from_solver.moves(plan, solution.schedule) if request.baseline else None,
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
