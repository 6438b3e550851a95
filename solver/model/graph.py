"""Passes over the network of links, without regard to resources."""

import numpy as np

from solver.compiled.arrays import Floats, Ints, Rows, entries, ints, zeros
from solver.compiled.intrinsics import lowest_bit
from solver.compiled.jit import inline, kernel


def topological_order(successors: Rows, preference: Ints) -> Ints:
    """Repeatedly take the first activity in `preference` whose predecessors are all taken.

    Activities on or behind a cycle are left out.
    """
    size = len(preference)
    blockers = ints(np.bincount(successors.item, minlength=size))
    rank, order = zeros(size), zeros(size)
    rank[preference] = np.arange(size)
    taken = _take_in_order(
        successors, ints(preference), rank, blockers, zeros(size // 64 + 1), order
    )
    return order[:taken]


def order_by(successors: Rows, times: Ints) -> Ints:
    """Sort the activities by time, as far as each still comes after its predecessors."""
    return topological_order(successors, np.argsort(times, kind="stable"))


@kernel
def _take_in_order(
    successors: Rows, preference: Ints, rank: Ints, blockers: Ints, free: Ints, order: Ints
) -> int:
    """Write the topological order. `free` has a bit for each rank whose activity can be taken."""
    for activity in preference:
        if blockers[activity] == 0:
            free[rank[activity] >> 6] |= 1 << (rank[activity] & 63)
    taken = word = 0
    while word < len(free):
        if free[word] == 0:
            word += 1
            continue
        order[taken] = activity = preference[64 * word + lowest_bit(free[word])]
        free[word] &= free[word] - 1
        taken += 1
        for link in entries(successors, activity):
            successor = successors.item[link]
            blockers[successor] -= 1
            if blockers[successor] == 0:
                free[rank[successor] >> 6] |= 1 << (rank[successor] & 63)
                word = min(word, rank[successor] >> 6)
    return taken


def earliest_starts(predecessors: Rows, order: Ints, floor: Ints) -> Ints:
    """Return the earliest starts that keep every link, with none before its `floor`."""
    times = ints(floor)
    _push(predecessors, ints(order), times)
    return times


def latest_starts(successors: Rows, order: Ints, ceiling: Ints) -> Ints:
    """Return the latest starts that keep every link, with none after its `ceiling`."""
    return -earliest_starts(successors, order[::-1], -ceiling)


@kernel
def _push(links: Rows, order: Ints, times: Ints) -> None:
    for activity in order:
        for link in entries(links, activity):
            times[activity] = max(times[activity], times[links.item[link]] + links.value[link])


def sum_over_successors(successors: Rows, order: Ints, values: Floats) -> Floats:
    """Sum `values` over each activity's direct and indirect successors."""
    totals = np.zeros(len(order))
    _sum_by_blocks(successors, order, values, totals, zeros(len(order)), np.zeros((8, 256)))
    return totals


@kernel
def _sum_by_blocks(
    successors: Rows, order: Ints, values: Floats, totals: Floats, reach: Ints, sums: Floats
) -> None:
    """Sum over successors for 64 activities at a time, a bit each, so that memory stays linear."""
    for first in range(0, len(order), 64):
        block = order[first : first + 64]
        _tabulate(block, values, sums)
        for place in range(first + len(block) - 1, -1, -1):
            activity, below = order[place], 0
            for link in entries(successors, activity):
                below |= reach[successors.item[link]]
            for byte in range(8):
                totals[activity] += sums[byte, (below >> 8 * byte) & 255]
            reach[activity] = below | (1 << (place - first) if place >= first else 0)


@inline
def _tabulate(block: Ints, values: Floats, sums: Floats) -> None:
    """Set sums[byte, bits] to the total value of the activities that those bits stand for."""
    for place, activity in enumerate(block):
        byte, bit = place >> 3, 1 << (place & 7)
        for lower in range(bit):
            sums[byte, bit | lower] = sums[byte, lower] + values[activity]
