"""A solve's durations, progress and links, written into the planner's own XER file."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from app.formats.planner.edited_links import LinkEdit
from app.formats.planner.edited_tasks import TaskEdit
from app.formats.planner.model import FilePlan, Link
from app.formats.xer.activities import FINISH_MILESTONE, START_MILESTONE, TASK_DEPENDENT
from app.formats.xer.editing import Editor
from app.formats.xer.resources import MATERIAL
from app.formats.xer.rows import progress_dates, status_code
from app.formats.xer.tables import Row
from app.limits import Limits
from app.schemas.kinds import Document


def write_work_xer(
    data: bytes,
    plan: FilePlan,
    tasks: Sequence[TaskEdit],
    links: Mapping[tuple[str, str], LinkEdit],
    limits: Limits,
) -> bytes:
    editor, by_key = Editor(data, limits), {each.old.source: each for each in tasks}
    for name, fields in (("TASK", _task), ("TASKRSRC", _assignment)):
        rows = (row for row in editor.tables[name] if row["task_id"] in by_key)
        editor.rewrite(name, {row.span: fields(row, by_key[row["task_id"]]) for row in rows})
    owners = {row["task_id"]: row["proj_id"] for row in editor.tables["TASK"]}
    _write_links(editor, links, owners)
    if plan.new_status_time:
        read = {owners.get(task.source) for task in plan.tasks}
        rows = (row for row in editor.tables["PROJECT"] if row["proj_id"] in read)
        editor.rewrite(
            "PROJECT", {r.span: {"last_recalc_date": plan.new_status_time} for r in rows}
        )
    return editor.result()


def _task(row: Row, edit: TaskEdit) -> Document:
    old, new = edit.old, edit.new
    fields = progress_dates(new) | {"status_code": status_code(new)}
    fields["remain_drtn_hr_cnt"] = new.left / 60
    if edit.planned != old.duration:
        fields["target_drtn_hr_cnt"] = edit.planned / 60
    if edit.planned and row["task_type"] in (START_MILESTONE, FINISH_MILESTONE):
        fields["task_type"] = TASK_DEPENDENT
    if new.actual_finish or old.actual_finish or (old.actual_start and not new.actual_start):
        fields["phys_complete_pct"] = new.percent
    if not new.actual_start or (new.actual_finish and _is_paused_beyond(row, edit)):
        fields |= dict.fromkeys(("suspend_date", "resume_date"))
    for kind in ("work", "equip"):
        names = f"act_{kind}_qty", f"remain_{kind}_qty", f"target_{kind}_qty"
        fields |= _quantities(row, edit, names)
    return fields


def _is_paused_beyond(row: Row, edit: TaskEdit) -> bool:
    resumed, finish = row.moment("resume_date"), edit.new.actual_finish
    return not (resumed and finish and resumed < finish)


def _assignment(row: Row, edit: TaskEdit) -> Document:
    own = edit.of_assignment(row.moment("act_start_date"), row.moment("act_end_date"))
    if own is None:
        return {}
    fields = progress_dates(own)
    if not own.actual_start:
        fields |= {"target_start_date": own.start, "target_end_date": own.finish}
    return fields | _quantities(row, edit, ("act_reg_qty", "remain_qty", "target_qty"))


def _quantities(row: Row, edit: TaskEdit, names: tuple[str, str, str]) -> Document:
    """Return the changed quantities. `names` are the actual, remaining and planned columns."""
    actual, remaining, planned = (60 * (row.number(name) or 0) for name in names)
    units, is_material = row.number("remain_qty_per_hr") or 0, row["rsrc_type"] == MATERIAL
    before = edit.old.duration
    target = planned * edit.planned / before if before else planned or units * edit.planned
    now = (
        *edit.quantities(actual, remaining, units, is_material=is_material),
        planned if is_material else target,
    )
    return {
        name: value / 60
        for name, value, old in zip(names, now, (actual, remaining, planned), strict=True)
        if abs(value - old) > 1e-6
    }


def _write_links(
    editor: Editor, links: Mapping[tuple[str, str], LinkEdit], owners: Mapping[str, str]
) -> None:
    rows, last = defaultdict(list), 0
    for each in editor.tables["TASKPRED"]:
        kind = each["pred_type"][3:5] or "FS"
        rows[each["pred_task_id"], each["task_id"]].append((kind, each))
        key = each["task_pred_id"]
        last = max(last, int(key) if key.isdecimal() and len(key) < 18 else 0)
    edits: dict[tuple[int, int], Document | None] = {}
    new: list[Document] = []
    for (before, after), edit in links.items():
        for row, link in edit.matched(rows[before, after]):
            if row is not None:
                edits[row.span] = link and _link(link)
            elif link:
                keys = {
                    "task_pred_id": last + len(new) + 1,
                    "task_id": after,
                    "pred_task_id": before,
                }
                projects = {"proj_id": owners[after], "pred_proj_id": owners[before]}
                new.append(keys | projects | _link(link))
    editor.rewrite("TASKPRED", edits, new)


def _link(link: Link) -> Document:
    return {"pred_type": f"PR_{link.type}", "lag_hr_cnt": link.lag / 60}
