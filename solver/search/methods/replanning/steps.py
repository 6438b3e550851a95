"""The steps of annealing: free a few activities, place them anew, and keep the result or not."""

import math

from solver.compiled.arrays import Floats, Ints, unsigned
from solver.compiled.intrinsics import copy
from solver.compiled.jit import helper, inline, kernel
from solver.compiled.random_numbers import uniform
from solver.kernels.flexible.bookings import first_stretch
from solver.kernels.flexible.decoder import NO_TARGET, FlexibleDecoder
from solver.kernels.flexible.scoring import is_reassigned, note_reassignments
from solver.kernels.flexible.spending import excess, tally
from solver.kernels.objective import Objective, score
from solver.kernels.profile import clear
from solver.search.methods.replanning.neighbourhood import propose
from solver.search.methods.replanning.reinsertion import (
    book,
    note_times,
    reinsert,
    trial_row,
    unbook,
)
from solver.search.methods.replanning.state import (
    BEST,
    CURRENT,
    FROZEN_MOVED,
    FROZEN_REASSIGNED,
    MISPLACED,
    OVERRUN,
    QUEUED,
    SCORE,
    SPENDING,
    TOUCHED,
    TRIAL,
    UNTOUCHED,
    WORK,
    YIELDED,
    Context,
    State,
    adopt,
    count_scans,
)

_LEAST_WORK_PER_PASS = 40
_SCANS_TO_SCORE = 6


@kernel
def load(decoder: FlexibleDecoder, objective: Objective, context: Context, state: State) -> None:
    """Book and score the trial's starts and choice, and make them the current and the best."""
    choice, bookings = state.choice[TRIAL], decoder.bookings
    clear(bookings.profile)
    bookings.teams[:] = 0
    tally(decoder.tables, choice, decoder.spent)
    state.is_booked[:] = 0
    state.place_in_misplaced[:] = -1
    state.counts[MISPLACED] = 0
    for activity, start in enumerate(state.start[TRIAL]):
        row = trial_row(decoder, state, activity)
        begin, end = first_stretch(bookings, row, start)
        if begin != start or not book(decoder, context, state, activity, row, begin, end):
            note_times(decoder, state, activity, start, start + end - begin)
    note_reassignments(decoder.tables, objective, choice)
    _score_the_trial(decoder, objective, context, state)
    for activity in range(len(state.key)):
        _make_current(decoder, context, state, activity)
    _keep_the_score(objective, state)
    _keep_as_best(state)
    state.counts[WORK] = 0


@kernel
def anneal(
    decoder: FlexibleDecoder,
    objective: Objective,
    context: Context,
    state: State,
    heat: float,
    passes: int,
) -> int:
    """Make steps until they have been as much work as so many decoder passes.

    What the last step goes over counts for the next call, so the size of the calls changes nothing.
    """
    counts = state.counts
    counts[WORK] -= passes * max(len(state.key), _LEAST_WORK_PER_PASS)
    while counts[WORK] < 0:
        counts[WORK] += 1
        step = propose(decoder, objective, context, state)
        is_taken = is_changed = False
        if reinsert(decoder, context, state, step):
            for activity in state.touched[: counts[TOUCHED]]:
                is_changed |= _differs(decoder, state, activity)
                _note_reassignment(decoder, objective, context, state, activity)
        if is_changed:
            _score_the_trial(decoder, objective, context, state)
            is_taken = _is_taken(context, state, heat)
        if is_taken:
            for activity in state.touched[: counts[TOUCHED]]:
                _make_current(decoder, context, state, activity)
            _keep_the_score(objective, state)
            if _compared(context, state, BEST) < 0:
                _keep_as_best(state)
        else:
            _undo(decoder, objective, context, state)
        for activity in state.touched[: counts[TOUCHED]]:
            state.status[activity] = UNTOUCHED
        counts[TOUCHED] = counts[QUEUED] = 0
    return passes


@inline
def _differs(decoder: FlexibleDecoder, state: State, activity: int) -> bool:
    """Tell whether the trial has an activity in another place than the current schedule has."""
    now, before, first_slot = state.choice[TRIAL], state.choice[CURRENT], decoder.tables.first_slot
    differs = state.start[TRIAL, activity] != state.start[CURRENT, activity]
    differs |= (now[activity] != before[activity]) | (state.is_loose[activity] != 0)
    for slot in range(first_slot[activity], first_slot[activity + 1]):
        differs |= now[slot] != before[slot]
    return bool(differs)


@inline
def _note_reassignment(
    decoder: FlexibleDecoder, objective: Objective, context: Context, state: State, activity: int
) -> None:
    entry = context.baseline_entry[activity]
    if entry >= 0:
        objective.baseline[entry, 2] = is_reassigned(decoder.tables, state.choice[TRIAL], activity)


@inline
def _undo(decoder: FlexibleDecoder, objective: Objective, context: Context, state: State) -> None:
    """Put the touched activities back where the current schedule has them."""
    touched = state.touched[: state.counts[TOUCHED]]
    for activity in touched:
        if state.is_booked[activity] and _differs(decoder, state, activity):
            unbook(decoder, state, activity)
    for activity in touched:
        if not state.is_booked[activity]:
            adopt(decoder, state.choice[TRIAL], state.choice[CURRENT], activity)
            _note_reassignment(decoder, objective, context, state, activity)
            begin, end = state.start[CURRENT, activity], state.finish[activity]
            note_times(decoder, state, activity, begin, end)
            if not state.is_loose[activity]:
                row = trial_row(decoder, state, activity)
                book(decoder, context, state, activity, row, begin, end)


@inline
def _score_the_trial(
    decoder: FlexibleDecoder, objective: Objective, context: Context, state: State
) -> None:
    start, levels = state.start[TRIAL], state.score[TRIAL]
    missed = state.missed.sum() + excess(decoder.tables, decoder.spent)
    for level, value in enumerate(score(objective, start, decoder.length, missed)):
        levels[SCORE + level] = value
    levels[OVERRUN] = levels[SCORE]
    levels[YIELDED] = levels[FROZEN_MOVED] = levels[FROZEN_REASSIGNED] = levels[SPENDING] = 0
    for activity in context.yielding:
        levels[YIELDED] += start[activity] - decoder.target[activity]
    for activity in context.frozen:
        if start[activity] != decoder.target[activity]:
            levels[FROZEN_MOVED] += 1
        else:
            levels[FROZEN_REASSIGNED] += objective.baseline[context.baseline_entry[activity], 2]
    for budget, share in enumerate(context.budget_shares):
        levels[SPENDING] += share * decoder.spent[budget]
    count_scans(state, _SCANS_TO_SCORE)


@kernel
def compared(context: Context, own: Floats, start: Ints, other: Floats, others: Ints) -> float:
    """Compare on all levels, the priorities among them. Below 0, the first is better."""
    return _compare(context.by_priority, context.priority, own, start, other, others)


@helper
def _compare(
    by_priority: Ints, priorities: Ints, own: Floats, start: Ints, other: Floats, others: Ints
) -> float:
    for level in range(SPENDING):
        if own[level] != other[level]:
            return float(own[level] - other[level])
    delay = priority = 0
    for activity in by_priority:
        if delay and priorities[activity] != priority:
            break
        priority = priorities[activity]
        delay += start[activity] - others[activity]
    return float(delay if delay else own[SPENDING] - other[SPENDING])


@inline
def _compared(context: Context, state: State, other: int) -> float:
    own, start = state.score[TRIAL], state.start[TRIAL]
    return _compare(
        context.by_priority, context.priority, own, start, state.score[other], state.start[other]
    )


@inline
def _is_taken(context: Context, state: State, heat: float) -> bool:
    if _compared(context, state, CURRENT) <= 0:
        return True
    loss, differs = 0.0, False
    for level, rate in enumerate(context.rates):
        change = state.score[TRIAL, level] - state.score[CURRENT, level]
        if change:
            loss, differs = loss + rate * change, True
            if level < context.first_traded:
                break
    if not differs:  # worse in its priorities or its spending alone
        return uniform(state.rng) * len(state.key) < 1
    return heat > 0 and loss < -heat * math.log(1 - uniform(state.rng))


@inline
def _make_current(decoder: FlexibleDecoder, context: Context, state: State, activity: int) -> None:
    tables, choice, start = decoder.tables, state.choice[TRIAL], state.start[TRIAL, activity]
    state.start[CURRENT, activity], state.finish[activity] = start, start + decoder.length[activity]
    state.choice[CURRENT, activity] = choice[activity]
    for slot in range(tables.first_slot[activity], tables.first_slot[activity + 1]):
        state.choice[CURRENT, slot] = choice[slot]
    state.is_loose[activity] = not state.is_booked[activity]

    target, place = decoder.target[activity], state.place_in_misplaced[activity]
    is_misplaced = state.missed[activity] > 0 or start > context.latest_start[activity]
    is_misplaced |= target != NO_TARGET and (
        start != target or is_reassigned(tables, choice, activity)
    )
    if is_misplaced and place < 0:
        state.misplaced[state.counts[MISPLACED]] = activity
        state.place_in_misplaced[activity] = state.counts[MISPLACED]
        state.counts[MISPLACED] += 1
    elif place >= 0 and not is_misplaced:
        state.counts[MISPLACED] -= 1
        last = unsigned(state.misplaced[state.counts[MISPLACED]])
        state.misplaced[place], state.place_in_misplaced[last] = last, place
        state.place_in_misplaced[activity] = -1


@inline
def _keep_the_score(objective: Objective, state: State) -> None:
    copy(state.score[TRIAL], state.score[CURRENT])
    copy(objective.completion, state.completion)


@inline
def _keep_as_best(state: State) -> None:
    copy(state.start[TRIAL], state.start[BEST])
    copy(state.choice[TRIAL], state.choice[BEST])
    copy(state.score[TRIAL], state.score[BEST])
    count_scans(state, 1)
