"""A problem on one calendar as tables by tick, in which any mode can be put at any start."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.compiled.arrays import NEVER, Floats, Ints, Rows, as_rows, ints, rows
from solver.model.problem import Problem
from solver.model.resolving import modes_by_activity, relaxed

TAIL, HEAD, LAG = range(3)
"""The columns of `links`."""
EARLIEST_START, LATEST_START, LATEST_FINISH = range(3)
"""The columns of the windows."""

Singles = NDArray[np.float32]

_OF_A_MEAN_DEMAND, _OF_A_PRICE = 0.5, 0.2


class Model(NamedTuple):
    first_mode: Ints
    """By activity."""
    duration: Ints
    demands: Rows
    costs: Rows
    """These three by mode."""
    links: Ints
    """Between ends: twice the activity, plus 1 for its finish."""
    links_at: Rows
    """By activity. The value says whether it has the link's `TAIL` or its `HEAD`."""
    demand_weight: Singles
    cost_weight: Singles
    """What a unit too many weighs at the least, where a tick on a link weighs 1."""


def longest_tick(problem: Problem, durations: Ints) -> int:
    """As `Problem.tick`, with the durations of all modes."""
    away = problem.absences[:, 1:3].ravel()
    spans = [durations, problem.all_precedences.lag, problem.releases, away[away < NEVER]]
    return max(int(np.gcd.reduce(np.concatenate(spans))), 1)


class Crashable:
    """Of a problem without calendars or teams, in which no fixed activity has a choice."""

    def __init__(self, problem: Problem, budget_prices: Floats) -> None:
        self._relaxed, by_activity = relaxed(problem), list(modes_by_activity(problem))
        modes = [mode for own in by_activity for mode in own]
        first_mode = ints(np.cumsum([0, *map(len, by_activity)]))
        before, after, lag, from_finish, to_finish, _ = problem.all_precedences
        duration = ints([mode.duration for mode in modes])
        self.tick = tick = longest_tick(problem, duration)

        demands = as_rows([[each for each in mode.demands if each[1]] for mode in modes])
        self.resources, demands.item[:] = np.unique(demands.item, return_inverse=True)
        """Those that anything needs."""
        budgets = problem.choices.budgets if problem.choices else ()
        self.budgets = ints([min(each, NEVER) for each in budgets])
        mean_demand = np.bincount(demands.item, demands.value) / np.bincount(demands.item)
        ends, sides = np.append(before, after), np.repeat([TAIL, HEAD], len(lag))
        self.model = Model(
            first_mode,
            duration // tick,
            demands,
            as_rows([mode.costs for mode in modes]),
            ints(np.column_stack([2 * before + from_finish, 2 * after + to_finish, lag // tick])),
            rows(problem.size, ends, np.tile(np.arange(len(lag)), 2), sides),
            (_OF_A_MEAN_DEMAND / mean_demand).astype(np.float32),
            (_OF_A_PRICE * budget_prices / tick).astype(np.float32),
        )
        owner = np.repeat(np.arange(problem.size), np.diff(first_mode))
        by_duration = np.lexsort((duration, owner))
        self.shortest_mode = by_duration[first_mode[:-1]]
        self._longest = self.model.duration[by_duration[first_mode[1:] - 1]]

    def windows(self, finish_by: Ints) -> Ints | None:
        """In ticks, for a time by which each activity is to finish. None if the links forbid it."""
        problem, tick, links = self._relaxed, self.tick, self.model.links
        earliest = -(-problem.network.earliest_starts(problem.releases) // tick)
        ceiling = np.minimum(problem.latest_starts, finish_by - problem.durations)
        latest, finish = problem.network.latest_starts(ceiling) // tick, finish_by // tick
        tail, head, lag = links[links[:, TAIL] % 2 == 1].T
        latest_head = latest[head // 2] + head % 2 * self._longest[head // 2]
        np.minimum.at(finish, tail // 2, latest_head - lag)
        if (earliest > np.minimum(latest, finish - self.model.duration[self.shortest_mode])).any():
            return None
        return ints(np.column_stack([earliest, latest, finish]))

    def capacities(self, ticks: int) -> Ints:
        """By resource and tick."""
        problem = self._relaxed
        capacities = np.repeat(problem.capacities[self.resources, None], ticks, axis=1)
        for resource, begin, end, amount in problem.absences:
            capacities[self.resources == resource, begin // self.tick : end // self.tick] -= amount
        return capacities
