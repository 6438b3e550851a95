"""Several resources in one 64-bit word, called a lane, so that one addition tests them all.

Each resource has a field just wide enough for its capacity, and a guard bit above it. The lane's
bias fills every field up to the point where one unit beyond the capacity carries into the guard:
a demand fits exactly when `(load + demand + bias) & guard` is 0. A capacity of 5 has three bits and
a bias of 2, so a load of 3 and a demand of 3 make 0b1000, which sets the guard.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.compiled.arrays import Ints, Rows, ints, rows, zeros
from solver.model.problem import Problem

_LANE_BITS = 63
_SPARSE = 0.1
"""Demands are sparse if the average activity uses less than this share of the resources."""


class Packing(NamedTuple):
    needs: Rows
    """For each activity that is free to move, the lanes that it uses and its demand on each."""
    bias: Ints
    guard: Ints
    reserved: Ints
    """Rows of (lane, begin, end, load), in ticks: what absences and fixed activities take."""
    is_used_in_pauses: Ints
    """For each lane, whether `Problem.is_used_in_pauses` holds for any of its resources."""
    is_held_overnight: Ints
    """For each lane, whether `Problem.is_held_overnight` holds for all of its resources."""

    def mirrored(self, pivot: int) -> "Packing":
        lane, begin, end, load = self.reserved.T
        return self._replace(reserved=np.column_stack([lane, pivot - end, pivot - begin, load]))


def resource_units(problem: Problem) -> Ints:
    """Return the greatest common divisor of each resource's demands; 0 where there are none."""
    unit = zeros(len(problem.capacities))
    np.gcd.at(unit, problem.demands[:, 1], problem.demands[:, 2])
    return unit


def pack(
    problem: Problem, *, for_steps: bool, overnight: NDArray[np.bool_] | None = None
) -> Packing:
    """Pack resources into lanes. `overnight` can take the place of `Problem.is_held_overnight`.

    The resources of a lane share its steps. So for steps, sparse ones get a lane each, and those
    that are held overnight share none with the others.
    """
    binds = can_bind(problem)
    overnight = problem.is_held_overnight if overnight is None else overnight
    activity, resource, amount = problem.demands[binds[problem.demands[:, 1]]].T
    unit = resource_units(problem) * binds
    lane, shift = zeros(len(unit)), zeros(len(unit))
    apart = for_steps and len(amount) < _SPARSE * problem.size * np.count_nonzero(unit)
    bias, guard, taken = [0], [0], 0
    used = np.flatnonzero(unit)
    used = used[np.argsort(overnight[used] & for_steps, kind="stable")]
    is_first_held = np.diff(overnight[used] & for_steps, prepend=False)
    for index, needs_a_lane in zip(used, is_first_held | apart, strict=True):
        capacity = int(problem.capacities[index] // unit[index])
        width = capacity.bit_length()
        if taken + width + 1 > _LANE_BITS or (needs_a_lane and taken):
            bias, guard, taken = [*bias, 0], [*guard, 0], 0
        lane[index], shift[index] = len(bias) - 1, taken
        bias[-1] |= ((1 << width) - 1 - capacity) << taken
        guard[-1] |= 1 << (taken + width)
        taken += width + 1

    is_fixed = np.isin(activity, problem.fixed[:, 0])
    packed = (amount // unit[resource]) << shift[resource]
    pairs, pair = np.unique((activity * len(bias) + lane[resource])[~is_fixed], return_inverse=True)
    sums = zeros(len(pairs))
    np.add.at(sums, pair, packed[~is_fixed])
    needs = rows(problem.size, pairs // len(bias), pairs % len(bias), sums)

    fixed = activity[is_fixed]
    is_held = ints(np.bincount(lane[used], ~overnight[used], len(bias)) == 0)
    fixed_lane = lane[resource[is_fixed]]
    row, begin, end = problem.network.pieces(problem.releases[fixed], fixed, is_held[fixed_lane]).T
    of_fixed = np.column_stack([fixed_lane[row], begin, end, packed[is_fixed][row]])
    away, begin, end, amount = problem.absences[unit[problem.absences[:, 0]] > 0].T
    full = problem.capacities[away]
    packed = (full // unit[away] - (full - amount) // unit[away]) << shift[away]
    of_absences = np.column_stack([lane[away], begin, np.minimum(end, problem.horizon), packed])
    reserved = np.concatenate([of_fixed, of_absences])
    reserved[:, 1:3] //= problem.tick
    is_used_in_pauses = ints(np.bincount(lane, problem.is_used_in_pauses & binds, len(bias)) > 0)
    return Packing(needs, ints(bias), ints(guard), reserved, is_used_in_pauses, is_held)


def can_bind(problem: Problem) -> NDArray[np.bool_]:
    """Tell which resources can delay work: those without room for all of their users at once."""
    _, resource, amount = problem.demands.T
    most_away = zeros(len(problem.capacities))
    np.maximum.at(most_away, problem.absences[:, 0], problem.absences[:, 3])
    demanded = np.zeros(len(most_away), dtype=object)  # the sums can exceed 64 bits
    np.add.at(demanded, resource, amount.astype(object))
    return np.array(demanded > problem.capacities - most_away, dtype=bool)
