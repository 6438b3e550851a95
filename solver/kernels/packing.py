"""Several resources in one 64-bit word, called a lane, so that one addition tests them all.

Each resource has a field just wide enough for its capacity, and a guard bit above it. The lane's
bias fills every field up to the point where one unit beyond the capacity carries into the guard:
a demand fits exactly when `(load + demand + bias) & guard` is 0.
"""

from typing import NamedTuple

import numpy as np

from solver.kernels.arrays import Ints, Rows, ints, rows, zeros
from solver.problem import Problem

_LANE_BITS = 63


class Packing(NamedTuple):
    needs: Rows
    """For each activity, the lanes that it uses, with its packed demand on each."""
    bias: Ints
    guard: Ints


def resource_units(problem: Problem) -> Ints:
    """The largest amount that divides all demands on each resource; 0 where there are none."""
    unit = zeros(len(problem.capacities))
    np.gcd.at(unit, problem.demands[:, 1], problem.demands[:, 2])
    return unit


def pack(problem: Problem) -> Packing:
    activity, resource, amount = problem.demands.T
    unit = resource_units(problem)
    lane, shift = zeros(len(unit)), zeros(len(unit))
    bias, guard, taken = [0], [0], 0
    for index in np.flatnonzero(unit):
        capacity = int(problem.capacities[index] // unit[index])
        width = capacity.bit_length()
        if taken + width + 1 > _LANE_BITS:
            bias, guard, taken = [*bias, 0], [*guard, 0], 0
        lane[index], shift[index] = len(bias) - 1, taken
        bias[-1] |= ((1 << width) - 1 - capacity) << taken
        guard[-1] |= 1 << (taken + width)
        taken += width + 1

    pairs, pair = np.unique(activity * len(bias) + lane[resource], return_inverse=True)
    packed = zeros(len(pairs))
    np.add.at(packed, pair, (amount // unit[resource]) << shift[resource])
    needs = rows(problem.size, pairs // len(bias), pairs % len(bias), packed)
    return Packing(needs, ints(bias), ints(guard))
