"""The steps of annealing: try a neighbour, decode it, and keep it or not."""

import math

from solver.choices.decoder import EARLY, RESERVED, FlexibleDecoder, decode
from solver.choices.judging import is_reassigned, judge
from solver.kernels.arrays import Floats, Ints
from solver.kernels.intrinsics import copy
from solver.kernels.jit import inline, kernel
from solver.kernels.objective import Objective
from solver.kernels.random_numbers import uniform
from solver.kernels.sorting import sort_by
from solver.search.replanning.neighbourhood import (
    BEST,
    CURRENT,
    NO_HOME,
    TRIAL,
    Surroundings,
    Walk,
    propose,
)

OVERRUN, THAWED, LATENESS, COST, MAKESPAN, MOVED = range(6)
"""A `Score`, with the number of frozen activities that have moved."""

_REASSIGNED = 1 / 64
"""A frozen start is worth more than its mode or its team."""


@kernel
def anneal(
    decoder: FlexibleDecoder,
    objective: Objective,
    around: Surroundings,
    walk: Walk,
    heat: float,
    steps: int,
) -> int:
    """With no steps, the trial is decoded as it has been set up, and taken unless it is worse."""
    for _ in range(max(steps, 1)):
        if steps:
            propose(decoder, around, walk)
        start, choice, outcome = walk.start[TRIAL], walk.choice[TRIAL], walk.score[TRIAL]
        missed = decode(decoder, walk.order[TRIAL], choice, start, 0.0)
        scored = judge(decoder.tables, objective, choice, start, decoder.length, missed)
        outcome[OVERRUN], outcome[LATENESS], outcome[COST], outcome[MAKESPAN], outcome[MOVED] = (
            scored
        )
        outcome[THAWED] = 0
        for activity in around.frozen:
            outcome[THAWED] += start[activity] != decoder.home[activity]
            outcome[THAWED] += _REASSIGNED * is_reassigned(decoder.tables, choice, activity)

        if _is_taken(around, walk, heat):
            _settle(decoder, around, walk)
            if _compared(around, walk, BEST) < 0:
                _keep(walk, BEST)
    return max(steps, 1)


@inline
def _has_moved(decoder: FlexibleDecoder, start: Ints, choice: Ints, activity: int) -> bool:
    return start[activity] != decoder.home[activity] or is_reassigned(
        decoder.tables, choice, activity
    )


@kernel
def compared(
    around: Surroundings, score: Floats, start: Ints, other: Floats, others: Ints
) -> float:
    """Below 0 if the first is the better. Priorities go by their sums of starts, in turn."""
    for level in range(len(score)):
        if score[level] != other[level]:
            return float(score[level] - other[level])
    delay = priority = 0
    for activity in around.by_priority:
        if delay and around.priority[activity] != priority:
            break
        priority = around.priority[activity]
        delay += start[activity] - others[activity]
    return delay


@inline
def _compared(around: Surroundings, walk: Walk, other: int) -> float:
    return compared(
        around, walk.score[TRIAL], walk.start[TRIAL], walk.score[other], walk.start[other]
    )


@inline
def _is_taken(around: Surroundings, walk: Walk, heat: float) -> bool:
    if _compared(around, walk, CURRENT) <= 0:
        return True
    loss, differs = 0.0, False
    for level, rate in enumerate(around.rates):
        loss += rate * (walk.score[TRIAL, level] - walk.score[CURRENT, level])
        differs |= walk.score[TRIAL, level] != walk.score[CURRENT, level]
    if not differs:  # worse in its priorities alone
        return uniform(walk.rng) * len(walk.key) < 1
    return heat > 0 and loss < -heat * math.log(uniform(walk.rng))


@inline
def _keep(walk: Walk, row: int) -> None:
    copy(walk.order[TRIAL], walk.order[row])
    copy(walk.start[TRIAL], walk.start[row])
    copy(walk.choice[TRIAL], walk.choice[row])
    copy(walk.score[TRIAL], walk.score[row])


@inline
def _settle(decoder: FlexibleDecoder, around: Surroundings, walk: Walk) -> None:
    """Make the trial the current schedule."""
    start, count = walk.start[TRIAL], 0
    sort_by(walk.sorter, walk.order[TRIAL], start)
    _keep(walk, CURRENT)
    for activity, home in enumerate(decoder.home):
        walk.hold[activity] = (
            RESERVED if start[activity] == home or around.is_fixed[activity] else EARLY
        )
        if home != NO_HOME and _has_moved(decoder, start, walk.choice[TRIAL], activity):
            count += 1
            walk.movers[count] = activity
    walk.movers[0] = count
