"""A solve's dates, written into the planner's own MS Project XML."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from app.formats.file_dates import as_moment
from app.formats.msproject.editing import REMAINING_WORK, Editor, Element
from app.formats.msproject.tasks import Constraint
from app.formats.msproject.values import moment
from app.formats.planner.levelling import Change, Changes
from app.formats.planner.model import FilePlan


def write_back_msproject(data: bytes, plan: FilePlan, changes: Changes, first: FilePlan) -> bytes:
    """Write the changes into the file.

    `first` is the plan from before any edit, whose dates the summaries still have.
    """
    if not (changes.is_needed or plan.new_status_time):
        return data
    editor = Editor(data)
    by_uid = {each.task.source: each for each in changes.tasks if changes.is_needed}
    summaries = _moved_summaries(plan, changes.tasks, first)
    for item in editor.items():
        uid = editor.text(item, "TaskUID" if item.name == "Assignment" else "UID")
        if item.name == "Project":
            _write_project(editor, item, plan, summaries.get("0"))
        elif item.name == "Assignment" and uid in by_uid:
            _write_assignment(editor, item, plan, by_uid[uid])
        elif item.name == "Task" and uid in by_uid:
            _write_task(editor, item, by_uid[uid])
        elif item.name == "Task" and uid in summaries and not _is_manual(editor, item):
            editor.update_dates(item, *summaries[uid])
    return editor.result()


def _moved_summaries(
    plan: FilePlan, changes: Sequence[Change], first: FilePlan
) -> dict[str, tuple[datetime, datetime]]:
    moved = {
        each.task: replace(
            each.task, start=each.task.actual_start or each.to.start, finish=each.to.finish
        )
        for each in changes
        if each.is_moved
    }
    before = {g and g.source: ends for g, ends in first.group_spans().items()}
    after = replace(plan, tasks=[moved.get(each, each) for each in plan.tasks]).group_spans()
    return {
        g.source if g else "0": ends
        for g, ends in after.items()
        if ends != before.get(g and g.source)
    }


def _write_project(
    editor: Editor, item: Element, plan: FilePlan, ends: tuple[datetime, datetime] | None
) -> None:
    if ends:
        editor.update(item, "FinishDate", moment(ends[1]))
    if plan.new_status_time:
        editor.set(item, {"StatusDate": moment(plan.new_status_time)})


def _write_task(editor: Editor, item: Element, change: Change) -> None:
    task, to = change.task, change.to
    if change.is_moved:
        editor.update_dates(item, task.actual_start or to.start, to.finish)
        editor.remove_timephased(item, REMAINING_WORK)
    if task.actual_start is not None:
        if change.is_moved:
            editor.set(item, {"Resume": moment(to.rest)})
    elif not _is_manual(editor, item):
        has_delay = editor.text(item, "LevelingDelay") not in ("", "0")
        if has_delay:
            editor.update(item, "LevelingDelay", 0)
        _constrain(editor, item, change, is_needed=has_delay)


def _constrain(editor: Editor, item: Element, change: Change, *, is_needed: bool) -> None:
    """The task gets "start no earlier than". A constraint on its finish stays, as a deadline."""
    task, to, kinds = change.task, change.to, {each.kind for each in change.task.bounds}
    number = editor.text(item, "ConstraintType")
    if "mandatory" in kinds:
        if change.is_moved:
            is_finish = number == str(int(Constraint.MUST_FINISH_ON))
            editor.update(item, "ConstraintDate", moment(to.finish if is_finish else to.start))
        return
    is_at_risk = change.is_moved and ("cap" in kinds or task.doubt or task.levelled)
    if is_needed or change.is_held or task.is_late or is_at_risk:
        kind = int(Constraint.START_NO_EARLIER_THAN)
        editor.set(item, {"ConstraintType": kind, "ConstraintDate": moment(to.start)})
        if change.due and change.due != as_moment(editor.text(item, "Deadline")):
            editor.set(item, {"Deadline": moment(change.due)})


def _write_assignment(editor: Editor, item: Element, plan: FilePlan, change: Change) -> None:
    if not change.is_moved or editor.text(item, "ActualFinish"):
        return
    for name in ("Resume", "Finish") + ("Start", "Stop") * (change.task.actual_start is None):
        if time := as_moment(editor.text(item, name)):
            editor.update(
                item, name, moment(change.shifted(plan, time, is_finish=name == "Finish"))
            )
    editor.remove_timephased(item, REMAINING_WORK)


def _is_manual(editor: Editor, item: Element) -> bool:
    return editor.text(item, "Manual").lower() in ("1", "true")
