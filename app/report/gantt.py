"""What each row of the Gantt chart draws."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from app.report.axis import Axis
from app.report.deadlines import Deadline
from app.report.outline import Fold, outline
from app.report.solved import Solved
from app.results.times import Times
from app.schemas.result import ScheduledActivity

_MOST_WITH_PAUSES = 200
_MOST_PAUSES = 5000
_NARROWEST = 0.15


class Stretch(NamedTuple):
    x: float
    end: float

    @property
    def width(self) -> float:
        return round(max(self.end - self.x, _NARROWEST), 2)


class Reserve(NamedTuple):
    deadline: Deadline
    due: float
    stretch: Stretch
    """Between its completion and its deadline, whichever is first."""


@dataclass
class Bar:
    activity: ScheduledActivity
    kind: str
    stretch: Stretch
    is_instant: bool
    slack_until: float
    baseline: float | None = None
    reserve: Reserve | None = None
    """Of the worst milestone that it completes."""
    missed: int = 0
    """How many of those are late."""
    pauses: list[Stretch] = field(default_factory=list)
    """Where it is off for a day or more that the project works."""


class Heading(NamedTuple):
    first: ScheduledActivity
    last: ScheduledActivity
    stretch: Stretch
    work: list[tuple[str, Stretch]]
    """When work of each kind goes on under it."""
    missed: int
    reserve: Reserve | None


class Gantt:
    def __init__(self, solved: Solved, times: Times, axis: Axis) -> None:
        self.rows, self.bars = outline(solved), _bars(solved, times, axis)
        self._reserves = _reserves(solved, axis)
        moved_from = axis.starts([each.was for each in solved.moved]).tolist()
        for moved, x in zip(solved.moved, moved_from, strict=True):
            self.bars[solved.plan.index[moved.move.id]].baseline = x
        if solved.request.groups:
            self._mark_deadlines(solved, times)
        if len(self.bars) <= _MOST_WITH_PAUSES:
            for index, pauses in _pauses(solved, axis).items():
                self.bars[index].pauses = pauses

    def heading(self, fold: Fold) -> Heading:
        bars = sorted((self.bars[index] for index in fold.activities), key=lambda bar: bar.stretch)
        first = min((bar.activity for bar in bars), key=lambda a: (a.start, a.start_at))
        last = max((bar.activity for bar in bars), key=lambda a: (a.finish, a.finish_at))
        return Heading(
            first,
            last,
            Stretch(bars[0].stretch.x, max(bar.stretch.end for bar in bars)),
            [
                (kind, stretch)
                for kind in ("done", "work", "critical")
                for stretch in _joined([bar.stretch for bar in bars if bar.kind == kind])
            ],
            sum(bar.missed for bar in bars),
            None if fold.milestone is None else self._reserves[fold.milestone],
        )

    def _mark_deadlines(self, solved: Solved, times: Times) -> None:
        """An outline has no row for a milestone, so it goes on that of its last activity."""
        last_of_all = int(times.finish.argmax())
        for deadline in reversed(solved.deadlines):
            names = solved.request.milestones[deadline.index].activities or ()
            listed = (solved.plan.index[name] for name in names)
            bar = self.bars[max(listed, key=times.finish.__getitem__, default=last_of_all)]
            bar.reserve = self._reserves[deadline.index]
            bar.missed += deadline.is_late


def _bars(solved: Solved, times: Times, axis: Axis) -> list[Bar]:
    timeline, activities = solved.plan.timeline, solved.result.activities
    begins, ends = axis.starts(times.start).tolist(), axis.finishes(times.finish).tolist()
    limits = [
        timeline.deadline(each.finish + each.slack) if each.slack else 0 for each in activities
    ]
    slack_until = axis.finishes(np.minimum(limits, 2 * axis.last)).tolist()
    bars, chain = [], set(solved.chain)
    for index, (asked, got) in enumerate(zip(solved.request.activities, activities, strict=True)):
        begin, end = begins[index], ends[index]
        if is_instant := bool(times.start[index] == times.finish[index]):
            begin = end = begin if asked.start_milestone else end
        is_critical = got.critical or index in chain
        kind = "spanning" if asked.spanning else "critical" if is_critical else "work"
        kind = kind if asked.actual_finish is None else "done"
        bars.append(Bar(got, kind, Stretch(begin, end), is_instant, slack_until[index]))
    return bars


def _reserves(solved: Solved, axis: Axis) -> dict[int, Reserve]:
    dues = axis.finishes([each.due for each in solved.deadlines]).tolist()
    ends = axis.finishes([each.completion for each in solved.deadlines]).tolist()
    return {
        each.index: Reserve(each, due, Stretch(min(due, end), max(due, end)))
        for each, due, end in zip(solved.deadlines, dues, ends, strict=True)
    }


def _pauses(solved: Solved, axis: Axis) -> dict[int, list[Stretch]]:
    plan, found = solved.plan, defaultdict(list)
    problem, calendar = plan.problem, plan.timeline.calendar
    part, begin, end = problem.network.pieces(solved.starts, np.arange(problem.size)).T
    order = np.lexsort((begin, plan.parts.owner[part]))
    owner, begin, end = plan.parts.owner[part[order]], begin[order], end[order]
    lost = problem.counted(begin[1:]) - problem.counted(end[:-1])
    is_long = lost >= (calendar.periods_per_day if calendar else 1)
    gaps = np.flatnonzero((owner[1:] == owner[:-1]) & is_long)[:_MOST_PAUSES]
    stops, resumes = axis.finishes(end[gaps]).tolist(), axis.starts(begin[gaps + 1]).tolist()
    for index, stop, resume in zip(owner[gaps].tolist(), stops, resumes, strict=True):
        found[index].append(Stretch(stop, resume))
    return found


def _joined(in_order: list[Stretch]) -> list[Stretch]:
    """With those made one that the eye could not tell apart."""
    joined: list[Stretch] = []
    for each in in_order:
        if joined and each.x <= joined[-1].end + 2 * _NARROWEST:
            joined[-1] = Stretch(joined[-1].x, max(joined[-1].end, each.end))
        else:
            joined.append(each)
    return joined
