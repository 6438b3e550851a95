"""A solve's dates, written into the planner's own XER file."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime

from app.formats.planner.levelling import Change, Changes
from app.formats.planner.model import FilePlan, Task
from app.formats.xer.activities import AS_LATE_AS_POSSIBLE, CONSTRAINTS, FINISH_MILESTONE
from app.formats.xer.editing import Editor
from app.formats.xer.tables import Row
from app.limits import Limits
from app.schemas.kinds import Document


def write_back_xer(data: bytes, plan: FilePlan, changes: Changes, limits: Limits) -> bytes:
    editor, by_key = Editor(data, limits), {each.task.source: each for each in changes.tasks}
    found = editor.tables
    by_finish = {link.after for link in plan.links if link.type[1] == "F" and link.after.duration}
    rows = [(row, by_key[row["task_id"]]) for row in found["TASK"] if row["task_id"] in by_key]
    if changes.is_needed:
        editor.rewrite("TASK", {row.span: _task(plan, row, own, by_finish) for row, own in rows})
    assignments = {
        row.span: _assignment(plan, row, change)
        for row in found["TASKRSRC"]
        if (change := by_key.get(row["task_id"])) and change.is_moved
    }
    editor.rewrite("TASKRSRC", assignments)
    of_project = defaultdict(list)
    for row, change in rows:
        of_project[row["proj_id"]].append(change)
    projects = {row.span: _project(plan, of_project[row["proj_id"]]) for row in found["PROJECT"]}
    editor.rewrite("PROJECT", projects)
    return editor.result()


def _task(plan: FilePlan, row: Row, change: Change, by_finish: set[Task]) -> Document:
    task, to, fields = change.task, change.to, dict[str, object]()
    if change.is_moved:
        fields |= dict.fromkeys(("early_start_date", "restart_date"), to.rest)
        fields |= dict.fromkeys(("early_end_date", "reend_date"), to.finish)
        if row["expect_end_date"]:  # or else P6 would shorten the task to end as before
            fields["expect_end_date"] = to.finish
        if task.actual_start is None:
            fields |= {"target_start_date": to.start, "target_end_date": to.finish}
    if task.actual_start is None:
        return fields | ({} if task.is_spanning else _constraints(row, change, task in by_finish))
    if change.is_held or (change.is_moved and (row.moment("resume_date") or to.rest) > to.rest):
        stopped = row.moment("suspend_date") or max(plan.status_date or to.start, to.start)
        stopped = min(stopped, to.rest)
        fields |= {"suspend_date": stopped, "resume_date": to.rest}
    return fields


def _constraints(row: Row, change: Change, is_held_by_finish: bool) -> Document:
    """Give a task "on or after" at the end that its links hold. A deadline stays as second."""
    own = [(row[f"cstr_type{n}"], row[f"cstr_date{n}"]) for n in ("", "2")]
    kind, to = own[0][0], change.to
    if kind in CONSTRAINTS and "mandatory" in CONSTRAINTS[kind][0]:
        return (
            {"cstr_date": to.finish if CONSTRAINTS[kind][1] else to.start}
            if change.is_moved
            else {}
        )
    # P6 would slide late work on without regard to its resources.
    is_late = kind == AS_LATE_AS_POSSIBLE
    if not (change.task.assignments if is_late else change.is_held or _is_let_go(change)):
        return {}
    is_finish = row["task_type"] == FINISH_MILESTONE or is_held_by_finish
    fields: Document = {
        "cstr_type": "CS_MEOA" if is_finish else "CS_MSOA",
        "cstr_date": to.finish if is_finish else to.start,
    }
    deadlines = [
        {"cstr_type2": "CS_MEOB" if CONSTRAINTS[kind][1] else "CS_MSOB", "cstr_date2": date}
        for kind, date in own
        if kind in CONSTRAINTS and "latest" in CONSTRAINTS[kind][0]
    ]
    return fields | (deadlines[-1] if deadlines else {"cstr_type2": None, "cstr_date2": None})


def _is_let_go(change: Change) -> bool:
    """Whether P6 may come to another date for a moved task.

    That can happen where the reading is in doubt, or set a constraint aside.
    """
    return change.is_moved and bool(change.task.doubt or change.task.levelled)


def _assignment(plan: FilePlan, row: Row, change: Change) -> Document:
    names = ["restart_date", "reend_date"]
    names += [] if change.task.actual_start else ["target_start_date", "target_end_date"]
    return {
        name: change.shifted(plan, time, is_finish="end_" in name)
        for name in names
        if (time := row.moment(name))
    }


def _project(plan: FilePlan, own: Sequence[Change]) -> Document:
    fields: dict[str, datetime] = {}
    if any(each.is_moved for each in own):
        fields["scd_end_date"] = max(each.to.finish for each in own)
    if own and plan.new_status_time:
        fields["last_recalc_date"] = plan.new_status_time
    return fields
