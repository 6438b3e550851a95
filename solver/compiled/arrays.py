"""Array types, and lists of lists in a form that kernels can read."""

import math
import mmap
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from solver.compiled.jit import inline

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]

NEVER = 1 << 60
"""Later than any time, yet safe to add a time to."""

_FEWEST_SPARSE = 1 << 18


def ints(values: ArrayLike) -> Ints:
    """A fresh array of the one integer type that kernels are compiled for."""
    return np.array(values, dtype=np.int64, order="C")


def zeros(*shape: int) -> Ints:
    """With a margin, so that two threads' small arrays never share a cache line."""
    return np.zeros(math.prod(shape) + 32, dtype=np.int64)[16:-16].reshape(shape)


def sparse_zeros(count: int) -> Ints:
    """Zeros of which few will be touched, and so take memory. NumPy would ask for huge pages."""
    if count < _FEWEST_SPARSE:
        return zeros(count)
    try:
        return np.frombuffer(mmap.mmap(-1, 8 * count, access=mmap.ACCESS_COPY), dtype=np.int64)
    except OSError as error:
        raise MemoryError from error


class Rows(NamedTuple):
    """For each owner, a list of items with a value each."""

    first: NDArray[Any]
    item: NDArray[Any]
    """Unsigned like `first`, which spares kernels the test for a negative index."""
    value: Ints

    def lengths(self) -> Ints:
        return ints(np.diff(self.first))

    def owners(self) -> Ints:
        """The owner of each entry."""
        return np.repeat(np.arange(len(self.first) - 1), self.lengths())

    def at(self, owners: Ints) -> "Rows":
        """The lists of these owners, in this order."""
        lengths = self.lengths()[owners]
        first = np.append(0, np.cumsum(lengths))
        entry = np.arange(first[-1]) + np.repeat(self.first[owners] - first[:-1], lengths)
        return Rows(first.astype(np.uint32), self.item[entry], self.value[entry])


def rows(count: int, owner: Ints, item: Ints, value: Ints) -> Rows:
    """Group entries under their `count` owners, keeping their order."""
    order = np.argsort(owner, kind="stable")
    first = np.searchsorted(owner[order], np.arange(count + 1))
    return Rows(first.astype(np.uint32), item[order].astype(np.uint32), ints(value[order]))


def as_rows(lists: Sequence[Sequence[tuple[int, int]]]) -> Rows:
    """From each owner's pairs of an item and a value."""
    table = ints([(owner, *each) for owner, own in enumerate(lists) for each in own])
    return rows(len(lists), *table.reshape(-1, 3).T)


@inline
def entries(lists: Rows, owner: int) -> range:
    """Where one owner's items and values stand."""
    return range(lists.first[owner], lists.first[owner + 1])


@inline
def unsigned(index: int) -> int:
    """The same index, of a type that spares Numba its test for a negative one."""
    return int(np.uint32(index))
