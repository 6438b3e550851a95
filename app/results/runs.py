"""The runs of work that an agenda lists."""

from collections.abc import Callable, Collection, Iterator
from functools import cache, partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from app.results.breaks import breaks_within
from app.results.work import Stretches, stretches_of
from app.translation.plan import Plan
from solver.facade import Ints, ints

_ASSIGNMENTS_AT_ONCE = 256
"""Work is cut up in batches, so that a caller can stop before too much of it is in memory."""


class Run(NamedTuple):
    """One resource's work on one activity. It has indices, and times on the solver's axis."""

    resource: int
    begin: int
    end: int
    activity: int
    amount: int
    """The units that it holds, times `Plan.scale`."""
    duration: int
    number: int
    """How many runs the resource has on this activity before this one."""


def runs_of_work(
    plan: Plan,
    starts: Ints,
    resources: Collection[int],
    activities: Collection[int],
    window: tuple[int, int],
    *,
    split: bool,
) -> Iterator[Run]:
    """Yield the whole runs that have work in a window, by resource, by activity and by time.

    A run goes on over the breaks of the project's calendar, unless it is to be `split`. Period
    numbers can't describe work outside the project's working time, so that is always split.
    """
    demands, owner = plan.problem.demands, plan.parts.owner
    finishes = plan.problem.network.finishes(starts)
    is_inside = np.maximum(starts, window[0]) < np.minimum(finishes, window[1])
    wanted = np.intersect1d(owner[is_inside], ints(list(activities)))
    part, resource, _ = demands.T
    demands = demands[np.isin(owner[part], wanted) & np.isin(resource, list(resources))]
    part, resource, _ = demands.T
    breaks = cache(partial(breaks_within, plan.timeline, starts[part], finishes[part], window[1]))

    order = np.lexsort((starts[part], owner[part], resource))
    firsts = np.flatnonzero(_changes(resource[order], owner[part[order]]))
    for first, end in pairwise([*firsts[::_ASSIGNMENTS_AT_ONCE], len(order)]):
        stretches = stretches_of(plan, starts, demands[order[first:end]])
        if len(stretches.part):
            yield from _runs(plan, stretches, window, breaks, split=split)


def _runs(
    plan: Plan,
    stretches: Stretches,
    window: tuple[int, int],
    breaks: Callable[[], Ints],
    *,
    split: bool,
) -> Iterator[Run]:
    part, resource, begin, end, amount = stretches
    activity, (start, finish) = plan.parts.owner[part], plan.timeline.numbers([begin, end])
    is_first = _changes(resource, activity)
    assignment = np.cumsum(is_first) - 1
    is_split = split | np.isin(assignment, assignment[finish - start < end - begin])
    after_a_pause = np.where(is_split, begin > np.roll(end, 1), start > np.roll(finish, 1))
    is_inside = np.maximum(begin, window[0]) < np.minimum(end, window[1])

    firsts = np.flatnonzero(_changes(assignment, amount) | after_a_pause)
    duration = np.add.reduceat(end - begin, firsts)
    is_inside = np.logical_or.reduceat(is_inside, firsts)
    begin, end = begin[firsts], np.maximum.reduceat(end, firsts)

    cuts = breaks() if is_split.any() else ints([])
    first_cut = np.searchsorted(cuts, begin, "right")
    count = (np.searchsorted(cuts, end) - first_cut) * is_split[firsts]
    before = np.cumsum(count + 1) - (count + 1)
    before -= np.maximum.accumulate(before * is_first[firsts])

    whole = [resource[firsts], begin, end, activity[firsts], amount[firsts], duration, before]
    for *fields, at, many in np.column_stack([*whole, first_cut, count])[is_inside].tolist():
        run = Run(*fields)
        yield from _cut(run, cuts[at : at + many], window) if many else [run]


def _cut(run: Run, cuts: Ints, window: tuple[int, int]) -> Iterator[Run]:
    """Cut a run that has no pause on the axis, and yield its pieces that touch the window."""
    first, last = int(np.searchsorted(cuts, window[0], "right")), np.searchsorted(cuts, window[1])
    edges = np.concatenate([[run.begin], cuts, [run.end]])[first : last + 2].tolist()
    for number, (begin, end) in enumerate(pairwise(edges), run.number + first):
        yield run._replace(begin=begin, end=end, duration=end - begin, number=number)


def _changes(*columns: Ints) -> NDArray[np.bool_]:
    """Mark the first row, and each that differs from the one before it."""
    return np.asarray(np.diff(columns, prepend=-1).any(axis=0))
