"""The durations and the progress that a solve has, and the planner's own file does not."""

from dataclasses import replace
from datetime import date, datetime
from typing import NamedTuple

from app.formats.planner.calendars import at
from app.formats.planner.model import FilePlan, Task
from app.formats.planner.solved import Solved, refuse
from app.formats.planner.units import Scale
from app.schemas.calendar import DAY, ELAPSED
from app.schemas.fields import Time
from app.schemas.project import Activity, Project


class TaskEdit(NamedTuple):
    old: Task
    new: Task
    """Its duration is what is done and what is left."""
    planned: int
    """The solve's duration, which for begun work is only an estimate."""

    def quantities(
        self, actual: float, remaining: float, units: float = 0, *, is_material: bool = False
    ) -> tuple[float, float]:
        """An assignment's new actual and remaining work. A material keeps its total."""
        old, new = self.old, self.new
        if is_material:
            share = 1 if new.actual_finish else new.done / max(new.duration, 1)
            return (actual + remaining) * share, (actual + remaining) * (1 - share)
        rate = remaining / old.left if old.left else actual / old.done if old.done else units
        if units and old.left and abs(remaining - units * old.left) < 1:  # but for rounding
            rate = units
        done = max(actual + rate * (new.done - old.done), 0) if new.actual_start else 0
        return done, rate * new.left

    def of_assignment(self, began: datetime | None, ended: datetime | None) -> Task | None:
        """The dates for an assignment with these actuals. None if it ended before its task."""
        old, new = self.old, self.new
        if ended and new.actual_start and not old.actual_finish:
            return None
        if began and new.actual_start and new.actual_start == old.actual_start:
            return replace(new, start=began, actual_start=began)
        return new


class _Work(NamedTuple):
    """In minutes, and in the solve's periods."""

    duration: int
    rest: int | None
    began: int | None
    ended: int | None

    @property
    def ahead(self) -> tuple[int | None, bool, bool]:
        """What the dates of the unfinished work rest on."""
        length = self.duration if self.began is None else self.rest
        return length, self.began is None, self.ended is None


def period_minutes(plan: FilePlan, project: Project, calendar: str | None) -> int:
    """Return the minutes in one of the project's periods, when counted in this calendar."""
    unit = project.calendar.unit if project.calendar else "day"
    is_whole_day = unit == "day" and calendar == ELAPSED
    return DAY if is_whole_day else Scale(unit, plan.calendar, plan.start).size()


def edited_tasks(plan: FilePlan, own: Project, solved: Solved) -> list[TaskEdit]:
    found, unfit = [], dict[str, list[Activity]]()
    for task, activity in zip(plan.tasks, own.activities, strict=True):
        filed, wanted = _both(plan, own, activity, solved)
        if filed == wanted:
            continue
        if not task.source:
            unfit.setdefault("changed, but only the end of a summary", []).append(activity)
        elif solved.has_modes(task.id) and filed.duration != wanted.duration:
            unfit.setdefault("in a mode of another length", []).append(activity)
        else:
            found.append(
                TaskEdit(task, _edited(plan, task, solved, filed, wanted), wanted.duration)
            )
    refuse(unfit)
    return found


def check_same_work(plan: FilePlan, own: Project, solved: Solved) -> None:
    """Check that a file, edited and read again, has the solve's durations and progress."""
    pairs = ((each, *_both(plan, own, each, solved)) for each in own.activities)
    differing = [each for each, filed, wanted in pairs if filed.ahead != wanted.ahead]
    refuse({"of a length or progress that the file's type of task can't have": differing})


def _both(plan: FilePlan, own: Project, filed: Activity, solved: Solved) -> tuple[_Work, _Work]:
    timeline, wanted = solved.dating.timeline, solved.activities[filed.id]
    begun = solved.dating.plan.begun.get(solved.dating.plan.index[filed.id])

    def work(project: Project, activity: Activity, rest: int | None) -> _Work:
        size = period_minutes(plan, project, activity.calendar)
        began, ended = activity.actual_start, activity.actual_finish
        return _Work(
            activity.duration * size,
            None if rest is None else rest * size,
            None if began is None else timeline.period(began, up=False),
            None if ended is None else timeline.period(ended, up=True, whole_day=True),
        )

    return work(own, filed, filed.remaining), work(
        solved.request, wanted, begun.rest if begun else None
    )


def _edited(plan: FilePlan, task: Task, solved: Solved, filed: _Work, wanted: _Work) -> Task:
    activity, to = solved.activities[task.id], solved.placements[task.id]
    new = replace(task, duration=wanted.duration, start=to.start, finish=to.finish)
    new.actual_start = new.actual_finish = new.remaining = new.resume = None
    if activity.actual_start is None:
        return new
    hours, calendar = solved.dating.day_hours, plan.calendar_of(task)
    start = task.actual_start if filed.began == wanted.began else None
    new.start = new.actual_start = start = start or _stated(
        activity.actual_start, to.start, hours[0][0]
    )
    if activity.actual_finish is not None:
        finish = task.actual_finish if filed.ended == wanted.ended else None
        finish = max(finish or _stated(activity.actual_finish, to.finish, hours[-1][1]), start)
        new.finish = new.actual_finish = finish
        new.duration = calendar.between(start, finish)
        if task.actual_start and task.actual_finish:  # its pauses stay
            before = calendar.between(task.actual_start, task.actual_finish)
            new.duration = max(task.duration + new.duration - before, 0)
    elif wanted.rest is not None:
        begun = solved.dating.plan.begun[solved.dating.plan.index[task.id]]
        done = begun.done * period_minutes(plan, solved.request, activity.calendar)
        if start == task.actual_start and solved.request.status_time is not None:
            done = min(task.done + max(task.left - wanted.rest, 0), done)
        new.duration, new.remaining, new.resume = done + wanted.rest, wanted.rest, to.rest
    return new


def _stated(time: Time, placed: datetime, minute: int) -> datetime:
    """Return an actual date as it was given, even if that is a day off."""
    if isinstance(time, datetime):
        return time
    return at(time, minute) if isinstance(time, date) and time != placed.date() else placed
