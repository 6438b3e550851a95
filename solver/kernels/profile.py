"""The load on the resources over time, and the search for a gap in it.

A profile has one of two forms. The grid has a word per lane and period, and is the faster where
activities last a few periods. Steps have a word per change of load, so their cost does not depend
on the unit of time.
"""

from typing import NamedTuple

import numpy as np

from solver.kernels.arrays import NEVER, Ints, Rows, entries, zeros
from solver.kernels.jit import inline
from solver.kernels.machine import STRIDE, WINDOW, add_to, clashes, copy, lowest_bit
from solver.kernels.packing import Packing

_MOST_GRID_WORDS = 8_000_000
_LONGEST_MEAN_GRID_DURATION = 48


class Profile(NamedTuple):
    duration: Ints
    needs: Rows
    bias: Ints
    guard: Ints
    stepped: bool
    load: Ints
    """By lane, then by period or step."""
    time: Ints
    """By lane, when each step begins; `NEVER` after the last. The grid leaves it empty."""
    extent: Ints
    """Steps: how many each lane has. Grid: the first period booked, and the one after the last."""
    blank_load: Ints
    blank_time: Ints
    """What `load` and `time` are with nothing booked. Threads share them."""


def new_profile(packing: Packing, duration: Ints, room: int) -> Profile:
    """A profile for schedules that end by `room`."""
    lanes, reserved = len(packing.guard), packing.reserved
    stepped = lanes * room > _MOST_GRID_WORDS or duration.mean() > _LONGEST_MEAN_GRID_DURATION
    if stepped:
        # A booking makes two steps at most, and each activity may be booked twice.
        users = np.concatenate([packing.needs.item, reserved[:, 0]])
        load = zeros(lanes, 4 * int(np.bincount(users, minlength=1).max()) + 2 * WINDOW)
        time = np.full_like(load, NEVER)
        time[:, 0] = 0
    else:
        load, time = zeros(lanes, room + 2 * WINDOW), zeros(lanes, 0)

    for lane in np.unique(reserved[:, 0]):
        _, begin, end, amount = reserved[reserved[:, 0] == lane].T
        if stepped:
            moments = np.unique(np.concatenate([[0], begin, end]))
            time[lane, : len(moments)] = moments
            begin, end = np.searchsorted(moments, begin), np.searchsorted(moments, end)
        np.add.at(load[lane], begin, amount)
        np.subtract.at(load[lane], end, amount)
        np.cumsum(load[lane, : end.max() + 1], out=load[lane, : end.max() + 1])
    return own_copy(
        Profile(duration, *packing[:3], bool(stepped), load, time, zeros(0), load, time)
    )


def own_copy(profile: Profile) -> Profile:
    """A blank profile for another thread."""
    load, extent = zeros(*profile.blank_load.shape), zeros(max(len(profile.guard), 2))
    # Only where there is load, since untouched pages of a long grid take no memory.
    np.copyto(load, profile.blank_load, where=profile.blank_load != 0)
    if profile.stepped:
        extent[: len(profile.guard)] = (profile.blank_time < NEVER).sum(axis=1)
    return profile._replace(load=load, time=profile.blank_time.copy(), extent=extent)


@inline
def clear(profile: Profile) -> None:
    extent = profile.extent
    for lane in range(len(profile.guard)):
        first, end = (0, extent[lane]) if profile.stepped else (extent[0], extent[1])
        copy(profile.blank_load[lane, first:end], profile.load[lane, first:end])
        if profile.stepped:
            copy(profile.blank_time[lane, :end], profile.time[lane])
            extent[lane] = _step_at(profile, lane, NEVER - 1) + 1
    if not profile.stepped:
        extent[0], extent[1] = NEVER, 0


@inline
def earliest_start(profile: Profile, activity: int, ready: int) -> int:
    """The first time from `ready` on at which the activity fits for its whole length."""
    if profile.stepped:
        return _earliest_in_steps(profile, activity, ready)
    return _earliest_in_grid(profile, activity, ready)


@inline
def book(profile: Profile, activity: int, start: int) -> None:
    """Add the activity's demands to the load. It has to fit."""
    _add(profile, activity, start, 1)


@inline
def unbook(profile: Profile, activity: int, start: int) -> None:
    _add(profile, activity, start, -1)


@inline
def _add(profile: Profile, activity: int, start: int, sign: int) -> None:
    needs, finish = profile.needs, start + profile.duration[activity]
    for need in entries(needs, activity):
        lane, first, end = needs.item[need], start, finish
        if profile.stepped:
            first = _split(profile, lane, start)
            end = _split(profile, lane, finish)
        while first < end:
            add_to(profile.load[lane], first, end - first, sign * needs.value[need])
            first += STRIDE
    if not profile.stepped:
        profile.extent[0] = min(profile.extent[0], start)
        profile.extent[1] = max(profile.extent[1], finish)


@inline
def _earliest_in_grid(profile: Profile, activity: int, ready: int) -> int:
    needs, duration = profile.needs, profile.duration[activity]
    start = window = ready
    while True:
        full = 0
        for need in entries(needs, activity):
            lane = needs.item[need]
            probe = needs.value[need] + profile.bias[lane]
            full |= clashes(profile.load[lane], window, probe, profile.guard[lane])
        # Worked out even where it is not needed: a branch on `full` would be a coin toss.
        gap = window + _first_gap(full, duration)
        interrupted = (full != 0) & (start + duration > window + lowest_bit(full))
        start = gap if interrupted else start
        window += WINDOW
        if start + duration <= window:
            return start


@inline
def _first_gap(full: int, length: int) -> int:
    """Where the first run of `length` clear bits begins. All bits beyond the window are clear."""
    covered = 1
    for _ in range(5):  # doubling five times covers a window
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
    load, time = profile.load[lane], profile.time[lane]
    window = _step_at(profile, lane, start)
    while time[window] < start + duration:
        full = clashes(load, window, demand + profile.bias[lane], profile.guard[lane])
        while full:
            if start + duration <= time[window + lowest_bit(full)]:
                return start
            full += full & -full  # carries past the run of full steps, to the first one with room
            start = time[window + lowest_bit(full)]
            full &= full - 1
        window += WINDOW
    return start


@inline
def _step_at(profile: Profile, lane: int, moment: int) -> int:
    time, step, count = profile.time[lane], 0, profile.extent[lane]
    while count > 1:
        half = count >> 1
        step += half * (time[step + half] <= moment)
        count -= half
    return step


@inline
def _split(profile: Profile, lane: int, moment: int) -> int:
    """The step that begins at `moment`, cut from the one before it if there is none."""
    load, time = profile.load[lane], profile.time[lane]
    step, count = _step_at(profile, lane, moment), profile.extent[lane]
    if time[step] < moment:
        copy(load[step:count], load[step + 1 :])
        copy(time[step:count], time[step + 1 :])
        step += 1
        time[step] = moment
        profile.extent[lane] += 1
    return step
