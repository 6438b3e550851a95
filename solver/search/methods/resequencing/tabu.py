"""Tabu search that shortens the longest path of a disjunctive graph.

Only a change within a block can do so: a run of the critical path on one resource. An activity
goes to an end of its block, or from an end into it (the neighbourhood of Zhang and others, 2007),
and each move is judged from the heads and tails around it (Balas and Vazacopoulos, 1998).
Where there are substitutes, an activity of the path can also go to one of those.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.compiled.arrays import NEVER, Ints, unsigned, zeros
from solver.compiled.intrinsics import copy
from solver.compiled.jit import inline, kernel
from solver.compiled.random_numbers import below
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
    row_on,
    trace_critical_path,
    update_tails,
)
from solver.search.methods.resequencing.substitutes import (
    NO_OPTIONS,
    ROW,
    Substitutes,
    best_place,
    list_users,
    new_substitutes,
    reach_without,
    substitute,
)
from solver.search.methods.resequencing.timing import Timing, update_finishes

_PAIRS = 1 << 14
_TENURE, _TENURE_OF_SUBSTITUTIONS = 5, 20
"""A move can't be taken back for so many iterations, and at random up to as many again."""
_BARRED = 1 << 40
"""The estimate of every move that is tabu, so that one is drawn at random if all are."""
_WORK_PER_TICK = 4
"""A substitute who needs this many ticks longer counts as one tick more on the path."""
_LENGTH, _OUTSIDE, _WITHIN = 0, 1, 3
_NO_OPTION = -1
_STATE = np.dtype(
    [
        (name, np.int64)
        for name in ("iteration", "best", "estimate", "option", "mover", "target", "ties")
    ]
)
"""A move within a block is between two places of the path. The target of one to an `option` is a
place among the users."""


class Tabu(NamedTuple):
    ends: Ints
    """Rows of (activity, tail). The search minimises the latest of their finishes plus tails."""
    path: Ints
    via: Ints
    block: Ints
    """By place on the path: the length, and on each side the reach outside the block and in it."""
    barred_until: Ints
    """The tabu list: until which iteration each `_pair` or `_assignment` may not come back."""
    substitutes: Substitutes
    best_order: NDArray[np.int32]
    best_resource: NDArray[np.int32]
    state: NDArray[Any]
    rng: Ints


def new_tabu(graph: Graph, ends: Ints, rng: Ints, options: Ints = NO_OPTIONS) -> Tabu:
    size, state = len(graph.order), np.zeros(1, dtype=_STATE)
    return Tabu(
        ends,
        zeros(size),
        zeros(size),
        zeros(size, 5),
        zeros(_PAIRS),
        new_substitutes(graph, options),
        graph.order.copy(),
        graph.resource.copy(),
        state,
        rng,
    )


@kernel
def run_tabu(graph: Graph, timing: Timing, tabu: Tabu, iterations: int) -> int:
    """Run the tabu search, and return the iterations made. It stops early if no move can gain."""
    state, first, last = tabu.state[0], 0, len(graph.order) - 1
    for done in range(iterations):
        update_finishes(graph, timing, first)
        update_tails(graph, len(graph.order) - 1 if timing.has_time_off else last)
        state.iteration += 1
        coins = below(tabu.rng, 1 << 32)
        end, length = _last_to_finish(graph, tabu.ends, coins)
        if length < state.best:
            state.best = length
            copy(graph.order, tabu.best_order)
            copy(graph.resource, tabu.best_resource)

        count = trace_critical_path(graph, end, coins, tabu.path, tabu.via)
        _choose_move(graph, tabu, count)
        if len(tabu.substitutes.options):
            _weigh_substitutes(graph, tabu, count)
        if state.estimate == NEVER:
            return done
        if state.option == _NO_OPTION:
            first, last = _make_move(graph, tabu, state.mover, state.target)
        else:
            first, last = _make_substitution(graph, tabu)
    return iterations


@inline
def _last_to_finish(graph: Graph, ends: Ints, coins: int) -> tuple[int, int]:
    last, latest = 0, -1
    for place in range(len(ends)):
        activity = ends[place, 0]
        finish = 2 * (graph.reach[BEFORE, activity] + ends[place, 1]) + (coins >> (place & 31) & 1)
        if finish > latest:
            last, latest = activity, finish
    return last, latest >> 1


@inline
def _choose_move(graph: Graph, tabu: Tabu, count: int) -> None:
    tabu.state[0].estimate, latest = NEVER, 0
    for place in range(count):
        if tabu.via[place] != tabu.via[latest]:
            if tabu.via[latest] != NO_RESOURCE:
                _weigh_block(graph, tabu, latest, place, count)
            latest = place


@inline
def _make_move(graph: Graph, tabu: Tabu, mover: int, target: int) -> tuple[int, int]:
    """Make a move, and return positions as `substitute` does. An impossible move becomes tabu."""
    one, other = graph.position[tabu.path[mover]], graph.position[tabu.path[target]]
    side, step = (AFTER, -1) if target < mover else (BEFORE, 1)
    node, resource = tabu.path[mover], tabu.via[min(mover, target)]
    barred_side = side if move_past(graph, side, resource, node, tabu.path[target]) else 1 - side
    until = tabu.state[0].iteration + _TENURE + below(tabu.rng, _TENURE + 1)
    for place in range(mover + step, target + step, step):
        tabu.barred_until[_pair(barred_side, node, tabu.path[place])] = until
    return min(one, other), max(one, other)


@inline
def _make_substitution(graph: Graph, tabu: Tabu) -> tuple[int, int]:
    state, tenure = tabu.state[0], _TENURE_OF_SUBSTITUTIONS
    row = tabu.substitutes.options[state.option, ROW]
    until = state.iteration + tenure + below(tabu.rng, tenure + 1)
    tabu.barred_until[_assignment(graph, row, graph.resource[row])] = until
    return substitute(graph, tabu.substitutes, state.option, state.target)


@inline
def _weigh_substitutes(graph: Graph, tabu: Tabu, count: int) -> None:
    substitutes, state = tabu.substitutes, tabu.state[0]
    list_users(graph, substitutes)
    for node in tabu.path[:count]:
        own_row = head = tail = -1
        for option in range(substitutes.first_option[node], substitutes.first_option[node + 1]):
            _, row, resource, length = substitutes.options[option]
            if row != own_row:
                head = reach_without(graph, BEFORE, node, row)
                tail, own_row = reach_without(graph, AFTER, node, row), row
            surcharge = (length - graph.length[node]) // _WORK_PER_TICK
            is_in_use = graph.resource[row_on(graph, node, resource)] == resource
            if is_in_use or head + length + tail + surcharge > state.estimate:
                continue
            around, place = best_place(graph, substitutes, resource, head, tail)
            estimate = around + length
            is_barred = tabu.barred_until[_assignment(graph, row, resource)] > state.iteration
            is_barred &= estimate >= state.best
            _consider(tabu, _BARRED if is_barred else estimate + surcharge, option, 0, place)


@inline
def _assignment(graph: Graph, row: int, resource: int) -> int:
    """Return the place in the tabu list that stands for a row being on a resource."""
    return _pair(AFTER, row, len(graph.order) + resource)


@inline
def _consider(tabu: Tabu, estimate: int, option: int, mover: int, target: int) -> None:
    """Keep a move if its estimate is the best so far. Ties are drawn by lot."""
    state = tabu.state[0]
    if estimate <= state.estimate:
        state.ties = state.ties + 1 if estimate == state.estimate else 1
        if state.ties == 1 or below(tabu.rng, state.ties) == 0:
            state.estimate, state.option = estimate, option
            state.mover, state.target = mover, target


@inline
def _pair(side: int, node: int, other: int) -> int:
    """Return the place in the tabu list that stands for `other` being on that side of the node."""
    one, two = (node, other) if side == AFTER else (other, node)
    return unsigned((one * 7919 + two) & (_PAIRS - 1))


@inline
def _weigh_block(graph: Graph, tabu: Tabu, latest: int, earliest: int, count: int) -> None:
    """Estimate a block's moves. The path runs back in time, so `latest` is the lowest place."""
    block, resource, least_head, least_tail = tabu.block, tabu.via[latest], NEVER, NEVER
    for place in range(latest, earliest + 1):
        block[unsigned(place), _LENGTH] = graph.length[unsigned(tabu.path[unsigned(place)])]
        _note_side(graph, tabu, BEFORE, place, resource)
        _note_side(graph, tabu, AFTER, place, resource)
        least_head = min(least_head, block[unsigned(place), _OUTSIDE + BEFORE])
        least_tail = min(least_tail, block[unsigned(place), _OUTSIDE + AFTER])
    # At an end of the path, another activity gains only if it is free sooner or has less after it.
    front_matters = earliest < count - 1 or least_head < block[earliest, _OUTSIDE + BEFORE]
    back_matters = latest > 0 or least_tail < block[latest, _OUTSIDE + AFTER]
    if not (front_matters or back_matters):
        return

    _weigh_moves(tabu, AFTER, earliest, earliest - 1 if front_matters else latest, latest)
    if earliest - latest > 1:
        _weigh_moves(tabu, BEFORE, latest, latest + 2 if back_matters else earliest, earliest)
    for place in range(latest + 1, earliest):
        if back_matters:
            _weigh_moves(tabu, AFTER, place, latest, latest)
        if front_matters and place < earliest - 1:
            _weigh_moves(tabu, BEFORE, place, earliest, earliest)


@inline
def _note_side(graph: Graph, tabu: Tabu, side: int, place: int, resource: int) -> None:
    arcs, reach, node = graph.arcs[side], graph.reach[side], tabu.path[unsigned(place)]
    next_one = unsigned(arcs[row_on(graph, node, resource), NEIGHBOUR])
    row, outside = unsigned(node), 0
    while True:
        outside = max(outside, reach[unsigned(arcs[row, LINKED])] + arcs[row, LAG])
        if graph.resource[row] != resource:
            neighbour = unsigned(arcs[row, NEIGHBOUR])
            if neighbour == next_one < len(graph.order):  # they trade places here too
                neighbour = unsigned(arcs[row_on(graph, neighbour, graph.resource[row]), NEIGHBOUR])
            outside = max(outside, reach[neighbour])
        row = unsigned(arcs[row, NEXT_ROW])
        if row == 0:
            break
    tabu.block[unsigned(place), _OUTSIDE + side] = outside
    tabu.block[unsigned(place), _WITHIN + side] = reach[next_one]


@inline
def _weigh_moves(tabu: Tabu, side: int, mover: int, nearest: int, farthest: int) -> None:
    """Estimate moving the mover to a side, past each place from the nearest to the farthest."""
    state, step, own = tabu.state[0], 1 - 2 * side, tabu.block[unsigned(mover)]
    entering, leaving = _OUTSIDE + 1 - side, _OUTSIDE + side
    time, longest, is_barred = own[_WITHIN + 1 - side], 0, False
    for place in range(mover + step, farthest + step, step):
        passed = tabu.block[unsigned(place)]
        time = max(time, passed[entering]) + passed[_LENGTH]
        longest = max(longest, time + passed[leaving])
        pair = _pair(1 - side, tabu.path[unsigned(mover)], tabu.path[unsigned(place)])
        is_barred |= tabu.barred_until[pair] > state.iteration
        if (place - nearest) * step < 0:
            continue
        beyond = passed[_WITHIN + side]
        if place != mover + step and own[leaving] > max(beyond, passed[leaving]) + passed[_LENGTH]:
            return  # what follows the mover may lead to this one
        through = max(time, own[entering]) + own[_LENGTH] + max(own[leaving], beyond)
        estimate = max(longest, through)
        if is_barred and estimate >= state.best:
            estimate = _BARRED
        _consider(tabu, estimate, _NO_OPTION, mover, place)
