"""Handing an activity of a disjunctive graph to another person or machine.

The place in the other sequence is that of Mastrolilli and Gambardella (2000): the one with the
shortest path through the activity, by the heads and tails as they are.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.compiled.arrays import NEVER, Ints, unsigned, zeros
from solver.compiled.jit import inline
from solver.search.methods.resequencing.disjunctive_graph import (
    AFTER,
    BEFORE,
    LAG,
    LINKED,
    NEIGHBOUR,
    NEXT_ROW,
    NO_RESOURCE,
    Graph,
    move_past,
    reassign,
)

ACTIVITY, ROW, RESOURCE, LENGTH = range(4)
"""The columns of `options`."""
NO_OPTIONS = zeros(0, 4)


class Substitutes(NamedTuple):
    options: Ints
    """The resources that a row of the graph can have, among them the one that it has now."""
    first_option: Ints
    """Where each activity's options begin."""
    users: NDArray[np.int32]
    """The sequences, one after another and with room for all who could join."""
    first_user: Ints
    end: Ints
    """Where each resource's sequence begins and ends in `users`."""


def new_substitutes(graph: Graph, options: Ints) -> Substitutes:
    """Make the tables of substitutes. The options must be sorted by activity."""
    possible = np.append(graph.resource[graph.resource != NO_RESOURCE], options[:, RESOURCE])
    first_user = np.append(0, np.cumsum(np.bincount(possible)))
    return Substitutes(
        options,
        np.searchsorted(options[:, ACTIVITY], np.arange(len(graph.order) + 1)),
        np.zeros(len(possible), dtype=np.int32),
        first_user,
        zeros(len(first_user)),
    )


@inline
def list_users(graph: Graph, substitutes: Substitutes) -> None:
    end = substitutes.end
    for resource, first in enumerate(substitutes.first_user):
        end[resource] = first
    for node in graph.order:
        row = unsigned(node)
        while graph.resource[row] != NO_RESOURCE:
            resource = unsigned(graph.resource[row])
            substitutes.users[unsigned(end[resource])] = node
            end[resource] += 1
            row = unsigned(graph.arcs[AFTER, row, NEXT_ROW])
            if row == 0:
                break


@inline
def reach_without(graph: Graph, side: int, node: int, own_row: int) -> int:
    """Return what `farthest` would, if the node left the sequence of one of its rows."""
    arcs, reach, row, most = graph.arcs[side], graph.reach[side], unsigned(node), 0
    while True:
        most = max(most, reach[unsigned(arcs[row, LINKED])] + arcs[row, LAG])
        if row != own_row:
            most = max(most, reach[unsigned(arcs[row, NEIGHBOUR])])
        row = unsigned(arcs[row, NEXT_ROW])
        if row == 0:
            return most


@inline
def best_place(
    graph: Graph, substitutes: Substitutes, resource: int, head: int, tail: int
) -> tuple[int, int]:
    """Return the head plus tail of an activity's best place on a resource, and that place."""
    users, finish, tails = substitutes.users, graph.reach[BEFORE], graph.reach[AFTER]
    first, end = substitutes.first_user[resource], substitutes.end[resource]
    while first < end and finish[unsigned(users[unsigned(first)])] <= head:
        first += 1
    least, best = NEVER, first
    for place in range(first, end + 1):
        following = tails[unsigned(users[unsigned(place)])] if place < end else 0
        if head + max(tail, following) < least:
            least, best = head + max(tail, following), place
        if following <= tail:
            break
        head = finish[unsigned(users[unsigned(place)])]
    return least, best


@inline
def substitute(graph: Graph, substitutes: Substitutes, option: int, place: int) -> tuple[int, int]:
    """Hand an activity to another resource, and move it on to `place` unless that closes a cycle.

    Returns the first position whose finish may have changed, and the last whose tail may have.
    """
    node, row, resource, length = substitutes.options[option]
    users, nothing = substitutes.users, len(graph.order)
    first, end = substitutes.first_user[resource], substitutes.end[resource]
    joined = first
    while joined < end and graph.position[users[joined]] < graph.position[node]:
        joined += 1
    before = users[joined - 1] if joined > first else nothing
    reassign(graph, row, node, resource, before, users[joined] if joined < end else nothing)
    graph.length[node] = length
    one = other = graph.position[node]
    if place != joined:
        side = AFTER if place > joined else BEFORE
        other = graph.position[users[place - side]]
        move_past(graph, side, resource, node, users[place - side])
    return min(one, other), max(one, other)
