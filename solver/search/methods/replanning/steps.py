"""The steps of annealing: try a neighbour, decode it, and keep it or not."""

import math

from solver.compiled.arrays import Floats, Ints
from solver.compiled.intrinsics import copy
from solver.compiled.jit import inline, kernel
from solver.compiled.random_numbers import uniform
from solver.compiled.sorting import sort_by
from solver.kernels.flexible.decoder import EARLY, NO_TARGET, RESERVED, FlexibleDecoder, decode
from solver.kernels.flexible.scoring import is_reassigned, note_reassignments
from solver.kernels.objective import Objective, score
from solver.search.methods.replanning.neighbourhood import (
    BEST,
    CURRENT,
    TRIAL,
    Context,
    State,
    propose,
)

OVERRUN, YIELDED, FROZEN_MOVED, FROZEN_REASSIGNED, SCORE = range(5)
"""The levels of the annealing. Fixed and frozen starts come before the whole of a `Score`: by how
much fixed starts give way in all, how many frozen activities have another start, and how many of
the rest have another mode or team."""


@kernel
def anneal(
    decoder: FlexibleDecoder,
    objective: Objective,
    context: Context,
    state: State,
    heat: float,
    steps: int,
) -> int:
    """Make annealing steps. With 0 steps, decode the trial as it is, and take it unless worse."""
    for _ in range(max(steps, 1)):
        if steps:
            propose(decoder, context, state)
        _score_the_trial(decoder, objective, context, state)
        if _is_taken(context, state, heat):
            _make_current(decoder, context, state)
            if _compared(context, state, BEST) < 0:
                _keep(state, BEST)
    return max(steps, 1)


@inline
def _score_the_trial(
    decoder: FlexibleDecoder, objective: Objective, context: Context, state: State
) -> None:
    start, choice, levels = state.start[TRIAL], state.choice[TRIAL], state.score[TRIAL]
    missed = decode(decoder, state.order[TRIAL], choice, start, 0.0)
    note_reassignments(decoder.tables, objective, choice)
    for level, value in enumerate(score(objective, start, decoder.length, missed)):
        levels[SCORE + level] = value
    levels[OVERRUN] = levels[SCORE]
    levels[YIELDED] = levels[FROZEN_MOVED] = levels[FROZEN_REASSIGNED] = 0
    for activity in context.yielding:
        levels[YIELDED] += start[activity] - decoder.target[activity]
    for activity in context.frozen:
        if start[activity] != decoder.target[activity]:
            levels[FROZEN_MOVED] += 1
        else:
            levels[FROZEN_REASSIGNED] += is_reassigned(decoder.tables, choice, activity)


@inline
def _has_moved(decoder: FlexibleDecoder, start: Ints, choice: Ints, activity: int) -> bool:
    is_elsewhere = start[activity] != decoder.target[activity]
    return is_elsewhere or is_reassigned(decoder.tables, choice, activity)


@kernel
def compared(context: Context, own: Floats, start: Ints, other: Floats, others: Ints) -> float:
    """Compare by level, then by each priority's sum of starts. Below 0, the first is better."""
    for level in range(len(own)):
        if own[level] != other[level]:
            return float(own[level] - other[level])
    delay = priority = 0
    for activity in context.by_priority:
        if delay and context.priority[activity] != priority:
            break
        priority = context.priority[activity]
        delay += start[activity] - others[activity]
    return delay


@inline
def _compared(context: Context, state: State, other: int) -> float:
    return compared(
        context, state.score[TRIAL], state.start[TRIAL], state.score[other], state.start[other]
    )


@inline
def _is_taken(context: Context, state: State, heat: float) -> bool:
    if _compared(context, state, CURRENT) <= 0:
        return True
    loss, differs = 0.0, False
    for level, rate in enumerate(context.rates):
        loss += rate * (state.score[TRIAL, level] - state.score[CURRENT, level])
        differs |= state.score[TRIAL, level] != state.score[CURRENT, level]
    if not differs:  # worse in its priorities alone
        return uniform(state.rng) * len(state.key) < 1
    return heat > 0 and loss < -heat * math.log(uniform(state.rng))


@inline
def _keep(state: State, row: int) -> None:
    copy(state.order[TRIAL], state.order[row])
    copy(state.start[TRIAL], state.start[row])
    copy(state.choice[TRIAL], state.choice[row])
    copy(state.score[TRIAL], state.score[row])


@inline
def _make_current(decoder: FlexibleDecoder, context: Context, state: State) -> None:
    start, count = state.start[TRIAL], 0
    sort_by(state.sorter, state.order[TRIAL], start)
    _keep(state, CURRENT)
    for activity, target in enumerate(decoder.target):
        state.hold[activity] = (
            RESERVED if start[activity] == target or context.is_fixed[activity] else EARLY
        )
        if target != NO_TARGET and _has_moved(decoder, start, state.choice[TRIAL], activity):
            count += 1
            state.moved[count] = activity
    state.moved[0] = count
