"""The geometry of the charts. Positions are percentages of the time axis."""

import heapq
import math
from dataclasses import dataclass

import numpy as np

from app.results.resource_use import loads
from app.schemas.explanations import ResourceUse
from app.schemas.result import MilestoneResult, Result, ScheduledActivity
from app.translation.capacity import Steps
from app.translation.plan import Plan
from solver.facade import ints, nearest_milestones

MOST_LABELLED = 200
"""With more activities than this, they share rows."""

_MOST_RESOURCE_CHARTS = 16
_COLUMNS = 1000


class Axis:
    def __init__(self, plan: Plan, result: Result) -> None:
        self._timeline = plan.timeline
        # A far deadline must not squeeze the work into a sliver. It is drawn at the edge.
        last = max([result.makespan, *(each.deadline for each in result.milestones)])
        self.end = max(min(last, 2 * result.makespan), 1) * 1.02

    def __call__(self, time: float) -> float:
        return round(100 * min(max(time / self.end, 0), 1), 3)

    def ticks(self) -> list[tuple[float, str]]:
        calendar, steps = self._timeline.calendar, [m * 10**e for e in range(11) for m in (1, 2, 5)]
        day = calendar.periods_per_day if calendar else 1
        step = day * next(
            step for step in steps if self.end / (day * step) <= (6.5 if calendar else 11)
        )
        times = range(0, math.ceil(self.end * (0.9 if calendar else 0.98)), step)
        return [(self(time), self._timeline.shown(time).partition("T")[0]) for time in times]


@dataclass
class Stage:
    """The activities whose nearest milestone is this one."""

    milestone: MilestoneResult | None
    rows: list[list[ScheduledActivity]]

    @property
    def size(self) -> int:
        return sum(map(len, self.rows))


@dataclass
class ResourceChart:
    use: ResourceUse
    load: str
    capacity: str
    top: int | float


def gantt(plan: Plan, result: Result) -> list[Stage]:
    groups: dict[int, list[ScheduledActivity]] = {}
    for nearest, each in zip(nearest_milestones(plan.problem), result.activities, strict=True):
        groups.setdefault(nearest, []).append(each)

    def rows(index: int) -> list[list[ScheduledActivity]]:
        by_start = sorted(groups.get(index, []), key=lambda each: (each.start, each.finish))
        return (
            _packed(by_start) if len(result.activities) > MOST_LABELLED else [[a] for a in by_start]
        )

    by_deadline = sorted(enumerate(result.milestones), key=lambda pair: pair[1].deadline)
    found = [Stage(milestone, rows(index)) for index, milestone in by_deadline]
    return found + [Stage(None, rows(-1))] * (-1 in groups)


def resource_charts(plan: Plan, result: Result, axis: Axis) -> list[ResourceChart]:
    """Of the busiest resources."""
    all_loads = loads(plan, ints([each.start for each in result.activities]))
    busiest = sorted(range(len(all_loads)), key=lambda index: -result.resources[index].utilization)
    charts = []
    for index in busiest[:_MOST_RESOURCE_CHARTS]:
        load, capacity = all_loads[index], plan.capacities[index]
        top = int(max(load.value.max(), capacity.value[capacity.time[:-1] < axis.end].max()))
        outlines = (_outline(steps, axis, max(top, 1)) for steps in (load, capacity))
        charts.append(
            ResourceChart(result.resources[index], next(outlines), next(outlines), plan.amount(top))
        )
    return charts


def _packed(by_start: list[ScheduledActivity]) -> list[list[ScheduledActivity]]:
    """As few rows as possible, with the critical activities in the first ones."""
    rows: list[list[ScheduledActivity]] = []
    for critical in (True, False):
        busy: list[tuple[int, int]] = []
        for each in (each for each in by_start if bool(each.critical) == critical):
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
