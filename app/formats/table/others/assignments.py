"""A table of assignments, as MS Project exports it."""

from app.formats.table.draft import Draft, Task
from app.formats.table.grid import Table
from app.formats.table.notation import cells
from app.formats.table.notation.lists import Known
from app.formats.table.others.resources import capacity_in


def add_assignments(draft: Draft, table: Table, asked: dict[Task, list[str]]) -> None:
    """Apply the assignments to the tasks that name no resources themselves."""
    tasks = {each.id: each for each in draft.tasks}
    known, unknown = Known.among([each.fields for each in draft.tasks]), []
    served = {task for task, own in asked.items() if own}
    for row in table.rows:
        name, resource = (table.read(row, each, cells.text) for each in ("name", "resources"))
        task = tasks.get(known.find(name or "") or "")
        if task not in asked or task is None:
            unknown.append(name or f"row {row.number}")
        elif resource and not cells.is_nothing(resource) and task not in served:
            amount = capacity_in(table, row, draft.times.notation)
            asked[task].append(f"{resource}[{1 if amount is None else amount:.6f}]")
    draft.notice_of("assignments", "Assignments that name no single task were left out", unknown)
