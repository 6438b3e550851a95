"""Finding and booking room for work that pauses, and holds its resources only while it works."""

from typing import NamedTuple

import numpy as np

from solver.compiled.arrays import NEVER, Ints, entries, ints, unsigned, zeros
from solver.compiled.intrinsics import STRIDE, WINDOW, add_where, clashes, highest_bit
from solver.compiled.jit import helper, inline, kernel
from solver.kernels.profile import Profile, add_need, first_overload
from solver.model.calendars import Calendars
from solver.model.problem import Problem
from solver.model.working_time import WorkingTime, finish_of, first_start, span_from

_MOST_PIECES = 200_000
"""Over all demands of a schedule, which bounds the steps of a profile."""
_MOST_TABULATED = 1_000_000
"""Periods times kinds of activity."""

_WORKS, _WORK_BEFORE, _TIME_OF = range(3)


class Pauses(NamedTuple):
    working: WorkingTime
    per_activity: Ints
    """On a grid: its kind. With steps: in how many pieces at most it is booked. The last of those
    runs to its finish, pauses included."""
    lookup: Ints
    """For a grid, by kind and period: a bit for each of the next periods that is worked, the work
    before it, and the time that has so much work before it."""


def can_tabulate(calendars: Calendars, room: int) -> bool:
    return len(calendars.kinds) * room <= _MOST_TABULATED


def most_pieces(problem: Problem, durations: Ints) -> Ints:
    """One is enough where nothing else could use an activity's resources while it pauses."""
    user, resource, _ = problem.demands.T
    spans = problem.network.working.calendars
    rows = np.add.reduceat(spans.value - spans.item, ints(spans.first[:-1]))
    needed = np.ones(problem.size, dtype=np.int64)
    mixed = user[problem.is_used_in_pauses[resource]]
    needed[mixed] = np.minimum(durations, rows)[mixed]
    most = int(needed.max())
    while most > 1 and np.minimum(needed[user], most).sum() > _MOST_PIECES + len(user):
        most = 3 * most // 4
    return ints(np.minimum(needed, most))


def for_steps(working: WorkingTime, pieces: Ints) -> Pauses:
    return Pauses(working, pieces, zeros(0, 3, 0))


def for_grid(working: WorkingTime, kind: Ints, room: int) -> Pauses:
    examples = ints(np.unique(kind, return_index=True)[1])
    lookup = zeros(len(examples), 3, room + 2 * WINDOW)
    _tabulate(working, examples, lookup)
    return Pauses(working, kind, lookup)


@kernel
def _tabulate(working: WorkingTime, examples: Ints, lookup: Ints) -> None:
    for kind, activity in enumerate(examples):
        table, begin, end, work = lookup[kind], 0, 0, 0
        for time in range(lookup.shape[2]):
            if time >= end:
                begin, end = span_from(working, activity, time)
            table[_WORKS, time], table[_WORK_BEFORE, time] = time >= begin, work
            table[_TIME_OF, work] = time
            work += time >= begin
        for time in range(lookup.shape[2] - 2, -1, -1):
            table[_WORKS, time] |= (table[_WORKS, time + 1] << 1) & ((1 << WINDOW) - 1)


@inline
def earliest_stretch(
    profile: Profile, pauses: Pauses, activity: int, ready: int
) -> tuple[int, int]:
    """The first start from `ready` on at which the activity fits whenever it works; its finish."""
    if profile.stepped or profile.duration[activity] == 0:
        return _earliest_in_steps(profile, pauses, activity, ready)
    return _earliest_in_grid(profile, pauses, activity, ready)


@inline
def add_pieces(
    profile: Profile, pauses: Pauses, activity: int, start: int, finish: int, sign: int
) -> None:
    if profile.stepped:
        _add_to_steps(profile, pauses, activity, start, finish, sign)
        return
    needs, works = profile.needs, pauses.lookup[unsigned(pauses.per_activity[activity]), _WORKS]
    for time in range(start, finish, STRIDE):
        chosen = works[unsigned(time)] & ((1 << min(finish - time, STRIDE)) - 1)
        for need in entries(needs, activity):
            at = profile.origin[needs.item[need]] + time
            add_where(profile.load, at, chosen, sign * needs.value[need])
    profile.extent[0] = min(profile.extent[0], start)
    profile.extent[1] = max(profile.extent[1], finish)


@inline
def _earliest_in_grid(
    profile: Profile, pauses: Pauses, activity: int, ready: int
) -> tuple[int, int]:
    needs, last = profile.needs, profile.duration[activity] - 1
    table = pauses.lookup[unsigned(pauses.per_activity[activity])]
    work = table[_WORK_BEFORE, unsigned(ready)]
    window, last_period = ready, table[_TIME_OF, unsigned(work + last)]
    while window <= last_period:
        full = 0
        for need in entries(needs, activity):
            lane = needs.item[need]
            probe = needs.value[need] + profile.bias[lane]
            full |= clashes(profile.load, profile.origin[lane] + window, probe, profile.guard[lane])
        full &= table[_WORKS, unsigned(window)]
        while full & _up_to(last_period - window):
            in_the_way = full & _up_to(last_period - window)
            work = table[_WORK_BEFORE, unsigned(window + highest_bit(in_the_way))] + 1
            last_period = table[_TIME_OF, unsigned(work + last)]
            full ^= in_the_way
        window += WINDOW
    return table[_TIME_OF, unsigned(work)], last_period + 1


@inline
def _up_to(last: int) -> int:
    """The bits of a window from the first to this one: 2 gives 0b111."""
    return (2 << min(last, WINDOW)) - 1


@helper
def _earliest_in_steps(
    profile: Profile, pauses: Pauses, activity: int, ready: int
) -> tuple[int, int]:
    """Ask the lanes in turn, until all of them accept the same start."""
    working = pauses.working
    first, end = profile.needs.first[activity], profile.needs.first[activity + 1]
    start = first_start(working, activity, ready)
    finish, need, agreed = finish_of(working, activity, start), first, 0
    while agreed < end - first:
        offer = _after_conflicts(profile, pauses, activity, need, start, finish)
        if offer > start:
            start = first_start(working, activity, offer)
            finish, agreed = finish_of(working, activity, start), 0
        else:
            need, agreed = need + 1 if need + 1 < end else first, agreed + 1
    return start, finish


@inline
def _after_conflicts(
    profile: Profile, pauses: Pauses, activity: int, need: int, start: int, finish: int
) -> int:
    """The end of an overload that the activity would work in, or else its start."""
    time = start
    while time < finish:
        begin, end = first_overload(profile, need, time, finish)
        if begin >= finish:
            break
        if not profile.is_used_in_pauses[profile.needs.item[need]]:
            return end
        time = span_from(pauses.working, activity, begin)[0]
        if time < end or _is_booked_through(pauses, activity, start, begin):
            return end
    return start


@inline
def _is_booked_through(pauses: Pauses, activity: int, start: int, pause: int) -> bool:
    pieces, time = pauses.per_activity[activity], start
    while pieces < NEVER and time < pause:
        begin, time = span_from(pauses.working, activity, time)
        pieces -= begin < pause
        if pieces == 0:
            return True
    return False


@helper
def _add_to_steps(
    profile: Profile, pauses: Pauses, activity: int, start: int, finish: int, sign: int
) -> None:
    """Through its pauses, on each lane where nothing else could use them."""
    for need in entries(profile.needs, activity):
        is_cut = profile.is_used_in_pauses[profile.needs.item[need]]
        pieces, time = pauses.per_activity[activity] if is_cut else 1, start
        while time < finish:
            begin, end = span_from(pauses.working, activity, time) if is_cut else (start, finish)
            pieces -= 1
            time = min(end, finish) if pieces else finish
            add_need(profile, need, begin, time, sign)
