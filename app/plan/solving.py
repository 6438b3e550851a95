"""Solving a request. The command line and the worker both come through here."""

from collections.abc import Callable
from threading import Event
from typing import Any

import solver
from app.plan.fields import plain
from app.plan.project import Activity, Milestone
from app.plan.request import SolveRequest
from app.plan.result import Bounds, MilestoneResult, Progress, Result, ScheduledActivity, Stats
from app.plan.to_solver import to_options, to_problem
from solver.schedule import Schedule


def solve_request(
    request: SolveRequest,
    cancel: Event | None = None,
    on_progress: Callable[[Progress], None] | None = None,
) -> Result:
    def report(best: Schedule, seconds: float, schedules: int) -> None:
        if on_progress is not None:
            on_progress(Progress(**_figures(best), seconds=round(seconds, 3), schedules=schedules))

    problem, options = to_problem(request, request.weighting), to_options(request.options)
    return _to_result(request, solver.solve(problem, options, cancel=cancel, on_progress=report))


def _to_result(request: SolveRequest, solution: solver.Solution) -> Result:
    """The one translation out: from indices to ids."""
    schedule, bounds = solution.schedule, solution.bounds
    return Result(
        method=request.options.method,
        weighting=request.weighting,
        **_figures(schedule),
        optimal=solution.optimal,
        bounds=Bounds(F=plain(bounds.f), makespan=bounds.makespan, lateness=plain(bounds.lateness)),
        activities=[
            ScheduledActivity(**_echo(activity), start=start, finish=start + activity.duration)
            for activity, start in zip(request.activities, schedule.starts.tolist(), strict=True)
        ],
        milestones=[
            MilestoneResult(
                **_echo(milestone),
                deadline=outcome.deadline,
                completion=outcome.completion,
                reserve=outcome.reserve,
                work=outcome.work,
                protection=float(outcome.protection),
                weight=plain(outcome.weight),
                contribution=plain(outcome.contribution),
            )
            for milestone, outcome in zip(request.milestones, schedule.milestones, strict=True)
        ],
        stats=Stats(
            seconds=round(solution.seconds, 6),
            schedules=solution.schedules,
            stopped_by=solution.stopped_by,
        ),
    )


def _figures(schedule: Schedule) -> dict[str, Any]:
    return {
        "F": plain(schedule.f),
        "makespan": schedule.makespan,
        "deadlines_met": schedule.deadlines_met,
        "lateness": plain(schedule.lateness),
    }


def _echo(item: Activity | Milestone) -> dict[str, Any]:
    return {"id": item.id, "name": item.name, "metadata": item.metadata}
