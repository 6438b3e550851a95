"""What places a task in MS Project, beside its links."""

from collections import defaultdict
from datetime import datetime

from app.formats.msproject.links import Links
from app.formats.msproject.nodes import Node
from app.formats.msproject.outline import Row
from app.formats.msproject.tasks import Constraint, bounds_of, is_manual
from app.formats.planner.calendars import ALL_THE_TIME
from app.formats.planner.model import Bound, Deadline, FilePlan, Task


class Placing:
    def __init__(self, plan: FilePlan, root: Node, tasks: dict[Row, Task]) -> None:
        self._plan, self._root, self._tasks = plan, root, tasks

    def apply_constraints(self, rows: dict[str, Row], links: Links) -> None:
        """Apply the constraints of tasks and of their summaries, and the project's start."""
        plan, honoured = self._plan, self._root.flag("HonorConstraints", default=True)
        floors: dict[Row | None, datetime | None] = {None: None}
        for row in (each for each in rows.values() if each.work):
            bounds = bounds_of(row.node, honoured=honoured)
            if row.is_summary:
                own = [
                    e.time for e in bounds if e.kind in ("earliest", "manual") and not e.of_finish
                ]
                floors[row] = max(filter(None, [floors[row.parent], *own]), default=None)
                self._add_deadline(row, bounds, links)
                continue
            task = self._tasks[row]
            task.bounds += bounds
            if floor := floors[row.parent]:
                task.bounds.append(Bound("earliest", floor))
            if is_manual(row.node) and not task.actual_start:
                sentence = "A manually scheduled task keeps its start, unless levelling delays it."
                plan.notice("manual", sentence, task)
        if plan.note is None:
            self._hold_to_the_start()

    def apply_delays(self, *, levels_anew: bool) -> None:
        """Keep levelling delays where Leeway has nothing to level, as the planner's own wish."""
        plan, delays = self._plan, {}
        for row, task in self._tasks.items():
            elapsed = round(row.node.number("LevelingDelay") / 10)
            if elapsed <= 0 or task.actual_start or is_manual(row.node):
                continue
            if (levels_anew and task.assignments) or task.start is None:
                task.doubt = "that MS Project's levelling has delayed"
                sentence = "A levelling delay was left out, since Leeway levels anew."
                plan.notice("levelling_delay", sentence, task)
                continue
            delays[task] = ALL_THE_TIME.shifted(task.start, -elapsed), task.start
            calendar = plan.calendar_of(task)
            minutes = calendar.between(*delays[task])
            task.bounds = [
                each._replace(time=calendar.shifted(each.time, minutes))
                if each.kind == "earliest" and each.time == self._root.moment("StartDate")
                else each
                for each in task.bounds
            ]
            plan.notice("levelling_delay", "A levelling delay was kept, as a lag.", task)
        plan.links = [
            link._replace(
                lag=link.lag + (link.calendar or plan.calendar).between(*delays[link.after])
            )
            if link.after in delays
            else link
            for link in plan.links
        ]

    def apply_late_work(self) -> None:
        """Mark as-late-as-possible work, and the successors that MS Project moves along with it."""
        nodes = {task: row.node for row, task in self._tasks.items()}
        onward = defaultdict(list)
        for link in self._plan.links:
            onward[link.before].append(link.after)
        waiting = [
            task
            for task, node in nodes.items()
            if node.integer("ConstraintType") == Constraint.AS_LATE_AS_POSSIBLE
        ]
        while waiting:
            task = waiting.pop()
            node = nodes.get(task, Node(""))
            if not (task.is_late or task.actual_start or is_manual(node)):
                task.is_late = True
                waiting += (each for each in onward[task] if _has_no_slack(nodes.get(each)))

    def apply_finish_date(self) -> None:
        """Give a deadline to a project that is scheduled from its finish date."""
        if self._root.flag("ScheduleFromStart", default=True):
            return
        stored = (task.finish for task in self._tasks.values())
        if due := self._root.moment("FinishDate") or max(filter(None, stored), default=None):
            self._plan.deadlines.append(Deadline("finish", "Project finish", due, None))
            self._plan.notice(
                "from_finish",
                f"The project is scheduled from its finish on {due.date()}, so that became a "
                "deadline. Levelling only delays work: if it misses the deadline, start earlier.",
            )

    def _add_deadline(self, row: Row, bounds: list[Bound], links: Links) -> None:
        if due := [e.time for e in bounds if e.kind in ("latest", "cap") and e.of_finish]:
            members = None if row.is_top else links.work_of(row)
            name = row.node.text("Name") or None
            self._plan.deadlines.append(Deadline(row.uid, name, min(due), members))

    def _hold_to_the_start(self) -> None:
        """Hold tasks to the project's start, unless a constraint or a link puts them earlier."""
        plan, start = self._plan, self._plan.start
        linked = {link.after for link in plan.links if link.type != "FF"}
        for task in self._tasks.values():
            if task not in linked and all(each.kind in ("latest", "cap") for each in task.bounds):
                pulled = task.start if task.bounds else None  # by a latest date, perhaps
                task.bounds.append(Bound("earliest", min(start, pulled or start)))
        stored = (task.start for task in linked if not task.actual_start)
        plan.start = min([start, *filter(None, stored)])


def _has_no_slack(node: Node | None) -> bool:
    return node is None or node.text("LateStart") in ("", node.text("Start"))
