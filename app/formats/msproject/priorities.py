"""MS Project's priorities, from 0 to 1000."""

from app.formats.msproject.outline import Row
from app.formats.planner.model import FilePlan, Task

USUAL_PRIORITY = 500

_DO_NOT_LEVEL = 1000


def read_priorities(plan: FilePlan, rows: dict[str, Row], tasks: dict[Row, Task]) -> None:
    """Read priorities. A task with the default inherits from its nearest summary with another."""
    found: dict[Row | None, int] = {}
    for row in (each for each in rows.values() if not each.is_top):
        own = min(max(row.node.integer("Priority", USUAL_PRIORITY), 0), _DO_NOT_LEVEL)
        found[row] = own - USUAL_PRIORITY or found.get(row.parent, 0)
        if (task := tasks.get(row)) is None:
            continue
        task.priority = found[row]
        if task.priority and own == USUAL_PRIORITY:
            plan.notice("priority_inherited", "A task took the priority of its summary.", task)
        if task.priority + USUAL_PRIORITY == _DO_NOT_LEVEL and not task.actual_start:
            sentence = (
                'Priority 1000, "do not level", was taken as the highest, so levelling may still '
                'move the task. "Must start on" keeps a date.'
            )
            plan.notice("priority", sentence, task)
