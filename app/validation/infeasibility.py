"""Why a plan can't be scheduled, or was not, in the caller's terms."""

from collections.abc import Iterator
from itertools import islice

from app.calendars.timeline import Timeline
from app.faults import BadInputError, Fault, fault, listing, quoted
from app.schemas.request import SolveRequest
from app.translation.budgets import overspending
from app.translation.extent import BeyondExtentError, may_reach_the_limit
from app.translation.picks import headcounts
from app.translation.plan import Plan
from app.translation.working_time import WorkingTimes
from solver.facade import (
    NEVER,
    Ints,
    NoScheduleError,
    Options,
    Overload,
    Stuck,
    earliest_possible_starts,
    find_obstacles,
    finishes_unless_stuck,
    ints,
    relaxed,
    solve,
)

_MOST_NAMED = 20
_BY_RULE = Options("priority", time_limit=1)


def impossibilities(request: SolveRequest, timeline: Timeline | None = None) -> Iterator[Fault]:
    """List the faults that would make a solve fail, as far as they show without a search."""
    try:
        faults = list(_obstacles(request, timeline))
        if not faults and may_reach_the_limit(request):
            faults = list(_late_work_faults(Plan.of(request).for_solving()))
    except BadInputError as error:
        faults = error.faults
    yield from faults


def _obstacles(request: SolveRequest, timeline: Timeline | None) -> Iterator[Fault]:
    """List the faults that are proved to rule out every schedule."""
    # Only these can make a plan impossible, and translating a large one takes a while.
    may_be = (
        any(each.fixed_start is not None or each.resume is not None for each in request.activities)
        or any(
            each.availability or any(off.end is None for off in each.leave)
            for each in request.resources
        )
        or request.out_of_sequence == "retain"
        or (request.calendars and WorkingTimes(request).may_never_meet())
    )
    if not may_be:
        return
    plan = Plan(request, request.weighting, schedule=request.baseline, timeline=timeline).covering(
        _earliest_finishes, why=Plan.why_late
    )
    for obstacle in islice(find_obstacles(plan.problem.without_yielding()), _MOST_NAMED):
        if isinstance(obstacle, Overload):
            last = max(set(plan.parts.owner[list(obstacle.activities)].tolist()) - set(plan.begun))
            detail = f"Fixed starts clash: {overload_sentence(plan, obstacle)}"
            yield fault(("activities", last, "fixed_start"), detail)
        else:
            yield _stuck_fault(plan, obstacle)


def _late_work_faults(plan: Plan) -> Iterator[Fault]:
    """List the deadlines that draw work beyond the calendars' limit under `just_in_time`."""
    problem = plan.problem
    if problem.just_in_time is None or plan.timeline.merged is None:
        return
    far = {i: x for i, x in enumerate(plan.project.milestones) if plan.extent.is_beyond(x.deadline)}
    if not far or _may_hold_work_back(plan):
        return
    try:
        while further := plan.laid_out_beyond(solve(plan.problem, _BY_RULE).schedule.makespan):
            plan = further
    except NoScheduleError:
        return
    except BeyondExtentError:
        for index, milestone in far.items():
            what = f"The deadline of {quoted(milestone.id)} is"
            why = '"just_in_time" would put work that late.'
            yield plan.extent.fault(("milestones", index, "deadline"), what, why)


def _may_hold_work_back(plan: Plan) -> bool:
    """Whether work may stay early in one schedule, and yet go far later in another."""
    problem = plan.problem
    has_endings = (
        (problem.absences[:, 2] == NEVER).any()
        or any(off.end is None for each in plan.project.resources for off in each.leave)
        or plan.working.last_irregular_day()
    )
    return bool(problem.move_cost or len(problem.frozen) or (problem.choices and has_endings))


def _earliest_finishes(plan: Plan) -> Ints:
    problem = relaxed(plan.problem.without_yielding())
    return finishes_unless_stuck(problem, earliest_possible_starts(problem))


def no_schedule_faults(plan: Plan, error: NoScheduleError) -> Iterator[Fault]:
    attempt = plan.with_picks(plan.choices.picks(error.selection))
    stuck, overspent = list(islice(error.stuck, _MOST_NAMED)), list(overspending(attempt.project))
    kept = "every fixed start and resource window"
    if plan.choices.budgets:
        kept = "every budget, fixed start and resource window" if stuck else "within the budgets"
    if error.why == "proved":
        verdict = f"It is proved that no schedule keeps {kept}."
    else:
        verdict = (
            f'No schedule was found that keeps {kept}, though one may exist. Raise "time_limit", '
            'or use method "exact", which can prove whether one does.'
        )
    yield fault((), f"{verdict} In the best attempt:")
    yield from (fault(("resources", index, "capacity"), detail) for index, detail in overspent)
    yield from (_stuck_fault(attempt, each) for each in stuck)


def overload_sentence(plan: Plan, overload: Overload) -> str:
    need = "need" if len(overload.activities) > 1 else "needs"
    return (
        f"{plan.activity_names(overload.activities)} {need} {plan.amount(overload.load)} of "
        f"{plan.resource_name(overload.resource)} "
        f"{plan.timeline.shown_span(overload.begin, overload.end)}, "
        f"when its capacity is {plan.amount(overload.capacity)}."
    )


def _stuck_fault(plan: Plan, stuck: Stuck) -> Fault:
    index, ready = int(plan.parts.owner[stuck.activity]), plan.timeline.shown(stuck.ready)
    activity, problem = plan.project.activities[index], relaxed(plan.problem)
    who = f"Activity {plan.activity_names([stuck.activity])}"
    resources = " and ".join(map(plan.resource_name, stuck.resources))
    waits = f"It waits for {plan.activity_names(stuck.waits_for)}"
    is_fixed = (
        activity.fixed_start is not None
        and index not in plan.begun
        and stuck.activity not in problem.yielding
    )
    if problem.calendars and stuck.activity in problem.calendars.ending:
        finish = problem.network.finishes(ints([stuck.ready]), ints([stuck.activity]))[0]
        if finish > problem.calendars.extent or not (stuck.resources or is_fixed):
            return fault(("activities", index), f"{who} {_out_of_working_time(plan, stuck)}")
    if is_fixed:
        needed = [name for name in activity.demands if name not in plan.choices.budgets]
        if needed and stuck.ready <= problem.latest_starts[stuck.activity]:
            cause = f"There is not enough of {listing(needed)} free at that time."
        else:
            cause = waits + f", using {resources}," * bool(resources) + f" until {ready}."
        detail = f"{who} is fixed at {activity.fixed_start}. {cause}"
        return fault(("activities", index, "fixed_start"), detail)
    detail = (
        f"{who} fits no window: from {ready} on, there is never enough of {resources} free for its "
        f"duration of {plan.problem.durations[stuck.activity]}."
    )
    return fault(("activities", index), detail + f" {waits}." * bool(stuck.waits_for))


def _out_of_working_time(plan: Plan, stuck: Stuck) -> str:
    index, calendars = int(plan.parts.owner[stuck.activity]), plan.problem.calendars
    activity = plan.project.activities[index]
    assert calendars is not None
    if able := _who_may_do(plan, index):
        return f"can't be done in the working time of {listing(able)}, whatever is chosen."
    names = list(dict.fromkeys(plan.working.names(activity)))
    needs = f"the {plan.problem.durations[stuck.activity]} periods that it needs"
    gone = [
        each.id
        for each in plan.project.resources
        if activity.demands.get(each.id)
        and activity.resource_calendars
        and any(off.end is None for off in each.leave)
    ]
    if gone:
        return f"can't work {needs} before the leave of {listing(gone)}, which has no end."
    who = f"calendars {listing(names)}" if len(names) > 1 else f"calendar {listing(names)}"
    work = "work together" if len(names) > 1 else "works"
    if not len(calendars.pieces([stuck.activity], [0], [calendars.extent])):
        return f"can't be done: its {who} never {work}."
    return f"can't be done in its {who}, which after its start no longer {work} for {needs}."


def _who_may_do(plan: Plan, index: int) -> list[str]:
    """List the resources with a calendar or leave that could be chosen for an activity."""
    ways = plan.choices.ways.get(index, ())
    return [
        each.id
        for each in plan.project.resources
        if (each.calendar or each.leave)
        and any(way.demands.get(each.id) or headcounts(way).keys() & each.skills for way in ways)
    ]
