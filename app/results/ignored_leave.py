"""The warning about work that goes on while one of its resources is away."""

from collections.abc import Iterator
from functools import cache

import numpy as np

from app.faults import listing
from app.results.notices import notice
from app.results.times import Times
from app.schemas.notice import Notice
from app.schemas.project import Stretch
from app.translation.plan import Plan
from solver.facade import Ints


def ignored_leave(plan: Plan, times: Times) -> Iterator[Notice]:
    """Name the unfinished work that `resource_calendars: false` books on somebody's days off."""
    project, timeline = plan.project, plan.timeline
    calendars = {each.id: each for each in project.calendars}

    @cache
    def holidays(calendar: str | None) -> Ints:
        days = calendars[calendar].holidays or [] if calendar in calendars else []
        stretches = [Stretch.model_construct(begin=day, end=day) for day in days]
        return timeline.days_off(stretches, None).reshape(-1, 2)

    @cache
    def days_off(name: str) -> Ints:
        index = plan.resource_index[name]
        resource = project.resources[index]
        if not resource.leave:
            return holidays(resource.calendar)
        leave = plan.working.leave(timeline, index, resource.calendar)
        return np.vstack([leave, holidays(resource.calendar)])

    found: list[tuple[str, str]] = []
    for index, activity in enumerate(project.activities):
        if activity.resource_calendars or activity.spanning or activity.actual_finish is not None:
            continue
        begun = plan.begun.get(index)
        begin = times.resume.get(index, begun.resumes) if begun else times.start[index]
        for name in (name for name, units in activity.demands.items() if units):
            off = days_off(name).clip(begin, times.finish[index])
            if plan.problem.calendars:
                off = plan.problem.calendars.work_before(plan.working.of_activities[index][0], off)
            if (off[:, 0] < off[:, 1]).any():
                found.append((activity.id, name))
    if found:
        ids, names = (list(dict.fromkeys(each)) for each in zip(*found, strict=True))
        yield notice(
            "leave_ignored",
            f"Work on {listing(ids, 10)} is booked on days off of {listing(names, 10)}. It does "
            'not pause for them, since it has "resource_calendars": false, as a task of fixed '
            "duration in MS Project and a task-dependent activity in P6 do.",
            ids,
        )
