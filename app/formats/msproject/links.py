"""MS Project's links. Those on a summary task pass to the work under it."""

from collections.abc import Iterator
from datetime import timedelta
from fractions import Fraction

from app.formats.msproject.draft import Document, Draft
from app.formats.msproject.nodes import Node
from app.formats.msproject.tasks import ELAPSED_FORMATS, Task

TYPES = ("FF", "FS", "SF", "SS")
"""In the order of MS Project's numbers."""

_PERCENT_FORMATS = {19, 20, 51, 52}
_MOST_PAIRS = 400


class Links:
    def __init__(self, tasks: dict[str, Task], lengths: dict[Task, int], draft: Draft) -> None:
        self._tasks, self._lengths, self._draft = tasks, lengths, draft
        self.junctions: dict[str, Document] = {}
        """Activities of no duration that stand for the end of a large summary."""

    def into(self, task: Task) -> Iterator[Document]:
        for link in task.node.all("PredecessorLink"):
            before = self._tasks.get(link.text("PredecessorUID"))
            if link.flag("CrossProject") and before is None:
                self._draft.warn("A link from another project was left out.", task.id)
            elif before is None or not before.leaves:
                self._draft.warn(
                    "A link from a task that is inactive, blank or missing was left out.", task.id
                )
            elif not 0 <= (number := link.integer("Type", 1)) < len(TYPES):
                raise link.error("Type", "0, 1, 2 or 3")
            else:
                yield from self._passed_down(
                    before, task, TYPES[number], self._lag(link, before, task, TYPES[number])
                )
        more = task.carried.get("more_links")
        for extra in more if isinstance(more, list) else ():
            if isinstance(extra, dict) and isinstance(lag := extra.get("lag"), int):
                yield self._precedence(
                    str(extra.get("predecessor")), task.id, str(extra.get("type")), lag
                )

    def _passed_down(self, before: Task, after: Task, kind: str, lag: int) -> Iterator[Document]:
        sources, targets = before.leaves, after.leaves
        # A summary starts with its first task and ends with its last, whichever those are.
        if kind[0] == "S" and len(sources) > 1:
            sources = [min(sources, key=lambda each: each.node.text("Start"))]
        if kind[1] == "F" and len(targets) > 1:
            targets = [max(targets, key=lambda each: each.node.text("Finish"))]
        if len(sources) < len(before.leaves) or len(targets) < len(after.leaves):
            remark = (
                "A link from a summary's start or to its finish was tied to the task that is now "
                "first or last in it."
            )
            self._draft.warn(remark, *(each.id for each in targets))

        names = [each.id for each in sources]
        if min(len(sources), len(targets)) > 1 and len(sources) * len(targets) > _MOST_PAIRS:
            if before.id not in self.junctions:
                self.junctions[before.id] = before.labels() | {"duration": 0}
                self._draft.warn(
                    "A large summary became an activity of no duration at its finish.", before.id
                )
                yield from (self._precedence(name, before.id, "FS", 0) for name in names)
            names = [before.id]
        yield from (
            self._precedence(name, each.id, kind, lag) for name in names for each in targets
        )

    def _lag(self, link: Node, before: Task, after: Task, kind: str) -> int:
        """In working minutes. MS Project counts tenths of a minute, or percent."""
        draft, amount, form = self._draft, link.number("LinkLag"), link.integer("LagFormat")
        first, last = before.node.moment("Start"), before.node.moment("Finish")
        whole: Fraction | int = self._lengths.get(before) or before.node.minutes("Duration") or 0
        minutes = whole * amount / 100 if form in _PERCENT_FORMATS else amount / 10
        if form not in ELAPSED_FORMATS or not minutes:
            return round(minutes)
        draft.warn(
            "An elapsed lag was replaced by the working time that it spans now.",
            *(each.id for each in after.leaves),
        )
        origin = (last if kind[0] == "F" else first) or draft.moment(0, as_finish=False)
        try:
            return draft.minute(origin + timedelta(minutes=float(minutes))) - draft.minute(origin)
        except OverflowError:
            raise link.error("LinkLag", "shorter") from None

    def _precedence(self, before: str, after: str, kind: str, lag: int) -> Document:
        found: Document = {"predecessor": before, "successor": after}
        return (
            found
            | ({"type": kind} if kind != "FS" else {})
            | ({"lag": self._draft.time(lag)} if lag else {})
        )
