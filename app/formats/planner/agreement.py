"""Comparing the dates that a plan's logic gives with those that its tool stored."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date, datetime, timedelta

from app.calendars.clock import on_the_wall
from app.formats.imported import Agreement
from app.formats.planner.calendars import at
from app.formats.planner.model import FilePlan, Task
from app.formats.planner.units import Scale
from app.formats.planner.unlevelled import Unlevelled
from app.schemas.fields import read_date
from app.schemas.request import SolveRequest
from app.schemas.result import ScheduledActivity

_MINUTE = timedelta(minutes=1)
_BARE_DATE = len("2027-03-01")

Ends = tuple[datetime, datetime]


def scheduled_as_in_the_file(plan: FilePlan, request: SolveRequest) -> list[ScheduledActivity]:
    """Schedule without resource limits, but with the constraints of an earlier export."""
    activities = list(request.activities)
    for index, task in enumerate(plan.tasks):
        if task.levelled and request.calendar:
            time = Scale(request.calendar.unit, plan.calendar, plan.start).instant(task.levelled)
            held = {"resume" if task.actual_start else "release": read_date(time)}
            activities[index] = activities[index].model_copy(
                update=held | {"as_late_as_possible": False}
            )
    return Unlevelled(request.model_copy(update={"activities": activities})).activities()


def compare(plan: FilePlan, scheduled: Sequence[ScheduledActivity]) -> Agreement | None:
    """Counts the tasks not yet begun, and gives notice of all unfinished ones that differ."""
    pairs = {
        task: ((task.start, task.finish), _ends(plan, task, each))
        for task, each in zip(plan.tasks, scheduled, strict=True)
        if task.start and task.finish and each.start_at
    }
    if not pairs:
        return None
    unfinished = {task: pair for task, pair in pairs.items() if not task.actual_finish}
    differing = [task for task, (a, b) in unfinished.items() if _days(task, a) != _days(task, b)]
    if differing:
        _explain(plan, differing, unfinished)
    compared = sum(task.actual_start is None for task in pairs)
    missed = sum(task.actual_start is None for task in differing)
    return Agreement(compared=compared, matching=compared - missed)


def _ends(plan: FilePlan, task: Task, ours: ScheduledActivity) -> Ends:
    """Return our start and finish for a task. Years beyond 9999 count as 9999."""
    start, finish = (
        datetime.fromisoformat(on_the_wall(each))
        if each and each[4] == "-"
        else datetime(9999, 1, 1)
        for each in (ours.start_at, ours.finish_at)
    )
    if len(ours.start_at or "") > _BARE_DATE:
        return start, finish
    hours = plan.calendar.days.usual_hours
    morning, evening = at(start, hours[0][0]), at(finish, hours[-1][1])
    if task.start != task.finish or ours.start_at != ours.finish_at:
        return morning, evening
    nearer = min(morning, evening, key=lambda each: abs(each - (task.start or each)))
    return nearer, nearer


def _days(task: Task, ends: Ends) -> tuple[date | None, date]:
    """Return a task's first and last day. Work that ends at midnight ends the day before."""
    start, finish = ends
    last = (finish - _MINUTE if finish > start else finish).date()
    return None if task.actual_start else start.date(), last


def _explain(plan: FilePlan, differing: list[Task], pairs: dict[Task, tuple[Ends, Ends]]) -> None:
    """Report the differing dates, singling out those that no other difference can have moved."""
    moved = {task for task, pair in pairs.items() if _differs_in_working_time(plan, task, *pair)}
    movers = defaultdict(list)
    for link in plan.links:
        if link.before in moved and link.after in moved:
            if link.before.is_late or link.before.is_spanning:
                movers[link.before].append(link.after)
            else:
                movers[link.after].append(link.before)
    involved = [task for task in differing if task in moved]
    seen = set(involved)
    for task in involved:
        involved += [each for each in dict.fromkeys(movers[task]) if each not in seen]
        seen.update(movers[task])

    causes = defaultdict(list)
    for task in sorted(involved, key=lambda each: pairs[each][0]):
        if not movers[task]:
            causes[_cause(task, *pairs[task])].append(task)
    if truly := sorted(filter(moved.__contains__, differing), key=lambda each: pairs[each][0]):
        sentence = "Even without resource limits, some dates differ from the file's."
        plan.notice("dates_differ", sentence, *truly)
    for cause, tasks in causes.items():
        plan.notice("first_difference", f"The differences begin at a task {cause}.", *tasks)
    if across := [task for task in differing if task not in moved]:
        plan.notice(
            "dates_equivalent",
            "A milestone or a finish is on another day than in the file, but at the same point of "
            "working time: on Friday evening, say, and not on Monday morning.",
            *across,
        )


def _differs_in_working_time(plan: FilePlan, task: Task, theirs: Ends, ours: Ends) -> bool:
    ends = list(zip(theirs, ours, strict=True))[bool(task.actual_start) :]
    return any(a != b and plan.calendar_of(task).between(a, b) for a, b in ends)


def _cause(task: Task, theirs: Ends, ours: Ends) -> str:
    if task.doubt:
        return task.doubt
    if task.is_late:
        return "that is to be as late as possible, and for which the file has another latest date"
    if task.is_spanning:
        return "that is level of effort, and spans other dates in the file"
    if task.actual_start:
        return "that has begun, and whose remaining work the file does not put where its links do"
    if ours[0] < theirs[0]:
        return (
            "that the file has later than its links and constraints need. It was levelled there, "
            "or not scheduled again after an edit"
        )
    if ours[0] > theirs[0]:
        return "that the file has earlier than its links and constraints allow"
    return "whose start and finish in the file do not match its duration"
