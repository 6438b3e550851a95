"""Array types, and lists of lists in a form that kernels can read."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from solver.kernels.jit import inline

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]

NEVER = 1 << 60
"""Later than any time, yet safe to add a time to."""


def ints(values: ArrayLike) -> Ints:
    """A fresh array of the one integer type that kernels are compiled for."""
    return np.array(values, dtype=np.int64, order="C")


def zeros(*shape: int) -> Ints:
    return np.zeros(shape, dtype=np.int64)


class Rows(NamedTuple):
    """For each owner, a list of items with a value each."""

    first: Ints
    item: Ints
    value: Ints

    def owners(self) -> Ints:
        """The owner of each entry."""
        return np.repeat(np.arange(len(self.first) - 1), np.diff(self.first))


def rows(count: int, owner: Ints, item: Ints, value: Ints) -> Rows:
    """Group entries under their `count` owners, keeping their order."""
    order = np.argsort(owner, kind="stable")
    first = np.searchsorted(owner[order], np.arange(count + 1))
    return Rows(first.astype(np.uint32), item[order].astype(np.uint32), ints(value[order]))


@inline
def entries(lists: Rows, owner: int) -> range:
    """Where one owner's items and values stand."""
    return range(lists.first[owner], lists.first[owner + 1])
