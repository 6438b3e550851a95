"""What the tools can't show of a request: open choices, budgets, and fixed starts that were missed.

A file shows the schedule as it was solved. Its notes carry the rest, out and back in.
"""

import re
from collections import Counter
from itertools import chain
from math import ceil

from app.formats.choices import Choices
from app.formats.planner.calendar_fields import CalendarsInUse
from app.formats.planner.model import Document, FilePlan, Task
from app.formats.planner.notes import TaskNote
from app.formats.planner.tools import Tool
from app.formats.planner.units import scale_of
from app.results.times import as_scheduled
from app.schemas.request import SolveRequest
from app.schemas.result import Result
from app.translation.picks import Pick, way_of


def as_shown(request: SolveRequest, result: Result) -> SolveRequest:
    """With the chosen modes and people, and without budgets."""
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
    """`size` is the minutes in a period."""
    assert plan.note is not None
    plan.note.budgets = {at: r for at, r in enumerate(request.resources) if not r.renewable}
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


def take_back(plan: FilePlan, project: Document) -> bool:
    """Gives whether the notes carried anything for the project that was built from this plan."""
    budgets = plan.note.budgets if plan.note else {}
    noted = [
        (index, task, note)
        for index, task in enumerate(plan.tasks)
        if (note := task.note) and (note.choices or note.spent or note.missed_start)
    ]
    if not (budgets or noted):
        return False
    for position, budget in sorted(budgets.items()):
        fields = budget.model_dump(exclude_defaults=True)
        project.setdefault("resources", []).insert(position, fields)
    scale = scale_of(plan, CalendarsInUse(plan).further)
    for index, task, note in noted:
        activity = project["activities"][index]
        if note.spent:
            activity["demands"] = activity.get("demands", {}) | note.spent
        if note.missed_start and not task.actual_start:
            written = scale.start if task.duration else scale.instant
            activity["fixed_start"] = written(note.missed_start)
        project["activities"][index] = _reopened(
            plan, task, note, activity, scale.size(task.calendar)
        )
    return True


def _reopened(
    plan: FilePlan, task: Task, note: TaskNote, activity: Document, size: int
) -> Document:
    def length(field: str, periods: float) -> float:
        now = round(periods * note.period_minutes / size, 9)
        return ceil(now) if field == "duration" else now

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
    return choices.reopened(activity, length)
