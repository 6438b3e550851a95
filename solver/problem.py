"""What is to be scheduled, by index and in whole numbers."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from solver.kernels.arrays import Ints, Rows, ints, rows, zeros
from solver.kernels.graph import topological_order

Weighting = Literal["given", "protection"]

MAX_TIME = 10**9
"""No time may exceed this, so that the product of two times fits 64 bits."""

MAX_AMOUNT = 10**15
"""No capacity may exceed this, so that it fits a lane."""


@dataclass(frozen=True)
class Milestone:
    deadline: int
    activities: tuple[int, ...] | None = None
    """None stands for the whole project."""
    weight: Fraction = Fraction(1)


class Problem:
    """A project, checked once and then only read.

    `demands` has rows of (activity, resource, amount). `links` has rows of (predecessor,
    successor, offset), each meaning start[successor] ≥ start[predecessor] + offset.

    Kernels check neither bounds nor overflow, so a `ValueError` here is what keeps them safe.
    """

    def __init__(
        self,
        durations: ArrayLike,
        *,
        capacities: ArrayLike = (),
        demands: ArrayLike = (),
        links: ArrayLike = (),
        releases: ArrayLike | None = None,
        milestones: Sequence[Milestone] = (),
        weighting: Weighting = "given",
    ) -> None:
        self.durations = ints(durations)
        self.size = len(self.durations)
        self.capacities = ints(capacities)
        self.demands = ints(demands).reshape(-1, 3)
        self.links = ints(links).reshape(-1, 3)
        self.releases = zeros(self.size) if releases is None else ints(releases)
        self.milestones = tuple(milestones)
        self.weighting = weighting
        self._check_ranges()

        activity, _, amount = self.demands.T
        self.demands = self.demands[(amount > 0) & (self.durations[activity] > 0)]
        self.links = _strongest(self.links)
        before, after, offset = self.links.T
        self.predecessors: Rows = rows(self.size, after, before, offset)
        self.successors: Rows = rows(self.size, before, after, offset)
        self.order = topological_order(self.successors, np.arange(self.size))
        """All activities, each after its predecessors."""
        self._check_solvable()

    @cached_property
    def horizon(self) -> int:
        """A time by which every decoded schedule has ended."""
        reach = self.durations.copy()
        np.maximum.at(reach, self.links[:, 0], self.links[:, 2])
        return int(self.releases.max() + reach.sum())

    @cached_property
    def tick(self) -> int:
        """The longest span that divides every start of a decoded schedule."""
        spans = np.concatenate([self.durations, self.releases, self.links[:, 2]])
        return max(int(np.gcd.reduce(spans)), 1)

    def _check_ranges(self) -> None:
        last = self.size - 1
        _require(self.size > 0, "a problem needs an activity")
        _require(len(self.releases) == self.size, "there must be one release per activity")
        _within(self.durations, 0, MAX_TIME, "a duration")
        _within(self.releases, 0, MAX_TIME, "a release")
        _within(self.capacities, 0, MAX_AMOUNT, "a capacity")
        _within(self.demands[:, 0], 0, last, "a demand's activity")
        _within(self.demands[:, 1], 0, len(self.capacities) - 1, "a demand's resource")
        _within(self.demands[:, 2], 0, MAX_AMOUNT, "a demand")
        _within(self.links[:, :2], 0, last, "a link's activity")
        _within(self.links[:, 2], -MAX_TIME, MAX_TIME, "a link's offset")
        for milestone in self.milestones:
            _within(milestone.deadline, -MAX_TIME, MAX_TIME, "a deadline")
            _require(milestone.weight > 0, "a weight must be positive")
            if milestone.activities is not None:
                _require(len(milestone.activities) > 0, "a milestone's list needs an activity")
                _within(milestone.activities, 0, last, "a milestone's activity")

    def _check_solvable(self) -> None:
        activity, resource, amount = self.demands.T
        pairs = np.unique(activity * len(self.capacities) + resource)
        _require(len(pairs) == len(amount), "an activity demands a resource twice")
        _require(bool((amount <= self.capacities[resource]).all()), "a demand exceeds its capacity")
        _require(len(self.order) == self.size, "the links form a cycle")
        _within(self.horizon, 0, MAX_TIME, "the horizon")


def _strongest(links: Ints) -> Ints:
    """One link per pair of activities: the one with the largest offset implies the others."""
    links = links[np.lexsort((-links[:, 2], links[:, 1], links[:, 0]))]
    return links[np.diff(links[:, :2], axis=0, prepend=-1).any(axis=1)]


def _within(values: ArrayLike, low: int, high: int, what: str) -> None:
    array = np.asarray(values)
    _require(bool(((low <= array) & (array <= high)).all()), f"{what} must be in {low}..{high}")


def _require(condition: bool, message: str) -> None:
    if not condition:
        raise ValueError(message)
