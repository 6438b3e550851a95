"""Several calendars on one axis of time: the time in which any of them works."""

from bisect import bisect
from collections.abc import Iterable, Sequence
from copy import copy
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from solver.compiled.arrays import Ints, Rows, as_rows, ints, rows, zeros
from solver.model import working_time
from solver.model.links import Links
from solver.model.working_time import AFTER, END, WorkingTime

ALWAYS = -1
"""The calendar that works in every period of the axis."""

_BEGINNING = -(1 << 61)
_FEWER_SPANS = 4
"""Kernels get a calendar as its time off only if that has so many times fewer spans."""

Spans = tuple[Ints, Ints]
"""The begins and the ends of stretches of time that are in order and do not overlap."""


class Calendars:
    """When each activity works. It pauses at all other times, and then holds no resource.

    spans      for each calendar, its working time between 0 and `extent`
    extent     from here on every calendar works, as they all do before 0
    followed   for each activity, its calendars. It works when all of them do.
    counting   the calendar in which reserves count
    ending     the activities that have to finish by the extent, since their calendars never work
               together again

    Most calendars are the counting one without some time off. If that pauses every night, kernels
    get two tables for such a calendar: the counting one, and a short one of the time off.
    """

    def __init__(
        self,
        spans: Iterable[Spans],
        extent: int,
        followed: Sequence[tuple[int, ...]],
        counting: int = ALWAYS,
        ending: ArrayLike = (),
    ) -> None:
        tables, always = (
            [_table(each, extent) for each in spans],
            _table((ints([0]), ints([extent])), extent),
        )
        self.count, self.extent, self.counting = len(tables), extent, counting
        self.ending = ints(ending)
        self._counting_columns = ints([*tables, always][counting].T)
        self._counting_spans = _spans_of(self._counting_columns)
        self._within_counting: set[int] = set()
        self._factors: dict[int, tuple[int, ...]] = {
            each: (each,) for each in range(ALWAYS, self.count)
        }
        """For each calendar, the tables that kernels get for it."""
        for calendar in range(self.count):
            self._factorize(calendar, tables)
        tables.append(always)
        self._tables = np.concatenate(tables)
        self._rows = ints(list(pairwise(np.cumsum([0, *map(len, tables)]))))
        self._index(followed)

    def _factorize(self, calendar: int, tables: list[Ints]) -> None:
        """Add a table of the calendar's time off, if that is all that it lacks of `counting`."""
        (begin, end), (opens, closes) = _spans_of(tables[calendar].T), self._counting_spans
        row = np.searchsorted(opens, begin, "right") - 1
        if (end > closes[row]).any():
            return
        self._within_counting.add(calendar)
        is_mere_pause = (end[:-1] == closes[row[:-1]]) & (begin[1:] == opens[row[1:]])
        breaks = np.flatnonzero(~is_mere_pause | (np.diff(row) > 1))
        if not len(breaks):
            self._factors[calendar] = (self.counting,)
        elif _FEWER_SPANS * len(breaks) < len(begin) - 1:
            present = np.append(0, begin[breaks + 1]), np.append(end[breaks], self.extent)
            self._factors[calendar] = self.counting, len(tables)
            tables.append(_table(present, self.extent))

    def _index(self, followed: Sequence[tuple[int, ...]]) -> None:
        numbers: dict[tuple[int, ...], int] = {}
        self.followed = followed
        self.kind = ints([numbers.setdefault(each, len(numbers)) for each in followed])
        """Activities of one kind follow the same calendars."""
        self.kinds = list(numbers)
        if not all(own and ALWAYS <= min(own) <= max(own) < self.count for own in self.kinds):
            raise ValueError("each activity must follow calendars that exist")
        self._of_activities = self.tables_of(self.kinds).at(self.kind)

    def tables_of(self, kinds: Sequence[tuple[int, ...]]) -> Rows:
        """List the tables that kernels get for each set of calendars, as in `WorkingTime`."""
        ranges = self._rows.tolist()
        factors = ({table for each in own for table in self._factors[each]} for own in kinds)
        return as_rows([[ranges[each] for each in own - {ALWAYS} or [ALWAYS]] for own in factors])

    def followed_by(
        self, followed: Sequence[tuple[int, ...]], ending: ArrayLike = ()
    ) -> "Calendars":
        """Return a copy of these calendars that other activities follow."""
        other = copy(self)
        other.ending = ints(ending)
        other._index(followed)
        return other

    def table(self, calendar: int) -> Ints:
        return self._tables[slice(*self._rows[calendar])]

    def table_rows(self, calendars: Ints) -> Ints:
        """Where the calendars' tables begin and end in `WorkingTime.spans`."""
        return self._rows[calendars]

    def spans(self, calendar: int, since: int = 0, until: int | None = None) -> Spans:
        """Return a calendar's working spans between two times, by default up to the extent."""
        table, until = self.table(calendar), self.extent if until is None else until
        first, last = bisect(table[:, 0], since), bisect(table[:, 0], until)
        begin, end = _spans_of(table[first - 1 : last + 1].T)
        begin, end = np.maximum(begin, since), np.minimum(end, until)
        return begin[begin < end], end[begin < end]

    def work_before(self, calendar: int, times: ArrayLike) -> Ints:
        begin, work = self._by_column(calendar)
        row = np.searchsorted(begin, times, "right") - 1
        return ints(np.minimum(work[row] + (ints(times) - begin[row]), work[row + 1]))

    def times_of(self, calendar: int, work: ArrayLike) -> Ints:
        """Return when the working periods begin that have `work` periods of work before them."""
        begin, before = self._by_column(calendar)
        row = np.searchsorted(before, work, "right") - 1
        return ints(begin[row] + (ints(work) - before[row]))

    def shifted(self, calendar: int, time: ArrayLike, lag: ArrayLike) -> Ints:
        """Add a lag in working time: go to its last period's end, or if < 0 its first's start."""
        lag = ints(lag)
        moved = self.times_of(calendar, self.work_before(calendar, time) + lag - (lag > 0))
        return ints(np.where(lag == 0, time, moved + (lag > 0)))

    def advance(self, activities: ArrayLike, times: ArrayLike, work: ArrayLike) -> Ints:
        """Shift each time as `shifted` does, but in its activity's own working time."""
        moved = ints(times)
        working_time.advance_each(self._without_work, ints(activities), ints(work), moved)
        return moved

    def worked(self, activities: ArrayLike, begins: ArrayLike, ends: ArrayLike) -> Ints:
        """Count each activity's own working periods from its begin up to its end."""
        periods = ints(ends)
        working_time.count_work(self._without_work, ints(activities), ints(begins), periods)
        return periods

    def pieces(
        self, activities: ArrayLike, begins: ArrayLike, ends: ArrayLike, overnight: ArrayLike = 0
    ) -> Ints:
        """Cut stretches of time at the activities' pauses, into rows of (stretch, begin, end).

        Those that go on `overnight` need not be cut at the pauses of the counting calendar.
        """
        stretches = ints(np.column_stack(np.broadcast_arrays(activities, begins, ends, overnight)))
        pieces = zeros(working_time.cut_into_pieces(self._without_work, stretches, zeros(0, 3)), 3)
        working_time.cut_into_pieces(self._without_work, stretches, pieces)
        return pieces

    def for_kernels(self, durations: Ints, links: Links) -> WorkingTime:
        links = links.by_successor()
        # Without a lag, a link to a finish compares two finishes in real time.
        is_direct = (links.lag == 0) & (links.from_finish >= links.to_finish)
        tables = self._rows[np.where(is_direct, ALWAYS, links.calendar)]
        return WorkingTime(
            self._tables,
            self._of_activities,
            durations,
            ints(np.searchsorted(links.after, np.arange(len(durations) + 1))),
            ints(np.column_stack([*links[:-1], tables])),
            self._counting_rows,
        )

    @property
    def _counting_rows(self) -> tuple[int, int]:
        first, end = self._rows[self.counting].tolist()
        return first, end

    def _by_column(self, calendar: int) -> Ints:
        """Return a table's columns. The most searched are cached, or NumPy would copy them."""
        return self._counting_columns if calendar == self.counting else self.table(calendar).T

    @property
    def _without_work(self) -> WorkingTime:
        return one_calendar()._replace(
            spans=self._tables, calendars=self._of_activities, counting=self._counting_rows
        )

    def covering(self, activities: Ints, until: int | None = None) -> int:
        """Find a calendar that works whenever any of these activities does, and seldom else.

        Calendars are compared by their work before `until`, or else over the whole extent.
        """
        until = self.extent if until is None else until
        kinds = [self.kinds[each] for each in np.unique(self.kind[activities])]
        if common := set(kinds[0]).intersection(*kinds):
            return int(min(common, key=lambda each: int(self.work_before(each, until))))
        return self.counting if all(map(self.lies_in_counting, kinds)) else ALWAYS

    def lies_in_counting(self, kind: tuple[int, ...]) -> bool:
        """Tell whether work that follows these calendars pauses whenever `counting` does."""
        return self.counting == ALWAYS or not self._within_counting.isdisjoint(kind)


def mirrored(working: WorkingTime, pivot: int) -> WorkingTime:
    """Mirror the working time: time runs back from `pivot`, and each link is reversed."""
    if not len(working.spans):
        return working
    begin, work = working.spans.T
    # Each row holds the end of the span before it, and the order of all rows is reversed.
    spans = np.zeros_like(working.spans)
    spans[-2::-1, 0] = pivot - begin[:-1] - np.diff(work)
    spans[::-1, 1] = -work
    first, last = len(spans) - working.calendars.value, len(spans) - ints(working.calendars.item)

    before, after, lag, from_finish, to_finish, *table = working.links.T
    turned = [after, before, lag, 1 - to_finish, 1 - from_finish]
    links = np.column_stack([*turned, len(spans) - table[1], len(spans) - table[0]])
    links = links[np.argsort(before, kind="stable")]
    return WorkingTime(
        spans,
        working.calendars._replace(item=first.astype(np.uint32), value=last),
        working.duration,
        ints(np.searchsorted(links[:, AFTER], np.arange(len(working.duration) + 1))),
        ints(links),
        (len(spans) - working.counting[1], len(spans) - working.counting[0]),
    )


def one_calendar() -> WorkingTime:
    """Return the empty working time that tells kernels that work never pauses (one calendar)."""
    return WorkingTime(zeros(0, 2), rows(0, *zeros(3, 0)), zeros(0), zeros(0), zeros(0, 7), (0, 0))


def _spans_of(columns: Ints) -> Spans:
    begin, work = columns
    return begin[:-1], begin[:-1] + np.diff(work)


def _table(spans: Spans, extent: int) -> Ints:
    begin = np.concatenate([[_BEGINNING], spans[0], [extent]])
    end = np.concatenate([[0], spans[1], [END]])
    if (begin > end).any() or (begin[1:] < end[:-1]).any():
        raise ValueError("a calendar's spans must be in order, and between 0 and the extent")
    begin, end = begin[begin < end], end[begin < end]
    breaks = np.flatnonzero(begin[1:] > end[:-1])
    table = np.empty((len(breaks) + 2, 2), dtype=np.int64)
    table[0], table[1:-1, 0], table[-1, 0] = _BEGINNING, begin[breaks + 1], END
    table[1:, 1] = _BEGINNING + np.cumsum(np.append(end[breaks], END) - table[:-1, 0])
    return table
