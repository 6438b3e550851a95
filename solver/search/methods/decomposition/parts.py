"""Finding the parts of a project: sets of activities that have little to do with the others."""

import numpy as np

from solver.compiled.arrays import Ints, ints, rows
from solver.model.problem import Problem
from solver.search.methods.decomposition.snapshot import Snapshot

_ESTABLISHED = 20
"""So many activities on resources of their own are no longer a fragment."""
_LOOSE_RESOURCE = 0.25
"""A resource that causes less than this share of some parts' waits does not make them one."""
_LOOSE_LINKS = 0.3
"""Nor do links, if there are fewer than this many for each activity."""


def find_parts(snapshot: Snapshot) -> Ints:
    """A part's number for each activity."""
    problem, pool = snapshot.problem, snapshot.pools()
    waits = ints(np.bincount(pool, snapshot.waits, len(pool)))
    part = _by_resources(problem, pool, waits)
    before, after, _ = problem.links.T
    # All of the links from a few activities to a few others count as only a few.
    fan = np.maximum(problem.successors.lengths()[before], problem.predecessors.lengths()[after])
    one, other, weight = np.append(before, after), np.append(after, before), np.tile(1 / fan, 2)
    while True:
        part = np.unique(part, return_inverse=True)[1]
        count, outer = part.max() + 1, part[one] != part[other]
        pairs, pair = np.unique((part[one] * count + part[other])[outer], return_inverse=True)
        tie, (own, neighbour) = np.bincount(pair, weight[outer]), np.divmod(pairs, count)
        ties, size = np.bincount(own, tie, count), np.bincount(part)
        is_fragment = (ties >= _LOOSE_LINKS * size) | ((ties > 0) & (size < _ESTABLISHED))
        if not is_fragment.any():
            return ints(part)
        closest, by_tie = np.arange(count), np.argsort(tie, kind="stable")
        closest[own[by_tie]] = neighbour[by_tie]
        part = _roots(np.where(is_fragment, closest, np.arange(count)))[part]


def _by_resources(problem: Problem, pool: Ints, waits: Ints) -> Ints:
    """The tightest pools of resources join their users first."""
    user, resource, _ = problem.demands.T
    users = rows(len(waits), pool[resource], user, user)
    root, size, waiting = np.arange(problem.size), np.ones(problem.size), np.zeros(problem.size)
    tight = np.flatnonzero(waits)
    for each in tight[np.argsort(-waits[tight] / users.lengths()[tight], kind="stable")]:
        own = users.value[users.first[each] : users.first[each + 1]]
        found = root[own]
        while (root[found] != found).any():
            found = root[found]
        root[own], joined = found, np.unique(found)
        established = joined[size[joined] >= _ESTABLISHED]
        is_minor = waits[each] < _LOOSE_RESOURCE * waiting[established].sum()
        if len(established) < 2 or not is_minor:
            largest = joined[size[joined].argmax()]
            size[largest], waiting[largest] = (
                size[joined].sum(),
                waiting[joined].sum() + waits[each],
            )
            root[joined] = largest
    return _roots(root)


def _roots(parent: Ints) -> Ints:
    """Following the parents, to the lowest node of the cycle that they end in."""
    lowest = np.arange(len(parent))
    for _ in range(len(parent).bit_length()):
        lowest, parent = np.minimum(lowest, lowest[parent]), parent[parent]
    return ints(lowest[parent])
