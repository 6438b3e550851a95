"""The one schedule checker. It shares no code with the decoders, so that it can catch them out."""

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
class Overload:
    """In the periods from `begin` up to `end`, the resource carries `load`."""

    resource: int
    begin: int
    end: int
    load: int


Violation = EarlyStart | BrokenLink | Overload


def find_violations(problem: Problem, starts: Ints) -> list[Violation]:
    """Everything that makes a schedule impossible. A missed deadline is not among them."""
    early = np.flatnonzero(starts < problem.releases).tolist()
    before, after, offset = problem.links.T
    broken = problem.links[starts[after] < starts[before] + offset].tolist()
    return [
        *(EarlyStart(activity, int(problem.releases[activity])) for activity in early),
        *(BrokenLink(i, j, int(starts[i]) + offset) for i, j, offset in broken),
        *_overloads(problem, starts),
    ]


def _overloads(problem: Problem, starts: Ints) -> list[Overload]:
    activity, resource, amount = problem.demands.T
    resources = np.tile(resource, 2)
    times = np.concatenate([starts[activity], starts[activity] + problem.durations[activity]])
    order = np.lexsort((times, resources))
    resources, times = resources[order], times[order]
    # Every resource ends on a load of 0, so one running sum serves them all.
    loads = np.cumsum(np.concatenate([amount, -amount])[order])
    over = (loads > problem.capacities[resources])[:-1] & (times[:-1] < times[1:])
    return [
        Overload(int(resources[at]), int(times[at]), int(times[at + 1]), int(loads[at]))
        for at in np.flatnonzero(over)
    ]
