"""A project's links and milestones as the tools keep them."""

from collections.abc import Mapping, Sequence

from app.formats.planner.calendars import ALL_THE_TIME, Calendar
from app.formats.planner.dating import Dating
from app.formats.planner.model import FilePlan, Link, Task
from app.formats.planner.notes import CarriedLink, TaskNote
from app.formats.planner.tools import Tool
from app.schemas.calendar import DAY, ELAPSED
from app.schemas.project import Precedence, Project


def distinct_links(project: Project) -> list[Precedence]:
    """List the links, with each exact repeat only once."""
    return list({repr(each.__dict__): each for each in project.precedences}.values())


def add_links(
    plan: FilePlan, dating: Dating, calendars: Mapping[str | None, Calendar], tool: Tool
) -> None:
    """Add the links to the plan. What the tool can't hold goes into the successor's note."""
    index, seen = dating.plan.index, set()
    for each in distinct_links(dating.plan.project):
        before, after = plan.tasks[index[each.predecessor]], plan.tasks[index[each.successor]]
        true = Link(before, after, each.type, each.lag * dating.size, calendars[each.lag_calendar])
        key = before, after, tool.has_parallel_links and each.type
        is_spanning = before.is_spanning or after.is_spanning
        if key in seen or before is after or (is_spanning and not tool.has_spanning_work):
            _carry(each, true, None)
        elif each.lag and each.lag_calendar == ELAPSED and tool.has_elapsed_lags:
            size = DAY if dating.calendar.unit == "day" else dating.size
            plan.links.append(true._replace(lag=each.lag * size, calendar=ALL_THE_TIME))
        else:
            plan.links.append(_in_the_successors_time(plan, each, true))
        seen.add(key)


def _in_the_successors_time(plan: FilePlan, asked: Precedence, true: Link) -> Link:
    """Convert a lag to the working time that it spans now, so that it moves nothing."""
    assert true.calendar is not None
    counting = [true.after.calendar or plan.calendar, plan.calendar_of(true.after)]
    is_alike = all(true.calendar.is_like(each) for each in counting)
    lag, origin = true.lag, true.before.finish if true.type[0] == "F" else true.before.start
    if lag and origin and not is_alike:
        until = true.calendar.shifted(origin, lag)
        lag = min(each.between(origin, until) for each in counting)
    if not is_alike and (true.lag or true.type == "SF"):
        _carry(asked, true, lag)
    return true._replace(lag=lag, calendar=None)


def _carry(asked: Precedence, true: Link, written_lag: int | None) -> None:
    assert true.after.note is not None
    true.after.note.more_links.append(
        CarriedLink(
            predecessor=asked.predecessor,
            type=asked.type,
            lag=true.lag,
            calendar=asked.lag_calendar,
            written_lag=written_lag,
        )
    )


def link_milestones(plan: FilePlan, members: Mapping[Task, Sequence[Task] | None]) -> None:
    """Link the milestones to their work. Whole-project ones share one end, to save links."""
    followed = {
        link.before
        for link in plan.links
        if link.type[0] == "F" and link.lag >= 0
        if not (link.after.actual_start or link.after.is_spanning)
    }
    last = [task for task in plan.tasks if task not in followed]
    if len(whole := [task for task, listed in members.items() if listed is None]) > 1:
        end = Task("End", "End of the work", 0, start=whole[0].start, finish=whole[0].finish)
        end.note = TaskNote(milestone="end")
        plan.tasks.append(end)
        plan.links += (Link(each, end) for each in last)
        last = [end]
    for task, listed in members.items():
        plan.tasks.append(task)
        plan.links += (Link(each, task) for each in dict.fromkeys(listed or last))
