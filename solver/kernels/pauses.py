"""Finding and booking room for work that pauses, and holds its resources only while it works."""

from typing import NamedTuple

import numpy as np

from solver.compiled.arrays import NEVER, Ints, Rows, entries, ints, rows, unsigned, zeros
from solver.compiled.intrinsics import (
    STRIDE,
    WINDOW,
    add_where,
    count_bits,
    gather_bits,
    lowest_bit,
    scatter_bits,
)
from solver.compiled.jit import helper, inline, kernel
from solver.kernels.bit_packing import Packing
from solver.kernels.profile import Profile, add_need, first_gap, first_overload, overloaded
from solver.model.calendars import Calendars
from solver.model.problem import Problem
from solver.model.working_time import WorkingTime, finish_of, first_start, piece_from, span_from

_MOST_PIECES = 200_000
"""The most pieces over all demands of a schedule, which bounds the steps of a profile."""
_MOST_TABULATED = 50_000_000
"""The largest table of working periods, in periods times kinds of activity."""
_WHOLE_WINDOW = (1 << WINDOW) - 1


class Pauses(NamedTuple):
    """When the rows of a profile work. A profile of steps needs `pieces`, and a grid the rest."""

    working: WorkingTime
    pieces: Ints
    """The most pieces in which each row is booked. The last runs to its finish, pauses included."""
    kinds: Rows
    """A row works when all of its kinds do. A value says where a kind's words begin in `works`."""
    works: Ints
    """A word for every `WINDOW` periods, with a bit for each worked period of that and the next."""


def can_tabulate(calendars: Calendars, room: int) -> bool:
    return len(calendars.kinds) * room <= _MOST_TABULATED


def most_pieces(problem: Problem, packing: Packing, working: WorkingTime, durations: Ints) -> Ints:
    """Limit each activity's pieces. One is enough if nothing can use its resources in a pause."""
    (user, resource, _), tables, needs = problem.demands.T, working.calendars, packing.needs
    is_cut_nightly = (packing.is_used_in_pauses > packing.is_held_overnight)[needs.item]
    cuts = np.isin(tables.owners(), needs.owners()[is_cut_nightly])
    cuts |= tables.item != working.counting[0]
    spans = (tables.value - tables.item) * cuts
    most_spans = np.add.reduceat(spans, ints(tables.first[:-1])).clip(1)
    needed = np.ones(problem.size, dtype=np.int64)
    mixed = user[problem.is_used_in_pauses[resource]]
    needed[mixed] = np.minimum(durations, most_spans)[mixed]
    most = int(needed.max())
    while most > 1 and np.minimum(needed[user], most).sum() > _MOST_PIECES + len(user):
        most = 3 * most // 4
    return ints(np.minimum(needed, most))


def for_steps(working: WorkingTime, pieces: Ints) -> Pauses:
    return Pauses(working, pieces, rows(len(pieces), *zeros(3, 0)), zeros(0))


def for_grid(working: WorkingTime, kind: Ints, room: int, spare: int = 0) -> Pauses:
    """Tabulate the pauses for a grid. The last row gets `spare` more kinds, for a team to fill."""
    examples, words = ints(np.unique(kind, return_index=True)[1]), room // WINDOW + 3
    works = zeros(len(examples), words)
    _tabulate(working, examples, works)
    owner = np.append(np.arange(len(kind)), np.full(spare, len(kind) - 1))
    kinds = rows(len(kind), owner, kind[owner], kind[owner] * words)
    return Pauses(working, zeros(len(kind)), kinds, works.ravel())


@kernel
def _tabulate(working: WorkingTime, examples: Ints, works: Ints) -> None:
    for kind, activity in enumerate(examples):
        for word in range(works.shape[1]):
            time, until = word * WINDOW, (word + 2) * WINDOW - 1
            while time < until:
                begin, time = span_from(working, activity, time)
                if begin < until:
                    works[kind, word] |= (
                        (1 << min(time, until) - begin) - 1
                    ) << begin - word * WINDOW


@inline
def worked(pauses: Pauses, activity: int, time: int) -> int:
    """Return a bit mask of the periods in the window from `time` on in which the activity works."""
    entry, end, works = (
        pauses.kinds.first[activity],
        pauses.kinds.first[activity + 1],
        _WHOLE_WINDOW,
    )
    while entry < end and works:
        works, entry = works & worked_by_one(pauses, entry, time), unsigned(entry + 1)
    return works


@inline
def worked_by_one(pauses: Pauses, row: int, time: int) -> int:
    """Do as `worked` for a row that has one kind, which is any row but the last."""
    word = pauses.works[unsigned(pauses.kinds.value[unsigned(row)] + unsigned(time) // WINDOW)]
    return int(word >> (time & (WINDOW - 1)) & _WHOLE_WINDOW)


@helper
def fit_with_pauses(profile: Profile, pauses: Pauses, activity: int, ready: int) -> tuple[int, int]:
    """Return the first start from `ready` on where it fits whenever it works, and its finish."""
    if profile.stepped or profile.duration[activity] == 0:
        return _earliest_in_steps(profile, pauses, activity, ready)
    return _earliest_in_grid(profile, pauses, activity, ready)


@helper
def add_pieces(
    profile: Profile, pauses: Pauses, activity: int, start: int, finish: int, sign: int
) -> None:
    if profile.stepped:
        _add_to_steps(profile, pauses, activity, start, finish, sign)
        return
    needs = profile.needs
    for time in range(start, finish, STRIDE):
        chosen = worked(pauses, activity, time) & ((1 << min(finish - time, STRIDE)) - 1)
        for need in entries(needs, activity):
            at = profile.origin[needs.item[need]] + time
            add_where(profile.load, at, chosen, sign * needs.value[need])
    profile.extent[0] = min(profile.extent[0], start)
    profile.extent[1] = max(profile.extent[1], finish)


@inline
def _earliest_in_grid(
    profile: Profile, pauses: Pauses, activity: int, ready: int
) -> tuple[int, int]:
    duration = profile.duration[activity]
    window, start, finish, missing = ready, ready, 0, duration
    while not finish:
        full, works = overloaded(profile, activity, window), worked(pauses, activity, window)
        start, finish, missing = seek_gap(full, works, window, duration, start, missing)
        window += WINDOW
    return start, finish


@inline
def seek_gap(
    full: int, works: int, window: int, duration: int, start: int, missing: int
) -> tuple[int, int, int]:
    """Squeeze the pauses out of a window, and seek a gap among the periods that are worked.

    Returns its start, its finish, and how many periods are missing. If the gap reaches the
    window's end too soon, the finish is 0, and the call for the next window goes on with it.
    """
    full, gap = gather_bits(full, works), 0
    if missing == duration or (full != 0 and lowest_bit(full) < missing):
        gap, missing = first_gap(full, duration, 5), duration
        start = window + lowest_bit(scatter_bits(1 << gap, works))
    if gap + missing <= count_bits(works):
        return start, window + lowest_bit(scatter_bits(1 << gap + missing - 1, works)) + 1, 0
    return start, 0, missing + gap - count_bits(works)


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
    """Return the end of the last overload that the activity would work in, or else its start."""
    time = after = start
    is_cut, overnight = _cutting(profile, need)
    while time < finish:
        begin, end = first_overload(profile, need, time, finish)
        if begin >= finish:
            break
        time = span_from(pauses.working, activity, begin)[0] if is_cut else begin
        if time < end or (
            after == start and _is_booked_through(pauses, activity, overnight, start, begin)
        ):
            time = after = end
    return after


@inline
def _cutting(profile: Profile, need: int) -> tuple[bool, bool]:
    """Tell whether a need is booked in pieces, and whether those go on overnight."""
    lane = profile.needs.item[need]
    return profile.is_used_in_pauses[lane] != 0, profile.is_held_overnight[lane] != 0


@inline
def _is_booked_through(
    pauses: Pauses, activity: int, overnight: bool, start: int, pause: int
) -> bool:
    pieces, time = pauses.pieces[activity], start
    while pieces < NEVER and time < pause:
        begin, time = piece_from(pauses.working, activity, time, overnight)
        pieces -= begin < pause
        if pieces == 0:
            return True
    return False


@helper
def _add_to_steps(
    profile: Profile, pauses: Pauses, activity: int, start: int, finish: int, sign: int
) -> None:
    """Book the activity piece by piece, or through its pauses on lanes that nothing else needs."""
    for need in entries(profile.needs, activity):
        is_cut, overnight = _cutting(profile, need)
        pieces, time = pauses.pieces[activity] if is_cut else 1, start
        while time < finish:
            begin, end = (
                piece_from(pauses.working, activity, time, overnight) if is_cut else (start, finish)
            )
            pieces -= 1
            time = min(end, finish) if pieces else finish
            add_need(profile, need, begin, time, sign)
