"""When the activities of a disjunctive graph finish, with time off where there is any."""

from typing import NamedTuple

from solver.compiled.arrays import Ints, unsigned, zeros
from solver.compiled.jit import helper, inline
from solver.kernels.decoders import Decoder, first_fit, for_another_thread, ready_time
from solver.search.methods.resequencing.disjunctive_graph import (
    BEFORE,
    NEIGHBOUR,
    NEXT_ROW,
    Graph,
    farthest,
)


class Timing(NamedTuple):
    has_time_off: bool
    """Whether calendars, windows or fixed activities can hold anything up."""
    decoder: Decoder
    """A decoder that only finds time off: nothing is ever booked in it."""
    start: Ints


def new_timing(decoder: Decoder) -> Timing:
    has_time_off = len(decoder.pauses.working.spans) > 0 or decoder.profile.blank_load.any()
    return Timing(bool(has_time_off), for_another_thread(decoder), zeros(len(decoder.release)))


@inline
def update_finishes(graph: Graph, timing: Timing, first: int) -> None:
    """Recompute the finishes, from position `first` of the order on."""
    if timing.has_time_off:
        _place_around_time_off(graph, timing.decoder, timing.start, first)
        return
    for node in graph.order[first:]:
        own = unsigned(node)
        graph.reach[BEFORE, own] = farthest(graph, BEFORE, own) + graph.length[own]


@helper
def _place_around_time_off(graph: Graph, decoder: Decoder, start: Ints, first: int) -> None:
    """Compute exact finishes around time off. Time that an activity loses adds to its length."""
    arcs, finish = graph.arcs[BEFORE], graph.reach[BEFORE]
    for node in graph.order[first:]:
        row, ready = unsigned(node), ready_time(decoder, node, start)
        while True:
            ready = max(ready, finish[unsigned(arcs[row, NEIGHBOUR])])
            row = unsigned(arcs[row, NEXT_ROW])
            if row == 0:
                break
        start[node] = first_fit(decoder, node, ready)
        finish[node] = start[node] + decoder.length[node]
        graph.length[node] = max(finish[node] - farthest(graph, BEFORE, node), 0)
