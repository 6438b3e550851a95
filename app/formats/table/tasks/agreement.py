"""Comparing the dates that a table's logic gives with those that it states."""

from contextlib import suppress
from datetime import datetime, timedelta

from app.faults import BadInputError
from app.formats.imported import Agreement
from app.formats.planner.unlevelled import Unlevelled
from app.formats.table.draft import Draft, Task
from app.formats.table.tasks.weeks import Weeks
from app.limits import Limits
from app.schemas.result import ScheduledActivity
from app.validation.infeasibility import impossibilities


def compare_dates(draft: Draft, weeks: Weeks, limits: Limits) -> None:
    """Of the tasks not yet begun, scheduled without resource limits."""
    scheduled = _scheduled(draft, limits)
    pairs = [
        (task, ours)
        for task, ours, activity in zip(
            draft.activities, scheduled, draft.project["activities"], strict=False
        )
        if task.start and "actual_start" not in activity
    ]
    differing = [task for task, ours in pairs if not _matches(task, ours, weeks)]
    if pairs:
        matching = len(pairs) - len(differing)
        draft.imported.agreement = Agreement(compared=len(pairs), matching=matching)
    if differing:
        sentence = (
            "Even without resource limits, links, durations or days off give other dates than the "
            "table's."
        )
        draft.notice("dates_differ", sentence, *sorted(differing, key=lambda x: str(x.start)))


def _scheduled(draft: Draft, limits: Limits) -> list[ScheduledActivity]:
    """Nothing for a project that is unsound or has no schedule, which is reported later."""
    with suppress(BadInputError):
        request = draft.imported.checked(limits)
        if not any(impossibilities(request)):
            return Unlevelled(request).activities()
    return []


def _matches(task: Task, ours: ScheduledActivity, weeks: Weeks) -> bool:
    """A finish may be on a day off that follows the last one worked."""
    start, finish = ours.start_at or "", ours.finish_at or ""
    if start[:10] != str(task.start)[:10] or finish[4] != "-":
        return False
    last = datetime.fromisoformat(finish)
    if "T" in finish and start != finish:
        last -= timedelta(minutes=1)  # work that ends at midnight ends on the day before
    count = weeks.of(task)
    return task.finish is None or count.through(task.finish) == count.through(last)
