"""The geometry of the charts. Positions are percentages of the time axis."""

import heapq
import math
from dataclasses import dataclass

import numpy as np

from app.results.times import activity_times
from app.schemas.explanations import ResourceUse
from app.schemas.result import MilestoneResult, Result, ScheduledActivity
from app.translation.capacity import Steps
from app.translation.plan import Plan
from solver.facade import NEVER, Ints, Load, completions, nearest_milestones

MOST_LABELLED = 200
"""With more activities than this, they share rows."""

_MOST_RESOURCE_CHARTS = 16
_MOST_PAUSES = 5000
_COLUMNS = 1000


class Axis:
    def __init__(self, plan: Plan, makespan: int) -> None:
        self._timeline = plan.timeline
        # A far deadline must not squeeze the work into a sliver. It is drawn at the edge.
        last = max([makespan, *(each.deadline for each in plan.problem.milestones)])
        self.end = max(min(last, 2 * makespan), 1) * 1.02

    def __call__(self, time: float) -> float:
        return round(100 * min(max(time / self.end, 0), 1), 3)

    def ticks(self) -> list[tuple[float, str]]:
        calendar, steps = self._timeline.axis, [m * 10**e for e in range(11) for m in (1, 2, 5)]
        day = calendar.periods_per_day if calendar else 1
        step = day * next(
            step for step in steps if self.end / (day * step) <= (6.5 if calendar else 11)
        )
        times = range(0, math.ceil(self.end * (0.9 if calendar else 0.98)), step)
        return [(self(time), self._timeline.shown(time).partition("T")[0]) for time in times]


@dataclass
class Bar:
    activity: ScheduledActivity
    start: int
    finish: int
    slack_until: int
    pauses: list[tuple[int, int]]
    """Where it is off for a day or more that the project works."""


@dataclass
class Stage:
    """The activities whose nearest milestone is this one."""

    milestone: MilestoneResult | None
    deadline: int
    completion: int
    rows: list[list[Bar]]

    @property
    def size(self) -> int:
        return sum(map(len, self.rows))

    @property
    def has_pauses(self) -> bool:
        return any(bar.pauses for row in self.rows for bar in row)


@dataclass
class ResourceChart:
    use: ResourceUse
    load: str
    capacity: str
    top: int | float


def gantt(plan: Plan, result: Result, starts: Ints) -> list[Stage]:
    problem, groups = plan.problem, dict[int, list[Bar]]()
    for nearest, bar in zip(nearest_milestones(problem), _bars(plan, result, starts), strict=False):
        groups.setdefault(nearest, []).append(bar)

    def rows(index: int) -> list[list[Bar]]:
        by_start = sorted(groups.get(index, []), key=lambda each: (each.start, each.finish))
        return (
            _packed(by_start) if len(result.activities) > MOST_LABELLED else [[a] for a in by_start]
        )

    completed = completions(problem, problem.network.finishes(starts)).tolist()
    found = [
        Stage(milestone, problem.milestones[index].deadline, completed[index], rows(index))
        for index, milestone in enumerate(result.milestones)
    ]
    return sorted(found, key=lambda each: each.deadline) + [Stage(None, 0, 0, rows(-1))] * (
        -1 in groups
    )


def _bars(plan: Plan, result: Result, starts: Ints) -> list[Bar]:
    times, timeline = activity_times(plan, starts), plan.timeline
    pauses = _pauses(plan, starts) if len(result.activities) <= MOST_LABELLED else {}
    return [
        Bar(
            each,
            start,
            finish,
            timeline.deadline(each.finish + each.slack) if each.slack else finish,
            pauses.get(index, []),
        )
        for index, (each, start, finish) in enumerate(
            zip(result.activities, times.start.tolist(), times.finish.tolist(), strict=True)
        )
    ]


def _pauses(plan: Plan, starts: Ints) -> dict[int, list[tuple[int, int]]]:
    problem, calendar = plan.problem, plan.timeline.calendar
    part, begin, end = problem.network.pieces(starts, np.arange(problem.size)).T
    order = np.lexsort((begin, plan.parts.owner[part]))
    owner, begin, end = plan.parts.owner[part[order]], begin[order], end[order]
    lost = problem.counted(begin[1:]) - problem.counted(end[:-1])
    found: dict[int, list[tuple[int, int]]] = {}
    for gap in np.flatnonzero(
        (owner[1:] == owner[:-1]) & (lost >= (calendar.periods_per_day if calendar else 1))
    )[:_MOST_PAUSES]:
        found.setdefault(int(owner[gap]), []).append((int(end[gap]), int(begin[gap + 1])))
    return found


def resource_charts(plan: Plan, result: Result, starts: Ints, axis: Axis) -> list[ResourceChart]:
    """Of the busiest resources."""
    everyone = range(len(result.resources))
    busiest = sorted(everyone, key=lambda index: -result.resources[index].utilization)
    loads = Load(plan.problem, starts, np.isin(everyone, busiest[:_MOST_RESOURCE_CHARTS]))
    charts = []
    for index in busiest[:_MOST_RESOURCE_CHARTS]:
        time, carried, _ = loads.of(index)
        load, capacity = Steps(np.append(time, NEVER), carried), plan.capacities[index]
        top = int(max(load.value.max(), capacity.value[capacity.time[:-1] < axis.end].max()))
        outlines = (_outline(steps, axis, max(top, 1)) for steps in (load, capacity))
        charts.append(
            ResourceChart(result.resources[index], next(outlines), next(outlines), plan.amount(top))
        )
    return charts


def _packed(by_start: list[Bar]) -> list[list[Bar]]:
    """As few rows as possible, with the critical activities in the first ones."""
    rows: list[list[Bar]] = []
    for critical in (True, False):
        busy: list[tuple[int, int]] = []
        for each in (each for each in by_start if bool(each.activity.critical) == critical):
            if busy and busy[0][0] <= each.start:
                row = heapq.heappop(busy)[1]
            else:
                row = len(rows)
                rows.append([])
            rows[row].append(each)
            heapq.heappush(busy, (each.finish, row))
    return rows


def _outline(steps: Steps, axis: Axis, top: int) -> str:
    """A path in a box of 1000 by 100. Where steps share a column, the highest shows."""
    shown = steps.time[:-1] < axis.end
    column = (steps.time[:-1][shown] / axis.end * _COLUMNS).astype(int)
    height = 100 - 95 * steps.value[shown] / top
    columns, first = np.unique(column, return_index=True)
    highest = np.minimum.reduceat(height, first)
    last = height[np.append(first[1:], len(height)) - 1]
    moves = (
        f"H{x}V{a:.0f}H{x + 1}V{b:.0f}" for x, a, b in zip(columns, highest, last, strict=True)
    )
    return f"M0 {height[0]:.0f}{''.join(moves)}H{_COLUMNS}"
