"""Why a plan can't be scheduled, or was not, in the caller's terms."""

from collections.abc import Iterator
from itertools import islice

from app.faults import Fault, fault
from app.translation.plan import Plan
from solver.facade import NoScheduleError, Overload, Stuck, find_obstacles

_MOST_NAMED = 20


def obstacle_faults(plan: Plan) -> Iterator[Fault]:
    """What is proved to rule out every schedule."""
    for obstacle in islice(find_obstacles(plan.problem), _MOST_NAMED):
        if isinstance(obstacle, Overload):
            last = max(set(obstacle.activities) - set(plan.begun))
            detail = f"Fixed starts clash: {overload_sentence(plan, obstacle)}"
            yield fault(("activities", last, "fixed_start"), detail)
        else:
            yield _stuck_fault(plan, obstacle)


def no_schedule_faults(plan: Plan, error: NoScheduleError) -> Iterator[Fault]:
    if error.why == "proved":
        verdict = "It is proved that no schedule keeps every fixed start and resource window."
    else:
        verdict = (
            "No schedule was found that keeps every fixed start and resource window, though one "
            'may exist. Allow more time, or let method "exact" settle it.'
        )
    yield fault((), f"{verdict} In the best attempt:")
    for stuck in islice(error.stuck, _MOST_NAMED):
        yield _stuck_fault(plan, stuck)


def overload_sentence(plan: Plan, overload: Overload) -> str:
    need = "need" if len(overload.activities) > 1 else "needs"
    return (
        f"{plan.activity_names(overload.activities)} {need} {plan.amount(overload.load)} of "
        f"{plan.resource_name(overload.resource)} "
        f"{plan.timeline.shown_span(overload.begin, overload.end)}, "
        f"when its capacity is {plan.amount(overload.capacity)}."
    )


def _stuck_fault(plan: Plan, stuck: Stuck) -> Fault:
    activity, ready = plan.project.activities[stuck.activity], plan.timeline.shown(stuck.ready)
    who = f"Activity {plan.activity_names([stuck.activity])}"
    resources = " and ".join(map(plan.resource_name, stuck.resources))
    waits = f"It waits for {plan.activity_names(stuck.waits_for)}"
    if activity.fixed_start is not None:
        using = f", using {resources}," * bool(resources)
        detail = f"{who} is fixed at {activity.fixed_start}. {waits}{using} until {ready}."
        return fault(("activities", stuck.activity, "fixed_start"), detail)
    detail = (
        f"{who} fits no window: from {ready} on, there is never enough of {resources} free for its "
        f"duration of {activity.duration}."
    )
    return fault(("activities", stuck.activity), detail + f" {waits}." * bool(stuck.waits_for))
