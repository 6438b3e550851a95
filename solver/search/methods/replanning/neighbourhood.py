"""What a step of the search tries: it frees a few activities, and puts them in another order.

Whatever stands at its baseline start and is not freed is booked there first. So the freed ones go
into the gaps, and push nothing aside but their successors.
"""

import math
from typing import NamedTuple

from solver.compiled.arrays import Floats, Ints, Rows, entries, unsigned
from solver.compiled.intrinsics import copy
from solver.compiled.jit import helper, inline
from solver.compiled.random_numbers import below, uniform
from solver.compiled.sorting import Sorter, sort_by
from solver.kernels.flexible.decoder import (
    AS_CHOSEN,
    AT_TARGET,
    BEST_MODE,
    EARLY,
    NO_TARGET,
    RESERVED,
    FlexibleDecoder,
)
from solver.kernels.flexible.spending import any_mode, change_mode
from solver.kernels.flexible.tables import UNKNOWN

CURRENT, TRIAL, BEST = range(3)

_MEAN_FREED, _MOST_BLUR, _LEAP = 4, 2, 3
"""`_MOST_BLUR` and `_LEAP` are measured in mean durations."""
_AROUND_A_MOVE, _LONG_STRETCH, _SAME_RESOURCES = 0.7, 0.2, 0.4
_RESERVING, _WITH_PREDECESSORS = 0.4, 0.15
"""These five are the shares of the steps that use each variation."""
_MOST_GOING_EARLY, _PICKED = 0.7, 0.7
"""These two are shares of the activities that a step reaches."""


class Context(NamedTuple):
    """What all threads read of the problem."""

    predecessors: Rows
    successors: Rows
    topological: Ints
    resources: Ints
    """For each activity, a bit for each resource that it may use. All resources share 63 bits."""
    is_fixed: Ints
    """Marks the fixed activities, except those that are `yielding`."""
    yielding: Ints
    frozen: Ints
    priority: Ints
    by_priority: Ints
    """The activities from the highest priority down. Empty if all are equal."""
    mean_duration: float
    rates: Floats
    """What each level of a score counts for, when a worse schedule is weighed."""


class State(NamedTuple):
    """One thread's schedules. The first four fields have the rows `CURRENT`, `TRIAL` and `BEST`."""

    order: Ints
    start: Ints
    choice: Ints
    score: Floats
    hold: Ints
    """The holds of the current schedule."""
    moved: Ints
    """How many activities are away from their targets, and then which ones."""
    key: Ints
    sorter: Sorter
    rng: Ints


class _Step(NamedTuple):
    going_back: float
    """The share of the freed activities that try their targets first."""
    blur: float
    by_targets: bool
    """Whether those are listed by their targets, and not by their starts."""


@helper
def propose(decoder: FlexibleDecoder, context: Context, state: State) -> None:
    """Set up the trial: free a few activities of the current schedule, and reorder them."""
    rng, start, centre = state.rng, state.start[CURRENT], _centre(context, state)
    copy(state.choice[CURRENT], state.choice[TRIAL])
    copy(state.hold, decoder.hold)
    copy(start, state.key)
    decoder.freedom[:] = AS_CHOSEN
    time = start[centre]
    if decoder.target[centre] != NO_TARGET and below(rng, 2):
        time = decoder.target[centre]
    elif below(rng, 2):
        time -= int(_exponential(rng, _LEAP * context.mean_duration))

    is_long = uniform(rng) < _LONG_STRETCH
    blur = _MOST_BLUR * context.mean_duration * uniform(rng) * (not is_long or below(rng, 4) == 0)
    step = _Step(1 - _MOST_GOING_EARLY * uniform(rng) ** 2, blur, below(rng, 3) == 0)
    count = len(start) ** uniform(rng) if is_long else _exponential(rng, _MEAN_FREED)
    related = context.resources[centre] if uniform(rng) < _SAME_RESOURCES else 0
    share = 1.0 if is_long else _PICKED
    _free_around(decoder, context, state, step, time, int(count), related, share)
    _free(decoder, context, state, step, centre)
    state.key[centre] = time
    if decoder.hold[centre] == AT_TARGET and uniform(rng) < _RESERVING:
        decoder.hold[centre] = RESERVED
    if uniform(rng) < _WITH_PREDECESSORS:
        _free_predecessors(decoder, context, state, centre)
    _list_by_key(context, state)


@inline
def _exponential(rng: Ints, mean: float) -> float:
    return -mean * math.log(1 - uniform(rng))


@inline
def _centre(context: Context, state: State) -> int:
    """Pick the activity to search around: a moved one, or the higher in priority of two."""
    rng, size = state.rng, len(state.key)
    if state.moved[0] and uniform(rng) < _AROUND_A_MOVE:
        return int(state.moved[1 + below(rng, state.moved[0])])
    one, other = below(rng, size), below(rng, size)
    return other if context.priority[other] > context.priority[one] else one


@inline
def _free_around(
    decoder: FlexibleDecoder,
    context: Context,
    state: State,
    step: _Step,
    time: int,
    count: int,
    resources: int,
    share: float,
) -> None:
    """Free `count` activities that start near `time` and use one of `resources`, if not 0."""
    order, place = state.order[CURRENT], 0
    while place < len(order) - 1 and state.start[CURRENT, order[place]] < time:
        place += 1
    for turn in range(2 * len(order)):
        near = place + (turn // 2 if turn & 1 else -1 - turn // 2)
        if count == 0:
            return
        is_related = 0 <= near < len(order) and (
            not resources or context.resources[order[near]] & resources
        )
        if is_related and uniform(state.rng) < share:
            _free(decoder, context, state, step, order[near])
            count -= 1


@helper
def _free(
    decoder: FlexibleDecoder, context: Context, state: State, step: _Step, activity: int
) -> None:
    rng, tables, choice = state.rng, decoder.tables, state.choice[TRIAL]
    goes_back = decoder.target[activity] != NO_TARGET and uniform(rng) < step.going_back
    decoder.hold[activity] = AT_TARGET if goes_back or context.is_fixed[activity] else EARLY
    decoder.freedom[activity] = below(rng, BEST_MODE + 1)
    if goes_back and step.by_targets:
        state.key[activity] = decoder.target[activity]
    state.key[activity] += int(step.blur * (2 * uniform(rng) - 1))

    first, end = tables.first_slot[activity], tables.first_slot[activity + 1]
    if goes_back and tables.baseline[activity] >= 0 and below(rng, 4):
        change_mode(tables, choice, decoder.spent, activity, tables.baseline[activity])
        copy(tables.baseline[first:end], choice[first:end])
    elif below(rng, 4) == 0:
        change_mode(tables, choice, decoder.spent, activity, any_mode(tables, rng, activity))
        choice[first:end] = UNKNOWN


@inline
def _free_predecessors(
    decoder: FlexibleDecoder, context: Context, state: State, activity: int
) -> None:
    """Free a chain of predecessors, each the last to finish, to start as early as they can."""
    while below(state.rng, 5) and len(entries(context.predecessors, activity)):
        last, latest = -1, 0
        for link in entries(context.predecessors, activity):
            before = context.predecessors.item[link]
            if state.start[CURRENT, before] + decoder.length[before] > last:
                last, latest = state.start[CURRENT, before] + decoder.length[before], before
        activity = latest
        _free(decoder, context, state, _Step(0.0, 0.0, False), activity)


@inline
def _list_by_key(context: Context, state: State) -> None:
    """Sort the trial's list by key. An activity waits for its predecessors, or takes them along."""
    key, order = state.key, state.order[TRIAL]
    if below(state.rng, 2):
        for activity in context.topological[::-1]:
            for link in entries(context.successors, unsigned(activity)):
                key[activity] = min(key[activity], key[context.successors.item[link]])
    else:
        for activity in context.topological:
            for link in entries(context.predecessors, unsigned(activity)):
                key[activity] = max(key[activity], key[context.predecessors.item[link]])
    copy(context.topological, order)
    sort_by(state.sorter, order, key)
