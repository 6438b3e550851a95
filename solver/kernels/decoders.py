"""The serial decoder, which turns a list of activities into start times, and its single steps.

A list names each activity after its predecessors, and may leave out the rest of the project.
"""

from typing import NamedTuple

import numpy as np

from solver.compiled.arrays import NEVER, Ints, Rows, entries, unsigned, zeros
from solver.compiled.jit import inline, kernel
from solver.kernels.bit_packing import Packing, pack
from solver.kernels.pauses import (
    Pauses,
    can_tabulate,
    for_grid,
    for_steps,
    most_pieces,
)
from solver.kernels.placing import earliest_fit, has_pauses, occupy
from solver.kernels.profile import (
    Profile,
    clear,
    has_long_activities,
    needs_steps,
    new_profile,
    own_copy,
    place_compactly,
)
from solver.model.calendars import mirrored
from solver.model.problem import Problem
from solver.model.working_time import BEFORE, LAG, WorkingTime, finish_of, links_into, ready_after


class Decoder(NamedTuple):
    """A problem counted in ticks (see `Problem.tick`), with a profile for one thread to fill."""

    release: Ints
    predecessors: Rows
    profile: Profile
    pauses: Pauses
    length: Ints
    """From each activity's start to its finish. With calendars, as it was last placed."""


def new_decoder(
    problem: Problem, packing: Packing | None = None, room: int | None = None
) -> Decoder:
    tick = problem.tick
    return _assemble(
        problem,
        packing or packing_for(problem),
        room or problem.room // tick,
        problem.releases // tick,
        links_in_ticks(problem)[0],
        problem.network.working,
    )


def new_mirror(problem: Problem, packing: Packing) -> Decoder:
    """Make a backward decoder: time runs back from `problem.room`, links turn, releases are 0."""
    pivot, duration = problem.room // problem.tick, problem.durations // problem.tick
    turned = links_in_ticks(problem)[1]
    reach = duration.copy()
    np.maximum.at(reach, turned.item, turned.value)
    working = mirrored(problem.network.working, pivot)
    before = working.links[:, BEFORE]
    np.maximum.at(reach, before, duration[before] + working.links[:, LAG])
    # Kernels check no bounds, and the whole project can follow the latest release: the pivot.
    room, release = pivot + int(reach.sum()), zeros(problem.size)
    return _assemble(problem, packing.mirrored(pivot), room, release, turned, working)


def links_in_ticks(problem: Problem) -> tuple[Rows, Rows]:
    """Return each activity's predecessors with offsets in ticks: forward, and in the mirror."""
    before, after, tick, duration = (
        problem.predecessors,
        problem.successors,
        problem.tick,
        problem.durations,
    )
    turned = after.value + duration[after.item] - duration[after.owners()]
    return before._replace(value=before.value // tick), after._replace(value=turned // tick)


def packing_for(problem: Problem) -> Packing:
    is_long = has_long_activities(problem.durations // problem.tick)
    is_varied = problem.calendars is not None and not can_tabulate(problem.calendars, problem.room)
    return pack(problem, for_steps=is_long or is_varied)


def for_another_thread(decoder: Decoder) -> Decoder:
    length = zeros(len(decoder.length))
    length[:] = decoder.length
    return decoder._replace(profile=own_copy(decoder.profile), length=length)


def _assemble(
    problem: Problem, packing: Packing, room: int, release: Ints, links: Rows, working: WorkingTime
) -> Decoder:
    duration, calendars = problem.durations // problem.tick, problem.calendars
    stepped, pieces = needs_steps(packing, duration, room), None
    if calendars is None:
        pauses = for_steps(working, zeros(0))
    elif stepped := stepped or not can_tabulate(calendars, room):
        pauses = for_steps(working, pieces := most_pieces(problem, packing, working, duration))
    else:
        pauses = for_grid(working, calendars.kind, room)
    profile = new_profile(packing, duration, room, stepped=stepped, pieces=pieces)
    return Decoder(release, links, profile, pauses, duration.copy())


@inline
def has_calendars(decoder: Decoder) -> bool:
    return has_pauses(decoder.pauses)


@inline
def ready_time(decoder: Decoder, activity: int, start: Ints) -> int:
    """Return the first time at which the activity's release and predecessors let it start."""
    if has_calendars(decoder):
        return _ready_by_calendars(decoder, activity, start)
    return _ready_by_offsets(decoder, activity, start)


@inline
def _ready_by_offsets(decoder: Decoder, activity: int, start: Ints) -> int:
    links = decoder.predecessors
    ready: int = decoder.release[activity]
    for link in entries(links, activity):
        ready = max(ready, start[links.item[link]] + links.value[link])
    return ready


@inline
def _ready_by_calendars(decoder: Decoder, activity: int, start: Ints) -> int:
    working = decoder.pauses.working
    ready: int = decoder.release[activity]
    for link in links_into(working, activity):
        before = unsigned(working.links[unsigned(link), BEFORE])
        finish = start[before] + decoder.length[before]
        ready = max(ready, ready_after(working, unsigned(link), start[before], finish))
    return ready


@inline
def first_fit(decoder: Decoder, activity: int, ready: int) -> int:
    """Find the first start from `ready` on at which the resources have room, and set `length`."""
    start, finish = earliest_fit(decoder.profile, decoder.pauses, activity, ready)
    decoder.length[activity] = finish - start
    return start


@inline
def book(decoder: Decoder, activity: int, start: int, sign: int) -> None:
    """Add the activity to the load, where it has to fit, or with a `sign` of -1 take it off."""
    if has_calendars(decoder):
        decoder.length[activity] = finish_of(decoder.pauses.working, activity, start) - start
    occupy(decoder.profile, decoder.pauses, activity, start, start + decoder.length[activity], sign)


@inline
def place(decoder: Decoder, activity: int, start: Ints) -> int:
    """Book the activity at the first start that its predecessors and the resources allow."""
    start[activity] = time = first_fit(decoder, activity, ready_time(decoder, activity, start))
    occupy(decoder.profile, decoder.pauses, activity, time, time + decoder.length[activity], 1)
    return time


@kernel
def decode_serial(decoder: Decoder, order: Ints, start: Ints) -> None:
    """In list order, give each activity the earliest start at which it fits, gaps included."""
    clear(decoder.profile)
    if len(decoder.profile.compact) and not has_calendars(decoder):
        _decode_compactly(decoder, order, start)
    else:
        for activity in order:
            place(decoder, unsigned(activity), start)


@inline
def _decode_compactly(decoder: Decoder, order: Ints, start: Ints) -> None:
    profile, first, last = decoder.profile, NEVER, 0
    for listed in order:
        activity = unsigned(listed)
        earliest = place_compactly(profile, activity, _ready_by_offsets(decoder, activity, start))
        start[activity] = earliest
        first, last = min(first, earliest), max(last, earliest + profile.duration[activity])
    profile.extent[0], profile.extent[1] = first, last
