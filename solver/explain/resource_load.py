"""What each resource carries, and what it could carry, from moment to moment."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from solver.compiled.arrays import Ints, ints
from solver.model.problem import Problem

_TIME_BITS = 36


class Load:
    """The load and capacity of all resources over time, as steps in one sorted table.

    Work counts through its pauses, except on the resources that are `in_pieces`. By default it is
    cut only at the pauses at which that makes a difference.
    """

    def __init__(
        self, problem: Problem, starts: Ints, in_pieces: NDArray[np.bool_] | None = None
    ) -> None:
        user, resource, amount = problem.demands.T
        network, finishes = problem.network, problem.network.finishes(starts)
        is_cut = (problem.is_used_in_pauses if in_pieces is None else in_pieces)[resource]
        overnight = problem.is_held_overnight & (in_pieces is None)
        cut, whole = np.flatnonzero(is_cut), np.flatnonzero(~is_cut)
        pieces = network.pieces(starts[user[cut]], user[cut], overnight[resource[cut]])
        pieces[:, 0] = cut[pieces[:, 0]]
        uncut = np.column_stack([whole, starts[user[whole]], finishes[user[whole]]])
        self.bookings = np.concatenate([uncut, pieces])
        """Rows of (demand, begin, end)."""
        demand, begin, end = self.bookings.T
        work = self.key(resource[demand], begin), self.key(resource[demand], end)
        absent, begin, end, away = problem.absences.T
        absence = self.key(absent, begin), self.key(absent, np.minimum(end, (1 << _TIME_BITS) - 1))
        first = self.key(np.arange(len(problem.capacities)), 0)
        self._keys = np.unique(np.concatenate([first, *work, *absence]))
        self.time = self._keys & ((1 << _TIME_BITS) - 1)
        self.carried = self._sum(*work, amount[demand])
        self.capacity = problem.capacities[self._keys >> _TIME_BITS] - self._sum(*absence, away)

    @staticmethod
    def key(resource: ArrayLike, time: ArrayLike) -> Ints:
        """Combine a resource and a time into one key that sorts by resource, then by time."""
        return (ints(resource) << _TIME_BITS) + ints(time)

    def of(self, resource: int) -> tuple[Ints, Ints, Ints]:
        """Return a resource's steps: when each begins, its load, and its capacity."""
        own = slice(*np.searchsorted(self._keys, self.key([resource, resource + 1], 0)))
        return self.time[own], self.carried[own], self.capacity[own]

    def step_at(self, resource: Ints, time: Ints) -> Ints:
        """Return the steps that hold these times, as places in `time`, `carried` and `capacity`."""
        return ints(np.searchsorted(self._keys, self.key(resource, time), "right") - 1)

    def free(self, resource: Ints, time: Ints) -> Ints:
        step = self.step_at(resource, time)
        return ints(self.capacity[step] - self.carried[step])

    def is_overloaded(self) -> NDArray[np.bool_]:
        """Tell for each resource whether its load is ever above its capacity."""
        return np.logical_or.reduceat(self.carried > self.capacity, np.flatnonzero(self.time == 0))

    def _sum(self, begin: Ints, end: Ints, amount: Ints) -> Ints:
        change = np.zeros(len(self._keys), dtype=np.int64)
        np.add.at(change, np.searchsorted(self._keys, begin), amount)
        np.subtract.at(change, np.searchsorted(self._keys, end), amount)
        return np.cumsum(change)


def shortages(problem: Problem, starts: Ints, load: Load) -> tuple[Ints, NDArray[np.bool_]]:
    """Return each demand's last working period before its start, and if it had no room then."""
    user, resource, amount = problem.demands.T
    earlier = problem.network.last_starts(starts - 1)[user]
    return earlier, (earlier >= 0) & (load.free(resource, np.maximum(earlier, 0)) < amount)
