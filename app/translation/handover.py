"""Begun work whose rest goes to other people than those who began it."""

from app.schemas.fields import exact, plain
from app.schemas.project import Activity, Project
from app.translation.picks import Pick, way_of
from app.translation.skills import Workforce


def may_be_handed_over(activity: Activity) -> bool:
    """Whether an activity whose people are known has a rest that others may take."""
    is_running = activity.actual_start is not None and activity.actual_finish is None
    return activity.handover and is_running and bool(activity.assigned) and not activity.spanning


def with_open_rests(asked: Project, known: Project) -> Project:
    """Reopen the choice of people for begun work that may be handed over.

    `known` is the project with the mode and the people of all begun work filled in.
    """
    if not (rests := [i for i, each in enumerate(known.activities) if may_be_handed_over(each)]):
        return known
    activities, workforce = list(known.activities), Workforce(asked)
    for index in rests:
        own, now = asked.activities[index], activities[index]
        way = way_of(own, Pick.of(now))
        if way and way.skills and way.duration and not workforce.obstacle(way):
            began = now.assigned_before or now.assigned
            changes = {"mode": now.mode, "assigned": None, "assigned_before": began}
            activities[index] = own.model_copy(update=changes)
    return known.model_copy(update={"activities": activities})


def as_begun(activity: Activity, resources: dict[str, int]) -> Activity:
    """An activity whose people are among its demands, with those who began it in their place."""
    if activity.assigned_before is None:
        return activity
    demands = {name: exact(amount) for name, amount in activity.demands.items()}
    for team, change in ((activity.assigned, -1), (activity.assigned_before, 1)):
        for name in filter(resources.__contains__, Pick(assigned=team).people()):
            demands[name] = demands.get(name, exact(0)) + change
    held = {name: plain(amount) for name, amount in demands.items() if amount > 0}
    return activity.model_copy(update={"demands": held})
