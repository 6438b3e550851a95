"""Counting how often each activity is critical in the risk runs, by the rules of `Drivers`."""

from typing import NamedTuple

import numpy as np

from solver.compiled.arrays import Ints, Rows, entries, zeros
from solver.compiled.jit import helper, inline
from solver.compiled.sorting import Sorter, new_sorter, sort_by
from solver.kernels.decoders import Decoder, has_calendars
from solver.kernels.profile import Profile
from solver.model.working_time import advance, first_start, ready_after, retreat


class Tally(NamedTuple):
    counts: Ints
    """In how many runs each activity was critical."""
    fixed: Ints
    """Each activity's fixed start, or -1. Where it is kept, a chain begins."""
    is_critical: Ints
    found: Ints
    """The critical activities of this run, and last how many they are."""
    finish: Ints
    by_finish: Ints
    sorted_finish: Ints
    sorter: Sorter


def new_tally(size: int, fixed: Ints) -> Tally:
    by_finish = zeros(size), np.arange(size), zeros(size)
    return Tally(zeros(size), fixed, zeros(size), zeros(size + 1), *by_finish, new_sorter(size))


@helper
def count_critical(
    tally: Tally, decoder: Decoder, members: Rows, row: Ints, start: Ints, completion: Ints
) -> None:
    """Count the critical activities of the run just decoded. The project's completion is last.

    `row` has the row of the profile in which each activity was placed.
    """
    longest = tally.found[-1] = 0
    for activity in range(len(start)):
        tally.finish[activity] = start[activity] + decoder.length[activity]
        tally.is_critical[activity], longest = 0, max(longest, decoder.length[activity])
        if tally.finish[activity] == completion[-1]:
            _mark(tally, activity)
    for milestone in range(len(completion)):
        for entry in entries(members, milestone):
            if tally.finish[members.item[entry]] == completion[milestone]:
                _mark(tally, members.item[entry])
    sort_by(tally.sorter, tally.by_finish, tally.finish)
    for place, activity in enumerate(tally.by_finish):
        tally.sorted_finish[place] = tally.finish[activity]

    place = 0
    while place < tally.found[-1]:
        activity, place = tally.found[place], place + 1
        if start[activity] != tally.fixed[activity]:
            _mark_by_links(tally, decoder, row, start, activity)
            _mark_by_resources(tally, decoder, row, start, activity, longest)


@inline
def _mark(tally: Tally, activity: int) -> None:
    if not tally.is_critical[activity]:
        tally.is_critical[activity], tally.found[tally.found[-1]] = 1, activity
        tally.found[-1] += 1
        tally.counts[activity] += 1


@inline
def _mark_by_links(tally: Tally, decoder: Decoder, row: Ints, start: Ints, activity: int) -> None:
    links, working = decoder.predecessors, decoder.pauses.working
    for link in entries(links, activity):
        before = links.item[link]
        ready = start[before] + links.value[link]
        if has_calendars(decoder):
            ready = ready_after(working, link, start[before], tally.finish[before])
            ready = first_start(working, row[activity], ready)
        if ready == start[activity]:
            _mark(tally, before)


@inline
def _mark_by_resources(
    tally: Tally, decoder: Decoder, row: Ints, start: Ints, activity: int, longest: int
) -> None:
    """Mark the activities that held what this one lacked just before its start, and let it go."""
    profile, working, now = decoder.profile, decoder.pauses.working, start[activity]
    earlier = retreat(working, row[activity], now, 1) if has_calendars(decoder) else now - 1
    for need in entries(profile.needs, row[activity]):
        lane = profile.needs.item[need]
        step = _first_above(profile.time, profile.origin[lane], profile.extent[lane], earlier) - 1
        asked = profile.load[max(step, 0)] + profile.needs.value[need] + profile.bias[lane]
        if earlier < 0 or not asked & profile.guard[lane]:
            continue
        first = _first_above(tally.sorted_finish, 0, len(start), earlier)
        last_finish = now + longest * profile.is_used_in_pauses[lane]
        for place in range(first, _first_above(tally.sorted_finish, 0, len(start), last_finish)):
            other = tally.by_finish[place]
            if start[other] > earlier or not asked & _resources_used(profile, row[other], lane):
                continue
            if not has_calendars(decoder) or (
                advance(working, row[other], earlier, 1) == earlier + 1
                and (tally.finish[other] <= now or advance(working, row[other], now, 1) > now + 1)
            ):
                _mark(tally, other)


@inline
def _resources_used(profile: Profile, row: int, lane: int) -> int:
    """Return the guard bits of the resources used. Adding ones carries a demand into its guard."""
    for need in entries(profile.needs, row):
        if profile.needs.item[need] == lane:
            return int((profile.needs.value[need] + ~profile.guard[lane]) & profile.guard[lane])
    return 0


@helper
def _first_above(times: Ints, first: int, end: int, moment: int) -> int:
    while first < end:
        middle = (first + end) >> 1
        first, end = (first, middle) if times[middle] > moment else (middle + 1, end)
    return first
