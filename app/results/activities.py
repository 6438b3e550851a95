"""When each activity runs, and which ones moved."""

import numpy as np

from app.schemas.replies import echo
from app.schemas.result import Move, ScheduledActivity
from app.translation.plan import Plan
from solver.schedule import Schedule


def scheduled_activities(plan: Plan, schedule: Schedule) -> list[ScheduledActivity]:
    starts, finishes = schedule.starts, schedule.starts + plan.problem.durations
    activities = [
        ScheduledActivity(**echo(activity), start=start, finish=finish)
        for activity, start, finish in zip(
            plan.project.activities, starts.tolist(), finishes.tolist(), strict=True
        )
    ]
    if calendar := plan.timeline.calendar:
        mornings = _instants_in_the_morning(plan, schedule)
        dates = zip(
            activities, calendar.starts_at(starts), calendar.finishes_at(finishes), strict=True
        )
        for index, (each, start_at, finish_at) in enumerate(dates):
            if each.start == each.finish:
                start_at = finish_at = start_at if index in mornings else finish_at
            each.start_at, each.finish_at = start_at, finish_at
    return activities


def moves(plan: Plan, schedule: Schedule) -> list[Move]:
    baseline = sorted(plan.problem.baseline.tolist())
    return [
        Move(id=plan.project.activities[i].id, baseline_start=before, start=now, shift=now - before)
        for i, before in baseline
        if (now := int(schedule.starts[i])) != before
    ]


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
