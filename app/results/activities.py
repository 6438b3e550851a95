"""When each activity runs."""

from collections.abc import Sequence
from datetime import date
from typing import Any

import numpy as np

from app.calendars.clock import in_order
from app.results.critical_chains import Criticality
from app.results.floats import activity_floats
from app.results.times import Times
from app.schemas.replies import echo
from app.schemas.result import ScheduledActivity
from app.translation.given_starts import next_openings
from app.translation.plan import Plan
from solver.facade import ALWAYS, Ints, Schedule, ints


def scheduled_activities(
    plan: Plan,
    schedule: Schedule,
    times: Times,
    criticality: Criticality | None,
    shares: Sequence[float] = (),
) -> list[ScheduledActivity]:
    """Build the result's activities. `shares` has how often each was critical in simulations."""
    timeline = plan.timeline
    starts, finishes = timeline.numbers([times.start, times.finish]).tolist()
    dates, floats = _dates(plan, schedule, times), activity_floats(plan, schedule.starts)
    resumes: dict[int, dict[str, Any]] = {
        index: {"resume": timeline.number(time), "resume_at": dates and timeline.shown(time)}
        for index, time in times.resume.items()
    }
    return [
        ScheduledActivity(
            **echo(activity),
            start=starts[index],
            finish=finishes[index],
            start_at=dates[index][0] if dates else None,
            finish_at=dates[index][1] if dates else None,
            **resumes.get(index, {}),
            mode=activity.mode,
            assigned=activity.assigned,
            assigned_before=activity.assigned_before,
            slack=criticality.slack[index] if criticality and not activity.spanning else None,
            **floats.get(index, {}),
            critical=index in criticality.critical if criticality else None,
            criticality=shares[index] if shares else None,
        )
        for index, activity in enumerate(plan.project.activities)
    ]


def _dates(plan: Plan, schedule: Schedule, times: Times) -> list[tuple[str, str]] | None:
    if (axis := plan.timeline.axis) is None:
        return None
    starts, finishes = axis.starts_at(times.start), axis.finishes_at(times.finish)
    mornings = _instants_in_the_morning(plan, schedule)
    for index in np.flatnonzero(times.start == times.finish).tolist():
        is_morning = times.start[index] == 0 if index in plan.spanning else index in mornings
        starts[index] = finishes[index] = starts[index] if is_morning else finishes[index]
    if openings := _start_milestones(plan, schedule.starts):
        for index, shown in zip(openings, axis.starts_at(list(openings.values())), strict=True):
            starts[index] = finishes[index] = shown
    return list(zip(starts, finishes, strict=True))


def _start_milestones(plan: Plan, starts: Ints) -> dict[int, int]:
    """Return the period at whose beginning each start milestone is shown.

    It takes along the instants that follow it, and does not pass work that follows it on another
    calendar.
    """
    problem, activities = plan.problem, plan.project.activities
    marked = [
        i for i, each in enumerate(activities) if each.start_milestone and i not in plan.begun
    ]
    if not marked:
        return {}
    shown = dict(
        zip(marked, next_openings(problem, ints(marked), starts[marked]).tolist(), strict=True)
    )
    before, after, offset = problem.links.T
    is_free = ~np.isin(plan.parts.owner[after], [*plan.begun, *plan.spanning])
    links = problem.links[(problem.durations[before] == 0) & (offset >= 0) & is_free]
    pairs = links[np.argsort(np.argsort(problem.order)[links[:, 1]]), :2].tolist()
    for i, j in pairs:
        if i in shown and not problem.durations[j] and shown.get(j, starts[j]) <= shown[i]:
            shown[j] = shown[i]
    for i, j in reversed(pairs):
        if i in shown:
            shown[i] = min(shown[i], shown.get(j, int(max(starts[i], starts[j]))))
    return shown


def _instants_in_the_morning(plan: Plan, schedule: Schedule) -> set[int]:
    """Find the zero-duration activities that wait for Monday morning, not Friday evening."""
    problem, starts, mornings = plan.problem, schedule.starts, set[int]()
    instants = problem.durations == 0
    for index in np.flatnonzero(instants & (starts == problem.releases)).tolist():
        if starts[index] == 0 or _is_barred_from_the_evening(plan, index, int(starts[index])):
            mornings.add(index)
    if plan.timeline.merged:
        mornings.update(_after_time_off(plan, starts))

    before, after, _ = problem.links.T
    together = problem.links[instants[after] & (starts[before] == starts[after])]
    rank = np.argsort(problem.order)
    for i, j, offset in together[np.argsort(rank[together[:, 1]])].tolist():
        if offset == 0 and (i in mornings or not instants[i]):
            mornings.add(j)
    return mornings


def _after_time_off(plan: Plan, starts: Ints) -> list[int]:
    """List the instants at the beginning of their working time, unless a predecessor ends then."""
    problem, calendars = plan.problem, plan.problem.calendars
    assert calendars is not None
    instants, network = np.flatnonzero(problem.durations == 0), problem.network
    has_own = np.array([calendars.followed[i] != (ALWAYS,) for i in instants.tolist()], dtype=bool)
    opens = next_openings(problem, instants, starts[instants] - 1) == starts[instants]
    is_tight = network.ready_times(starts[network.before]) == starts[network.after]
    is_ended = is_tight & (network.working.links[:, 2] + network.working.links[:, 3] > 0)
    found: list[int] = instants[
        opens & (has_own | ~np.isin(instants, network.after[is_ended]))
    ].tolist()
    return found


def _is_barred_from_the_evening(plan: Plan, index: int, start: int) -> bool:
    index = int(plan.parts.owner[index])
    activity, timeline = plan.project.activities[index], plan.timeline
    floors = [activity.fixed_start, activity.release, plan.project.status_time]
    evening = in_order(timeline.shown(start, as_finish=True))
    return any(
        isinstance(floor, int) or _to_compare(floor, evening) > evening
        for floor in ([activity.actual_start] if index in plan.begun else floors)
        if floor is not None and timeline.not_before(floor) == start
    )


def _to_compare(time: date, other: str) -> str:
    """Write a time no more exactly than another key of `in_order`."""
    return (in_order(time.isoformat()) if "T" in other else time.isoformat())[: len(other)]
