"""What a step of the search tries: it frees a few activities, and puts them in another order.

Whatever stands at its baseline start and is not freed is booked there first. So the freed ones go
into the gaps, and push nothing aside but their successors.
"""

import math
from typing import NamedTuple

from solver.choices.decoder import AS_CHOSEN, AT_HOME, BEST_MODE, EARLY, RESERVED, FlexibleDecoder
from solver.choices.spending import any_mode, change_mode
from solver.choices.tables import UNKNOWN
from solver.kernels.arrays import Floats, Ints, Rows, entries, unsigned
from solver.kernels.intrinsics import copy
from solver.kernels.jit import helper, inline
from solver.kernels.random_numbers import below, uniform
from solver.kernels.sorting import Sorter, sort_by

CURRENT, TRIAL, BEST = range(3)
NO_HOME = -1

_MEAN_FREED, _MOST_BLUR, _LEAP = 4, 2, 3
"""The last two count in mean durations."""
_AROUND_A_MOVER, _LONG_STRETCH, _SAME_RESOURCES, _CLAIMS_HOME, _WITH_PREDECESSORS = (
    0.7,
    0.2,
    0.4,
    0.4,
    0.15,
)
"""Shares of the steps."""
_MOST_GOING_EARLY, _PICKED = 0.7, 0.7
"""Shares of the activities in reach."""


class Surroundings(NamedTuple):
    predecessors: Rows
    successors: Rows
    topological: Ints
    resources: Ints
    """A bit for each that an activity may use, of 63 that they share."""
    is_fixed: Ints
    frozen: Ints
    priority: Ints
    by_priority: Ints
    """From the highest down. Empty if all are equal."""
    mean_duration: float
    rates: Floats
    """What each level of a score counts for, when a worse schedule is weighed."""


class Walk(NamedTuple):
    """The first four have a row each for the current schedule, the trial and the best."""

    order: Ints
    start: Ints
    choice: Ints
    score: Floats
    hold: Ints
    """Of the current one."""
    movers: Ints
    """How many are away from home, and then which."""
    key: Ints
    sorter: Sorter
    rng: Ints


class _Step(NamedTuple):
    homing: float
    """The share of the freed activities that try their homes first."""
    blur: float
    by_homes: bool
    """Whether those are listed by their homes, and not by their starts."""


@helper
def propose(decoder: FlexibleDecoder, around: Surroundings, walk: Walk) -> None:
    """Set up the trial."""
    rng, start, centre = walk.rng, walk.start[CURRENT], _centre(around, walk)
    copy(walk.choice[CURRENT], walk.choice[TRIAL])
    copy(walk.hold, decoder.hold)
    copy(start, walk.key)
    decoder.freedom[:] = AS_CHOSEN
    time = start[centre]
    if decoder.home[centre] != NO_HOME and below(rng, 2):
        time = decoder.home[centre]
    elif below(rng, 2):
        time -= int(_exponential(rng, _LEAP * around.mean_duration))

    is_long = uniform(rng) < _LONG_STRETCH
    blur = _MOST_BLUR * around.mean_duration * uniform(rng) * (not is_long or below(rng, 4) == 0)
    step = _Step(1 - _MOST_GOING_EARLY * uniform(rng) ** 2, blur, below(rng, 3) == 0)
    count = len(start) ** uniform(rng) if is_long else _exponential(rng, _MEAN_FREED)
    related = around.resources[centre] if uniform(rng) < _SAME_RESOURCES else 0
    _free_around(
        decoder, around, walk, step, time, int(count), related, 1.0 if is_long else _PICKED
    )
    _free(decoder, around, walk, step, centre)
    walk.key[centre] = time
    if decoder.hold[centre] == AT_HOME and uniform(rng) < _CLAIMS_HOME:
        decoder.hold[centre] = RESERVED
    if uniform(rng) < _WITH_PREDECESSORS:
        _free_predecessors(decoder, around, walk, centre)
    _list_by_key(around, walk)


@inline
def _exponential(rng: Ints, mean: float) -> float:
    return -mean * math.log(1 - uniform(rng))


@inline
def _centre(around: Surroundings, walk: Walk) -> int:
    """One that has moved, or else the higher in priority of two."""
    rng, size = walk.rng, len(walk.key)
    if walk.movers[0] and uniform(rng) < _AROUND_A_MOVER:
        return int(walk.movers[1 + below(rng, walk.movers[0])])
    one, other = below(rng, size), below(rng, size)
    return other if around.priority[other] > around.priority[one] else one


@inline
def _free_around(
    decoder: FlexibleDecoder,
    around: Surroundings,
    walk: Walk,
    step: _Step,
    time: int,
    count: int,
    resources: int,
    share: float,
) -> None:
    """So many that start near the time, and if `resources` has any bits use one of those."""
    order, place = walk.order[CURRENT], 0
    while place < len(order) - 1 and walk.start[CURRENT, order[place]] < time:
        place += 1
    for turn in range(2 * len(order)):
        near = place + (turn // 2 if turn & 1 else -1 - turn // 2)
        if count == 0:
            return
        is_related = 0 <= near < len(order) and (
            not resources or around.resources[order[near]] & resources
        )
        if is_related and uniform(walk.rng) < share:
            _free(decoder, around, walk, step, order[near])
            count -= 1


@helper
def _free(
    decoder: FlexibleDecoder, around: Surroundings, walk: Walk, step: _Step, activity: int
) -> None:
    rng, tables, choice = walk.rng, decoder.tables, walk.choice[TRIAL]
    goes_home = decoder.home[activity] != NO_HOME and uniform(rng) < step.homing
    decoder.hold[activity] = AT_HOME if goes_home or around.is_fixed[activity] else EARLY
    decoder.freedom[activity] = below(rng, BEST_MODE + 1)
    if goes_home and step.by_homes:
        walk.key[activity] = decoder.home[activity]
    walk.key[activity] += int(step.blur * (2 * uniform(rng) - 1))

    first, end = tables.first_slot[activity], tables.first_slot[activity + 1]
    if goes_home and tables.baseline[activity] >= 0 and below(rng, 4):
        change_mode(tables, choice, decoder.spent, activity, tables.baseline[activity])
        copy(tables.baseline[first:end], choice[first:end])
    elif below(rng, 4) == 0:
        change_mode(tables, choice, decoder.spent, activity, any_mode(tables, rng, activity))
        choice[first:end] = UNKNOWN


@inline
def _free_predecessors(
    decoder: FlexibleDecoder, around: Surroundings, walk: Walk, activity: int
) -> None:
    """A run of the last ones to finish, each to start as early as it can."""
    while below(walk.rng, 5) and len(entries(around.predecessors, activity)):
        last, latest = -1, 0
        for link in entries(around.predecessors, activity):
            before = around.predecessors.item[link]
            if walk.start[CURRENT, before] + decoder.length[before] > last:
                last, latest = walk.start[CURRENT, before] + decoder.length[before], before
        activity = latest
        _free(decoder, around, walk, _Step(0.0, 0.0, False), activity)


@inline
def _list_by_key(around: Surroundings, walk: Walk) -> None:
    """An activity either waits for its predecessors, or takes them along."""
    key, order = walk.key, walk.order[TRIAL]
    if below(walk.rng, 2):
        for activity in around.topological[::-1]:
            for link in entries(around.successors, unsigned(activity)):
                key[activity] = min(key[activity], key[around.successors.item[link]])
    else:
        for activity in around.topological:
            for link in entries(around.predecessors, unsigned(activity)):
                key[activity] = max(key[activity], key[around.predecessors.item[link]])
    copy(around.topological, order)
    sort_by(walk.sorter, order, key)
