"""Sorting a list of activities in linear time."""

from typing import NamedTuple

from solver.compiled.arrays import NEVER, Ints, unsigned, zeros
from solver.compiled.intrinsics import copy, lowest_bit
from solver.compiled.jit import helper, inline


class Sorter(NamedTuple):
    spare: Ints
    counts: Ints


def new_sorter(size: int) -> Sorter:
    return Sorter(zeros(size), zeros(1 << min(max(size.bit_length() + 2, 6), 12)))


@helper
def sort_by(sorter: Sorter, order: Ints, key: Ints) -> None:
    """A stable radix sort. One round is enough where times are a few times the list's length."""
    low, high = NEVER, -NEVER
    for value in key:
        low, high = min(low, value), max(high, value)
    base, scale = len(sorter.counts), 0
    while (high - low) >> scale:
        counts = sorter.counts[: min((high - low) >> scale, base - 1) + 1]
        counts[:] = 0
        for value in key:
            counts[_digit(value - low, scale, base)] += 1
        total = 0
        for digit, count in enumerate(counts):
            counts[digit], total = total, total + count
        for activity in order:
            digit = _digit(key[unsigned(activity)] - low, scale, base)
            sorter.spare[unsigned(counts[digit])] = activity
            counts[digit] += 1
        copy(sorter.spare, order)
        scale += lowest_bit(base)


@inline
def _digit(value: int, scale: int, base: int) -> int:
    return unsigned(value >> scale & (base - 1))
