"""The parallel decoder, which moves through time and starts whatever can start."""

from typing import NamedTuple

from solver.compiled.arrays import NEVER, Ints, Rows, entries, zeros
from solver.compiled.intrinsics import lowest_bit
from solver.compiled.jit import inline, kernel
from solver.kernels.decoders import Decoder, book, first_fit, has_calendars, ready_time
from solver.kernels.profile import Profile, clear
from solver.model.problem import Problem


class Sweep(NamedTuple):
    """What the parallel decoder keeps track of as it moves through time."""

    successors: Rows
    position: Ints
    """Each activity's place in the list; -1 if it is not in it."""
    blockers: Ints
    """How many of each activity's predecessors have yet to start."""
    eligible: Ints
    """A bit for each place in the list whose activity has no blockers and has not started."""
    running: Ints
    in_use: Ints
    """The load of the running activities on each lane."""


def new_sweep(problem: Problem, decoder: Decoder) -> Sweep:
    size, lanes = problem.size, len(decoder.profile.guard)
    return Sweep(
        problem.successors,
        zeros(size),
        zeros(size),
        zeros(size // 64 + 1),
        zeros(size),
        zeros(lanes),
    )


@kernel
def decode_parallel(decoder: Decoder, sweep: Sweep, order: Ints, start: Ints) -> None:
    """Move through time, and at each moment start whatever can start, in list order.

    While an activity is eligible, `start` holds the earliest time that is not yet ruled out. With
    calendars that may lie in the past, since a link to a finish often leads far back.
    """
    profile, eligible = decoder.profile, sweep.eligible
    _begin_sweep(decoder, sweep, order, start)
    now = running = 0
    while now < NEVER:
        upcoming = NEVER
        for word in range(len(eligible)):
            ahead = -1
            while eligible[word] & ahead:
                bit = lowest_bit(eligible[word] & ahead)
                ahead = -2 << bit
                activity = order[64 * word + bit]
                if start[activity] <= now and _has_room(profile, sweep.in_use, activity):
                    since = start[activity] if has_calendars(decoder) else now
                    start[activity] = first_fit(decoder, activity, since)
                    if start[activity] <= now:
                        eligible[word] ^= 1 << bit
                        running = _launch(decoder, sweep, activity, start, running)
                if start[activity] > now:
                    upcoming = min(upcoming, start[activity])
        now, running = _move_on(profile, sweep, start, running, upcoming)


@inline
def _begin_sweep(decoder: Decoder, sweep: Sweep, order: Ints, start: Ints) -> None:
    clear(decoder.profile)
    sweep.position[:] = -1
    for place, activity in enumerate(order):
        sweep.position[activity] = place
        sweep.blockers[activity] = len(entries(decoder.predecessors, activity))
        _admit_if_unblocked(decoder, sweep, activity, start)


@inline
def _admit_if_unblocked(decoder: Decoder, sweep: Sweep, activity: int, start: Ints) -> None:
    place = sweep.position[activity]
    if place >= 0 and sweep.blockers[activity] == 0:
        sweep.eligible[place >> 6] |= 1 << (place & 63)
        start[activity] = ready_time(decoder, activity, start)


@inline
def _launch(decoder: Decoder, sweep: Sweep, activity: int, start: Ints, running: int) -> int:
    """Start the activity, and return how many are known to run. With calendars, none ever is."""
    book(decoder, activity, start[activity], 1)
    for link in entries(sweep.successors, activity):
        successor = sweep.successors.item[link]
        sweep.blockers[successor] -= 1
        _admit_if_unblocked(decoder, sweep, successor, start)
    if has_calendars(decoder):
        return running
    _count_in_use(decoder.profile, sweep.in_use, activity, 1)
    sweep.running[running] = activity
    return running + 1


@inline
def _move_on(
    profile: Profile, sweep: Sweep, start: Ints, running: int, upcoming: int
) -> tuple[int, int]:
    """Go to the next finish or to `upcoming`. Return that time and how many activities run on."""
    for activity in sweep.running[:running]:
        upcoming = min(upcoming, start[activity] + profile.duration[activity])
    kept = 0
    for activity in sweep.running[:running]:
        if start[activity] + profile.duration[activity] > upcoming:
            sweep.running[kept] = activity
            kept += 1
        else:
            _count_in_use(profile, sweep.in_use, activity, -1)
    return upcoming, kept


@inline
def _has_room(profile: Profile, in_use: Ints, activity: int) -> bool:
    """Test quickly for room now, which spares most waiting activities a search of the profile."""
    needs = profile.needs
    for need in entries(needs, activity):
        lane = needs.item[need]
        if (in_use[lane] + needs.value[need] + profile.bias[lane]) & profile.guard[lane]:
            return False
    return True


@inline
def _count_in_use(profile: Profile, in_use: Ints, activity: int, sign: int) -> None:
    for need in entries(profile.needs, activity):
        in_use[profile.needs.item[need]] += sign * profile.needs.value[need]
