"""A schedule as a graph: the links, and a sequence on each resource that does one thing at a time.

Each activity has a row, and further rows chained to it if it needs them. A row holds one link and
one place in a sequence, on each side. Node n, after the n activities, stands for "nothing".
Pooled resources are not in the graph, so its times are only a floor where one of those binds.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.compiled.arrays import Ints, ints, unsigned
from solver.compiled.jit import helper, inline, kernel
from solver.model.problem import Problem

BEFORE, AFTER = 0, 1
LINKED, LAG, NEIGHBOUR, NEXT_ROW = range(4)
"""The columns of `arcs`. A lag runs from a finish to a start, and a next row of 0 is none."""
NO_RESOURCE = -1


class Graph(NamedTuple):
    arcs: NDArray[np.int32]
    """The arcs, indexed by side (`BEFORE` or `AFTER`), row and column."""
    resource: NDArray[np.int32]
    """The resource in whose sequence each row stands."""
    length: NDArray[np.int32]
    reach: NDArray[np.int32]
    """The longest path through each node to a side: before it its finish, and after it its tail."""
    order: NDArray[np.int32]
    """The activities, each after all that have an arc to it."""
    position: NDArray[np.int32]
    mark: NDArray[np.int32]
    spare: NDArray[np.int32]


def exclusive_demands(problem: Problem, least_users: int = 2) -> Ints:
    """Return the demands for more than half of a resource, no two of which fit at once."""
    activity, resource, amount = problem.demands.T
    is_free = ~np.isin(activity, problem.fixed[:, 0])
    demands = problem.demands[is_free & (2 * amount > problem.capacities[resource])]
    return ints(demands[np.bincount(demands[:, 1])[demands[:, 1]] >= least_users])


def last_ones(problem: Problem, listed: tuple[int, ...] | None) -> Ints:
    """Return those of the listed activities, or of all, that the links allow to finish last."""
    is_listed = np.isin(np.arange(problem.size), listed) if listed else np.ones(problem.size, bool)
    before, after, _ = problem.links[problem.overtaking == 0].T
    return ints(np.setdiff1d(np.flatnonzero(is_listed), before[is_listed[after]]))


def new_graph(problem: Problem, tails: Ints, least_users: int = 2) -> Graph:
    """Make a graph in ticks, without sequences. A tail is time that follows an activity anyway."""
    size, tick = problem.size, problem.tick
    duration, release = problem.durations // tick, problem.releases // tick
    before, after, offset = problem.links.T
    lag = offset // tick - duration[before]
    links = [
        _with_constants(after, before, lag, release),
        _with_constants(before, after, lag, tails),
    ]
    user, used, _ = exclusive_demands(problem, least_users).T

    counts = [np.bincount(owner, minlength=size + 1) for owner in (links[0][0], links[1][0], user)]
    further = np.maximum(np.max(counts, axis=0) - 1, 0)
    second_row = size + 1 + np.cumsum(further) - further

    def rows_of(owner: Ints) -> Ints:
        order = np.argsort(owner, kind="stable")
        turn = np.argsort(order) - np.searchsorted(owner[order], owner)
        return ints(np.where(turn == 0, owner, second_row[owner] + turn - 1))

    arcs = np.zeros((2, size + 1 + further.sum(), 4), dtype=np.int32)
    arcs[:, :, [LINKED, NEIGHBOUR]] = size
    arcs[:, size + 1 :, NEXT_ROW] = np.arange(size + 2, arcs.shape[1] + 1)
    has_further = np.flatnonzero(further)
    arcs[:, has_further, NEXT_ROW] = second_row[has_further]
    arcs[:, (second_row + further - 1)[has_further], NEXT_ROW] = 0
    for side, (owner, other, gap) in enumerate(links):
        arcs[side, rows_of(owner), :NEIGHBOUR] = np.column_stack([other, gap])
    resource = np.full(arcs.shape[1], NO_RESOURCE, dtype=np.int32)
    resource[rows_of(user)] = used

    length, order, position, mark = np.zeros((4, size + 1), dtype=np.int32)
    length[:size] = duration
    reach, spare = np.zeros((2, size + 1), dtype=np.int32), np.zeros(len(resource), dtype=np.int32)
    return Graph(arcs, resource, length, reach, order[:size], position, mark, spare)


def _with_constants(owner: Ints, other: Ints, lag: Ints, constant: Ints) -> tuple[Ints, Ints, Ints]:
    """Add the releases or the tails to the links, as links to the node that stands for nothing."""
    held = np.flatnonzero(constant > 0)
    nothing = np.full(len(held), len(constant))
    return np.append(owner, held), np.append(other, nothing), np.append(lag, constant[held])


def rows_by_resource(graph: Graph, node: int) -> dict[int, int]:
    rows, row = {}, node
    while graph.resource[row] != NO_RESOURCE:
        rows[int(graph.resource[row])] = row
        if (row := int(graph.arcs[AFTER, row, NEXT_ROW])) == 0:
            break
    return rows


def set_sequences(graph: Graph, order: Ints) -> None:
    """Sequence each resource as in `order`, which has each activity after its predecessors."""
    graph.order[:], graph.position[order] = order, np.arange(len(order))
    _connect_in_order(graph, np.full(graph.resource.max() + 1, len(order)))


@kernel
def _connect_in_order(graph: Graph, last_user: Ints) -> None:
    for node in graph.order:
        row = int(node)
        while graph.resource[row] != NO_RESOURCE:
            resource = graph.resource[row]
            _connect(graph, AFTER, resource, last_user[resource], node)
            graph.arcs[AFTER, row, NEIGHBOUR], last_user[resource] = len(graph.order), node
            row = graph.arcs[AFTER, row, NEXT_ROW]
            if row == 0:
                break


@inline
def farthest(graph: Graph, side: int, node: int) -> int:
    """Return the length of the longest path from one side of the graph up to the node."""
    arcs, reach, row, most = graph.arcs[side], graph.reach[side], unsigned(node), 0
    while True:
        by_link = reach[unsigned(arcs[row, LINKED])] + arcs[row, LAG]
        most = max(most, by_link, reach[unsigned(arcs[row, NEIGHBOUR])])
        row = unsigned(arcs[row, NEXT_ROW])
        if row == 0:
            return most


@inline
def update_tails(graph: Graph, last: int) -> None:
    """Recompute the tails, from position `last` of the order back to the first."""
    for position in range(last, -1, -1):
        own = unsigned(graph.order[unsigned(position)])
        graph.reach[AFTER, own] = farthest(graph, AFTER, own) + graph.length[own]


@inline
def row_on(graph: Graph, node: int, resource: int) -> int:
    row = unsigned(node)
    while graph.resource[row] != resource and graph.arcs[BEFORE, row, NEXT_ROW]:
        row = unsigned(graph.arcs[BEFORE, row, NEXT_ROW])
    return row


@helper
def trace_critical_path(graph: Graph, last: int, coins: int, path: Ints, via: Ints) -> int:
    """Trace the critical path back from `last`, and count its nodes. Bits of `coins` break ties.

    `via[i]` is the resource on which `path[i]` waits for `path[i + 1]`, if it is not a link.
    """
    arcs, finish, count = graph.arcs[BEFORE], graph.reach[BEFORE], 0
    while last < len(graph.order):
        row, most, driver, resource = unsigned(last), -1, 0, NO_RESOURCE
        while True:
            linked, neighbour = unsigned(arcs[row, LINKED]), unsigned(arcs[row, NEIGHBOUR])
            by_link = 2 * (finish[linked] + arcs[row, LAG]) + (coins >> (count & 31) & 1)
            if by_link > most:
                most, driver, resource = by_link, linked, NO_RESOURCE
            if 2 * finish[neighbour] >= most:
                most, driver, resource = 2 * finish[neighbour], neighbour, graph.resource[row]
            row = unsigned(arcs[row, NEXT_ROW])
            if row == 0:
                break
        path[count], via[count] = last, resource if driver < len(graph.order) else NO_RESOURCE
        last, count = driver, count + 1
    return count


@helper
def move_past(graph: Graph, side: int, resource: int, node: int, other: int) -> bool:
    """Put a node on that side of another, in this sequence and in any where they are neighbours.

    Returns False, and changes nothing, if that would close a cycle.
    """
    row, nothing = node, len(graph.order)
    while True:
        neighbour = graph.arcs[side, row, NEIGHBOUR]
        is_passed = graph.resource[row] == resource or neighbour == other
        graph.spare[row] = neighbour if is_passed else nothing
        if is_passed:
            _reinsert(graph, side, row, node, other)
        row = graph.arcs[side, row, NEXT_ROW]
        if row == 0:
            break
    if not _leads_to(graph, side, node, other):
        _move_marked(graph, side, node, other)
        return True
    row = node
    while True:
        if graph.spare[row] != nothing:
            _reinsert(graph, 1 - side, row, node, graph.spare[row])
        row = graph.arcs[side, row, NEXT_ROW]
        if row == 0:
            return False


@inline
def reassign(graph: Graph, row: int, node: int, resource: int, before: int, after: int) -> None:
    """Move a node's row to another resource, between neighbours that the order has around it."""
    arcs = graph.arcs
    _connect(
        graph, AFTER, graph.resource[row], arcs[BEFORE, row, NEIGHBOUR], arcs[AFTER, row, NEIGHBOUR]
    )
    graph.resource[row] = resource
    _connect(graph, AFTER, resource, before, node)
    _connect(graph, AFTER, resource, node, after)


@inline
def _reinsert(graph: Graph, side: int, row: int, node: int, other: int) -> None:
    arcs, resource = graph.arcs, graph.resource[row]
    _connect(graph, side, resource, arcs[1 - side, row, NEIGHBOUR], arcs[side, row, NEIGHBOUR])
    _connect(graph, side, resource, node, arcs[side, row_on(graph, other, resource), NEIGHBOUR])
    _connect(graph, side, resource, other, node)


@inline
def _connect(graph: Graph, side: int, resource: int, node: int, neighbour: int) -> None:
    graph.arcs[side, row_on(graph, node, resource), NEIGHBOUR] = neighbour
    graph.arcs[1 - side, row_on(graph, neighbour, resource), NEIGHBOUR] = node


@inline
def _leads_to(graph: Graph, side: int, node: int, other: int) -> bool:
    """Tell whether the node leads to `other`. If not, what it reaches before that stays marked."""
    arcs, mark, step = graph.arcs[1 - side], graph.mark, 2 * side - 1
    first, last = graph.position[node], graph.position[other]
    mark[node] = 1
    for position in range(first + step, last + step, step):
        row = later = unsigned(graph.order[unsigned(position)])
        is_reached = 0
        while True:
            is_reached |= mark[unsigned(arcs[row, LINKED])] | mark[unsigned(arcs[row, NEIGHBOUR])]
            row = unsigned(arcs[row, NEXT_ROW])
            if row == 0:
                break
        mark[later] = is_reached
    if not mark[other]:
        return False
    for position in range(first, last + step, step):
        mark[graph.order[position]] = 0
    return True


@inline
def _move_marked(graph: Graph, side: int, node: int, other: int) -> None:
    """Move the marked nodes past `other` in the topological order."""
    order, step = graph.order, 2 * side - 1
    free, last, held = graph.position[node], graph.position[other], 0
    for position in range(free, last + step, step):
        each = unsigned(order[unsigned(position)])
        # Written to both places, which is cheaper than a branch.
        graph.spare[unsigned(held)] = order[unsigned(free)] = each
        graph.position[each] = free
        held += graph.mark[each]
        free += step * (1 - graph.mark[each])
    for marked in graph.spare[:held]:
        order[unsigned(free)], graph.position[unsigned(marked)] = marked, free
        graph.mark[unsigned(marked)] = 0
        free += step
