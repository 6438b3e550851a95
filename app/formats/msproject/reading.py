"""From MS Project XML to a project."""

from datetime import datetime
from itertools import islice

from app.faults import BadInputError, TooLargeError, fault
from app.formats.imported import Imported
from app.formats.msproject import tasks as task_fields
from app.formats.msproject.calendars import Calendars
from app.formats.msproject.draft import Document, Draft
from app.formats.msproject.links import Links
from app.formats.msproject.nodes import Node, parse
from app.formats.msproject.resources import read_resources
from app.formats.msproject.tasks import Constraint, Task, outline
from app.limits import Limits


def read_msproject(text: str, limits: Limits) -> Imported:
    root = parse(text, limits)
    tasks, calendars = outline(root, limits.max_nesting), Calendars(root)
    work = [task for task in tasks.values() if task.leaves and not task.is_summary]
    if not work:
        raise BadInputError(
            [fault((), "The file has no active tasks, so there is nothing to schedule.")]
        )
    if len(work) > limits.max_activities:
        raise TooLargeError(f"{len(work):,} tasks are above {limits.name('max_activities')}.")

    carried = tasks["0"].carried if "0" in tasks and tasks["0"].is_summary else {}
    start, earliest = _starts(root, work)
    draft = Draft(calendars.of_the_project, earliest, carried)
    _warn_of_the_unrepresented(root, tasks, work, calendars, draft)
    lengths = {task: task.length(draft) for task in work}
    status_time = _status_time(root, work, draft, is_ours=bool(carried))
    resources, demands = read_resources(root, tasks, calendars, draft)
    activities = [
        task_fields.activity(task, lengths[task], draft, draft.minute(start), status_time or 0)
        | ({"demands": demands[task]} if task in demands else {})
        for task in work
    ]
    links = Links(tasks, lengths, draft)
    found = (each for task in tasks.values() if task.leaves for each in links.into(task))
    precedences = list(islice(found, limits.max_precedences + 1))

    name = root.text("Title") or root.text("Name")
    project = draft.finished(
        ({"status_time": draft.time(status_time, "start")} if status_time is not None else {})
        | {"resources": resources, "activities": activities + list(links.junctions.values())}
        | {"precedences": precedences, "milestones": _milestones(tasks, lengths, draft)}
    )
    labels = ({"name": name} if name else {}) | {
        key: carried[key] for key in ("metadata",) if key in carried
    }
    return Imported(labels | project, draft.warnings())


def _starts(root: Node, work: list[Task]) -> tuple[datetime, datetime]:
    """The project's start, and the calendar's, which is earlier if some task's has to be."""
    start = root.moment("StartDate") or min(
        filter(None, (each.node.moment("Start") for each in work)), default=None
    )
    if start is None:
        raise root.error("StartDate", "the project's start")
    pinned = (Constraint.MUST_START_ON, Constraint.MUST_FINISH_ON)
    own = [each.node.moment("ActualStart") for each in work]
    own += [
        each.node.moment("Start")
        for each in work
        if each.node.flag("Manual") or each.constraint in pinned
    ]
    return start, min([start, *filter(None, own)])


def _status_time(root: Node, work: list[Task], draft: Draft, *, is_ours: bool) -> int | None:
    """In MS Project a status date moves nothing, so it counts only where there is progress."""
    begun = [task for task in work if task.node.moment("ActualStart")]
    if (given := root.moment("StatusDate")) and (begun or is_ours):
        return max(draft.minute(given), 0)
    if not begun:
        return None
    reached = [
        task.stored(draft, name) or 0
        for task in begun
        for name in ("ActualStart", "ActualFinish", "Stop")
    ]
    at = draft.moment(max(reached), as_finish=False).isoformat()
    draft.warn(
        f"The file has no status date, so that of the latest progress was taken: {at}.",
        *(each.id for each in begun),
    )
    return max(reached)


def _milestones(tasks: dict[str, Task], lengths: dict[Task, int], draft: Draft) -> list[Document]:
    ranked = []
    for task in (each for each in tasks.values() if each.is_active):
        due, members = task_fields.deadline(task, lengths.get(task, 0), draft), task.leaves
        if "milestone" in task.carried:  # a task that Leeway wrote to show a milestone
            linked = (
                tasks.get(link.text("PredecessorUID")) for link in task.node.all("PredecessorLink")
            )
            members = [leaf for each in linked if each for leaf in each.leaves]
        if due is None or not members:
            continue
        milestone = task.labels() | {"deadline": draft.time(due, "finish")}
        milestone |= {key: task.carried[key] for key in ("weight",) if key in task.carried}
        if not (
            task.carried.get("milestone") == "whole project" or (task.is_summary and task.id == "0")
        ):
            milestone["activities"] = [each.id for each in members]
        place = task.carried.get("position")
        ranked.append((place if isinstance(place, int) else len(tasks), milestone))
    return [milestone for _, milestone in sorted(ranked, key=lambda pair: pair[0])]


def _warn_of_the_unrepresented(
    root: Node, tasks: dict[str, Task], work: list[Task], calendars: Calendars, draft: Draft
) -> None:
    working = calendars.of_the_project
    if not root.flag("ScheduleFromStart", default=True):
        draft.warn(
            "The project is scheduled back from its finish. Leeway schedules from its start.",
            *(each.id for each in work),
        )
    if inactive := [each.id for each in tasks.values() if not each.is_active]:
        draft.warn("Inactive tasks were left out.", *inactive)
    for task in work:
        if calendars.get(task.node.text("CalendarUID")) not in (None, working):
            draft.warn("A task has a calendar of its own. The project's was used.", task.id)
        if task.node.flag("ExternalTask") or task.node.flag("IsSubproject"):
            draft.warn(
                "A task stands for work in another file. It was taken as plain work.", task.id
            )
    if any(shifts not in ((), working.hours) for shifts in working.week.values()):
        draft.warn(
            "The workdays have different hours. The most common were used for all.",
            *(each.id for each in work),
        )

    _warn_of_special_days(work, draft)


def _warn_of_special_days(work: list[Task], draft: Draft) -> None:
    """From the first such day on, any task's dates can differ."""
    working, start = draft.working, draft.moment(0, as_finish=False).date()
    usual = dict.fromkeys(working.workdays, working.hours)
    special = sorted(
        day
        for day, shifts in working.exceptions.items()
        if shifts and shifts != usual.get(day.isoweekday()) and day >= start
    )
    if special:
        finishes = {each.id: each.node.moment("Finish") or datetime.max for each in work}
        draft.warn(
            f"Extra workdays and special hours were left out, on {len(special)} days from "
            f"{special[0]} to {special[-1]}.",
            *(name for name, finish in finishes.items() if finish.date() >= special[0]),
        )
