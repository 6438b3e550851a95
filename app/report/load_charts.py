"""Each resource's load and capacity over time."""

from dataclasses import dataclass

import numpy as np

from app.report.axis import Axis
from app.report.solved import Solved
from app.results.levelling_cost import resources_of
from app.schemas.explanations import ResourceUse
from app.translation.capacity import Steps
from solver.facade import NEVER, Load

_MOST_CHARTS = 12
_WIDTH = 1000
_MOST_FINE_STEPS = 100
_COARSE_COLUMN = 5


@dataclass
class LoadChart:
    use: ResourceUse
    load: str
    capacity: str | None
    """None where it is no real limit."""
    highest_capacity: int | float
    is_bottleneck: bool


def load_charts(solved: Solved, axis: Axis) -> list[LoadChart]:
    """Chart the loads of the resources that matter most. Budgets have no load.

    First come those that delay the end, then the busiest, and then those without a real limit that
    have the most work.
    """
    plan, uses, not_shown = solved.plan, solved.result.resources, solved.capacities.not_shown
    busiest = sorted(
        (
            index
            for index, each in enumerate(plan.project.resources)
            if each.renewable and uses[index].peak
        ),
        key=lambda i: (1, -uses[i].mean) if uses[i].id in not_shown else (0, -uses[i].utilization),
    )
    awaited = resources_of(solved.bottlenecks)
    chosen = list(dict.fromkeys([*awaited, *busiest]))[:_MOST_CHARTS]
    loads = Load(plan.problem, solved.starts, np.isin(range(len(uses)), chosen))
    charts = []
    for index in chosen:
        time, carried, _ = loads.of(index)
        load, capacity = Steps(np.append(time, NEVER), carried), plan.capacities[index]
        most = int(capacity.value[capacity.time[:-1] <= axis.last].max())
        is_limit = uses[index].id not in not_shown
        top = max(int(load.value.max()), most * is_limit, 1)
        paths = _path(load, axis, top), _path(capacity, axis, top) if is_limit else None
        charts.append(LoadChart(uses[index], *paths, plan.amount(most), index in awaited))
    return charts


def _path(steps: Steps, axis: Axis, top: int) -> str:
    """Draw steps as an SVG path in a box of 1000 by 100. In a shared column, the highest shows."""
    shown = steps.time[:-1] <= axis.last
    wide = 1 if shown.sum() <= _MOST_FINE_STEPS else _COARSE_COLUMN  # or weekends would be stripes
    column = (axis.starts(steps.time[:-1][shown]) / 100 * _WIDTH).astype(int) // wide * wide
    height = 100 - 95 * steps.value[shown] / top
    columns, first = np.unique(column, return_index=True)
    highest = np.minimum.reduceat(height, first)
    last = height[np.append(first[1:], len(height)) - 1]
    moves = (
        f"H{x}V{a:.0f}H{x + wide}V{b:.0f}" for x, a, b in zip(columns, highest, last, strict=True)
    )
    return f"M0 {height[0]:.0f}{''.join(moves)}H{_WIDTH}"
