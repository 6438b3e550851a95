"""Which of a table's start dates hold a task back: those that its links do not explain."""

import math
from collections import defaultdict
from contextlib import suppress
from datetime import date, datetime

from app.calendars.working_days import day_of
from app.formats.table.draft import Draft, Task
from app.formats.table.grid import CellError, Document
from app.formats.table.notation.cells import ELAPSED_MINUTES, Length
from app.formats.table.tasks.day_count import DayCount
from app.formats.table.tasks.weeks import Weeks
from app.schemas.calendar import ELAPSED

_HELD = {"release", "fixed_start", "actual_start", "as_late_as_possible", "spanning"}


def keep_starts(draft: Draft, weeks: Weeks) -> None:
    links, by_id = defaultdict(list), {each.id: each for each in draft.activities}
    for link in draft.project.get("precedences", []):
        links[link["successor"]].append(link)
    first_day = str(draft.project["calendar"]["start"])[:10]
    in_days = all(map(_DayMeasure(draft).is_whole, draft.activities))
    waits = _Waits(draft, weeks)
    # A task of no duration stands at the beginning or the end of its day, so these come first.
    for task in sorted(draft.activities, key=_takes_time):
        start = task.start or _start_above(task)
        if start is None or _HELD & task.fields.keys():
            continue
        gaps = [waits.gap(by_id[link["predecessor"]], task, link) for link in links[task.id]]
        gap = min((each for each in gaps if each is not None), default=None)
        written = _written(start, task, weeks.usual, in_days)
        if gap is None or gap >= 0:
            waits.in_the_morning.add(task)
        if gap is not None and gap < 0 and waits.is_certain(task, gap, in_days):
            draft.notice("start_moved", "Links make these tasks start after their dates.", task)
        elif written[:10] < first_day:
            draft.notice("start_passed", "Some starts are before the project's start.", task)
        elif (gap is None or gap > 0) and written != first_day:
            task.fields["release"] = written
            cause = "Where its links leave a gap" if gaps else "Without a predecessor"
            draft.notice("start_kept", f"{cause}, a task waits for its start.", task)


def keep_edited_starts(draft: Draft) -> None:
    """In an export, the column "solved" shows what "start" and "finish" were."""
    if not any(draft.table.cells("solved")):
        sentence = (
            'The columns "start" and "finish" of an export are results, and were not read. To '
            'keep a start that you changed, put it under "release" or "fixed start".'
        )
        draft.notice("results_not_read", sentence)
        return
    for task in draft.activities:
        was_start, _, was_finish = " ".join(str(draft.cell(task, "solved")).split()).partition(
            " to "
        )
        if not _is_edited(draft, task, "start", was_start):
            if _is_edited(draft, task, "finish", was_finish):
                sentence = "A changed finish was not read. Change the duration instead."
                draft.notice("finish_edited", sentence, task)
        elif {"fixed_start", "actual_start"} & task.fields.keys():
            sentence = "A changed start was not read where there is a fixed or an actual start."
            draft.notice("start_edited", sentence, task)
        elif (start := draft.table.read(task.row, "start", draft.times.point)) is not None:
            task.fields["release"] = start
            sentence = "A changed start was taken as a release: the task starts then or later."
            draft.notice("start_edited", sentence, task)


def _is_edited(draft: Draft, task: Task, name: str, was: str) -> bool:
    now = draft.cell(task, name)
    if now is None or str(now).removesuffix(".0") == was:
        return False
    with suppress(CellError):
        return draft.times.moment(now) != draft.times.moment(was)
    return True


class _DayMeasure:
    def __init__(self, draft: Draft) -> None:
        self._day = draft.times.notation.minutes_per["day"]

    def days(self, length: Length | None) -> float:
        if length is None:
            return 0
        return float(length.minutes / (ELAPSED_MINUTES["day"] if length.is_elapsed else self._day))

    def is_whole(self, task: Task) -> bool:
        return float(self.days(task.fields.get("duration"))).is_integer()


class _Waits:
    """How many working days a table leaves between linked tasks, beyond what their link asks."""

    def __init__(self, draft: Draft, weeks: Weeks) -> None:
        self._measure, self._weeks = _DayMeasure(draft), weeks
        self.in_the_morning: set[Task] = set()

    def gap(self, before: Task, after: Task, link: Document) -> int | None:
        """None where a date is missing."""
        kind, lag = link.get("type", "FS"), self._measure.days(link.get("lag"))
        count = self._weeks.of(after)
        if before.start is None or after.start is None:
            return None
        source = self._end(before, before.start, kind[0], count)
        target = self._end(after, after.start, kind[1], count)
        if link.get("lag_calendar") == ELAPSED and before.finish:
            day = before.finish.toordinal() + 1 if kind[0] == "F" else before.start.toordinal()
            day = min(max(day + math.ceil(lag), 1), date.max.toordinal())
            return target - count.before(date.fromordinal(day))
        return target - source - math.ceil(lag)

    def is_certain(self, task: Task, gap: int, in_days: bool) -> bool:
        """One day is no overlap where work ends at noon, or takes no time."""
        return gap < -1 or (in_days and _takes_time(task))

    def _end(self, task: Task, start: date, end: str, count: DayCount) -> int:
        if not _takes_time(task):
            is_placed = task in self.in_the_morning or end == "S"
            return count.before(start) if is_placed else count.through(start)
        if end == "S":
            return count.before(start)
        if task.finish:
            return count.through(task.finish)
        return count.before(start) + math.ceil(self._measure.days(task.fields["duration"]))


def _takes_time(task: Task) -> bool:
    return bool(task.fields["duration"].minutes)


def _start_above(task: Task) -> date | None:
    holder = task.parent
    while holder and not holder.start:
        holder = holder.parent
    return holder.start if holder else None


def _written(start: date, task: Task, count: DayCount, in_days: bool) -> str:
    """With its time of day only where that can matter."""
    if not isinstance(start, datetime) or in_days:
        return day_of(start).isoformat()
    is_early = 60 * start.hour + start.minute <= count.days.usual_hours[0][0]
    return (
        start.date() if is_early and task.fields.get("calendar") != ELAPSED else start
    ).isoformat()
