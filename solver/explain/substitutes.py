"""The decoder of risk runs in which work can go to a colleague of the person who was planned.

Two teams are compared at the moment when the first of them could start, by what is known then:
calendars, leave, windows and `Commitments`. The team that is expected to finish first gets the
work. On a tie it is the one that can start, and then the planned one. A colleague whose own planned
work would have to wait has to gain more than that wait, and only takes work that is more urgent.
"""

from typing import NamedTuple

from solver.compiled.arrays import NEVER, Ints, ints, zeros
from solver.compiled.intrinsics import copy
from solver.compiled.jit import helper, inline
from solver.explain.commitments import (
    EXPECTED_FREE,
    FREE,
    IDLE_FROM,
    IDLE_UNTIL,
    NONE,
    Commitments,
    begin_run,
    displacement,
    expected_free,
    give,
    new_commitments,
    take_up,
)
from solver.explain.teams import (
    AMOUNT,
    END,
    FIRST,
    FIRST_MEMBER,
    HOLDER,
    LATEST_FINISH,
    MEMBER,
    MODE_ROW,
    RESOURCE,
    ROW,
    SKILL,
    SKILLS,
    Teams,
)
from solver.kernels.decoders import Decoder, has_calendars, ready_time
from solver.kernels.flexible.bookings import merge_entries
from solver.kernels.placing import earliest_fit, occupy
from solver.kernels.profile import Profile, clear
from solver.model.modes import LARGEST_TEAM
from solver.model.working_time import AFTER, advance, links_into, retreat

_LONG, _VERY_LONG = 4, 64
"""Work is expected to get halfway to its pessimistic duration once in so many times, and all the
way once in so many."""
_MOST_LOST = 16
"""The latter is taken to cost so many times that duration at most, even if it would never end."""
_MOST_ASKED = 4
"""For each place in a team, so many of the colleagues who seem to be free are asked."""
_CANDIDATE, _COST = range(2)
"""The columns of `Staffing.shortlist`."""


class Staffing(NamedTuple):
    """What one thread needs to pick the teams of a run."""

    teams: Teams
    known: Commitments
    blank: Profile
    """The decoder's profile with nothing booked, which has only the windows."""
    likely: Ints
    pessimistic: Ints
    is_kept: Ints
    """Whether the schedule itself passes over a colleague who would finish the activity sooner.
    Colleagues then step in only to keep its planned finish."""
    finds_kept: bool
    """Whether a run keeps all planned teams, and only fills in `is_kept`."""
    row: Ints
    """The row in which each activity was placed."""
    room: Ints
    shortlist: Ints
    team: Ints
    trial: Ints
    skill: Ints
    """The best team so far and one to compare with it, as places in `Teams.candidates`, and the
    skill that each member of the former fills."""


def new_staffing(teams: Teams, profile: Profile, likely: Ints, pessimistic: Ints) -> Staffing:
    blank = profile._replace(
        load=profile.blank_load, time=profile.blank_time, extent=profile.blank_end
    )
    size, (team, trial, skill) = len(likely), zeros(3, LARGEST_TEAM)
    shortlist = zeros(len(teams.capacities), _COST + 1)
    scratch = ints(range(size)), teams.room.copy(), shortlist, team, trial, skill
    known = new_commitments(teams)
    return Staffing(teams, known, blank, likely, pessimistic, zeros(size), False, *scratch)


@helper
def decode_with_substitutes(
    decoder: Decoder, staffing: Staffing, order: Ints, planned_start: Ints, start: Ints
) -> None:
    """Do as `decode_serial`, and note in `staffing.row` which rows the activities were given."""
    teams, known, spare = staffing.teams, staffing.known, staffing.teams.usual_row + 2
    clear(decoder.profile)
    begin_run(known, teams, order)
    copy(teams.room, staffing.room)
    for activity, begin in enumerate(planned_start):
        known.planned_start[activity] = begin
        known.planned_finish[activity] = _after(decoder, activity, begin, staffing.likely[activity])
    for activity in order:
        take_up(known, teams, activity)
        row, ready = activity, _ready(decoder, staffing, activity, activity)
        begin, finish = _fit(decoder.profile, decoder, row, ready)
        if _pick_team(decoder, staffing, activity, spare, ready, begin):
            if staffing.finds_kept:
                staffing.is_kept[activity] = 1
            else:
                row, spare = spare, spare + 1
                team = staffing.team[: _size(teams, activity)]
                begin, finish = _offer(decoder, staffing, activity, team, row)
        _point_links(decoder, activity, row)
        occupy(decoder.profile, decoder.pauses, row, begin, finish, 1)
        start[activity], decoder.length[activity] = begin, finish - begin
        _note(decoder, staffing, activity, row, begin, finish)


@inline
def _note(
    decoder: Decoder, staffing: Staffing, activity: int, row: int, begin: int, finish: int
) -> None:
    teams, known = staffing.teams, staffing.known
    staffing.row[activity], known.start[activity], known.finish[activity] = row, begin, finish
    if teams.first_hold[activity] < teams.first_hold[activity + 1]:
        known.expected_finish[activity] = _finishes(decoder, staffing, activity, row, begin)[1]
    for hold in range(teams.first_hold[activity], teams.first_hold[activity + 1]):
        resource, slot = teams.holds[hold, HOLDER], hold - teams.activities[activity, FIRST_MEMBER]
        if row != activity and slot >= 0 and staffing.team[slot] != teams.holds[hold, MEMBER]:
            resource = teams.candidates[staffing.team[slot], RESOURCE]
            staffing.room[resource] -= _pieces(decoder, activity)
        give(known, teams, hold, resource)


@inline
def _pick_team(
    decoder: Decoder, staffing: Staffing, activity: int, row: int, ready: int, begin: int
) -> bool:
    """Tell whether there is a better team than the planned one, which can start at `begin`.

    If so, it is in `staffing.team`. Teams are tried out in the spare `row`.
    """
    size = _size(staffing.teams, activity)
    if not size:
        return False
    last_finish = _after(decoder, activity, begin, staffing.pessimistic[activity])
    is_held_up = last_finish > ready + staffing.pessimistic[activity]
    is_safe = staffing.is_kept[activity] and last_finish <= staffing.known.planned_finish[activity]
    if is_safe or not is_held_up:
        return False
    _reset(staffing, activity)
    asked = _shortlist(decoder, staffing, activity, ready, begin, last_finish)
    if not asked:
        return False
    if size > 1:  # Where several members are held up, replacing only one of them gains nothing.
        for slot in range(size):
            _fill(decoder, staffing, activity, row, slot, slot + 1, asked)
        first = staffing.teams.activities[activity, FIRST_MEMBER]
        for slot in range(size):
            staffing.trial[slot] = staffing.teams.holds[first + slot, MEMBER]
        new, planned = staffing.team[:size], staffing.trial[:size]
        if _start_if_better(decoder, staffing, activity, row, new, planned, begin) == NEVER:
            _reset(staffing, activity)
    for slot in range(size):
        _fill(decoder, staffing, activity, row, slot, size, asked)
    return _substitutes(staffing.teams, activity, staffing.team[:size]) > 0


@inline
def _reset(staffing: Staffing, activity: int) -> None:
    teams = staffing.teams
    for slot in range(_size(teams, activity)):
        hold = teams.activities[activity, FIRST_MEMBER] + slot
        staffing.team[slot] = teams.holds[hold, MEMBER]
        staffing.skill[slot] = teams.holds[hold, SKILL]


@inline
def _shortlist(
    decoder: Decoder, staffing: Staffing, activity: int, ready: int, begin: int, last_finish: int
) -> int:
    """List the candidates that a quick look does not rule out, and return how many they are.

    The look ignores the activity's other needs. Those who seem to finish first are listed first.
    """
    teams, known, likely = staffing.teams, staffing.known, staffing.likely[activity]
    too_late, work = (
        last_finish - staffing.pessimistic[activity],
        decoder.profile.duration[activity],
    )
    at_worst = max(begin, _expected_free(staffing, staffing.team[: _size(teams, activity)], ready))
    to_beat, count = _finishes(decoder, staffing, activity, activity, at_worst)[1], 0
    for place in range(teams.activities[activity, FIRST], teams.activities[activity, END]):
        resource, row = teams.candidates[place, RESOURCE], teams.candidates[place, ROW]
        free = max(known.outline[resource, IDLE_FROM], ready)
        until = known.outline[resource, IDLE_UNTIL]
        if free + work > until or _after(decoder, row, free, work) > until:
            free = max(known.outline[resource, FREE], ready)
            if free >= begin:  # Waiting for them can only pay if the planned team would pause.
                free = max(min(free, known.outline[resource, EXPECTED_FREE]), begin)
        if free >= too_late or not _has_a_unit_left(staffing, activity, place):
            continue
        if teams.has_windows[resource]:
            decoder.profile.duration[row] = work
            free = _fit(staffing.blank, decoder, row, free)[0]
        stretch = free, _after(decoder, row, free, likely)
        gain, slip = to_beat - stretch[1] + (free < begin), free - known.planned_start[activity]
        if gain > 0:
            delay = displacement(known, teams, resource, teams.unit, stretch, slip, gain)[0]
            if delay < gain:
                cost = _finishes(decoder, staffing, activity, row, free)[1] + delay
                if cost < to_beat + (free < begin):
                    _insert(staffing.shortlist, count, place, cost)
                    count += 1
    return count


@inline
def _insert(shortlist: Ints, count: int, candidate: int, cost: int) -> None:
    while count and shortlist[count - 1, _COST] > cost:
        for column in range(shortlist.shape[1]):
            shortlist[count, column] = shortlist[count - 1, column]
        count -= 1
    shortlist[count, _CANDIDATE], shortlist[count, _COST] = candidate, cost


@inline
def _has_a_unit_left(staffing: Staffing, activity: int, candidate: int) -> bool:
    teams = staffing.teams
    left = teams.capacities[teams.candidates[candidate, RESOURCE]]
    for slot in range(_size(teams, activity)):
        left -= teams.unit * (staffing.team[slot] == candidate)
    return bool(left >= teams.unit)


@helper
def _fill(
    decoder: Decoder, staffing: Staffing, activity: int, row: int, slot: int, size: int, asked: int
) -> None:
    """Find the best person for a slot, judging by the first `size` members of the team.

    The planned person is asked first, and then the first `asked` of the shortlist, until one of
    those is better and finishes as soon as they seemed to.
    """
    teams, team, trial = staffing.teams, staffing.team[:size], staffing.trial[:size]
    planned = teams.holds[teams.activities[activity, FIRST_MEMBER] + slot, MEMBER]
    begin, left, skill = NEVER, _MOST_ASKED, staffing.skill
    for place in range(-1, asked):
        candidate = planned if place < 0 else staffing.shortlist[place, _CANDIDATE]
        if candidate == team[slot] or not _has_room(decoder, staffing, activity, slot, candidate):
            continue
        other = _slot_to_fill(staffing, activity, slot, candidate)
        if other == NONE:
            continue
        if begin == NEVER:
            begin = _offer(decoder, staffing, activity, team, row)[0]
        copy(team, trial)
        trial[slot] = candidate
        sooner = _start_if_better(decoder, staffing, activity, row, trial, team, begin)
        if sooner < NEVER:
            team[slot], begin = candidate, sooner
            skill[slot], skill[other] = skill[other], skill[slot]
            _join(decoder, teams, activity, team, row)
            finish = _finishes(decoder, staffing, activity, row, begin)[1]
            if place >= 0 and finish <= staffing.shortlist[place, _COST]:
                return
        left -= 1
        if not left:
            return


@inline
def _has_room(
    decoder: Decoder, staffing: Staffing, activity: int, slot: int, candidate: int
) -> bool:
    """Tell whether the candidate has a unit beside those that the activity takes already."""
    teams = staffing.teams
    resource, first = (
        teams.candidates[candidate, RESOURCE],
        teams.activities[activity, FIRST_MEMBER],
    )
    taken = teams.unit
    for hold in range(teams.first_hold[activity], teams.first_hold[activity + 1]):
        if hold < first:
            taken += teams.holds[hold, AMOUNT] * (teams.holds[hold, HOLDER] == resource)
        elif hold - first != slot:
            taken += teams.unit * (staffing.team[hold - first] == candidate)
    is_planned = candidate == teams.holds[first + slot, MEMBER]
    can_be_booked = is_planned or staffing.room[resource] >= _pieces(decoder, activity)
    return bool(taken <= teams.capacities[resource] and can_be_booked)


@inline
def _slot_to_fill(staffing: Staffing, activity: int, slot: int, candidate: int) -> int:
    """Return the slot whose skill the candidate can fill, if its member can fill that of `slot`."""
    skills, needed = staffing.teams.candidates[:, SKILLS], staffing.skill
    if skills[candidate] >> needed[slot] & 1:
        return slot
    for other in range(_size(staffing.teams, activity)):
        if skills[candidate] >> needed[other] & skills[staffing.team[other]] >> needed[slot] & 1:
            return other
    return NONE


@helper
def _start_if_better(
    decoder: Decoder, staffing: Staffing, activity: int, row: int, new: Ints, old: Ints, begin: int
) -> int:
    """Return the new team's start, or `NEVER` if the old one, which can `begin`, is no worse."""
    teams, offered = staffing.teams, _offer(decoder, staffing, activity, new, row)[0]
    now = min(offered, begin)
    finish, delay, lateness = _outlook(decoder, staffing, activity, new, row, offered, now)
    _join(decoder, teams, activity, old, row)
    old_finish, old_delay, _ = _outlook(decoder, staffing, activity, old, row, begin, now)
    rank = finish + delay, offered, _substitutes(teams, activity, new)
    old_rank = old_finish + old_delay, begin, _substitutes(teams, activity, old)
    is_more_urgent = old_finish - teams.activities[activity, LATEST_FINISH] > lateness
    return offered if rank < old_rank and (is_more_urgent or delay <= old_delay) else NEVER


@helper
def _outlook(
    decoder: Decoder, staffing: Staffing, activity: int, team: Ints, row: int, begin: int, now: int
) -> tuple[int, int, int]:
    """Return the finish that is expected `now` of the team in the row, and its `displacement`."""
    teams, known = staffing.teams, staffing.known
    if begin > now:
        free = max(
            _expected_free(staffing, team, now), _first_time(decoder, staffing, activity, team, row)
        )
        begin = _fit(staffing.blank, decoder, row, free)[0]
    likely, expected = _finishes(decoder, staffing, activity, row, begin)
    delay, lateness, slip = 0, -NEVER, begin - known.planned_start[activity]
    for slot, member in enumerate(team):
        if member != teams.holds[teams.activities[activity, FIRST_MEMBER] + slot, MEMBER]:
            resource, amount = teams.candidates[member, RESOURCE], 0
            for other in team:
                amount += teams.unit * (other == member)
            own = displacement(known, teams, resource, amount, (begin, likely), slip, NEVER)
            delay, lateness = max(delay, own[0]), max(lateness, own[1])
    return expected, delay, lateness


@helper
def _offer(
    decoder: Decoder, staffing: Staffing, activity: int, team: Ints, row: int
) -> tuple[int, int]:
    """Write the team into the row, and return the start and the finish that it would have."""
    _join(decoder, staffing.teams, activity, team, row)
    return _fit(decoder.profile, decoder, row, _first_time(decoder, staffing, activity, team, row))


@inline
def _first_time(decoder: Decoder, staffing: Staffing, activity: int, team: Ints, row: int) -> int:
    ready = _ready(decoder, staffing, activity, row)
    if staffing.is_kept[activity] and _substitutes(staffing.teams, activity, team):
        due, work = staffing.known.planned_finish[activity], staffing.likely[activity]
        if has_calendars(decoder):
            return max(ready, retreat(decoder.pauses.working, row, due, work))
        return int(max(ready, due - work))
    return ready


@helper
def _join(decoder: Decoder, teams: Teams, activity: int, team: Ints, row: int) -> None:
    """Write the needs and the calendars that the activity has with this team into a spare row."""
    needs, mode = decoder.profile.needs, teams.activities[activity, MODE_ROW]
    decoder.profile.duration[row] = decoder.profile.duration[activity]
    end = merge_entries(needs, mode, needs.first[row], needs.first[row], 1)
    for member in team:
        end = merge_entries(needs, teams.candidates[member, ROW], needs.first[row], end, 1)
    needs.first[row + 1] = end
    if not has_calendars(decoder):
        return

    decoder.pauses.pieces[row] = decoder.pauses.pieces[activity]
    calendars, has_own = decoder.pauses.working.calendars, teams.has_own_calendar[mode]
    first = calendars.first[row]
    end = merge_entries(calendars, mode, first, first, 0)
    for member in team:
        end = merge_entries(calendars, teams.candidates[member, ROW], first, end, 0)
        has_own |= teams.has_own_calendar[teams.candidates[member, ROW]]
    last, goes_on = mode if has_own else teams.usual_row, 0
    end = merge_entries(calendars, last, first, end, 0)
    for word in range(teams.weeks.shape[1]):
        week = teams.weeks[mode, word] & teams.weeks[last, word]
        for member in team:
            week &= teams.weeks[teams.candidates[member, ROW], word]
        goes_on |= week
    if not goes_on:
        end = merge_entries(calendars, teams.usual_row + 1, first, end, 0)
    calendars.first[row + 1] = end


@helper
def _ready(decoder: Decoder, staffing: Staffing, activity: int, row: int) -> int:
    _point_links(decoder, activity, row)
    return ready_time(decoder, activity, staffing.known.start)


@inline
def _point_links(decoder: Decoder, activity: int, row: int) -> None:
    """Make the links into the activity read the row's calendars, as links to a finish have to."""
    if has_calendars(decoder):
        for link in links_into(decoder.pauses.working, activity):
            decoder.pauses.working.links[link, AFTER] = row


@helper
def _fit(profile: Profile, decoder: Decoder, row: int, ready: int) -> tuple[int, int]:
    return earliest_fit(profile, decoder.pauses, row, ready)


@inline
def _finishes(
    decoder: Decoder, staffing: Staffing, activity: int, row: int, begin: int
) -> tuple[int, int]:
    """Return the likely finish and the expected one, which allows for running into leave."""
    work, most = staffing.likely[activity], staffing.pessimistic[activity]
    likely, half = _after(decoder, row, begin, work), (most - work) // 2
    long = _after(decoder, row, likely, half)
    lost = min(_after(decoder, row, long, most - work - half) - long, _MOST_LOST * most)
    return likely, likely + (long - likely) // _LONG + lost // _VERY_LONG


@inline
def _after(decoder: Decoder, row: int, time: int, work: int) -> int:
    if has_calendars(decoder):
        return advance(decoder.pauses.working, row, time, work)
    return time + work


@inline
def _expected_free(staffing: Staffing, team: Ints, now: int) -> int:
    teams, free = staffing.teams, now
    for member in team:
        resource = teams.candidates[member, RESOURCE]
        free = max(free, expected_free(staffing.known, teams, resource, now))
    return free


@inline
def _substitutes(teams: Teams, activity: int, team: Ints) -> int:
    count = 0
    for slot, member in enumerate(team):
        count += member != teams.holds[teams.activities[activity, FIRST_MEMBER] + slot, MEMBER]
    return count


@inline
def _size(teams: Teams, activity: int) -> int:
    """Return the size of the activity's team, or 0 if its people can't change."""
    return int(teams.first_hold[activity + 1] - teams.activities[activity, FIRST_MEMBER])


@inline
def _pieces(decoder: Decoder, activity: int) -> int:
    return int(decoder.pauses.pieces[activity]) if has_calendars(decoder) else 1
