"""What the tools can't show of a request: open choices, budgets, missed fixed starts, and every
field that they have no element for. A file shows the schedule as it was solved, and its notes carry
the rest.
"""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain
from math import ceil

from pydantic import BaseModel

from app.formats.carrier import (
    ActivityWithLinks,
    Carrier,
    Count,
    DamageError,
    checked,
    recount,
    unpack,
    unpack_project,
)
from app.formats.choices import Choices
from app.formats.imported import Imported
from app.formats.planner.calendar_fields import CalendarsInUse
from app.formats.planner.exported_links import distinct_links
from app.formats.planner.model import FilePlan, Noted, Task
from app.formats.planner.notes import Note, TaskNote
from app.formats.planner.tools import Tool
from app.formats.planner.units import Scale, scale_of
from app.results.times import as_scheduled
from app.schemas.kinds import Document
from app.schemas.project import LISTS, Project, Resource
from app.schemas.request import SolveRequest
from app.schemas.result import Result
from app.translation.picks import Pick, way_of

_CARRIER = Carrier({})


def as_shown(request: SolveRequest, result: Result) -> SolveRequest:
    """Return the request as a file shows it: with the chosen modes and people, and no budgets."""
    request = as_scheduled(request, result)
    working = {each.id: each for each in request.resources if each.renewable}
    if len(working) == len(request.resources):
        return request
    activities = [
        each.model_copy(update={"demands": {r: n for r, n in each.demands.items() if r in working}})
        for each in request.activities
    ]
    return request.model_copy(update={"resources": [*working.values()], "activities": activities})


def carry(plan: FilePlan, request: SolveRequest, result: Result, tool: Tool, size: int) -> None:
    """Put into the notes what the tool can't show. `size` is the minutes in a period."""
    assert plan.note is not None
    plan.note.budgets = {at: r for at, r in enumerate(request.resources) if not r.renewable}
    _pack(plan, as_scheduled(request, result), size)
    budgets = {each.id for each in plan.note.budgets.values()}
    for task, asked, got in zip(plan.tasks, request.activities, result.activities, strict=False):
        note, way = task.note, way_of(asked, Pick.of(got))
        assert note is not None
        assert way is not None
        note.spent = {name: amount for name, amount in way.demands.items() if name in budgets}
        note.choices = Choices.of(asked, got)
        if asked.modes:
            note.period_minutes = size
            note.remark = f"Mode: {tool.fit(re.sub('[<>&]', ' ', way.name or way.id))}. "


def _pack(plan: FilePlan, project: Project, size: int) -> None:
    """Pack fields into the notes. The tasks are the activities, and then the milestones."""
    groups, shown = {each.id: each for each in project.groups}, len(project.activities)
    ends = [task for task in plan.tasks[shown:] if task.note and task.note.milestone != "end"]
    parts: list[tuple[Sequence[Noted], Iterable[Document]]] = [
        ([plan], [_CARRIER.pack_project(project, "calendars")]),
        (plan.tasks[:shown], _CARRIER.pack_activities(project.activities, distinct_links(project))),
        (ends, map(_CARRIER.pack, project.milestones)),
        (plan.resources, (_CARRIER.pack(each) for each in project.resources if each.renewable)),
        (plan.groups, (_CARRIER.pack(groups[each.id]) for each in plan.groups)),
    ]
    for items, packed in parts:
        for item, more in zip(items, packed, strict=True):
            if more and item.note:
                item.note.more, item.note.period_minutes = more, size
    if plan.note and plan.note.budgets:
        plan.note.period_minutes = size


def take_back(plan: FilePlan, imported: Imported) -> None:
    """Complete the project that was built from this plan with what the notes carry."""
    project = imported.project
    others: dict[str, Sequence[Noted]] = {
        "resources": plan.resources,
        "groups": plan.groups,
        "milestones": plan.deadlines,
    }
    if not (plan.note or any(each.note for each in chain(plan.tasks, *others.values()))):
        return
    imported.request, scale = None, scale_of(plan, CalendarsInUse(plan).further)
    for field, items in others.items():
        for item, fields in zip(items, project.get(field, ()), strict=True):
            unpack(fields, _more(plan, item.note, LISTS[field], scale.size()))
    unpack_project(project, _more(plan, plan.note, Project, scale.size()))
    for position, budget in sorted(plan.note.budgets.items()) if plan.note else ():
        fields = budget.model_dump(mode="json", by_alias=True, exclude_defaults=True)
        recount(fields, Resource, _counting(plan.note or Note(), scale.size()))
        project.setdefault("resources", []).insert(position, fields)
    project["activities"] = [
        _completed(plan, task, task.note, activity, scale) if task.note else activity
        for task, activity in zip(plan.tasks, project["activities"], strict=True)
    ]
    _CARRIER.settle(imported)


def _more(plan: FilePlan, note: Note | None, model: type[BaseModel], size: int) -> Document:
    if not (note and note.more):
        return {}
    try:
        return recount(checked(note.more, model), model, _counting(note, size))
    except DamageError as error:
        plan.notice("note_damaged", f"A part of a note was left out, since {error}")
        return {}


def _completed(
    plan: FilePlan, task: Task, note: TaskNote, activity: Document, scale: Scale
) -> Document:
    size = scale.size(task.calendar)
    unpack(activity, _more(plan, note, ActivityWithLinks, size))
    if note.spent:
        activity["demands"] = activity.get("demands", {}) | note.spent
    if note.is_rest_assumed and not plan.status_time and task.remaining == note.remaining_minutes:
        activity.pop("remaining", None)
    if note.missed_start and not task.actual_start:
        written = scale.start if task.duration else scale.instant
        activity["fixed_start"] = written(note.missed_start)
    if note.as_late_as_possible and activity.keys() & {"actual_start", "fixed_start", "spanning"}:
        activity["as_late_as_possible"] = True
    return _reopened(plan, task, note, activity, size)


def _counting(note: Note, size: int) -> Count:
    """Return a function that converts a note's periods to periods of `size` minutes."""

    def count(periods: float, is_whole: bool) -> float:
        now = round(periods * note.period_minutes / size, 9)
        return ceil(now) if is_whole else now

    return count


def _reopened(
    plan: FilePlan, task: Task, note: TaskNote, activity: Document, size: int
) -> Document:
    if (choices := note.choices) is None:
        return activity
    people = Counter(chain.from_iterable(choices.chosen_people.values()))
    demands = activity.get("demands", {})
    if any(demands.get(name, 0) < units for name, units in people.items()):
        sentence = "A task no longer has the people that Leeway chose. It keeps those that it has."
        plan.notice("reassigned", sentence, task)
        choices = choices.model_copy(update={"assigned": None, "mode": choices.chosen_mode})
    elif people:
        del activity["demands"]
        if rest := {r: round(n - people[r], 6) for r, n in demands.items() if n != people.get(r)}:
            activity["demands"] = rest
        activity["skills"] = {skill: len(ids) for skill, ids in choices.chosen_people.items()}
    if task.actual_start:
        team = choices.chosen_people if "skills" in activity else None
        choices = choices.model_copy(update={"assigned": team, "mode": choices.chosen_mode})
    return choices.reopened(activity, _counting(note, size))
