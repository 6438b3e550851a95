"""The checker's own arithmetic on calendars. It only counts, where the kernels search."""

import numpy as np
from numpy.typing import NDArray

from solver.compiled.arrays import Ints, ints, zeros
from solver.model.calendars import ALWAYS, Calendars
from solver.model.links import Links

Pieces = tuple[Ints, Ints, Ints]
"""For each piece of working time: the stretch that it lies in, its begin, and its end."""


class Counting:
    def __init__(self, calendars: Calendars) -> None:
        self.calendars = calendars
        depth = max(map(len, calendars.kinds))
        padded = [(ALWAYS,) * (depth - len(own)) + own for own in calendars.kinds]
        self._followed = ints(padded)[calendars.kind]

    def pieces(self, activities: Ints, begin: Ints, end: Ints, *, but_last: bool = False) -> Pieces:
        """Cut stretches of time down to the pieces in which all of an activity's calendars work."""
        row = np.arange(len(activities))
        for calendars in self._followed[activities].T[: -1 if but_last else None]:
            parts = [(row[:0], row[:0], row[:0])]
            for calendar, own in _grouped(calendars[row]):
                piece, *times = self._clipped(calendar, begin[own], end[own])
                parts.append((row[own][piece], times[0], times[1]))
            row, begin, end = map(np.concatenate, zip(*parts, strict=True))
        return row, begin, end

    def worked(self, activities: Ints, begin: Ints, end: Ints) -> Ints:
        """Count the periods that the activities work in these stretches."""
        row, begin, end = self.pieces(activities, begin, end, but_last=True)
        total = zeros(len(activities))
        np.add.at(total, row, self._between(self._followed[activities[row], -1], begin, end))
        return total

    def keeps(self, links: Links, starts: Ints, finishes: Ints) -> NDArray[np.bool_]:
        """Tell for each link whether these starts and finishes keep it."""
        before, after, lag, from_finish, to_finish, calendar = links
        origin = np.where(from_finish, finishes[before], starts[before])
        target = np.where(to_finish, finishes[after], starts[after])
        may_idle = (to_finish == 1) & (finishes[after] > starts[after])
        may_idle &= (lag < 0) | ((lag == 0) & (from_finish == 0))
        distance = self._between(calendar, origin, target)
        # A lead reaches back to the beginning of a period, so the next one must be in reach too.
        reaches = self._between(calendar, origin, target + 1) > lag
        kept: NDArray[np.bool_] = np.where(
            lag > 0, distance >= lag, (target >= origin) | ((lag < 0) & reaches)
        )
        for link in np.flatnonzero(~kept & may_idle & (distance >= lag)):
            until = self._next_period(calendar[link], target[link]) if lag[link] else origin[link]
            kept[link] = not self.worked(after[[link]], target[[link]], ints([until]))[0]
        return kept

    def _between(self, calendars: Ints, begin: Ints, end: Ints) -> Ints:
        work = zeros(len(calendars))
        for calendar, own in _grouped(calendars):
            before, after = self.calendars.work_before(calendar, [begin[own], end[own]])
            work[own] = after - before
        return work

    def _next_period(self, calendar: int, time: int) -> int:
        begins = self.calendars.table(calendar)[:, 0]
        return int(begins[np.searchsorted(begins, time)])

    def _clipped(self, calendar: int, begin: Ints, end: Ints) -> Pieces:
        opens, work = self.calendars.table(calendar).T
        opens, closes = opens[:-1], opens[:-1] + np.diff(work)
        first = np.searchsorted(closes, begin, "right")
        counts = np.maximum(np.searchsorted(opens, end) - first, 0)
        row = np.repeat(np.arange(len(begin)), counts)
        span = np.arange(len(row)) + (first - np.cumsum(counts) + counts)[row]
        return row, np.maximum(opens[span], begin[row]), np.minimum(closes[span], end[row])


def _grouped(keys: Ints) -> list[tuple[int, Ints]]:
    order = np.argsort(keys, kind="stable")
    groups = np.split(order, np.flatnonzero(np.diff(keys[order])) + 1)
    return [(int(keys[own[0]]), own) for own in groups if len(own)]
