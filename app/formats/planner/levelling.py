"""What has to change in a planner's own file for it to show a solve's dates, and keep them."""

from dataclasses import dataclass
from datetime import datetime

import numpy as np

from app.faults import BadInputError, fault, listing
from app.formats.planner.carrying import as_shown
from app.formats.planner.dating import Dating, Placement
from app.formats.planner.importing import import_as_shown
from app.formats.planner.model import FilePlan, Task
from app.limits import Limits
from app.results.lost_time import ready_times
from app.schemas.project import Activity, Start
from app.schemas.request import SolveRequest
from app.schemas.result import Result
from app.translation.picks import has_choice
from app.translation.plan import Plan

_MOST_NAMED = 5


@dataclass(frozen=True)
class Change:
    task: Task
    """With the dates that it has in the file."""
    to: Placement
    is_moved: bool
    is_held: bool
    """Whether the file's links and constraints alone would let it, or its rest, start earlier."""
    due: datetime | None
    """Its own deadline, whichever constraint gave it."""

    def shifted(self, plan: FilePlan, time: datetime, *, is_finish: bool) -> datetime:
        """A date within the task, such as an assignment's, as far from its finish as it was."""
        task, calendar = self.task, plan.calendar_of(self.task)
        before_the_end = max(calendar.between(time, task.finish or time), 0)
        moved = max(calendar.shifted(self.to.finish, -before_the_end), self.to.rest)
        return (
            calendar.last_finish(moved)
            if is_finish and self.to.rest < moved < self.to.finish
            else moved
        )


def changes(plan: FilePlan, request: SolveRequest, result: Result, limits: Limits) -> list[Change]:
    """For each unfinished task. The plan learns of a new status time."""
    own = import_as_shown(plan, limits).checked(limits)
    with_choice = {each.id for each in request.activities if has_choice(each)}
    request = as_shown(request, result)
    _check_same_work(own, request, with_choice)
    dating = Dating(request, result)
    placements = dict(zip(dating.plan.index, dating.placements(), strict=True))
    if request.status_time is not None and request.status_time != own.status_time:
        plan.new_status_time = dating.start(dating.timeline.status_time)
        if plan.status_moves_work:
            own = own.model_copy(update={"status_time": request.status_time})

    held, found = _held(own, placements), []
    paused = {task for task in plan.tasks if task.actual_start and task.id in held}
    # A tool need not honour a pause in begun work, so what follows one is held by itself.
    held |= {e.after.id for e in plan.links if e.before in paused and not e.after.actual_start}
    due = {each.id: each.time for each in plan.deadlines if each.note is None}
    for task in (each for each in plan.tasks if each.source and each.actual_finish is None):
        to = placements[task.id]
        found.append(Change(task, to, _is_moved(plan, task, to), task.id in held, due.get(task.id)))
    return found


def _is_moved(plan: FilePlan, task: Task, to: Placement) -> bool:
    ends = [(task.finish, to.finish)] + [(task.start, to.start)] * (task.actual_start is None)
    calendar = plan.calendar_of(task)
    return any(old != new and (old is None or calendar.between(old, new)) for old, new in ends)


def _held(own: SolveRequest, placements: dict[str, Placement]) -> set[str]:
    listed = [
        Start.model_construct(id=name, start=each.start, resume=each.rest)
        for name, each in placements.items()
    ]
    plan = Plan(own, "given", schedule=listed)
    plan = plan.covering(lambda each: each.problem.network.finishes(each.starts(listed)))
    starts, count = plan.starts(listed), len(own.activities)
    waits = (starts - plan.problem.network.first_starts(ready_times(plan, starts)))[:count]
    waits[plan.parts.is_spanning] = 0
    early = [own.activities[each] for each in np.flatnonzero(waits < 0)]
    early = [each for each in early if each.actual_start is None]
    _refuse({"earlier than the file's links and constraints allow": early})
    return set(plan.activity_ids(np.flatnonzero(waits > 0).tolist()))


def _check_same_work(own: SolveRequest, request: SolveRequest, with_choice: set[str]) -> None:
    """Only dates are written, so everything that they rest on has to be in the file already."""
    solved = {each.id: each for each in request.activities}
    filed = {each.id: each for each in own.activities}
    shared = [(filed[name], solved[name]) for name in filed if name in solved]
    is_same_unit = (own.calendar and own.calendar.unit) == (
        request.calendar and request.calendar.unit
    )
    problems = {
        "only in the solve": [each for name, each in solved.items() if name not in filed],
        "only in the file": [each for name, each in filed.items() if name not in solved],
        "named otherwise": [a for a, b in shared if a.name and b.name and a.name != b.name],
        "of another length or progress": [
            a for a, b in shared if not is_same_unit or _work(a) != _work(b)
        ],
        "given other people or another mode's resources": [
            a for a, b in shared if a.id in with_choice and a.demands != b.demands
        ],
    }
    _refuse(problems)


def _refuse(problems: dict[str, list[Activity]]) -> None:
    details = []
    for what, found in problems.items():
        if names := [(each.name or each.id)[:60] for each in found]:
            count = "1 task is" if len(names) == 1 else f"{len(names):,} tasks are"
            details.append(f"{count} {what}: {listing(names, _MOST_NAMED)}.")
    if details:
        advice = "Send the file that the solve was made from, or ask for a fresh export."
        raise BadInputError(fault((), each) for each in (*details, advice))


def _work(activity: Activity) -> tuple[object, ...]:
    is_begun, is_finished = (
        each is not None for each in (activity.actual_start, activity.actual_finish)
    )
    return activity.duration, activity.remaining, is_begun, is_finished
