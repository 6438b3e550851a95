"""MS Project's tasks: their outline, lengths, constraints and progress."""

from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property

from app.faults import UnreadableError
from app.formats.msproject.draft import Document, Draft, Timed
from app.formats.msproject.nodes import Node, as_moment

ELAPSED_FORMATS = {4, 6, 8, 10, 12, 20, 36, 38, 40, 42, 44, 52}


class Constraint(IntEnum):
    AS_SOON_AS_POSSIBLE = 0
    AS_LATE_AS_POSSIBLE = 1
    MUST_START_ON = 2
    MUST_FINISH_ON = 3
    START_NO_EARLIER_THAN = 4
    START_NO_LATER_THAN = 5
    FINISH_NO_EARLIER_THAN = 6
    FINISH_NO_LATER_THAN = 7


@dataclass(eq=False)
class Task:
    node: Node
    parent: "Task | None"
    is_active: bool
    is_summary: bool = False
    leaves: list["Task"] = field(default_factory=list)
    """The active work under it, or itself if it is work."""

    @cached_property
    def carried(self) -> Document:
        return self.node.carried()

    @cached_property
    def id(self) -> str:
        return str(self.carried.get("id", self.node.text("UID")))

    @property
    def constraint(self) -> int:
        return self.node.integer("ConstraintType")

    def labels(self) -> Document:
        name = self.node.text("Name")
        found = {"id": self.id} | (
            {"name": name} if name and not (self.carried and name == self.id) else {}
        )
        return found | {key: self.carried[key] for key in ("metadata",) if key in self.carried}

    def stored(self, draft: Draft, name: str) -> int | None:
        return None if (moment := self.node.moment(name)) is None else draft.minute(moment)

    def length(self, draft: Draft) -> int:
        """In working minutes."""
        start, finish = self.stored(draft, "Start"), self.stored(draft, "Finish")
        span = None if start is None or finish is None else finish - start
        length = self.node.minutes("Duration")
        if length and span is not None and self.node.integer("DurationFormat") in ELAPSED_FORMATS:
            draft.warn(
                "An elapsed duration was replaced by the working time that it spans now.", self.id
            )
            return span
        if length is None:
            draft.warn(
                "A task has no duration, so the span of its dates was taken, or else 0.", self.id
            )
            return span or 0
        if span not in (None, length) and not self.node.moment("ActualFinish"):
            draft.warn(
                "A task's dates span another working time than its duration: it is split, or "
                "follows "
                "another calendar. It was taken as one piece of its duration.",
                self.id,
            )
        return length


def outline(root: Node, most_levels: int) -> dict[str, Task]:
    """All tasks by UID, without blank rows. What is under an inactive summary is inactive too."""
    tasks: dict[str, Task] = {}
    above: list[tuple[int, Task]] = []
    for node in root.all("Tasks", "Task"):
        uid = node.text("UID")
        if node.flag("IsNull") or not any(map(node.text, ("Name", "Duration", "Start", "Summary"))):
            continue
        if not uid or uid in tasks:
            raise node.error("UID", "there, and unlike every other task's")
        level = node.integer("OutlineLevel", 0 if uid == "0" and node.flag("Summary") else 1)
        while above and above[-1][0] >= level:
            above.pop()
        if len(above) > most_levels:
            raise UnreadableError(f"Task {uid} is more than {most_levels} levels deep.")
        parent = above[-1][1] if above else None
        is_active = node.flag("Active", default=True) and (parent is None or parent.is_active)
        tasks[uid] = Task(node, parent, is_active, is_summary=level == 0 and uid == "0")
        if parent is not None and (parent.node.flag("Summary", default=True) or parent.is_summary):
            parent.is_summary = True
        above.append((level, tasks[uid]))

    for task in tasks.values():
        owner = (
            task
            if task.is_active and not task.is_summary and "milestone" not in task.carried
            else None
        )
        while owner is not None:
            owner.leaves.append(task)
            owner = owner.parent if owner.parent and owner.parent.is_summary else None
    return tasks


def activity(
    task: Task, length: int, draft: Draft, project_start: int, status_time: int
) -> Document:
    found = task.labels() | {"duration": draft.time(length)}
    for estimate in ("optimistic", "pessimistic"):
        minutes = task.carried.get(f"{estimate}_minutes")
        if isinstance(minutes, int | float) and 0 <= minutes < 1e15:
            found[estimate] = Timed(minutes, "estimate")
    if (began := task.stored(draft, "ActualStart")) is not None:
        return found | _progress(task, began, length, draft, status_time)

    for key, minute in _restrictions(task, length, draft, project_start).items():
        found[key] = draft.time(minute, "start")
    if (start := task.stored(draft, "Start")) is not None and start < status_time:
        draft.warn("Work that has not begun was moved to the status time or later.", task.id)
    if task.node.integer("LevelingDelay"):
        draft.warn("A levelling delay was left out, since Leeway levels anew.", task.id)
    return found


def deadline(task: Task, length: int, draft: Draft) -> int | None:
    limits, limit = [task.stored(draft, "Deadline")], task.stored(draft, "ConstraintDate")
    if limit is not None and task.constraint == Constraint.FINISH_NO_LATER_THAN:
        limits.append(limit)
    if limit is not None and task.constraint == Constraint.START_NO_LATER_THAN:
        limits.append(limit + length)
    return min((each for each in limits if each is not None), default=None)


def _restrictions(task: Task, length: int, draft: Draft, project_start: int) -> dict[str, int]:
    floors, limit, kind = [project_start], task.stored(draft, "ConstraintDate"), task.constraint
    is_untouched = task.node.text("ConstraintDate") == task.carried.get("levelled")
    if is_untouched and kind == Constraint.START_NO_EARLIER_THAN:
        # Leeway set this constraint to keep the levelled date, in place of the task's own release.
        own = as_moment(str(task.carried.get("release")))
        limit = draft.minute(own) if own else None

    if task.node.flag("Manual") and (start := task.stored(draft, "Start")) is not None:
        draft.warn(
            "A manually scheduled task keeps its start as a release, so it can be delayed.", task.id
        )
        floors = [start]
    elif kind == Constraint.AS_LATE_AS_POSSIBLE:
        draft.warn('"As late as possible" was replaced by "as soon as possible".', task.id)
    elif limit is not None and kind in (Constraint.MUST_START_ON, Constraint.MUST_FINISH_ON):
        return {"fixed_start": limit - length * (kind == Constraint.MUST_FINISH_ON)}
    elif limit is not None and kind in (
        Constraint.START_NO_EARLIER_THAN,
        Constraint.FINISH_NO_EARLIER_THAN,
    ):
        floors.append(limit - length * (kind == Constraint.FINISH_NO_EARLIER_THAN))

    summary = task.parent
    while summary is not None:
        if summary.is_summary and summary.constraint == Constraint.START_NO_EARLIER_THAN:
            floors.append(summary.stored(draft, "ConstraintDate") or 0)
        summary = summary.parent
    return {"release": max(floors)} if max(floors) > 0 else {}


def _progress(task: Task, began: int, length: int, draft: Draft, status_time: int) -> Document:
    found: Document = {"actual_start": draft.time(began, "start")}
    if isinstance(planned := task.carried.get("planned_minutes"), int):
        found["duration"] = draft.time(planned)
    if (ended := task.stored(draft, "ActualFinish")) is not None:
        instant = draft.time(began, "finish" if began else "start")
        if ended == began:
            return found | {"actual_start": instant, "actual_finish": instant}
        return found | {"actual_finish": draft.time(ended, "finish")}

    remaining = task.node.minutes("RemainingDuration")
    if remaining is None:
        remaining = round(length * (1 - task.node.number("PercentComplete") / 100))
    if task.stored(draft, "Finish") not in (None, max(began, status_time) + remaining):
        draft.warn("The rest of begun work was moved to follow the status time directly.", task.id)
    return found | {"remaining": draft.time(remaining)}
