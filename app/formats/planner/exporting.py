"""From a project and its schedule to the plan that a tool should show.

Each activity gets a "start no earlier than" at its levelled start, so that the tool keeps it.
"""

from collections import defaultdict
from datetime import datetime

from app.faults import BadInputError, fault, listing
from app.formats.planner.carrying import as_shown, carry
from app.formats.planner.dating import Dating, Placement
from app.formats.planner.exported_calendars import ExportedCalendars
from app.formats.planner.exported_links import add_links, link_milestones
from app.formats.planner.model import Assignment, Baseline, Bound, FilePlan, Group, Resource, Task
from app.formats.planner.notes import Note, ProjectNote, ResourceNote, TaskNote
from app.formats.planner.tools import MOST_SHIFTS, Tool
from app.schemas import project as asked
from app.schemas.fields import Time
from app.schemas.kinds import Document
from app.schemas.request import SolveRequest
from app.schemas.result import Result

_MOST_NAMED = 5


def export_plan(request: SolveRequest, result: Result, tool: Tool) -> FilePlan:
    shown = as_shown(request, result)
    dating = Dating(shown, result)
    plan = _Exporter(shown, dating, tool).plan
    carry(plan, request, result, tool, dating.size)
    return plan


class _Exporter:
    def __init__(self, request: SolveRequest, dating: Dating, tool: Tool) -> None:
        self._tool, self._dating = tool, dating
        self._project, placements = self._dating.plan.project, self._dating.placements()
        self._calendars = ExportedCalendars(self._dating, max(p.finish for p in placements), tool)
        self.plan = plan = self._empty_plan(is_dated=request.calendar is not None)
        self._resources = {
            r.id: self._resource(i, r) for i, r in enumerate(self._project.resources)
        }
        self._groups = self._outline()
        self._priorities = tool.fit_priorities(each.priority for each in request.activities)
        plan.resources, plan.groups = list(self._resources.values()), list(self._groups.values())
        plan.tasks = [self._task(index, each) for index, each in enumerate(placements)]
        add_links(plan, self._dating, self._calendars.exact, tool)
        last = max(placements, key=lambda each: each.finish).finish
        link_milestones(
            plan, dict(self._milestone(i, last) for i in range(len(request.milestones)))
        )
        self._check_dates()
        self._tell_of_joined_shifts()
        self._tell_of_clock_changes()

    def _empty_plan(self, *, is_dated: bool) -> FilePlan:
        project, dating = self._project, self._dating
        name, labels = self._labels(project.name, "Project")
        status = None if project.status_time is None else dating.start(dating.timeline.status_time)
        return FilePlan(
            name,
            dating.start(0),
            self._calendars.by_id[None],
            calendars=list(self._calendars.by_id.values()),
            status_time=status,
            retains_logic=project.out_of_sequence == "retain",
            note=ProjectNote(
                **labels | {"written_name": name} | self._calendars.carried(),
                unit=dating.calendar.unit,
                start=dating.calendar.start.isoformat(),
                written_start=dating.start(0),
                undated=not is_dated,
                country=dating.calendar.country,
                time_zone=dating.calendar.time_zone,
                without_status_time=status is None,
            ).model_copy(update={"name": project.name}),
        )

    def _labels(
        self, name: str | None, own: str, *, of_resource: bool = False
    ) -> tuple[str, Document]:
        """The name to write, and the fields of the note."""
        written = (self._tool.fit_resource if of_resource else self._tool.fit)(name or own)
        is_plain = written == (own if name is None else name) and name != own
        carried = {} if is_plain else {"name": name, "written_name": written}
        return written, carried | {"id": own}

    def _resource(self, index: int, resource: asked.Resource) -> Resource:
        name, labels = self._labels(resource.name, resource.id, of_resource=True)
        dating, leave = self._dating, self._calendars.leave_of(resource)
        calendar = self._calendars.of_resource(resource, name, leave)
        steps = [
            (dating.start(begin) if begin else datetime.min, dating.plan.amount(units))
            for begin, _, units in dating.plan.capacities[index].merged().spans()
        ]
        note = ResourceNote(
            **labels, calendar=resource.calendar, leave=leave, checksum=calendar.checksum
        )
        note.capacity = resource.capacity if len(steps) > 1 else None
        capacity = resource.capacity if len(steps) > 1 else steps[0][1]
        return Resource(resource.id, name, capacity, steps, calendar, note)

    def _outline(self) -> dict[str | None, Group]:
        children, found = defaultdict(list), dict[str | None, Group]()
        for position, each in enumerate(self._project.groups):
            children[each.parent].append((position, each))
        waiting = children[None][::-1]
        while waiting:
            position, each = waiting.pop()
            name, labels = self._labels(each.name, each.id)
            note = Note(**labels, position=position, is_group=True)
            found[each.id] = Group(each.id, name, found.get(each.parent), note)
            waiting += children[each.id][::-1]
        return found

    def _task(self, index: int, placement: Placement) -> Task:
        activity = self._project.activities[index]
        name, labels = self._labels(activity.name, activity.id)
        note = TaskNote(
            **labels,
            position=index if self._groups else None,
            calendar=activity.calendar,
            resource_calendars=activity.resource_calendars,
            as_late_as_possible=activity.as_late_as_possible,
            spanning=activity.spanning and not self._tool.has_spanning_work,
            start_milestone=activity.start_milestone,
        )
        task = Task(activity.id, name, 0, start=placement.start, finish=placement.finish, note=note)
        task.group, task.is_spanning = self._groups.get(activity.group), activity.spanning
        task.is_start_milestone = activity.start_milestone
        task.priority = self._priorities[activity.priority]
        if task.priority != activity.priority:
            note.priority, note.written_priority = activity.priority, task.priority
        task.assignments = [Assignment(self._resources[r], n) for r, n in activity.demands.items()]
        task.baseline = note.written_baseline = self._baseline(activity)
        self._choose_calendar(task, activity)
        note.written_calendar = (task.calendar or self.plan.calendar).name
        if activity.actual_start is None:
            self._constrain(task, activity, note, placement.start)
        else:
            self._add_progress(task, activity, note, placement)
        self._measure(task, index, note, placement)
        return task

    def _baseline(self, activity: asked.Activity) -> Baseline:
        """The planned dates, as far as the tool knows their years."""
        first, last = self._tool.first_day, self._tool.last_day
        moments = (
            self._dating.recorded(activity.planned_start, as_finish=False),
            self._dating.recorded(activity.planned_finish, as_finish=True),
        )
        began, ended = (x if x and first <= x.date() <= last else None for x in moments)
        return began, ended

    def _choose_calendar(self, task: Task, activity: asked.Activity) -> None:
        """Choose a task's calendar.

        The tools let each resource work by itself, so they can follow only a shared calendar.
        """
        used = [each.resource for each in task.assignments if each.units]
        own = [each for each in used if each.note and (each.note.calendar or each.note.leave)]
        own = own if activity.resource_calendars and activity.duration else []
        is_shared = len({each.resource.calendar for each in task.assignments}) == 1
        task.follows_resources = (
            bool(own) and is_shared and not (activity.calendar or activity.spanning)
        )
        if not task.follows_resources:
            named = (each.note.calendar for each in own if each.note and each.note.calendar)
            key = activity.calendar or next(named, None)
            task.calendar = self._calendars.by_id[key] if key else None

    def _measure(self, task: Task, index: int, note: TaskNote, placement: Placement) -> None:
        """Set a task's length to the time that its dates span in the calendar the tool uses."""
        calendar, size = self.plan.calendar_of(task), self._dating.size
        task.duration = calendar.between(placement.start, placement.finish)
        if task.actual_start and not task.actual_finish:
            task.remaining = calendar.between(placement.rest, placement.finish)
            stop = min(placement.rest, self.plan.status_time or placement.rest)
            task.duration = max(calendar.between(placement.start, stop), 0) + task.remaining
            if (begun := self._dating.plan.begun.get(index)) and begun.rest is not None:
                note.remaining_minutes = begun.rest * size
        planned = self._project.activities[index].duration * size
        if planned != task.duration or note.remaining_minutes is not None:
            note.planned_minutes, note.written_minutes = (
                planned,
                task.duration if task.actual_finish else task.left,
            )

    def _constrain(
        self, task: Task, activity: asked.Activity, note: TaskNote, start: datetime
    ) -> None:
        note.release = self._not_before(activity.release, is_instant=not activity.duration)
        fixed = self._not_before(activity.fixed_start, is_instant=not activity.duration)
        if fixed and fixed != start and not activity.spanning:
            note.missed_start, note.levelled = fixed, start
        if fixed and not (note.missed_start and self.plan.calendar_of(task).between(fixed, start)):
            task.bounds = [Bound("mandatory", start)]
        elif not (activity.spanning and self._tool.has_spanning_work):
            task.bounds, note.levelled = [Bound("earliest", start)], start

    def _add_progress(
        self, task: Task, activity: asked.Activity, note: TaskNote, placement: Placement
    ) -> None:
        task.actual_start = placement.start
        if activity.actual_finish is not None:
            task.actual_finish = placement.finish
        else:
            task.resume = note.levelled = placement.rest
            note.is_rest_assumed = activity.remaining is None and self._project.status_time is None
            note.resume = self._not_before(activity.resume, is_instant=False)

    def _not_before(self, time: Time | None, *, is_instant: bool) -> datetime | None:
        if time is None:
            return None
        dating, period = self._dating, self._dating.timeline.not_before(time)
        wall = time.replace(tzinfo=None) if isinstance(time, datetime) else None
        is_evening = is_instant and period and wall and wall <= dating.finish(period)
        return dating.finish(period) if is_evening else dating.start(period)

    def _milestone(self, index: int, last: datetime) -> tuple[Task, list[Task] | None]:
        milestone, dating = self._project.milestones[index], self._dating
        name, labels = self._labels(milestone.name, milestone.id)
        members = [self.plan.tasks[dating.plan.index[each]] for each in milestone.activities or ()]
        time = max(filter(None, (each.finish for each in members)), default=last)
        task = Task(milestone.id, name, 0, start=time, finish=time)
        task.calendar = next((each.calendar for each in members if each.finish == time), None)
        task.note = TaskNote(**labels, position=index)
        task.note.milestone = "listed" if members else "whole project"
        task.bounds = [
            Bound("latest", dating.finish(dating.timeline.deadline(milestone.deadline)), True)
        ]
        return task, members or None

    def _tell_of_joined_shifts(self) -> None:
        if (names := self._calendars.joined) and self.plan.note:
            sentence = (
                f"{self._tool.name} takes {MOST_SHIFTS} shifts a day at most, so the shortest "
                "breaks are shown as working time. Tasks keep their dates, and look longer."
            )
            self.plan.note.remark = f"{sentence} "
            named = listing([name[:60] for name in names], _MOST_NAMED)
            self.plan.notice("shifts_joined", f"{sentence} Calendars: {named}.")

    def _tell_of_clock_changes(self) -> None:
        if sentence := self._dating.about_clock_changes(self._tool):
            self.plan.notice("clock_change", sentence)

    def _check_dates(self) -> None:
        tool, tasks = self._tool, self.plan.tasks
        bounds = (each.time for task in tasks for each in task.bounds)
        for time in (self.plan.start, *filter(None, (task.finish for task in tasks)), *bounds):
            if not tool.first_day <= time.date() <= tool.last_day:
                detail = (
                    f"{tool.name} knows the years {tool.first_day.year} to {tool.last_day.year}, "
                    f"and this project reaches {time.date()}."
                )
                raise BadInputError([fault((), detail)])
