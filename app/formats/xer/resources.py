"""P6's labour and nonlabour resources, their limits over time, and their assignments."""

from collections import defaultdict
from datetime import datetime

from app.formats.planner.model import Assignment, FilePlan, Resource, Task, unique
from app.formats.planner.notes import ResourceNote, read_note
from app.formats.xer.calendars import Calendars
from app.formats.xer.projects import plain
from app.formats.xer.tables import Row, Tables

MATERIAL = "RT_Mat"


def read_resources(plan: FilePlan, tables: Tables, calendars: Calendars) -> None:
    """Read only the resources that have work, since P6 exports much of the firm's list."""
    tasks, rows = {task.source: task for task in plan.tasks}, tables["RSRC"].by("rsrc_id")
    resources = _all_resources(rows, tables, calendars)
    for row in tables["TASKRSRC"].require("task_id"):
        if (task := tasks.get(row["task_id"])) is None:
            continue
        if resource := resources.get(row["rsrc_id"]):
            _assign(plan, task, resource, row)
        elif row["rsrc_id"] not in rows:
            sentence = "An assignment of a role, or of a resource not in the file, was left out."
            plan.notice("assignment_left_out", sentence, task)
    used = {each.resource for task in plan.tasks for each in task.assignments}
    plan.resources = [each for each in resources.values() if each in used or each.note]
    for task in plan.tasks:
        if task.follows_resources and any(each.resource.calendar for each in task.assignments):
            task.calendar = None


def _all_resources(
    rows: dict[str, Row], tables: Tables, calendars: Calendars
) -> dict[str, Resource]:
    rates: dict[str, dict[datetime, float]] = defaultdict(dict)
    for row in tables["RSRCRATE"]:
        if (units := row.number("max_qty_per_hr")) is not None:
            own, since = rates[row["rsrc_id"]], row.moment("start_date") or datetime.min
            own[since] = max(own.get(since, 0), round(units, 6))
    working = {key: row for key, row in rows.items() if row["rsrc_type"] != MATERIAL}
    names = [row.words("rsrc_short_name") or row.words("rsrc_name") for row in working.values()]
    found = {}
    for (key, row), name in zip(working.items(), unique(names, working), strict=True):
        steps, note = (
            sorted(rates[key].items()),
            read_note(ResourceNote, plain(row.words("rsrc_notes"))),
        )
        most = max(rates[key].values(), default=0)
        capacity = (steps[-1][1] or most) if most or (note and steps) else None
        calendar = calendars.get(row["clndr_id"])
        steps = steps if capacity is not None else []
        found[key] = Resource(name, row.words("rsrc_name") or None, capacity, steps, calendar, note)
    return found


def _assign(plan: FilePlan, task: Task, resource: Resource, row: Row) -> None:
    work, rate = row.minutes("remain_qty"), row.number("remain_qty_per_hr")
    is_open = task.left > 0
    if is_open and resource.note is None and (work == 0 or row["act_end_date"]):
        return
    units = rate or row.number("target_qty_per_hr") or (work or 0) / max(task.left, 1)
    if (units := round(units, 6)) <= 0 and resource.note is None:
        return
    minutes = round(work / units) if work and units and work > 0 else None
    task.assignments.append(Assignment(resource, units, minutes, row.moment("reend_date")))
    is_partial = minutes is not None and minutes < 0.99 * task.left - 1
    if (
        is_open
        and not task.is_spanning
        and resource.note is None
        and (is_partial or row["curv_id"])
    ):
        plan.notice(
            "assignment_uneven",
            "An assignment has a curve, or covers part of its task. Its resource is booked "
            "evenly for the whole task.",
            task,
        )
