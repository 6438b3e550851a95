"""Why a quick schedule ends an activity only after the calendars have ended."""

from app.calendars.timeline import Timeline
from app.faults import listing
from app.schemas.project import Activity
from solver.facade import Problem, earliest_possible_starts, relaxed


def why_so_late(activity: Activity, part: int, problem: Problem, timeline: Timeline) -> str:
    """Give the cause as a sentence. `part` is the activity's part in the problem."""
    assert problem.calendars
    loose, extent = relaxed(problem.without_yielding()), problem.calendars.extent
    starts = earliest_possible_starts(loose)
    if loose.network.finishes(starts)[part] > extent:
        if starts[part] >= extent:
            return "Its links, or the dates of its resources and calendars, let it start no sooner."
        return (
            f"It can start on {timeline.shown(starts[part])} at the earliest, and has "
            f"{loose.durations[part]:,} periods to work in its calendars."
        )
    if problem.choices and part in problem.choices.modes:
        return "In a first schedule, no mode or team that ends it sooner is free for it."
    if needed := [name for name, amount in activity.demands.items() if amount]:
        return f"In a first schedule, it waits for other work, and for room on {listing(needed)}."
    return "In a first schedule, the work before it has to wait for its resources."
