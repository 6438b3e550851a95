"""A solve's dates, written into the planner's own XER file."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime

from app.formats.planner.levelling import Change
from app.formats.planner.model import FilePlan, Task
from app.formats.splicing import Splicer
from app.formats.xer import tables
from app.formats.xer.activities import AS_LATE_AS_POSSIBLE, CONSTRAINTS, FINISH_MILESTONE
from app.formats.xer.tables import Row, Table
from app.formats.xer.values import cell
from app.limits import Limits
from app.schemas.kinds import Document

_NEEDED = {"cstr_type", "cstr_date", "cstr_type2", "cstr_date2", "suspend_date", "resume_date"}
"""Their columns are added to a file that lacks them."""


def write_back_xer(data: bytes, plan: FilePlan, changes: Sequence[Change], limits: Limits) -> bytes:
    splicer = Splicer(data)
    found = tables.parse(splicer.text, limits)
    by_key, is_any_moved = (
        {each.task.source: each for each in changes},
        any(e.is_moved for e in changes),
    )
    by_finish = {link.after for link in plan.links if link.type[1] == "F" and link.after.duration}
    rows = [(row, by_key[row["task_id"]]) for row in found["TASK"] if row["task_id"] in by_key]
    _rewrite(
        splicer,
        found["TASK"],
        {row.span: _task(plan, row, change, by_finish) for row, change in rows if is_any_moved},
    )
    assignments = {
        row.span: _assignment(plan, row, change)
        for row in found["TASKRSRC"]
        if (change := by_key.get(row["task_id"])) and change.is_moved
    }
    _rewrite(splicer, found["TASKRSRC"], assignments)
    of_project = defaultdict(list)
    for row, change in rows:
        of_project[row["proj_id"]].append(change)
    projects = {row.span: _project(plan, of_project[row["proj_id"]]) for row in found["PROJECT"]}
    _rewrite(splicer, found["PROJECT"], projects)
    return splicer.result()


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
    if change.is_held:
        stopped = row.moment("suspend_date") or max(plan.status_date or to.start, to.start)
        fields |= {"suspend_date": stopped, "resume_date": to.rest}
    return fields


def _constraints(row: Row, change: Change, is_held_by_finish: bool) -> Document:
    """It gets "on or after", at the end that its links hold. A deadline stays, as the second."""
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
    """Where the reading is in doubt, or set a constraint aside, P6 may come to another date."""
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


def _rewrite(splicer: Splicer, table: Table, edits: dict[tuple[int, int], Document]) -> None:
    wanted = {name for fields in edits.values() for name, value in fields.items() if value}
    added = sorted((wanted & _NEEDED) - table.columns.keys())
    columns = table.columns | {name: len(table.columns) + n for n, name in enumerate(added)}
    if added:
        end = table.heading[0] + len(table.text[slice(*table.heading)].rstrip())
        splicer.replace(end, table.heading[1], "".join(f"\t{name}" for name in added))
    for span in table.spans:
        if fields := edits.get(span, {}) or dict.fromkeys(added):
            cells = Row(table, span).cells
            cells += [""] * (len(columns) - len(cells))
            for name in fields.keys() & columns.keys():
                cells[columns[name]] = cell(fields[name])
            splicer.replace(*span, "\t".join(cells))
