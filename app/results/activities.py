"""When each activity runs, and which ones moved."""

import numpy as np

from app.results.critical_chains import Criticality
from app.schemas.replies import echo
from app.schemas.result import Move, ScheduledActivity
from app.translation.plan import Plan
from solver.facade import Schedule


def scheduled_activities(
    plan: Plan, schedule: Schedule, criticality: Criticality | None
) -> list[ScheduledActivity]:
    starts, finishes = schedule.starts.tolist(), (schedule.starts + plan.problem.durations).tolist()
    dates = _dates(plan, schedule)
    return [
        ScheduledActivity(
            **echo(activity),
            start=starts[index],
            finish=finishes[index],
            start_at=dates[index][0] if dates else None,
            finish_at=dates[index][1] if dates else None,
            slack=criticality.slack[index] if criticality else None,
            critical=index in criticality.critical if criticality else None,
        )
        for index, activity in enumerate(plan.project.activities)
    ]


def moves(plan: Plan, schedule: Schedule) -> list[Move]:
    baseline = sorted(plan.problem.baseline.tolist())
    return [
        Move(id=plan.project.activities[i].id, baseline_start=before, start=now, shift=now - before)
        for i, before in baseline
        if (now := int(schedule.starts[i])) != before
    ]


def _dates(plan: Plan, schedule: Schedule) -> list[tuple[str, str]] | None:
    if (calendar := plan.timeline.calendar) is None:
        return None
    starts = calendar.starts_at(schedule.starts)
    finishes = calendar.finishes_at(schedule.starts + plan.problem.durations)
    mornings = _instants_in_the_morning(plan, schedule)
    for index in np.flatnonzero(plan.problem.durations == 0).tolist():
        starts[index] = finishes[index] = starts[index] if index in mornings else finishes[index]
    return list(zip(starts, finishes, strict=True))


def _instants_in_the_morning(plan: Plan, schedule: Schedule) -> set[int]:
    """An activity of no duration happens on Friday evening, unless it has to wait for Monday."""
    problem, starts, mornings = plan.problem, schedule.starts, set[int]()
    instants = problem.durations == 0
    for index in np.flatnonzero(instants & (starts == problem.releases)).tolist():
        if starts[index] == 0 or _is_barred_from_the_evening(plan, index, int(starts[index])):
            mornings.add(index)

    before, after, _ = problem.links.T
    together = problem.links[instants[after] & (starts[before] == starts[after])]
    rank = np.argsort(problem.order)
    for i, j, offset in together[np.argsort(rank[together[:, 1]])].tolist():
        if offset == 0 and (i in mornings or not instants[i]):
            mornings.add(j)
    return mornings


def _is_barred_from_the_evening(plan: Plan, index: int, start: int) -> bool:
    activity, timeline = plan.project.activities[index], plan.timeline
    floors = [activity.fixed_start, activity.release, plan.project.status_time]
    evening = timeline.shown(start, as_finish=True)
    return any(
        isinstance(floor, int) or floor.isoformat()[: len(evening)] > evening  # ISO sorts by time
        for floor in ([activity.actual_start] if index in plan.begun else floors)
        if floor is not None and timeline.not_before(floor) == start
    )
