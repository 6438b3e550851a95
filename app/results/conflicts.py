"""Fixed starts that a plan under way can no longer keep."""

from collections.abc import Collection

from app.faults import quoted
from app.results.critical_chains import Criticality
from app.translation.plan import Plan
from solver.facade import Driver, Drivers, Ints, Schedule

CONFLICT_BEGINS = "Conflict: "

_MOST_LISTED = 20


def missed_fixed_starts(plan: Plan, starts: Ints) -> set[int]:
    """By the activity's index. Those before the status time are among them."""
    timeline, yielding = plan.timeline, set(plan.problem.yielding.tolist())
    return {
        index
        for index, time in plan.problem.fixed.tolist()
        if index in yielding
        and (
            starts[index] != time
            or timeline.not_before(plan.project.activities[index].fixed_start)
            < timeline.status_time
        )
    }


def conflicts(
    plan: Plan, schedule: Schedule, critical: Criticality, missed: Collection[int]
) -> list[str]:
    """Of a plan in which the missed ones are no longer fixed."""
    if not missed:
        return []
    drivers = Drivers(plan.problem, schedule.starts, critical.load)
    sentences = [
        f"{CONFLICT_BEGINS}{quoted(plan.project.activities[index].id)} is fixed at "
        f"{plan.asked.activities[index].fixed_start}, but starts at "
        f"{plan.timeline.shown(schedule.starts[index])}{_cause(plan, drivers, index)}."
        for index in sorted(missed)[:_MOST_LISTED]
    ]
    if len(missed) > _MOST_LISTED:
        sentences.append(
            f"In all, {len(missed):,} fixed starts are missed. They are those of "
            f"{plan.activity_names(sorted(missed))}."
        )
    return sentences


def _cause(plan: Plan, drivers: Drivers, index: int) -> str:
    match drivers.kind[index]:
        case Driver.LINK:
            return f", since it waits for {plan.activity_names([drivers.activity[index]])}"
        case Driver.RESOURCE:
            holder = plan.activity_names([drivers.activity[index]])
            return f", since {holder} has {plan.resource_name(drivers.resource[index])} until then"
        case Driver.AVAILABILITY:
            lacking = plan.resource_name(drivers.resource[index])
            return f", since there is too little of {lacking} until then"
        case Driver.RELEASE:
            return ", since it had not begun by the status time"
    return ""
