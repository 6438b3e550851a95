"""Picking the team that gets a mode done first.

Each candidate makes an *offer*: when it could do the work by itself. The best offers are taken as
long as the skills can be dealt out among them, which is a bipartite matching. If some are not free
yet, all are asked again from then on. With calendars, members are then swapped while that helps.
"""

from typing import NamedTuple

from solver.compiled.arrays import NEVER, Ints, entries, unsigned, zeros
from solver.compiled.intrinsics import WINDOW, lowest_bit
from solver.compiled.jit import helper, inline
from solver.compiled.random_numbers import uniform
from solver.kernels.flexible.bookings import Bookings, first_stretch, join, overrun
from solver.kernels.flexible.tables import (
    END,
    FIRST,
    ONE_UNIT,
    RESOURCE,
    SIZE,
    SKILLS,
    UNITS_SO_FAR,
    WITH_DEMAND,
    Tables,
)
from solver.kernels.pauses import seek_gap, worked_by_one
from solver.kernels.placing import has_pauses
from solver.kernels.profile import earliest_start, overloaded
from solver.model.modes import MOST_SKILLS

TOO_LATE = 1 << 31
"""The penalty that is added to an offer's finish if the offer comes too late."""

_PLACE_BITS, _FINENESS = 21, 256
_ROUNDS_WITH_PAUSES = 2
_TIE_BREAK = 0.1


class Staffing(NamedTuple):
    """The scratch arrays in which one thread picks a team."""

    start: Ints
    finish: Ints
    surcharge: Ints
    """What a candidate costs besides its finish, in fine parts of a period."""
    key: Ints
    """These four arrays are indexed by a candidate's place in the roster."""
    team: Ints
    skill: Ints
    """The skill that each member of the team fills."""
    missing: Ints
    via: Ints
    """For each skill, how many units it still lacks, and which member can move over to it."""
    rng: Ints


def new_staffing(tables: Tables, rng: Ints) -> Staffing:
    first, end, size = tables.rosters.T
    start, finish, surcharge, key = zeros(4, int((end - first).max()))
    (team, skill), (missing, via) = zeros(2, int(size.max())), zeros(2, MOST_SKILLS)
    return Staffing(start, finish, surcharge, key, team, skill, missing, via, rng)


@inline
def price_of(tables: Tables, team: Ints) -> float:
    """Return the price of a team for one period."""
    total = 0.0
    for member in team:
        total += tables.unit_price[unsigned(tables.candidates[unsigned(member), RESOURCE])]
    return total


@helper
def pick_team(
    staffing: Staffing,
    bookings: Bookings,
    tables: Tables,
    mode: int,
    ready: int,
    latest: int,
    thrift: float,
    is_random: bool,
) -> None:
    """Pick the best team for a mode into `staffing.team`. An offer has to start by `latest`.

    It counts by its finish plus its price times `thrift`, and on a tie the cheaper one wins.
    """
    first, size = tables.rosters[mode, FIRST], tables.rosters[mode, SIZE]
    rate = (thrift * bookings.profile.duration[mode] + _TIE_BREAK) * size
    for place in range(tables.rosters[mode, END] - first):
        surcharge = rate * tables.unit_price[tables.candidates[first + place, RESOURCE]]
        surcharge = (
            uniform(staffing.rng) * TOO_LATE / 2 if is_random else min(surcharge, TOO_LATE / 2)
        )
        staffing.surcharge[place], staffing.start[place] = int(_FINENESS * surcharge), -1

    time, rounds = ready, 0
    while True:
        _gather_offers(staffing, bookings, tables, mode, time, latest)
        all_free, rounds = _match(staffing, tables, mode), rounds + 1
        is_last_round = has_pauses(bookings.pauses) and rounds == _ROUNDS_WITH_PAUSES
        if size == 1 or all_free <= time or is_last_round:
            break
        time = all_free
    if size > 1 and has_pauses(bookings.pauses) and not is_random:
        _swap_members(staffing, bookings, tables, mode, ready, latest)
    _sort_by_skill(staffing, size)


@inline
def _gather_offers(
    staffing: Staffing, bookings: Bookings, tables: Tables, mode: int, time: int, latest: int
) -> None:
    profile, first = bookings.profile, tables.rosters[mode, FIRST]
    if not has_pauses(bookings.pauses):
        time = earliest_start(profile, mode, time)
    least, is_alone = profile.duration[mode] * _FINENESS, tables.rosters[mode, SIZE] == 1
    best = NEVER
    for place in range(tables.rosters[mode, END] - first):
        candidate = unsigned(first + place)
        if is_alone and least + staffing.surcharge[place] >= best:  # no offer of theirs could win
            staffing.key[place] = 4 * NEVER
            continue
        if staffing.start[place] < time:
            give_up = time + (best - staffing.surcharge[place]) // _FINENESS if is_alone else NEVER
            start, finish = _offer(
                bookings, tables, staffing.team[:1], mode, candidate, time, give_up
            )
            resource = unsigned(tables.candidates[candidate, RESOURCE])
            is_out = bookings.teams[resource] >= bookings.most_teams[resource]
            is_out |= start > latest or finish >= TOO_LATE
            staffing.start[place] = start
            staffing.finish[place] = finish + (is_out and finish < TOO_LATE) * TOO_LATE
        worth = min(staffing.finish[place] - time, 2 * TOO_LATE) * _FINENESS
        best = min(best, worth + staffing.surcharge[place])
        staffing.key[place] = (worth + staffing.surcharge[place]) << _PLACE_BITS | place


@inline
def _offer(
    bookings: Bookings,
    tables: Tables,
    team: Ints,
    mode: int,
    candidate: int,
    time: int,
    give_up: int,
) -> tuple[int, int]:
    """Return a candidate's start and finish. They need not be exact if it is after `give_up`."""
    profile, pauses = bookings.profile, bookings.pauses
    row, duration = unsigned(tables.candidates[candidate, WITH_DEMAND]), profile.duration[mode]
    if len(pauses.works):
        usual = (
            mode
            if tables.has_own_calendar[mode] | tables.has_own_calendar[row]
            else len(tables.weeks) - 2
        )
        start, finish, missing = time, 0, duration
        while not finish and time + missing <= give_up:
            works = worked_by_one(pauses, mode, time) & worked_by_one(pauses, row, time)
            full = overloaded(profile, mode, time) | overloaded(profile, row, time)
            works &= worked_by_one(pauses, usual, time)
            start, finish, missing = seek_gap(full, works, time, duration, start, missing)
            time += WINDOW
        if finish <= min(bookings.extent, bookings.horizon):
            return start, finish or time + missing
        time = start
    if has_pauses(pauses):
        team[0] = candidate
        row = join(bookings, tables, mode, team, UNITS_SO_FAR)
    profile.duration[row] = duration
    start, finish = first_stretch(bookings, row, time)
    return start, finish + TOO_LATE * (overrun(bookings, tables, row, finish) > 0)


@inline
def _match(staffing: Staffing, tables: Tables, mode: int) -> int:
    """Match the best offers to the skills, and return the latest start among those taken."""
    first, size = tables.rosters[mode, FIRST], tables.rosters[mode, SIZE]
    keys, unfilled = staffing.key[: tables.rosters[mode, END] - first], 0
    for entry in entries(tables.headcounts, mode):
        staffing.missing[tables.headcounts.item[entry]] = tables.headcounts.value[entry]
        unfilled |= 1 << tables.headcounts.item[entry]
    count = all_free = closed = 0
    while count < size:
        best = 4 * NEVER
        for key in keys:
            best = min(best, key)
        place = unsigned(best & ((1 << _PLACE_BITS) - 1))
        keys[place], can = 4 * NEVER, tables.candidates[first + place, SKILLS]
        if not can & ~closed:
            continue
        reached = _within_reach(staffing, tables, count, can, unfilled)
        if not reached & unfilled:
            closed |= reached
            continue
        skill = lowest_bit(reached & unfilled)
        staffing.missing[skill] -= 1
        unfilled ^= (staffing.missing[skill] == 0) << skill
        while not can >> skill & 1:
            member = staffing.via[skill]
            skill, staffing.skill[member] = staffing.skill[member], skill
        staffing.team[count], staffing.skill[count] = first + place, skill
        count, all_free = count + 1, max(all_free, staffing.start[place])
    return all_free


@inline
def _within_reach(staffing: Staffing, tables: Tables, count: int, can: int, unfilled: int) -> int:
    """Find the skills that a newcomer can fill or free a member for. `via` notes which member."""
    reached, searched = can, 0
    while reached != searched and not reached & unfilled:
        searched = reached
        for member in range(count):
            if reached >> staffing.skill[member] & 1:
                further = tables.candidates[unsigned(staffing.team[member]), SKILLS] & ~reached
                reached |= further
                while further:
                    staffing.via[lowest_bit(further)] = member
                    further &= further - 1
    return reached


@inline
def _swap_members(
    staffing: Staffing, bookings: Bookings, tables: Tables, mode: int, ready: int, latest: int
) -> None:
    """Swap members while the team finishes sooner: early people may have few hours in common."""
    first, team = tables.rosters[mode, FIRST], staffing.team[: tables.rosters[mode, SIZE]]
    best = _joint_finish(bookings, tables, mode, team, ready, latest)
    for slot in range(len(team)):
        for candidate in range(first, tables.rosters[mode, END]):
            is_able = tables.candidates[candidate, SKILLS] >> staffing.skill[slot] & 1
            for member in team:
                is_able &= member != candidate
                is_able &= member == team[slot] or staffing.finish[member - first] < best
            if is_able and staffing.finish[candidate - first] < best:
                member, team[slot] = team[slot], candidate
                finish = _joint_finish(bookings, tables, mode, team, ready, latest)
                best, team[slot] = min(best, finish), candidate if finish < best else member


@helper
def _joint_finish(
    bookings: Bookings, tables: Tables, mode: int, team: Ints, ready: int, latest: int
) -> int:
    row = join(bookings, tables, mode, team, ONE_UNIT)
    start, finish = first_stretch(bookings, row, ready)
    return finish + TOO_LATE * (start > latest or overrun(bookings, tables, row, finish) > 0)


@inline
def _sort_by_skill(staffing: Staffing, size: int) -> None:
    team, skill = staffing.team, staffing.skill
    for end in range(1, size):
        for slot in range(end, 0, -1):
            if (skill[slot - 1], team[slot - 1]) < (skill[slot], team[slot]):
                break
            skill[slot - 1], skill[slot] = skill[slot], skill[slot - 1]
            team[slot - 1], team[slot] = team[slot], team[slot - 1]
