"""Simulated annealing on a disjunctive graph, for several milestones at once.

No estimate tells what a move does to all of them. So a step swaps two neighbours on the critical
path of one milestone, works out the finishes, and keeps the swap or takes it back.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.compiled.arrays import Floats, Ints, Rows, entries, zeros
from solver.compiled.intrinsics import copy
from solver.compiled.jit import inline, kernel
from solver.compiled.random_numbers import below, uniform
from solver.search.methods.resequencing.disjunctive_graph import (
    AFTER,
    BEFORE,
    NO_RESOURCE,
    Graph,
    move_past,
    trace_critical_path,
)
from solver.search.methods.resequencing.timing import Timing, update_finishes

BEST, _USUAL_LOSS = 0, 1
_MEMORY = 0.998


class Goals(NamedTuple):
    """Groups of activities, each of which costs something for every tick until it is complete."""

    ends: Rows
    deadline: Ints
    rate: Floats
    rate_when_late: Floats
    """On top of the rate."""


class Annealing(NamedTuple):
    goals: Goals
    path: Ints
    via: Ints
    best_order: NDArray[np.int32]
    state: Floats
    """The least cost so far, and the running mean of the logarithms of what swaps would lose."""
    rng: Ints


def new_annealing(graph: Graph, goals: Goals, rng: Ints) -> Annealing:
    size, usual = len(graph.order), math.log(graph.length.mean() * goals.rate.max())
    return Annealing(
        goals, zeros(size), zeros(size), graph.order.copy(), np.array([np.inf, usual]), rng
    )


@kernel
def anneal(graph: Graph, timing: Timing, run: Annealing, heat: float, steps: int) -> int:
    """The temperature is `heat` times what a swap usually loses."""
    finish, kept, state = graph.reach[BEFORE], graph.reach[AFTER], run.state
    cost, stale, place, first = np.inf, 0, -1, 0
    for step in range(steps + 1):
        update_finishes(graph, timing, min(first, stale))
        found, stale = _cost(run.goals, finish), len(graph.order)
        loss = found - cost
        if loss > 0:
            state[_USUAL_LOSS] = _MEMORY * state[_USUAL_LOSS] + (1 - _MEMORY) * math.log(loss)
        if loss <= 0 or loss < -heat * math.exp(state[_USUAL_LOSS]) * math.log(uniform(run.rng)):
            cost = found
            copy(finish, kept)
            if cost < state[BEST]:
                state[BEST] = cost
                copy(graph.order, run.best_order)
        else:
            move_past(graph, AFTER, run.via[place], run.path[place], run.path[place + 1])
            copy(kept, finish)
            stale = first if timing.has_time_off else stale

        place, first = _choose_swap(graph, run) if step < steps else -1, len(graph.order)
        if place >= 0:
            first = graph.position[run.path[place + 1]]
            move_past(graph, AFTER, run.via[place], run.path[place + 1], run.path[place])
    return steps


@inline
def _cost(goals: Goals, finish: NDArray[np.int32]) -> float:
    cost = 0.0
    for goal, deadline in enumerate(goals.deadline):
        completion = finish[_last_to_finish(goals.ends, goal, finish)]
        cost += goals.rate[goal] * completion
        cost += goals.rate_when_late[goal] * max(completion - deadline, 0)
    return cost


@inline
def _last_to_finish(ends: Rows, goal: int, finish: NDArray[np.int32]) -> int:
    last: int = ends.item[ends.first[goal]]
    for entry in entries(ends, goal):
        last = ends.item[entry] if finish[ends.item[entry]] > finish[last] else last
    return last


@inline
def _choose_swap(graph: Graph, run: Annealing) -> int:
    """A place on a critical path where an activity waits for a resource; -1 if there is none."""
    goals, finish = run.goals, graph.reach[BEFORE]
    goal, other = below(run.rng, len(goals.rate)), below(run.rng, len(goals.rate))
    end = _last_to_finish(goals.ends, goal, finish)
    if finish[end] <= goals.deadline[goal]:  # a second draw favours those that are late
        rival = _last_to_finish(goals.ends, other, finish)
        if finish[rival] > goals.deadline[other] or goals.rate[other] > goals.rate[goal]:
            end = rival
    count = trace_critical_path(graph, end, below(run.rng, 1 << 32), run.path, run.via)
    for _ in range(8):
        place = below(run.rng, count)
        if run.via[place] != NO_RESOURCE:
            return place
    return -1
