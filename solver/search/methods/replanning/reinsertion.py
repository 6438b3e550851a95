"""Putting the freed activities of a step back in, around all the work that stands.

An activity that lands in the way of a successor frees that too. One that may push frees whatever
has its resources. One that leaves a gap frees the moved work that could use it.
"""

from typing import NamedTuple

from solver.compiled.arrays import NEVER, entries, unsigned
from solver.compiled.jit import helper, inline
from solver.compiled.random_numbers import below, uniform
from solver.kernels.flexible.bookings import first_stretch, overrun
from solver.kernels.flexible.decoder import (
    AS_CHOSEN,
    BEST_MODE,
    NO_TARGET,
    RANDOM_TEAM,
    FlexibleDecoder,
    Window,
    choose,
    count_teams,
    ready_to_finish,
    ready_to_start,
    row_of,
)
from solver.kernels.flexible.tables import UNKNOWN, team_slots
from solver.kernels.placing import occupy
from solver.search.methods.replanning.state import (
    AS_IN_BASELINE,
    CURRENT,
    EARLIEST,
    PLACED,
    QUEUED,
    TOUCHED,
    TRIAL,
    UNTOUCHED,
    WAITING,
    WORK,
    Context,
    State,
    adopt,
    count_scans,
    free,
    held_bits,
)

_MOST_PUSHES = 4


class Step(NamedTuple):
    """How a step treats the activities that it displaces. The first three fields are shares."""

    pushing: float
    """Of those that push others in their turn."""
    choosing: float
    """Of those that may take another mode or team."""
    restoring: float
    """Of those that go back to the baseline's mode and team even if they miss their target."""
    stays_near: bool
    fills_gaps: bool
    most_touched: int
    """The step is given up if it frees more activities than this."""


@inline
def reinsert(decoder: FlexibleDecoder, context: Context, state: State, step: Step) -> bool:
    """Place all that waits, and return whether that worked within the step's limits."""
    choice, counts, attempts = state.choice[TRIAL], state.counts, 0
    while counts[QUEUED]:
        attempts, counts[WORK] = attempts + 1, counts[WORK] + 1
        if counts[TOUCHED] > step.most_touched or attempts > 20 * step.most_touched:
            return False
        place = _next_in_queue(decoder, context, state)
        activity = unsigned(state.queue[place])
        aim, target = state.aim[activity], decoder.target[activity]
        ready = max(decoder.release[activity], ready_to_start(decoder, activity))
        time = max(ready, state.since[activity]) if aim == EARLIEST else target
        if time < ready:
            _lower_the_aim(decoder, state, step, activity, EARLIEST)
            continue
        if aim == AS_IN_BASELINE:
            adopt(decoder, choice, decoder.tables.baseline, activity)

        team = choice[team_slots(decoder.tables, choice, activity)]
        row, begin, end = 0, NEVER, NEVER
        if len(team) == 0 or team[0] != UNKNOWN:
            row = row_of(decoder, choice[activity], team)
            earliest = max(time, ready_to_finish(decoder, activity, row))
            begin, end = first_stretch(decoder.bookings, row, earliest)
        if begin == NEVER or _chooses_now(decoder, state, activity, begin > time):
            _choose(
                decoder, state, activity, Window(time, NEVER if aim == EARLIEST else time, True)
            )
        elif begin > time and _pushes_one(decoder, context, state, step, activity, time, begin):
            continue
        elif begin > time and aim != EARLIEST:
            _lower_the_aim(decoder, state, step, activity, aim - 1)
        elif end > context.last_finish or not book(
            decoder, context, state, activity, row, begin, end
        ):
            return False
        else:
            counts[QUEUED] -= 1
            state.queue[place], state.status[activity] = state.queue[counts[QUEUED]], PLACED
            _pass_on(decoder, context, state, step, activity)
    return True


@inline
def _next_in_queue(decoder: FlexibleDecoder, context: Context, state: State) -> int:
    """Unbook all that waits, and find the lowest key among those whose predecessors stand."""
    best, lowest = 0, 2 * NEVER
    for place in range(state.counts[QUEUED]):
        activity = unsigned(state.queue[place])
        if state.is_booked[activity]:
            unbook(decoder, state, activity)
        if state.key[activity] < lowest:
            best, lowest = place, state.key[activity]
    while True:
        waiting = -1
        for link in entries(context.predecessors, unsigned(state.queue[best])):
            if state.status[context.predecessors.item[link]] == WAITING:
                waiting = context.predecessors.item[link]
        if waiting < 0:
            return best
        best = 0
        while state.queue[best] != waiting:
            best += 1


@inline
def book(
    decoder: FlexibleDecoder,
    context: Context,
    state: State,
    activity: int,
    row: int,
    begin: int,
    end: int,
) -> bool:
    """Put an activity at a time where its row fits, unless the profile has no room for its team."""
    bookings, choice = decoder.bookings, state.choice[TRIAL]
    note_times(decoder, state, activity, begin, end)
    if not count_teams(decoder, activity, choice, 1):
        count_teams(decoder, activity, choice, -1)
        return False
    occupy(bookings.profile, bookings.pauses, row, begin, end, 1)
    state.is_booked[activity] = 1
    state.missed[activity] = overrun(bookings, decoder.tables, row, end)
    low, high = held_bits(decoder.tables, context, choice, activity)
    state.held[activity, 0], state.held[activity, 1] = low, high
    return True


@inline
def note_times(decoder: FlexibleDecoder, state: State, activity: int, begin: int, end: int) -> None:
    """Give an activity its times. Until it is booked, it counts as an overrun."""
    decoder.ends[2 * activity], decoder.ends[2 * activity + 1] = begin, end
    state.start[TRIAL, activity], decoder.length[activity] = begin, end - begin
    state.missed[activity] = 1


@inline
def unbook(decoder: FlexibleDecoder, state: State, activity: int) -> None:
    bookings, choice, ends = decoder.bookings, state.choice[TRIAL], decoder.ends
    row = trial_row(decoder, state, activity)
    occupy(bookings.profile, bookings.pauses, row, ends[2 * activity], ends[2 * activity + 1], -1)
    count_teams(decoder, activity, choice, -1)
    state.is_booked[activity] = 0


@inline
def trial_row(decoder: FlexibleDecoder, state: State, activity: int) -> int:
    choice = state.choice[TRIAL]
    return row_of(decoder, choice[activity], choice[team_slots(decoder.tables, choice, activity)])


@inline
def _chooses_now(decoder: FlexibleDecoder, state: State, activity: int, is_delayed: bool) -> bool:
    """Tell whether to look for another mode or team. The best team is sought only after a delay."""
    freedom, first_mode = decoder.freedom[activity], decoder.tables.first_mode
    if freedom == AS_CHOSEN or state.aim[activity] == AS_IN_BASELINE:
        return False
    has_modes = freedom == BEST_MODE and first_mode[activity + 1] - first_mode[activity] > 1
    has_team = decoder.tables.first_slot[activity + 1] > decoder.tables.first_slot[activity]
    is_wanted = has_modes or (has_team and (is_delayed or freedom == RANDOM_TEAM))
    return bool(is_wanted and state.may_choose[activity])


@helper
def _choose(decoder: FlexibleDecoder, state: State, activity: int, window: Window) -> None:
    choose(decoder, activity, state.choice[TRIAL], window, 0.0)
    state.may_choose[activity] = 0
    state.counts[WORK] += 2


@inline
def _lower_the_aim(
    decoder: FlexibleDecoder, state: State, step: Step, activity: int, aim: int
) -> None:
    choice = state.choice[TRIAL]
    if state.aim[activity] == AS_IN_BASELINE or not state.may_choose[activity]:
        adopt(decoder, choice, state.choice[CURRENT], activity)
        if uniform(state.rng) < step.restoring:
            adopt(decoder, choice, decoder.tables.baseline, activity)
    is_away = decoder.target[activity] != state.start[CURRENT, activity]
    has_no_other = is_away and decoder.freedom[activity] == AS_CHOSEN
    state.aim[activity], state.may_choose[activity] = EARLIEST if has_no_other else aim, 1


@inline
def _pushes_one(
    decoder: FlexibleDecoder,
    context: Context,
    state: State,
    step: Step,
    activity: int,
    wanted: int,
    found: int,
) -> bool:
    """Free the first work that has the activity's resources between these two of its starts."""
    if state.pushes[activity] == 0:
        return False
    low, high = held_bits(decoder.tables, context, state.choice[TRIAL], activity)
    ends, first, lowest = decoder.ends, -1, 2.0 * NEVER
    for other in range(len(state.key)):
        other = unsigned(other)
        overlaps = (ends[2 * other] < found) & (ends[2 * other + 1] > wanted)
        if overlaps & _holds_any(state, other, low, high) and state.status[other] == UNTOUCHED:
            rank = max(ends[2 * other], wanted) + uniform(state.rng)
            if rank < lowest:
                first, lowest = other, rank
    count_scans(state, 1)
    if first >= 0:
        state.pushes[activity] -= 1
        _displace(decoder, context, state, step, first, state.key[activity] + 1)
    return first >= 0


@inline
def _holds_any(state: State, activity: int, low: int, high: int) -> bool:
    """Tell whether an activity seems to hold one of the resources that have these `held_bits`."""
    return bool((state.held[activity, 0] & low != 0) & (state.held[activity, 1] & high != 0))


@inline
def _displace(
    decoder: FlexibleDecoder,
    context: Context,
    state: State,
    step: Step,
    activity: int,
    least_key: int,
) -> None:
    """Free an activity that is in the way. It tries its target first."""
    rng, start, target = state.rng, state.start[TRIAL, activity], decoder.target[activity]
    pushes = 1 + below(rng, _MOST_PUSHES) if uniform(rng) < step.pushing else 0
    since = start if pushes or step.stays_near else 0
    # Work that has moved already would push its way back at once, which seldom pays.
    is_away = pushes and start != target and not context.keeps_target[activity]
    aim = EARLIEST if target == NO_TARGET or is_away else AS_IN_BASELINE
    free(state, activity, max(start, least_key), aim, since, pushes)
    decoder.freedom[activity] = BEST_MODE if uniform(rng) < step.choosing else AS_CHOSEN


@inline
def _pass_on(
    decoder: FlexibleDecoder, context: Context, state: State, step: Step, activity: int
) -> None:
    """Free the successors that a placed activity holds up, and what can use the room it left."""
    begin, end = decoder.ends[2 * activity], decoder.ends[2 * activity + 1]
    old_begin, old_end = state.start[CURRENT, activity], state.finish[activity]
    is_earlier = begin < old_begin or end < old_end
    for link in entries(context.successors, activity):
        after = context.successors.item[link]
        if state.status[after] == WAITING:
            continue
        ready = ready_to_start(decoder, after)
        if len(entries(decoder.links, 2 * after + 1)):
            ready = max(ready, ready_to_finish(decoder, after, trial_row(decoder, state, after)))
        if ready > state.start[TRIAL, after]:
            _displace(decoder, context, state, step, after, 0)
        elif is_earlier and step.fills_gaps and ready < state.start[TRIAL, after]:
            _let_it_move_up(decoder, state, step, after)

    if step.fills_gaps and (is_earlier or begin > old_begin):
        low, high = held_bits(decoder.tables, context, state.choice[CURRENT], activity)
        ends, until = decoder.ends, old_end + int(context.mean_duration / 2)
        for other in range(len(state.key) * (low != 0)):
            other = unsigned(other)
            start, target = ends[2 * other], decoder.target[other]
            follows = (old_begin < start) & (start <= until)
            was_there = (target < old_end) & (target + decoder.length[other] > old_begin)
            if (follows | was_there) & (start != target) & _holds_any(state, other, low, high):
                _let_it_move_up(decoder, state, step, other)
        count_scans(state, 1)


@inline
def _let_it_move_up(decoder: FlexibleDecoder, state: State, step: Step, activity: int) -> None:
    """Free an activity that is off its target, to go back there or else earlier."""
    start, target = state.start[TRIAL, activity], decoder.target[activity]
    has_room = 2 * state.counts[TOUCHED] < step.most_touched
    if state.status[activity] == UNTOUCHED and start != target and has_room:
        aim = EARLIEST if target == NO_TARGET else AS_IN_BASELINE
        free(state, activity, start, aim, min(start, target) if step.stays_near else 0, 0)
        decoder.freedom[activity] = AS_CHOSEN
