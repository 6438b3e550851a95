"""The load on the resources over time, and the search for a gap in it.

A profile has one of two forms. The grid has a word per lane and period, and is the faster where
activities last a few periods. Steps have a word per change of load, so their cost does not depend
on the unit of time.
"""

from typing import NamedTuple

import numpy as np

from solver.compiled.arrays import NEVER, Ints, Rows, entries, ints, sparse_zeros, unsigned, zeros
from solver.compiled.intrinsics import STRIDE, WINDOW, add_to, clashes, copy, lowest_bit
from solver.compiled.jit import inline
from solver.kernels.bit_packing import Packing

_MOST_GRID_WORDS = 8_000_000
_LONGEST_MEAN_GRID_DURATION = 48
_WHOLE_WINDOW = (1 << WINDOW) - 1


class Profile(NamedTuple):
    duration: Ints
    needs: Rows
    bias: Ints
    guard: Ints
    is_used_in_pauses: Ints
    is_held_overnight: Ints
    stepped: bool
    origin: Ints
    """Where each lane's periods or steps begin in `load` and `time`."""
    load: Ints
    time: Ints
    """When each step begins; `NEVER` after a lane's last. The grid leaves it empty."""
    extent: Ints
    """For steps, where each lane's steps end. For a grid, the range of the booked periods."""
    blank_load: Ints
    blank_time: Ints
    """What `load` and `time` are with nothing booked. Threads share them."""
    blank_end: Ints
    """For each lane, where its steps end with nothing booked, or in a grid its load."""
    compact: Ints
    """Each activity's need, on a grid of one lane where none outlasts a `STRIDE`. Else empty."""


def needs_steps(packing: Packing, duration: Ints, room: int) -> bool:
    is_mostly_idle = room > 20 * int(duration.sum()) + 10_000
    is_too_large = len(packing.guard) * room > _MOST_GRID_WORDS
    return is_too_large or is_mostly_idle or has_long_activities(duration)


def has_long_activities(duration: Ints) -> bool:
    return bool(duration.mean() > _LONGEST_MEAN_GRID_DURATION)


def new_profile(
    packing: Packing, duration: Ints, room: int, *, stepped: bool, pieces: Ints | None = None
) -> Profile:
    """Make a profile for schedules that end by `room`, with at most `pieces` for each activity."""
    lanes, reserved = len(packing.guard), packing.reserved
    # A booking has two steps at most for as long as it stands. There is room for twice that.
    bookings = None if pieces is None else pieces[packing.needs.owners()]
    users = ints(np.bincount(packing.needs.item, bookings, lanes))
    users += np.bincount(reserved[:, 0], minlength=lanes)
    origin = ints(np.cumsum([0, *(4 * users if stepped else np.full(lanes, room)) + 2 * WINDOW]))
    load, time = sparse_zeros(int(origin[-1])), np.full(origin[-1] if stepped else 0, NEVER)
    blank_end = origin[:-1] + stepped
    if stepped:
        time[origin[:-1]] = 0

    for lane in np.unique(reserved[:, 0]):
        _, begin, end, amount = reserved[reserved[:, 0] == lane].T
        if stepped:
            moments = np.unique(np.concatenate([[0], begin, end]))
            time[origin[lane] : origin[lane] + len(moments)] = moments
            begin, end = np.searchsorted(moments, begin), np.searchsorted(moments, end)
        blank_end[lane] = origin[lane] + end.max() + 1
        own = load[origin[lane] : blank_end[lane]]
        np.add.at(own, begin, amount)
        np.subtract.at(own, end, amount)
        np.cumsum(own, out=own)
    compact = zeros(0)
    if lanes == 1 and not stepped and duration.max() <= STRIDE:
        compact = zeros(len(duration))
        compact[packing.needs.owners()] = packing.needs.value
    pausing = packing.is_used_in_pauses, packing.is_held_overnight
    lane_fields = packing.needs, packing.bias, packing.guard, *pausing
    blank = load, time, blank_end
    return own_copy(
        Profile(duration, *lane_fields, stepped, origin, load, time, origin, *blank, compact)
    )


def own_copy(profile: Profile) -> Profile:
    """Make a blank copy of the profile for another thread."""
    load, extent = sparse_zeros(len(profile.blank_load)), zeros(max(len(profile.guard), 2))
    # Only where there is load, since untouched pages of a long grid take no memory.
    for own in map(slice, profile.origin.tolist(), profile.blank_end.tolist()):
        np.copyto(load[own], profile.blank_load[own], where=profile.blank_load[own] != 0)
    if profile.stepped:
        extent[: len(profile.guard)] = profile.blank_end
    return profile._replace(load=load, time=profile.blank_time.copy(), extent=extent)


@inline
def clear(profile: Profile) -> None:
    extent = profile.extent
    for lane in range(len(profile.guard)):
        origin = profile.origin[lane]
        first, end = origin + extent[0], origin + extent[1]
        if profile.stepped:
            first, end = origin, max(extent[lane], profile.blank_end[lane])
            copy(profile.blank_time[first:end], profile.time[first:end])
            extent[lane] = profile.blank_end[lane]
        copy(profile.blank_load[first:end], profile.load[first:end])
    if not profile.stepped:
        extent[0], extent[1] = NEVER, 0


@inline
def earliest_start(profile: Profile, activity: int, ready: int) -> int:
    """Return the first time from `ready` on at which the activity fits for its whole length."""
    if profile.stepped:
        return _earliest_in_steps(profile, activity, ready)
    return _earliest_in_grid(profile, activity, ready)


@inline
def add_load(profile: Profile, activity: int, start: int, finish: int, sign: int) -> None:
    """Add the activity's demands to the load, where they have to fit, or take them off it."""
    for need in entries(profile.needs, activity):
        add_need(profile, need, start, finish, sign)
    if not profile.stepped:
        profile.extent[0] = min(profile.extent[0], start)
        profile.extent[1] = max(profile.extent[1], finish)


@inline
def add_need(profile: Profile, need: int, start: int, finish: int, sign: int) -> None:
    lane = profile.needs.item[need]
    first, end = profile.origin[lane] + start, profile.origin[lane] + finish
    if profile.stepped:
        first, end = _cut_steps(profile, lane, start, finish)
    at = first
    while at < end:
        add_to(profile.load, at, end - at, sign * profile.needs.value[need])
        at += STRIDE
    if sign < 0 and profile.stepped:  # or moving work about would use up the room for steps
        for step in (end, first):
            _join_if_level(profile, lane, step)


@inline
def place_compactly(profile: Profile, activity: int, start: int) -> int:
    """Find the first fit from `start` on and book it, but leave the extent to the caller."""
    need, duration = profile.compact[activity], profile.duration[activity]
    while True:
        full = clashes(profile.load, start, need + profile.bias[0], profile.guard[0])
        if full == _WHOLE_WINDOW:  # a branch, so that the next window need not wait for this one
            start += WINDOW
            continue
        gap = first_gap(full, duration, 4)
        start += gap
        if gap + duration <= WINDOW:
            add_to(profile.load, start, duration, need)
            return start


@inline
def overloaded(profile: Profile, activity: int, window: int) -> int:
    """Return a bit mask of the periods in a grid's window in which the activity has no room."""
    needs, full = profile.needs, 0
    for need in entries(needs, activity):
        lane = needs.item[need]
        probe = needs.value[need] + profile.bias[lane]
        full |= clashes(profile.load, profile.origin[lane] + window, probe, profile.guard[lane])
    return full


@inline
def _earliest_in_grid(profile: Profile, activity: int, ready: int) -> int:
    duration = profile.duration[activity]
    start = window = ready
    while True:
        full = overloaded(profile, activity, window)
        # Worked out even where it is not needed: a branch on `full` would be a coin toss.
        gap = window + first_gap(full, duration, 5)
        interrupted = (full != 0) & (start + duration > window + lowest_bit(full))
        start = gap if interrupted else start
        window += WINDOW
        if start + duration <= window:
            return start


@inline
def first_gap(full: int, length: int, doublings: int) -> int:
    """Find where the first run of `length` clear bits begins. Bits beyond the window are clear.

    Each bit is smeared down over the length: for 3, 0b010000 becomes 0b011100. Five doublings cover
    a window.
    """
    covered = 1
    for _ in range(doublings):
        shift = max(min(covered, length - covered), 0)
        full |= full >> shift
        covered += shift
    return lowest_bit(~full)


@inline
def _earliest_in_steps(profile: Profile, activity: int, ready: int) -> int:
    """Ask the lanes in turn, until all of them accept the same start."""
    needs, duration = profile.needs, profile.duration[activity]
    first, end = needs.first[activity], needs.first[activity + 1]
    start, need, agreed = ready, first, 0
    while agreed < end - first:
        lane = needs.item[need]
        offer = _earliest_in_lane(profile, lane, needs.value[need], start, duration)
        agreed = agreed + 1 if offer == start else 1
        start = offer
        need = need + 1 if need + 1 < end else first
    return start


@inline
def _earliest_in_lane(profile: Profile, lane: int, demand: int, start: int, duration: int) -> int:
    time = profile.time
    window = _step_at(profile, profile.origin[lane], profile.extent[lane], start)
    while time[unsigned(window)] < start + duration:
        full = clashes(profile.load, window, demand + profile.bias[lane], profile.guard[lane])
        while full:
            if start + duration <= time[unsigned(window + lowest_bit(full))]:
                return start
            full += full & -full  # carries past the run of full steps, to the first one with room
            start = time[unsigned(window + lowest_bit(full))]
            full &= full - 1
        window += WINDOW
    return start


@inline
def first_overload(profile: Profile, need: int, moment: int, until: int) -> tuple[int, int]:
    """Find the first stretch of steps from `moment` to `until` that has no room for a need."""
    lane, time = profile.needs.item[need], profile.time
    probe = profile.needs.value[need] + profile.bias[lane]
    window = _step_at(profile, profile.origin[lane], profile.extent[lane], moment)
    while time[unsigned(window)] < until:
        full = clashes(profile.load, window, probe, profile.guard[lane])
        if full:
            first, end = lowest_bit(full), lowest_bit(full + (full & -full))
            return max(time[unsigned(window + first)], moment), time[unsigned(window + end)]
        window += WINDOW
    return until, until


@inline
def _step_at(profile: Profile, first: int, end: int, moment: int) -> int:
    """Find the step that holds `moment`, by a binary search without a branch on the comparison."""
    count = end - first
    while count > 1:
        half = count >> 1
        first += half & ((profile.time[unsigned(first + half)] - moment - 1) >> 63)
        count -= half
    return first


@inline
def _cut_steps(profile: Profile, lane: int, start: int, finish: int) -> tuple[int, int]:
    """Return the steps that begin at `start` and at `finish`, and make them if they are missing."""
    origin, end = profile.origin[lane], profile.extent[lane]
    first, last = _step_at(profile, origin, end, start), _step_at(profile, origin, end, finish)
    last = _cut(profile, lane, last, finish)
    cut = _cut(profile, lane, first, start)
    return cut, last + cut - first


@inline
def _cut(profile: Profile, lane: int, step: int, moment: int) -> int:
    load, time, end = profile.load, profile.time, profile.extent[lane]
    if time[unsigned(step)] < moment:
        copy(load[step:end], load[step + 1 : end + 1])
        copy(time[step:end], time[step + 1 : end + 1])
        step += 1
        time[unsigned(step)] = moment
        profile.extent[lane] += 1
    return step


@inline
def _join_if_level(profile: Profile, lane: int, step: int) -> None:
    """Merge a step with the one before it, if both have the same load."""
    load, time, end = profile.load, profile.time, profile.extent[lane]
    if profile.origin[lane] < step < end and load[unsigned(step)] == load[unsigned(step - 1)]:
        copy(load[step + 1 : end + 1], load[step:end])
        copy(time[step + 1 : end + 1], time[step:end])
        profile.extent[lane] -= 1
