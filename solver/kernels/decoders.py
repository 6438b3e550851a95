"""The two ways to turn a list of activities into start times.

A list names each activity after its predecessors, and may leave out the rest of the project.
"""

from typing import NamedTuple

from solver.kernels.arrays import NEVER, Ints, Rows, entries, unsigned, zeros
from solver.kernels.bit_packing import Packing
from solver.kernels.intrinsics import lowest_bit
from solver.kernels.jit import inline, kernel
from solver.kernels.profile import Profile, book, clear, earliest_start, new_profile, packing_for
from solver.problem import Problem


class Decoder(NamedTuple):
    """A problem counted in ticks (see `Problem.tick`), with a profile for one thread to fill."""

    release: Ints
    predecessors: Rows
    profile: Profile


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


def new_decoder(
    problem: Problem, packing: Packing | None = None, room: int | None = None
) -> Decoder:
    tick, links = problem.tick, problem.predecessors
    packing, room = packing or packing_for(problem), room or problem.room // tick
    profile = new_profile(packing, problem.durations // tick, room)
    return Decoder(problem.releases // tick, links._replace(value=links.value // tick), profile)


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


@inline
def ready_time(decoder: Decoder, activity: int, start: Ints) -> int:
    """The earliest start that the activity's release and predecessors allow."""
    links = decoder.predecessors
    ready: int = decoder.release[activity]
    for link in entries(links, activity):
        ready = max(ready, start[links.item[link]] + links.value[link])
    return ready


@kernel
def decode_serial(decoder: Decoder, order: Ints, start: Ints) -> None:
    """In list order, give each activity the earliest start at which it fits, gaps included."""
    profile = decoder.profile
    clear(profile)
    for listed in order:
        activity = unsigned(listed)
        earliest = earliest_start(profile, activity, ready_time(decoder, activity, start))
        book(profile, activity, earliest)
        start[activity] = earliest


@kernel
def decode_parallel(decoder: Decoder, sweep: Sweep, order: Ints, start: Ints) -> None:
    """Move through time, and at each moment start whatever can start, in list order.

    While an activity is eligible, `start` holds the earliest time that is not yet ruled out.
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
                    start[activity] = earliest_start(profile, activity, now)
                    if start[activity] == now:
                        eligible[word] ^= 1 << bit
                        sweep.running[running] = activity
                        running += 1
                        _launch(decoder, sweep, activity, start)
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
def _launch(decoder: Decoder, sweep: Sweep, activity: int, start: Ints) -> None:
    book(decoder.profile, activity, start[activity])
    _count_in_use(decoder.profile, sweep.in_use, activity, 1)
    for link in entries(sweep.successors, activity):
        successor = sweep.successors.item[link]
        sweep.blockers[successor] -= 1
        _admit_if_unblocked(decoder, sweep, successor, start)


@inline
def _move_on(
    profile: Profile, sweep: Sweep, start: Ints, running: int, upcoming: int
) -> tuple[int, int]:
    """Go to the next finish or to `upcoming`. Gives that time and how many activities still run."""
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
    """A quick test that spares most waiting activities the search through the profile."""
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
