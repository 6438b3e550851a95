"""The latest starts that links allow, if no resource may be overloaded on the way there.

Each unit of a resource passes from one user to the next, and the next has to wait for it. Work can
then slip by any amount up to its latest start, since no unit ever has two users. The pass goes
backward in time, and gives each activity the units that are needed again soonest among those that
it can keep for as long as its links allow. So a resource that has units to spare holds nothing up.
An absence counts as a user that can't move.

An *ordered* resource has a simpler and stricter rule: of two users, the one that finished before
the other began still does. That also works where one user runs within another's pause.
"""

from itertools import count
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.compiled.arrays import Ints, Rows, entries, ints, rows, zeros
from solver.compiled.jit import inline, kernel
from solver.model.problem import Problem
from solver.model.working_time import (
    END,
    WorkingTime,
    finish_of,
    last_start_by_links,
    last_start_to_finish_by,
)

_USUAL_ROUNDS = 20
_TIME, _UNITS = range(2)


class _Users(NamedTuple):
    """The activities, and after them the absences."""

    start: Ints
    finish: Ints
    order: Ints
    """By finish, the last first."""
    demands: Rows
    queues: Rows
    """Each resource's users by start, the last first, with their demands."""
    capacity: Ints
    is_ordered: Ints


class _FreeUnits(NamedTuple):
    """The units of each resource that no user holds, at the time that the pass has reached."""

    lots: Ints
    """Rows of (when they are needed next, how many). A resource's rows have the latest first."""
    first: Ints
    end: Ints
    """Where each resource's rows begin and end."""
    queued: Ints
    """For each resource, the first entry of its queue whose units are not among them yet."""


class LateStarts:
    """Finds the latest starts of a feasible schedule."""

    def __init__(
        self,
        problem: Problem,
        starts: Ints,
        finishes: Ints,
        is_ordered: NDArray[np.bool_],
        *,
        ignores_others: bool = False,
    ) -> None:
        """With `ignores_others`, the resources that are not ordered limit nothing."""
        self._problem, self._starts, network = problem, starts, problem.network
        self._overtaken = network.before[starts[network.after] <= starts[network.before]]
        resources, is_pooled = len(problem.capacities), ~is_ordered & (not ignores_others)
        demands = problem.demands[(is_ordered | is_pooled)[problem.demands[:, 1]]]
        absent, begin, end, away = problem.absences[is_pooled[problem.absences[:, 0]]].T
        absences = np.column_stack([problem.size + np.arange(len(away)), absent, away])
        start, finish = np.append(starts, begin), np.append(finishes, end)
        demands = np.concatenate([demands, absences])
        user, resource, amount = demands[np.argsort(-start[demands[:, 0]], kind="stable")].T
        successors_first = np.append(np.arange(problem.size, len(start)), problem.order[::-1])
        self._users = _Users(
            start,
            finish,
            ints(successors_first[np.argsort(-finish[successors_first], kind="stable")]),
            rows(len(start), user, resource, amount),
            rows(resources, resource, user, amount),
            problem.capacities,
            ints(is_ordered),
        )
        first = ints(self._users.queues.first[:-1]) + np.arange(resources)
        lots = zeros(len(user) + resources, 2)
        self._free = _FreeUnits(lots, first, zeros(resources), zeros(resources))

    def up_to(self, ceiling: Ints) -> Ints:
        """Return the latest starts, with none after its `ceiling`."""
        problem, network, late = self._problem, self._problem.network, ceiling
        for rounds in count():  # more than two only where a successor finishes first
            before, late = late, network.latest_starts(late)
            if not _pull_back(network.working, network.onward, self._users, self._free, late):
                break
            # A link that leads back in time can close a circle that only a pause allows, and
            # would then pull back without end.
            if problem.calendars is not None and rounds > _USUAL_ROUNDS:
                circling = self._overtaken[late[self._overtaken] < before[self._overtaken]]
                late[circling] = (self._starts + np.minimum(late, problem.horizon))[circling] // 2
        return late


@kernel
def _pull_back(
    working: WorkingTime, successors: Rows, users: _Users, free: _FreeUnits, late: Ints
) -> bool:
    """Make one backward pass over `late`, and tell whether it changed."""
    for resource, first in enumerate(free.first):
        free.lots[first, _TIME], free.lots[first, _UNITS] = END, users.capacity[resource]
        free.end[resource], free.queued[resource] = first + 1, users.queues.first[resource]
    changed = False
    for user in users.order:
        start, finish, due = users.start[user], users.finish[user], END
        for entry in entries(users.demands, user):
            _free_later_users(users, free, users.demands.item[entry], finish, late)
            due = min(due, _free_until(free, users.demands.item[entry], users.demands.value[entry]))
        if user < len(late) and late[user] != start:
            latest = last_start_by_links(working, successors, user, late[user], late)
            has_calendars, length = len(working.spans) > 0, finish - start
            finish = finish_of(working, user, latest) if has_calendars else latest + length
            if finish > due and has_calendars:
                latest = last_start_to_finish_by(working, user, due)
                finish = finish_of(working, user, latest)
            elif finish > due:
                latest, finish = due - length, due
            changed |= latest < late[user]
            late[user] = latest
        for entry in entries(users.demands, user):
            if not users.is_ordered[users.demands.item[entry]]:
                _take(free, users.demands.item[entry], users.demands.value[entry], finish)
    return changed


@inline
def _free_later_users(
    users: _Users, free: _FreeUnits, resource: int, time: int, late: Ints
) -> None:
    """Free the units of the users that start at this time or later, until their latest starts."""
    first, lots = free.first[resource], free.lots
    for entry in range(free.queued[resource], int(users.queues.first[resource + 1])):
        user = users.queues.item[entry]
        if users.start[user] < time:
            return
        free.queued[resource] += 1
        needed = late[user] if user < len(late) else users.start[user]
        if users.is_ordered[resource]:
            lots[first, _TIME] = min(lots[first, _TIME], needed)
            continue
        row = _end_of_lots_until(free, resource, needed)
        if row > first and lots[row - 1, _TIME] == needed:
            lots[row - 1, _UNITS] += users.queues.value[entry]
        else:
            for later in range(free.end[resource], row, -1):
                _copy_lot(lots, later - 1, later)
            lots[row, _TIME], lots[row, _UNITS] = needed, users.queues.value[entry]
            free.end[resource] += 1


@inline
def _free_until(free: _FreeUnits, resource: int, units: int) -> int:
    """Return the last time until which so many units are free."""
    for row in range(free.first[resource], free.end[resource]):
        units -= free.lots[row, _UNITS]
        if units <= 0:
            return int(free.lots[row, _TIME])
    return 0


@inline
def _take(free: _FreeUnits, resource: int, units: int, time: int) -> None:
    """Of the units that are free until this time, remove those that are needed soonest."""
    row = end = _end_of_lots_until(free, resource, time)
    while row > free.first[resource] and free.lots[row - 1, _UNITS] <= units:
        row -= 1
        units -= free.lots[row, _UNITS]
    if row > free.first[resource]:
        free.lots[row - 1, _UNITS] -= units
    if row < end:
        for later in range(end, free.end[resource]):
            _copy_lot(free.lots, later, later - (end - row))
        free.end[resource] -= end - row


@inline
def _end_of_lots_until(free: _FreeUnits, resource: int, time: int) -> int:
    """Return the row after the last of the resource's lots that is free until this time."""
    row = int(free.end[resource])
    while row > free.first[resource] and free.lots[row - 1, _TIME] < time:
        row -= 1
    return row


@inline
def _copy_lot(lots: Ints, source: int, target: int) -> None:
    lots[target, _TIME], lots[target, _UNITS] = lots[source, _TIME], lots[source, _UNITS]
