"""What each row of the Gantt chart draws."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from app.calendars.clock import in_order
from app.report import choices
from app.report.axis import Axis
from app.report.deadlines import Deadline
from app.report.outline import Fold, Row, outline
from app.report.solved import Solved
from app.report.wording import label, percent
from app.results.times import Times
from app.schemas.project import Activity
from app.schemas.result import ScheduledActivity

_MOST_WITH_PAUSES = 200
_MOST_PAUSES = 5000
_NARROWEST = 0.15
_MOST_PREDECESSORS = 6
_LONGEST_ARROW = 25
"""In rows."""
_LONGEST_ID = 40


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


class Predecessor(NamedTuple):
    activity: int
    text: str
    """Its id, with the link's type and lag unless those are the usual ones."""
    is_tight: bool


class Arrow(NamedTuple):
    """A tight link, as its successor's row draws it."""

    x: float
    to: float
    rows: int
    """How far below the successor its predecessor is."""


@dataclass
class Bar:
    index: int
    activity: ScheduledActivity
    kind: str
    stretch: Stretch
    is_instant: bool
    is_begun: bool
    slack_until: float
    baseline: float | None = None
    approved: Stretch | None = None
    """From its planned start to its planned finish."""
    reserve: Reserve | None = None
    """Of the worst milestone that it completes."""
    missed: int = 0
    """How many of those are late."""
    pauses: list[Stretch] = field(default_factory=list)
    """Where it is off for a day or more that the project works."""
    predecessors: list[Predecessor] = field(default_factory=list)
    """The first few, beginning with those whose links are tight."""
    more_predecessors: int = 0
    arrows: list[Arrow] = field(default_factory=list)


class Heading(NamedTuple):
    first: ScheduledActivity
    last: ScheduledActivity
    stretch: Stretch
    work: list[tuple[str, Stretch]]
    """When work of each kind goes on under it."""
    approved: Stretch | None
    """From the first planned start under it to the last planned finish."""
    missed: int
    reserve: Reserve | None


class Gantt:
    def __init__(self, solved: Solved, axis: Axis) -> None:
        self._solved, times = solved, solved.times
        self.rows, self.bars = outline(solved), _bars(solved, times, axis)
        self._reserves = _reserves(solved, axis)
        moved_from = axis.starts([each.was for each in solved.moved]).tolist()
        for moved, x in zip(solved.moved, moved_from, strict=True):
            self.bars[solved.plan.index[moved.move.id]].baseline = x
        for index, stretch in _approved(solved, axis).items():
            self.bars[index].approved = stretch
        if solved.request.groups:
            self._mark_deadlines(solved, times)
        if len(self.bars) <= _MOST_WITH_PAUSES:
            for index, pauses in _pauses(solved, axis).items():
                self.bars[index].pauses = pauses
        self._list_predecessors()
        self._draw_tight_links()

    def name(self, bar: Bar) -> tuple[str, str]:
        """Its id and its name. An activity without a name goes by its id alone."""
        asked = self._solved.request.activities[bar.index]
        return _short(asked.id) if asked.name not in (None, "", asked.id) else "", label(asked)

    def total_float(self, bar: Bar) -> str:
        solved, periods = self._solved, bar.activity.total_float
        return "" if periods is None else solved.words.brief(periods, day=solved.day_of(bar.index))

    def tooltip(self, bar: Bar) -> str:
        solved, each, words = self._solved, bar.activity, self._solved.words
        facts, day = [], solved.day_of(bar.index)
        if bar.kind not in ("done", "spanning"):
            work = words.length(solved.work_left(bar.index), day=day)
            facts.append(f"{work} of work" + " to go" * (bar.index in solved.plan.begun))
            facts += [f"slack {words.length(each.slack)}"] if each.slack is not None else []
        if each.free_float is not None:
            facts.append(f"free float {words.length(each.free_float, day=day)}")
        if each.criticality:
            facts.append(f"critical in {percent(each.criticality)} of the runs")
        facts += ["".join(choices.pick(solved, each))] if each.mode or each.assigned else []
        return " ".join(filter(None, self.name(bar))) + ": " * bool(facts) + ", ".join(facts)

    def heading(self, fold: Fold) -> Heading:
        bars = sorted((self.bars[index] for index in fold.activities), key=lambda bar: bar.stretch)
        first = min((bar.activity for bar in bars), key=lambda a: (a.start, in_order(a.start_at)))
        last = max((bar.activity for bar in bars), key=lambda a: (a.finish, in_order(a.finish_at)))
        approved = [bar.approved for bar in bars if bar.approved]
        return Heading(
            first,
            last,
            _extent([bar.stretch for bar in bars]),
            [
                (kind, stretch)
                for kind in ("done", "work", "critical")
                for stretch in _joined([bar.stretch for bar in bars if bar.kind == kind])
            ],
            _extent(approved) if approved else None,
            sum(bar.missed for bar in bars),
            None if fold.milestone is None else self._reserves[fold.milestone],
        )

    def _list_predecessors(self) -> None:
        solved, tight = self._solved, set(self._solved.tight_links.values())
        links = enumerate(solved.plan.links[:, :2].tolist())
        for place, (before, after) in sorted(links, key=lambda each: each[0] not in tight):
            bar = self.bars[after]
            if len(bar.predecessors) == _MOST_PREDECESSORS:
                bar.more_predecessors += 1
                continue
            name, kind = _short(solved.request.activities[before].id), solved.link_kind(place)
            bar.predecessors.append(
                Predecessor(before, f"{name} {kind}" if kind else name, place in tight)
            )

    def _draw_tight_links(self) -> None:
        """Draw tight links between rows that no heading divides, as folding moves the others."""
        places = {
            index: (number, row)
            for number, run in enumerate(_runs(self.rows))
            for row, index in enumerate(run)
        }
        tight = self._solved.plan.links[list(self._solved.tight_links.values())].tolist()
        for before, after, _, from_finish, to_finish, _ in tight:
            (run, row), (own_run, own_row) = places[before], places[after]
            if run == own_run and abs(row - own_row) <= _LONGEST_ARROW:
                source, bar = self.bars[before].stretch, self.bars[after]
                x = source.end if from_finish else source.x
                to = bar.stretch.end if to_finish else max(bar.stretch.x, x * bar.is_begun)
                bar.arrows.append(Arrow(x, to, row - own_row))

    def _mark_deadlines(self, solved: Solved, times: Times) -> None:
        """Mark each deadline on its last activity's row, as an outline has no milestone rows."""
        last_of_all = int(times.finish.argmax())
        for deadline in reversed(solved.deadlines):
            names = solved.request.milestones[deadline.index].activities or ()
            listed = (solved.plan.index[name] for name in names)
            bar = self.bars[max(listed, key=times.finish.__getitem__, default=last_of_all)]
            bar.reserve = self._reserves[deadline.index]
            bar.missed += deadline.is_late


def kind_of_bar(activity: Activity, *, is_critical: bool) -> str:
    if activity.actual_finish is not None:
        return "done"
    return "spanning" if activity.spanning else "critical" if is_critical else "work"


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
        kind = kind_of_bar(asked, is_critical=got.critical or index in chain)
        bars.append(
            Bar(
                index,
                got,
                kind,
                Stretch(begin, end),
                is_instant,
                index in solved.plan.begun,
                slack_until[index],
            )
        )
    return bars


def _approved(solved: Solved, axis: Axis) -> dict[int, Stretch]:
    """The planned dates of each activity that has both, unless they lie outside the chart."""
    dates = {
        index: (each.planned_start, each.planned_finish)
        for index, each in enumerate(solved.request.activities)
        if each.planned_start is not None and each.planned_finish is not None
    }
    begins = axis.recorded([start for start, _ in dates.values()], as_finish=False).tolist()
    ends = axis.recorded([finish for _, finish in dates.values()], as_finish=True).tolist()
    rows = zip(dates, begins, ends, strict=True)
    return {index: Stretch(begin, end) for index, begin, end in rows if end > 0 and begin < 100}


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


def _runs(rows: list[Row]) -> Iterator[list[int]]:
    """The activities that stand right below each other, however the chart is folded."""
    run: list[int] = []
    for row in rows:
        if isinstance(row, Fold):
            yield run
            yield from _runs(row.rows)
            run = []
        else:
            run.append(row)
    yield run


def _short(name: str) -> str:
    return name if len(name) <= _LONGEST_ID else f"…{name[1 - _LONGEST_ID :]}"


def _extent(stretches: list[Stretch]) -> Stretch:
    return Stretch(min(each.x for each in stretches), max(each.end for each in stretches))


def _joined(in_order: list[Stretch]) -> list[Stretch]:
    """Merge the stretches that are too close together for the eye to tell apart."""
    joined: list[Stretch] = []
    for each in in_order:
        if joined and each.x <= joined[-1].end + 2 * _NARROWEST:
            joined[-1] = Stretch(joined[-1].x, max(joined[-1].end, each.end))
        else:
            joined.append(each)
    return joined
