"""The one schedule checker. It shares no code with the decoders, so that it can catch them out."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from solver.kernels.arrays import Ints
from solver.problem import Problem


@dataclass(frozen=True)
class EarlyStart:
    activity: int
    release: int


@dataclass(frozen=True)
class BrokenLink:
    predecessor: int
    successor: int
    earliest: int
    """The first start of the successor that the link allows."""


@dataclass(frozen=True)
class MissedFixedStart:
    activity: int
    start: int


@dataclass(frozen=True)
class Overload:
    """In the periods from `begin` up to `end`, these activities need more than there is."""

    resource: int
    begin: int
    end: int
    load: int
    capacity: int
    activities: tuple[int, ...]


Violation = EarlyStart | BrokenLink | MissedFixedStart | Overload


def find_violations(problem: Problem, starts: Ints) -> Iterator[Violation]:
    """Everything that makes a schedule impossible. A missed deadline is not among them."""
    for activity in np.setdiff1d(np.flatnonzero(starts < problem.releases), problem.fixed[:, 0]):
        yield EarlyStart(int(activity), int(problem.releases[activity]))
    for activity, start in problem.fixed[starts[problem.fixed[:, 0]] != problem.fixed[:, 1]]:
        yield MissedFixedStart(int(activity), int(start))
    before, after, offset = problem.links.T
    for i, j, gap in problem.links[starts[after] < starts[before] + offset]:
        yield BrokenLink(int(i), int(j), int(starts[i] + gap))
    yield from find_overloads(problem, starts, problem.demands)


def is_feasible(problem: Problem, starts: Ints) -> bool:
    return next(find_violations(problem, starts), None) is None


def find_overloads(problem: Problem, starts: Ints, demands: Ints) -> Iterator[Overload]:
    """Counting these demands alone. An absence counts as one more load on its resource."""
    activity, resource, amount = demands.T
    begin, end = starts[activity], starts[activity] + problem.durations[activity]
    spans = np.concatenate([np.column_stack([resource, begin, end, amount]), problem.absences])
    resources, times = np.tile(spans[:, 0], 2), np.concatenate([spans[:, 1], spans[:, 2]])
    order = np.lexsort((times, resources))
    resources, times = resources[order], times[order]
    # Every resource ends on a load of 0, so one running sum serves them all. Where huge loads
    # could overflow, Python's integers take over.
    kind = np.int64 if spans[:, 3].sum(dtype=float) < 2**62 else object
    loads = np.cumsum(np.concatenate([spans[:, 3], -spans[:, 3]])[order], dtype=kind)
    over = (loads > problem.capacities[resources])[:-1] & (times[:-1] < times[1:])
    for at in np.flatnonzero(over):
        running = (resource == resources[at]) & (begin <= times[at]) & (times[at] < end)
        load = sum(amount[running].tolist())
        capacity = int(problem.capacities[resources[at]]) - (int(loads[at]) - load)
        span = int(resources[at]), int(times[at]), int(times[at + 1])
        yield Overload(*span, load, capacity, tuple(activity[running].tolist()))
