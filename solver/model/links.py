"""Links between activities, with their types, lags and calendars."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from solver.compiled.arrays import Ints, ints


class Links(NamedTuple):
    """A table of links, as one array for each column."""

    before: Ints
    after: Ints
    """The predecessor and the successor."""
    lag: Ints
    from_finish: Ints
    """1 if the lag runs from the predecessor's finish, and 0 if from its start."""
    to_finish: Ints
    """1 if it runs to the successor's finish, and 0 if to its start."""
    calendar: Ints
    """The calendar in which the lag counts."""

    @property
    def size(self) -> int:
        return len(self.before)

    def at(self, chosen: NDArray[Any]) -> "Links":
        return Links._make(column[chosen] for column in self)

    def joined(self, other: "Links") -> "Links":
        return Links._make(map(np.append, self, other))

    def by_successor(self) -> "Links":
        return self.at(np.argsort(self.after, kind="stable"))

    def rows(self) -> list[tuple[int, ...]]:
        return list(zip(*(column.tolist() for column in self), strict=True))

    def ends(self) -> tuple[Ints, Ints]:
        """Number the ends that each link joins: activity i's start is 2i, its finish 2i + 1."""
        return 2 * self.before + self.from_finish, 2 * self.after + self.to_finish

    def offsets(self, durations: Ints) -> Ints:
        """Return each link's least time from start to start, assuming that no work pauses."""
        to_the_finish = durations[self.before] * self.from_finish
        return ints(self.lag + to_the_finish - durations[self.after] * self.to_finish)


def as_links(given: Links | ArrayLike) -> Links:
    """Make a `Links` table from rows that have its six columns, unless it is one already."""
    return given if isinstance(given, Links) else links_of(*ints(given).reshape(-1, 6).T)


def links_of(*columns: ArrayLike) -> Links:
    """Make a `Links` table from its columns. Any column may be one value for all links."""
    return Links._make(map(ints, np.broadcast_arrays(*columns)))
