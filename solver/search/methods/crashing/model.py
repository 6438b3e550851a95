"""A problem as tables by period, in which any mode and any team can be put at any start."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.compiled.arrays import Ints, Rows, ints, rows
from solver.kernels.flexible.prepared import Flexible
from solver.kernels.flexible.tables import ONE_UNIT, Tables
from solver.kernels.pauses import Pauses
from solver.model.problem import Problem
from solver.model.resolving import relaxed

TAIL, HEAD, LAG = range(3)
"""The columns of `links`."""
EARLIEST_START, LATEST_START, LATEST_FINISH = range(3)
"""The columns of the windows."""

Singles = NDArray[np.float32]


_OF_A_MEAN_DEMAND, _OF_A_PRICE = 0.5, 0.2


class Model(NamedTuple):
    tables: Tables
    pauses: Pauses
    duration: Ints
    demands: Rows
    """Both by row of the `tables`. The items are places in `Crashable.resources`."""
    slot_skill: Rows
    """By mode: the skill that each member of its team fills."""
    links: Ints
    """Between the ends that `Links.ends` gives."""
    links_at: Rows
    """By end. The value says whether it is the link's `TAIL` or its `HEAD`."""
    demand_weight: Singles
    cost_weight: Singles
    """What a unit too many weighs at the least, where a period on a link weighs 1."""


class Crashable:
    """Lags that count in a calendar are as long as they are in the schedule that it is given."""

    def __init__(self, flexible: Flexible, plain: Problem, starts: Ints) -> None:
        problem, layout, tables = flexible.problem, flexible.layout, flexible.forward.tables
        self._relaxed = problem.derived(relaxed)
        row, resource, amount = layout.demands[layout.demands[:, 2] > 0].T
        self.resources, resource = np.unique(resource, return_inverse=True)
        """Those that anything needs."""
        is_plain = (row < len(layout.modes)) | np.isin(row, layout.candidates[:, ONE_UNIT])
        mean_demand = np.bincount(resource, amount * is_plain) / np.bincount(resource, is_plain)
        (tail, head), lag = problem.all_precedences.ends(), plain.lags_in_periods(starts)
        sides, counts = np.repeat([TAIL, HEAD], len(lag)), tables.headcounts
        member_of = np.repeat(counts.owners(), counts.value)
        self.model = Model(
            tables,
            flexible.forward.bookings.pauses,
            layout.durations,
            rows(len(layout.durations), row, resource, amount),
            rows(len(layout.modes), member_of, np.repeat(counts.item, counts.value), member_of),
            ints(np.column_stack([tail, head, lag])),
            rows(2 * problem.size, np.append(tail, head), np.tile(np.arange(len(lag)), 2), sides),
            (_OF_A_MEAN_DEMAND / mean_demand).astype(np.float32),
            (_OF_A_PRICE * tables.budget_prices).astype(np.float32),
        )
        self._earliest = self._relaxed.network.earliest_starts(problem.releases)

    def windows(self, finish_by: Ints) -> Ints | None:
        """For a time by which each activity is to finish. None if the links forbid that."""
        problem, network, links = self._relaxed, self._relaxed.network, self.model.links
        ceiling = np.minimum(problem.latest_starts, network.starts_to_finish_by(finish_by))
        latest, finish = network.latest_starts(ceiling), finish_by.copy()
        tail, head, lag = links[(links[:, TAIL] % 2 == 1) & (links[:, HEAD] % 2 == 0)].T
        np.minimum.at(finish, tail // 2, latest[head // 2] - lag)
        if (self._earliest > latest).any():
            return None
        return ints(np.column_stack([self._earliest, latest, finish]))

    def capacities(self, periods: int) -> Singles:
        """By resource and period."""
        problem = self._relaxed
        capacities = np.repeat(problem.capacities[self.resources, None], periods, axis=1)
        for resource, begin, end, amount in problem.absences:
            capacities[self.resources == resource, begin:end] -= amount
        return capacities.astype(np.float32)
