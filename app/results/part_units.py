"""The warning about capacity that work by skill can't use, since it is only a part of a unit."""

from collections import defaultdict
from collections.abc import Iterator

from app.faults import listing
from app.results.notices import notice
from app.schemas.notice import Notice
from app.translation.picks import headcounts, ways
from app.translation.plan import Plan

_NEVER = (
    "Work by skill is never given to {}, since a skill takes a whole unit and the capacity is "
    "below 1. For somebody who works part time, set the capacity to 1 and give the time off as a "
    '"calendar" or as "leave". You can also name the resource in an activity\'s "demands".'
)
_AT_TIMES = (
    "Work by skill is not given to {} while the capacity is below 1, since a skill takes a whole "
    "unit. For somebody who works part time then, set the capacity to 1 and give the time off as "
    '"leave". You can also name the resource in an activity\'s "demands".'
)
_IN_PART = (
    "Work by skill uses only the whole units of {}, and never the fraction that is left over. "
    "For somebody who works part time, add a resource of capacity 1 and give the time off as a "
    '"calendar" or as "leave". You can also name the resource in an activity\'s "demands".'
)


def unused_part_units(plan: Plan, end: int) -> Iterator[Notice]:
    """Name the resources that have a fraction of a unit before this time, and a skill in demand.

    The plan's choices are still open. A fraction beside whole units is no loss if work names it.
    """
    needed = {
        skill
        for own in plan.choices.ways.values()
        for way in own
        for skill in (headcounts(way) if way.duration else ())
    }
    if not needed or plan.scale == 1:
        return
    named_in_part = {
        name
        for activity in plan.asked.activities
        if activity.actual_finish is None and not activity.spanning
        for way in ways(activity)
        for name, amount in way.demands.items()
        if amount % 1
    }
    found = defaultdict[str, list[str]](list)
    for resource, (time, value) in zip(plan.project.resources, plan.capacities, strict=True):
        if needed.isdisjoint(resource.skills):
            continue
        whole, part = divmod(
            value[(time[1:] > plan.timeline.status_time) & (time[:-1] < end)], plan.scale
        )
        if part[whole == 0].any():
            found[_AT_TIMES if value.max() >= plan.scale else _NEVER].append(resource.id)
        if part[whole > 0].any() and resource.id not in named_in_part:
            found[_IN_PART].append(resource.id)
    for message, ids in found.items():
        yield notice("part_unit_unused", message.format(listing(ids)))
