"""The flexible decoder: a serial one that can choose modes and teams, and keep activities in place.

It counts in periods. What it may do with each activity is set in `freedom` and `hold`.
"""

from typing import NamedTuple

import numpy as np

from solver.compiled.arrays import NEVER, Ints, Rows, entries, rows, unsigned, zeros
from solver.compiled.intrinsics import copy
from solver.compiled.jit import helper, inline
from solver.kernels.flexible.bookings import (
    Bookings,
    first_stretch,
    join,
    new_bookings,
    overrun,
    own_bookings,
)
from solver.kernels.flexible.spending import change_mode, excess, is_affordable, tally
from solver.kernels.flexible.staffing import TOO_LATE, Staffing, new_staffing, pick_team, price_of
from solver.kernels.flexible.tables import (
    END,
    FIRST,
    ONE_UNIT,
    RESOURCE,
    SIZE,
    UNKNOWN,
    Layout,
    Tables,
    team_slots,
)
from solver.kernels.placing import has_pauses, occupy
from solver.kernels.profile import clear
from solver.model.working_time import AFTER, BEFORE, TO_FINISH, WorkingTime, links_into, ready_after

AS_CHOSEN, RANDOM_TEAM, BEST_TEAM, BEST_MODE = range(4)
"""The values of `freedom`: what the decoder may choose anew for an activity."""
EARLY, RESERVED, _BOOKED = range(3)
"""Kinds of hold: as early as it goes; or with its `target` booked ahead of all others, until its
links turn out to forbid it."""

NO_TARGET = -1

_MOST_OFFERS_IN_FULL, _LOOKBACK = 10_000, 3
"""With more offers, look back only so many mean durations: an offer scans all later bookings."""


class Window(NamedTuple):
    """When an activity may start."""

    earliest: int
    latest: int
    is_linked: bool
    """Whether its predecessors are placed, so that the links to its finish count too."""


class FlexibleDecoder(NamedTuple):
    tables: Tables
    bookings: Bookings
    staffing: Staffing
    links: Rows
    """The links between ends (twice the activity, plus 1 for its finish). The values are lags."""
    lookback: int
    """Other teams are looked for only from so long before an activity's own could start."""
    release: Ints
    hold: Ints
    target: Ints
    """The fixed start or the baseline start that `hold` refers to."""
    freedom: Ints
    spent: Ints
    """How much of each budget is spent."""
    ends: Ints
    length: Ints


def new_decoders(layout: Layout) -> tuple[FlexibleDecoder, FlexibleDecoder, int]:
    """Make forward and backward models for `own_decoder`, and the time the latter counts from."""
    problem, tables = layout.problem, layout.tables()
    forward, backward, pivot = new_bookings(layout)
    (tail, head), lag = problem.all_precedences.ends(), problem.all_precedences.lag
    count = 2 * problem.size
    hold, target = zeros(2, problem.size)
    is_large = (tables.rosters[:, END] - tables.rosters[:, FIRST]).sum() > _MOST_OFFERS_IN_FULL
    lookback = int(_LOOKBACK * layout.durations[: len(layout.modes)].mean()) if is_large else NEVER
    activity, start = layout.to_reserve.T
    hold[activity], target[activity] = RESERVED, start

    def model(bookings: Bookings, links: Rows) -> FlexibleDecoder:
        staffing, unset = new_staffing(tables, zeros(1)), [zeros(0)] * 4
        return FlexibleDecoder(
            tables, bookings, staffing, links, lookback, problem.releases, hold, target, *unset
        )

    turned = rows(count, tail ^ 1, head ^ 1, lag)
    return model(forward, rows(count, head, tail, lag)), model(backward, turned), pivot


def own_decoder(model: FlexibleDecoder, rng: Ints) -> FlexibleDecoder:
    """Copy a model decoder for one thread. At first it is free to choose nothing."""
    size, tables = len(model.release), model.tables
    return model._replace(
        tables=tables._replace(weeks=tables.weeks.copy()),
        bookings=own_bookings(model.bookings),
        staffing=new_staffing(tables, rng),
        release=model.release.copy(),
        hold=model.hold.copy(),
        target=model.target.copy(),
        freedom=zeros(size),
        spent=zeros(len(tables.budgets)),
        ends=zeros(2 * size),
        length=zeros(size),
    )


@helper
def decode(
    decoder: FlexibleDecoder, order: Ints, choice: Ints, start: Ints, thrift: float
) -> float:
    """Decode the list, and return by how much it overruns budgets, windows and ending calendars.

    The best mode or team has the least finish plus `thrift` times its price.
    """
    tables, bookings, hold, missed = decoder.tables, decoder.bookings, decoder.hold, 0
    clear(bookings.profile)
    bookings.teams[:] = 0
    tally(tables, choice, decoder.spent)
    for is_reserving in (True, False):
        for listed in order:
            activity = unsigned(listed)
            target, ready = decoder.target[activity], decoder.release[activity]
            if is_reserving and (hold[activity] != RESERVED or target < ready):
                continue
            ready = ready if is_reserving else max(ready, ready_to_start(decoder, activity))
            if hold[activity] == _BOOKED and _stays(decoder, activity, choice, ready):
                continue
            if _has_no_choice(decoder, activity, choice):
                missed += _place_as_it_is(decoder, activity, choice[activity], ready, start)
                continue

            tries_target = hold[activity] != EARLY and ready <= target
            at_target = Window(target, target, not is_reserving)
            while True:  # twice at most, from one place so that it is compiled once
                window = at_target if tries_target else Window(ready, NEVER, True)
                begin, end = choose(decoder, activity, choice, window, thrift)
                if begin <= window.latest or is_reserving:
                    break
                tries_target = False
            row = row_of(decoder, choice[activity], choice[team_slots(tables, choice, activity)])
            late = overrun(bookings, tables, row, end)
            if is_reserving and (begin > target or late):
                continue
            if count_teams(decoder, activity, choice, 1):
                occupy(bookings.profile, bookings.pauses, row, begin, end, 1)
                hold[activity] = _BOOKED if is_reserving else hold[activity]
            else:
                late += 1
            missed += late
            decoder.ends[2 * activity], decoder.ends[2 * activity + 1] = begin, end
            start[activity], decoder.length[activity] = begin, end - begin
    return missed + excess(tables, decoder.spent)


@inline
def _has_no_choice(decoder: FlexibleDecoder, activity: int, choice: Ints) -> bool:
    is_alone = decoder.tables.rosters[unsigned(choice[activity]), SIZE] == 0
    return bool(
        is_alone & (decoder.hold[activity] == EARLY) & (decoder.freedom[activity] != BEST_MODE)
    )


@inline
def _place_as_it_is(
    decoder: FlexibleDecoder, activity: int, mode: int, ready: int, start: Ints
) -> int:
    """Place an activity that has nothing to choose as early as it fits, and return its overrun."""
    bookings, row = decoder.bookings, unsigned(mode)
    begin, end = first_stretch(bookings, row, max(ready, ready_to_finish(decoder, activity, row)))
    occupy(bookings.profile, bookings.pauses, row, begin, end, 1)
    decoder.ends[2 * activity], decoder.ends[2 * activity + 1] = begin, end
    start[activity], decoder.length[activity] = begin, end - begin
    return overrun(bookings, decoder.tables, row, end)


@inline
def keeps_links(decoder: FlexibleDecoder, choice: Ints) -> bool:
    """Check the links, after decoding an activity ahead of a predecessor with guessed `ends`."""
    holds = True
    for activity in range(len(decoder.length)):
        row = row_of(
            decoder, choice[activity], choice[team_slots(decoder.tables, choice, activity)]
        )
        ready = max(ready_to_start(decoder, activity), ready_to_finish(decoder, activity, row))
        holds &= ready <= decoder.ends[2 * activity]
    return holds


@inline
def row_of(decoder: FlexibleDecoder, mode: int, team: Ints) -> int:
    return join(decoder.bookings, decoder.tables, mode, team, ONE_UNIT) if len(team) else mode


@inline
def ready_to_start(decoder: FlexibleDecoder, activity: int) -> int:
    if has_pauses(decoder.bookings.pauses):
        return _ready_with_pauses(decoder.bookings.pauses.working, decoder.ends, activity, -1)
    return _latest_linked(decoder.links, decoder.ends, 2 * activity)


@inline
def ready_to_finish(decoder: FlexibleDecoder, activity: int, row: int) -> int:
    """Return the first start that the links to the activity's finish allow."""
    if not len(entries(decoder.links, 2 * activity + 1)):
        return 0
    if has_pauses(decoder.bookings.pauses):
        return _ready_with_pauses(decoder.bookings.pauses.working, decoder.ends, activity, row)
    finish = _latest_linked(decoder.links, decoder.ends, 2 * activity + 1)
    return int(finish - decoder.bookings.profile.duration[row])


@inline
def _latest_linked(links: Rows, ends: Ints, end: int) -> int:
    time = 0
    for link in entries(links, unsigned(end)):
        time = max(time, ends[links.item[link]] + links.value[link])
    return time


@helper
def _ready_with_pauses(working: WorkingTime, ends: Ints, activity: int, row: int) -> int:
    """Return the first start that links to the start allow, or given a row, those to the finish."""
    ready = 0
    for link in links_into(working, activity):
        if working.links[link, TO_FINISH] == (row >= 0):
            before, working.links[link, AFTER] = working.links[link, BEFORE], max(row, 0)
            ready = max(ready, ready_after(working, link, ends[2 * before], ends[2 * before + 1]))
    return ready


@inline
def _stays(decoder: FlexibleDecoder, activity: int, choice: Ints, ready: int) -> bool:
    """Tell whether the links let a reserved activity stay. If not, cancel its reservation."""
    decoder.hold[activity], target = RESERVED, decoder.target[activity]
    row = row_of(decoder, choice[activity], choice[team_slots(decoder.tables, choice, activity)])
    if max(ready, ready_to_finish(decoder, activity, row)) <= target:
        return True
    bookings, finish = decoder.bookings, target + decoder.length[activity]
    occupy(bookings.profile, bookings.pauses, row, target, finish, -1)
    count_teams(decoder, activity, choice, -1)
    return False


@inline
def count_teams(decoder: FlexibleDecoder, activity: int, choice: Ints, sign: int) -> bool:
    """Count the team's members in or out, and return whether the profile has room for the team."""
    tables, bookings, has_room = decoder.tables, decoder.bookings, True
    for member in choice[team_slots(tables, choice, activity)]:
        resource = tables.candidates[member, RESOURCE]
        bookings.teams[resource] += sign
        has_room &= bookings.teams[resource] <= bookings.most_teams[resource]
    return has_room


@inline
def choose(
    decoder: FlexibleDecoder, activity: int, choice: Ints, window: Window, thrift: float
) -> tuple[int, int]:
    """Choose the best mode and team allowed, trying its own first. Return start and finish."""
    tables, bookings, freedom = decoder.tables, decoder.bookings, decoder.freedom[activity]
    own, best, begin, end = choice[activity], np.inf, 0, 0
    first, last = own, own
    if freedom == BEST_MODE:
        first, last = tables.first_mode[activity], tables.first_mode[activity + 1] - 1
    for trial in range(first - 1, last + 1):
        is_own = trial < first
        mode, team = (
            unsigned(own if is_own else trial),
            choice[team_slots(tables, choice, activity)],
        )
        size, duration = tables.rosters[mode, SIZE], bookings.profile.duration[mode]
        cost = thrift * tables.price[mode]
        if is_own:
            if size and (team[0] == UNKNOWN or freedom == RANDOM_TEAM):
                continue
        elif (
            (mode == own and (size == 0 or (freedom == AS_CHOSEN and best < TOO_LATE)))
            or window.earliest + duration + cost >= best
            or not is_affordable(tables, decoder.spent, choice[activity], mode)
        ):
            continue
        else:
            team = decoder.staffing.team[:size]
            if size:
                since = begin - decoder.lookback if best < TOO_LATE else 0
                _pick_team(decoder, activity, mode, window, since, thrift)

        row = row_of(decoder, mode, team)
        start, finish = first_stretch(bookings, row, _ready(decoder, activity, row, window))
        is_late = start > window.latest or overrun(bookings, tables, row, finish) > 0
        cost += finish + is_late * TOO_LATE + thrift * duration * price_of(tables, team)
        if cost <= best:
            best, begin, end = cost, start, finish
            if not is_own:
                change_mode(tables, choice, decoder.spent, activity, mode)
                copy(team, choice[team_slots(tables, choice, activity)])
        is_unbeatable = first == last and finish == window.earliest + duration
        if is_own and not is_late and (window.latest < NEVER or is_unbeatable):
            break
    return begin, end


@inline
def _pick_team(
    decoder: FlexibleDecoder, activity: int, mode: int, window: Window, since: int, thrift: float
) -> None:
    """Pick a team. With pauses, links to the finish depend on the team, and are applied later."""
    bookings, is_random = decoder.bookings, decoder.freedom[activity] == RANDOM_TEAM
    ready = (
        window.earliest if has_pauses(bookings.pauses) else _ready(decoder, activity, mode, window)
    )
    ready, latest = max(ready, since), window.latest
    pick_team(decoder.staffing, bookings, decoder.tables, mode, ready, latest, thrift, is_random)


@inline
def _ready(decoder: FlexibleDecoder, activity: int, row: int, window: Window) -> int:
    if window.is_linked:
        return max(window.earliest, ready_to_finish(decoder, activity, row))
    return window.earliest
