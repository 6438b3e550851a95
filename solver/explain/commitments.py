"""What a manager knows of people at a moment of a risk run, apart from their calendars.

That is the work that they have been given, with the time at which it is expected to end, and the
work that the schedule still has in store for them. How long work will really take is not known.
"""

from typing import NamedTuple

from solver.compiled.arrays import NEVER, Ints, zeros
from solver.compiled.jit import inline
from solver.explain.teams import AMOUNT, HOLDER, LATEST_START, OWNER, Teams

NONE = -1

IDLE_FROM, IDLE_UNTIL, FREE, EXPECTED_FREE = range(4)
"""The columns of `Commitments.outline`."""


class Commitments(NamedTuple):
    """Each resource has two linked lists of the rows of `Teams.holds`. One thread fills them."""

    planned_start: Ints
    planned_finish: Ints
    start: Ints
    finish: Ints
    expected_finish: Ints
    """These five are indexed by activity. The last three hold for those that have been placed."""
    next_planned: Ints
    following: Ints
    """For each resource its first hold that is still to come, and for each hold the next one."""
    last_given: Ints
    previous: Ints
    """For each resource the last hold that it was given, and for each hold the one before."""
    busy_until: Ints
    """For each given hold, the last finish of it and of all before it."""
    outline: Ints
    """For a quick look at each resource: the longest recent gap between the jobs that took all of
    it, and when the last of those jobs finishes and was expected to."""


def new_commitments(teams: Teams) -> Commitments:
    next_planned, last_given = zeros(2, len(teams.capacities))
    following, previous, busy_until = zeros(3, len(teams.holds))
    times = zeros(5, len(teams.activities))
    outline = zeros(len(teams.capacities), EXPECTED_FREE + 1)
    lists = next_planned, following, last_given, previous, busy_until
    return Commitments._make([*times, *lists, outline])


@inline
def begin_run(known: Commitments, teams: Teams, order: Ints) -> None:
    for resource in range(len(teams.capacities)):
        known.next_planned[resource] = known.last_given[resource] = NONE
        for column in range(EXPECTED_FREE + 1):
            known.outline[resource, column] = 0
    for activity in order[::-1]:
        for hold in range(teams.first_hold[activity + 1] - 1, teams.first_hold[activity] - 1, -1):
            resource = teams.holds[hold, HOLDER]
            known.following[hold], known.next_planned[resource] = known.next_planned[resource], hold


@inline
def take_up(known: Commitments, teams: Teams, activity: int) -> None:
    """Take the next activity of the list out of the work that is still planned."""
    for hold in range(teams.first_hold[activity], teams.first_hold[activity + 1]):
        known.next_planned[teams.holds[hold, HOLDER]] = known.following[hold]


@inline
def give(known: Commitments, teams: Teams, hold: int, resource: int) -> None:
    last, activity = known.last_given[resource], teams.holds[hold, OWNER]
    start, finish, own = known.start[activity], known.finish[activity], known.outline[resource]
    known.busy_until[hold] = finish if last == NONE else max(finish, known.busy_until[last])
    known.previous[hold], known.last_given[resource] = last, hold
    if teams.capacities[resource] - teams.holds[hold, AMOUNT] >= teams.unit:
        return
    if start < own[IDLE_UNTIL] and finish > own[IDLE_FROM]:
        own[IDLE_FROM] = finish
    if finish > own[FREE]:
        recent = own[IDLE_UNTIL] - max(own[IDLE_FROM], known.planned_start[activity])
        if start - own[FREE] > max(recent, 0):
            own[IDLE_FROM], own[IDLE_UNTIL] = own[FREE], start
        own[FREE], own[EXPECTED_FREE] = finish, known.expected_finish[activity]


@inline
def expected_free(known: Commitments, teams: Teams, resource: int, now: int) -> int:
    """Return when a unit of the resource is expected to be free. Overdue work may end any time."""
    hold, left, first, last = known.last_given[resource], teams.capacities[resource], NEVER, now
    while hold != NONE and known.busy_until[hold] > now:
        other = teams.holds[hold, OWNER]
        if known.finish[other] > now:
            left -= teams.holds[hold, AMOUNT]
            first = min(first, known.expected_finish[other])
            last = max(last, known.expected_finish[other])
        hold = known.previous[hold]
    if left >= teams.unit:
        return now
    return last if teams.capacities[resource] < 2 * teams.unit else max(first, now)


@inline
def displacement(
    known: Commitments,
    teams: Teams,
    resource: int,
    amount: int,
    stretch: tuple[int, int],
    slip: int,
    too_much: int,
) -> tuple[int, int]:
    """Find what taking on more work in a stretch of time does to a resource's planned work.

    That work may come on time, or with the same `slip` as the work taken on. Returns the most that
    any of it would be delayed, and the most that any would then be past its latest start. It stops
    looking once the delay is `too_much`.
    """
    start, finish = stretch
    hold, spare = known.last_given[resource], teams.capacities[resource] - amount
    while hold != NONE and known.busy_until[hold] > start:
        other = teams.holds[hold, OWNER]
        if known.finish[other] > start and known.start[other] < finish:
            spare -= teams.holds[hold, AMOUNT]
        hold = known.previous[hold]
    delay, lateness = 0, -NEVER
    for case in range(2):
        hold, left, shift = known.next_planned[resource], spare, (1 - case) * slip
        while hold != NONE:
            other = teams.holds[hold, OWNER]
            if known.planned_start[other] + shift >= finish:
                break
            if known.planned_finish[other] + shift > start:
                left -= teams.holds[hold, AMOUNT]
                if left < 0:
                    delay = max(delay, finish - known.planned_start[other] - shift)
                    lateness = max(lateness, finish - teams.activities[other, LATEST_START])
                    if delay >= too_much:
                        return delay, lateness
            hold = known.following[hold]
    return delay, lateness
