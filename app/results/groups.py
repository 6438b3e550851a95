"""When the work under each heading of the outline starts and finishes."""

from collections import defaultdict
from graphlib import TopologicalSorter
from typing import Any

from app.calendars.clock import in_order
from app.results.times import Times
from app.schemas.project import Project
from app.schemas.replies import echo
from app.schemas.result import ScheduledActivity, ScheduledGroup


def scheduled_groups(
    project: Project, times: Times, activities: list[ScheduledActivity]
) -> list[ScheduledGroup]:
    starts = [
        (time, in_order(each.start_at))
        for time, each in zip(times.start.tolist(), activities, strict=True)
    ]
    finishes = [
        (time, in_order(each.finish_at))
        for time, each in zip(times.finish.tolist(), activities, strict=True)
    ]
    members: dict[str | None, list[int]] = defaultdict(list)
    for index, activity in enumerate(project.activities):
        members[activity.group].append(index)

    by_id, found = {each.id: each for each in project.groups}, {}
    from_the_top = TopologicalSorter(
        {each.id: filter(None, [each.parent]) for each in project.groups}
    )
    for name in reversed(list(from_the_top.static_order())):
        group = by_id[name]
        dates: dict[str, Any] = {}
        if own := members[name]:
            first, last = min(own, key=starts.__getitem__), max(own, key=finishes.__getitem__)
            members[group.parent] += [first, last]
            dates |= {"start": activities[first].start, "start_at": activities[first].start_at}
            dates |= {"finish": activities[last].finish, "finish_at": activities[last].finish_at}
        found[name] = ScheduledGroup(**echo(group), parent=group.parent, **dates)
    return [found[each.id] for each in project.groups]
