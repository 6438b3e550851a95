"""Solving a request. The command line and the worker both come through here."""

import gc
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, replace
from threading import Event

from app.faults import BadInputError
from app.results.baseline_notices import about_the_baseline
from app.results.breakdown import Findings, breakdown, figures
from app.results.conflicts import conflicts, missed_fixed_starts
from app.results.critical_chains import criticality
from app.results.misses import missed_deadlines
from app.results.moves import moves
from app.results.notices import notice
from app.results.part_units import unused_part_units
from app.results.risk import Risks, risks
from app.results.warnings import passed_over_modes
from app.scheduling.scenarios import compared, main_share
from app.scheduling.what_if import resources_to_try
from app.schemas.fields import plain
from app.schemas.notice import Notice
from app.schemas.request import Options, SolveRequest
from app.schemas.result import Bounds, MethodStats, Progress, Result, Stats
from app.translation.extent import BeyondExtentError
from app.translation.plan import Plan, to_options
from app.translation.uncertainty import uncertainty
from app.validation.infeasibility import no_schedule_faults
from solver import facade
from solver.facade import NoScheduleError, Schedule, find_violations

_LEAST_SHARE_AGAIN = 0.25
_COLLECTIONS_PER_FULL_ONE = 100
_ROOM_FOR_RUNS = 1.5
"""The runs of the search need calendars beyond the planned end."""
_REPAIRED = (
    'Method "{}" missed a fixed start, a resource window or a budget. Its list was searched '
    "from until it missed none."
)
_BY_RULE = 'Method "{}" goes by its rule, and not by {}. Methods "optimize" and "exact" use them.'
_NO_FORECAST = "There is no forecast, because some of the simulated runs take too long. {}"


class CancelledEarlyError(Exception):
    """The solve was cancelled before it had any schedule."""


@contextmanager
def _with_few_full_collections() -> Iterator[None]:
    """Make full garbage collections rare.

    Each visits all of a request's objects, which took a quarter of a large solve's time.
    """
    young, middle, old = gc.get_threshold()
    gc.set_threshold(young, middle, max(old, _COLLECTIONS_PER_FULL_ONE))
    try:
        yield
    finally:
        gc.set_threshold(young, middle, old)


@_with_few_full_collections()
def prepared(request: SolveRequest) -> Plan:
    """The request as a plan, with the kernels that its solve needs compiled or loaded."""
    plan = Plan.of(request)
    facade.warm_up_for(plan.problem, to_options(request.options))
    return plan.for_solving()


@_with_few_full_collections()
def solve_request(
    request: SolveRequest,
    cancel: Event | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    posed: Plan | None = None,
) -> Result:
    """Solve a request and explain the schedule.

    `posed` is what `prepared` returned, if the caller has called that already.
    """
    asked = request.options
    posed, solution = _solve_within_the_calendars(
        posed or prepared(request), request, cancel, on_progress
    )
    began, schedule = time.perf_counter() - solution.seconds, solution.schedule
    plan, missed = _with_choices_made(posed, schedule)
    critical = criticality(plan, schedule)
    resources = resources_to_try(plan, schedule.starts, critical) if asked.what_if else []
    others = compared(request, posed, solution, resources, began, cancel)
    solution, has_others = others.solution, main_share(request) < 1
    seconds = time.perf_counter() - began if has_others else solution.seconds
    if solution.schedule is not schedule:
        schedule = solution.schedule
        plan, missed = _with_choices_made(posed, schedule)
        critical = criticality(plan, schedule)
    misses = missed_deadlines(plan, posed.problem, solution, asked, cancel)
    try:
        risk = risks(plan, schedule, posed.problem.choices, asked, cancel)
    except BeyondExtentError as error:
        risk = Risks(notices=[notice("simulations_cut_short", _NO_FORECAST.format(error))])

    notices = [
        *_about_the_method(posed, asked, solution),
        *about_the_baseline(plan, schedule, asked),
        *passed_over_modes(posed),
        *unused_part_units(posed, schedule.makespan),
        *critical.notices,
        *others.notices,
        *risk.notices,
    ]
    is_cut_short = cancel and cancel.is_set() and (has_others or asked.runs)
    bounds = solution.bounds
    return Result(
        **breakdown(
            plan,
            schedule,
            Findings(
                critical,
                misses,
                risk,
                notices,
                conflicts(plan, schedule.starts, missed),
                others.reserve_lost,
            ),
        ),
        method=asked.method,
        optimal=solution.optimal,
        bounds=Bounds(
            F=plain(bounds.f),
            makespan=plan.timeline.number(bounds.makespan),
            lateness=plain(bounds.lateness),
        ),
        moved=moves(plan, schedule) if request.baseline else None,
        risk=risk.end,
        what_if=others.what_if,
        scenarios=others.scenarios,
        stats=Stats(
            seconds=round(seconds, 6),
            schedules=solution.schedules,
            stopped_by="cancelled" if is_cut_short else solution.stopped_by,
            methods=[
                MethodStats(**asdict(each) | {"seconds": round(each.seconds, 6)})
                for each in solution.methods
            ]
            or None,
        ),
    )


def scheduled(request: SolveRequest) -> tuple[Plan, Schedule, facade.Choices | None]:
    """Solve without explaining. Gives the plan with its choices made, and what could be chosen."""
    posed, solution = _solve_within_the_calendars(prepared(request), request, None, None)
    return _with_choices_made(posed, solution.schedule)[0], solution.schedule, posed.problem.choices


def warm_up_everything(*, in_stages: bool = False) -> None:
    """Compile or load every kernel that a request can reach, or for now all but specialists."""
    (facade.warm_up_in_stages if in_stages else facade.warm_up_all)()
    solve_request(
        SolveRequest.model_validate(
            {
                "resources": [{"id": "r", "capacity": 1, "leave": [{"from": 1, "to": 2}]}],
                "activities": [{"id": "a", "duration": 2, "demands": {"r": 1}}],
                "milestones": [{"id": "m", "deadline": 0}],
                "options": {"simulations": 1},
            }
        )
    )


def _with_choices_made(posed: Plan, schedule: Schedule) -> tuple[Plan, set[int]]:
    """Return the plan with the schedule's modes and teams, and the fixed starts that it misses."""
    missed = missed_fixed_starts(posed, schedule.starts)
    plan = posed.with_picks(posed.choices.picks(schedule.selection), unfixed=missed)
    if plan is not posed and (violation := next(find_violations(plan.problem, schedule.starts), 0)):
        raise AssertionError(f"the schedule breaks the plan with its choices made: {violation}")
    return plan, missed


def _about_the_method(plan: Plan, asked: Options, solution: facade.Solution) -> Iterator[Notice]:
    if solution.repaired:
        yield notice("schedule_repaired", _REPAIRED.format(asked.method))
    if asked.method not in ("insertion", "priority"):
        return
    if len(plan.problem.priorities):
        yield notice(
            "priorities_ignored", _BY_RULE.format(asked.method, "the activities' priorities")
        )
    if plan.problem.has_promises or any(each.quote for each in plan.problem.checkpoints):
        yield notice("promises_ignored", _BY_RULE.format(asked.method, "firm milestones or quotes"))


def _solve_within_the_calendars(
    plan: Plan,
    request: SolveRequest,
    cancel: Event | None,
    on_progress: Callable[[Progress], None] | None,
) -> tuple[Plan, facade.Solution]:
    """Solve, and solve again with longer calendars if the schedule runs past their last day."""
    asked = request.options
    seconds = main_share(request) * asked.time_limit
    if asked.objective == "on_time":
        plan = plan.covering(lambda plan: facade.rough_finishes(plan.problem), _ROOM_FOR_RUNS)
    solution = _solve(plan, asked, seconds, cancel, on_progress)
    while further := plan.laid_out_beyond(solution.schedule.makespan):
        left = max(seconds - solution.seconds, _LEAST_SHARE_AGAIN * seconds)
        plan = further.for_solving()
        again = _solve(plan, asked, left, cancel, on_progress)
        solution = replace(again, seconds=solution.seconds + again.seconds)
    return plan, solution


def _solve(
    plan: Plan,
    asked: Options,
    seconds: float,
    cancel: Event | None,
    on_progress: Callable[[Progress], None] | None,
) -> facade.Solution:
    def report(best: Schedule, seconds: float, schedules: int) -> None:
        if on_progress is not None:
            on_progress(
                Progress(**figures(plan, best), seconds=round(seconds, 3), schedules=schedules)
            )

    options = replace(to_options(asked), time_limit=seconds)
    ranges = uncertainty(plan, asked) if asked.objective == "on_time" else None
    try:
        return facade.solve(
            plan.problem, options, cancel=cancel, on_progress=report, uncertainty=ranges
        )
    except NoScheduleError as error:
        if error.why == "cancelled":
            raise CancelledEarlyError from None
        raise BadInputError(no_schedule_faults(plan, error)) from None
