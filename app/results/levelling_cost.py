"""What resource limits add to a dated project, where that is much."""

from collections.abc import Iterator, Sequence
from datetime import date

from app.faults import listing
from app.schemas.explanations import ResourceUse
from app.translation.plan import Plan
from solver.facade import Schedule

_LEAST_DAYS = 60
_LEAST_SHARE = 0.25
_MOST_NAMED = 3


def levelling_cost(plan: Plan, schedule: Schedule, uses: Sequence[ResourceUse]) -> Iterator[str]:
    """Limits from a planner's tool are often defaults, and levelling to those can add years."""
    timeline, network = plan.timeline, plan.problem.network
    if timeline.axis is None or not uses:
        return
    unlimited = int(network.finishes(network.earliest_starts(plan.problem.releases)).max())
    shown = [timeline.shown(time, as_finish=True)[:10] for time in (unlimited, schedule.makespan)]
    is_much = schedule.makespan - unlimited >= _LEAST_SHARE * (unlimited - timeline.status_time)
    if not is_much or any(each[4] != "-" for each in shown):
        return
    if (days := (date.fromisoformat(shown[1]) - date.fromisoformat(shown[0])).days) >= _LEAST_DAYS:
        busiest = sorted(uses, key=lambda each: -each.utilization)[:_MOST_NAMED]
        yield (
            f"Resource limits move the end by {days:,} days, from {shown[0]} to {shown[1]}. Check "
            f"the capacity of the busiest: {listing([each.id for each in busiest])}."
        )
