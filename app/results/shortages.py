"""What activities would lack if each alone were put at another start."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solver.facade import Ints, Load, Problem, ints


class Shortage(NamedTuple):
    part: int
    resource: int
    amount: int
    """What the part demands."""
    load: int
    """With that, in the first period that has no room."""
    capacity: int
    holder: int
    """Another part that has the resource in that period, or -1."""


def shortages(
    problem: Problem, starts: Ints, other: Problem, parts: Ints, other_starts: Ints
) -> Iterator[Shortage]:
    """At their `other_starts`, the parts have the demands and the calendars of the `other` problem.

    Both lists of starts are for all parts, and in their working time.
    """
    demands = other.demands[np.isin(other.demands[:, 0], parts)]
    if not len(demands):
        return
    user, resource, amount = demands.T
    is_cut = problem.is_used_in_pauses.copy()
    is_cut[resource[np.isin(user, problem.reassigned)]] = True
    load = Load(problem, starts, is_cut)
    bookings = np.column_stack([problem.demands[load.bookings[:, 0], :2], load.bookings[:, 1:]])
    bookings = bookings[np.lexsort((bookings[:, 2], bookings[:, 1]))]
    held = {(part, used): units for part, used, units in problem.demands.tolist()}
    own = ints([held.get((part, used), 0) for part, used, _ in demands.tolist()])
    finishes = problem.network.finishes(starts)

    for rows in _by_resource(resource):
        used, users = int(resource[rows[0]]), user[rows]
        begins = other_starts[users]
        whole = [np.arange(len(rows)), begins, other.network.finishes(begins, users)]
        place, begin, end = other.network.pieces(begins, users).T if is_cut[used] else whole
        # Where it runs now, its own share of the load is no obstacle.
        row = rows[place]
        now, until = (np.clip(times[user[row]], begin, end) for times in (starts, finishes))
        stretches = [row, begin, now, amount[row], row, now, until, amount[row] - own[row]]
        stretches += [row, until, end, amount[row]]
        table = np.column_stack(stretches).reshape(-1, 4)
        row, time, needed, capacity = _without_room(load, used, table[table[:, 1] < table[:, 2]])
        holder = _holders(bookings[slice(*np.searchsorted(bookings[:, 1], [used, used + 1]))], time)
        holder[holder == user[row]] = -1
        found = np.column_stack([demands[row], needed, capacity, holder])
        yield from map(Shortage._make, found.tolist())


def _by_resource(resource: Ints) -> list[Ints]:
    order = np.argsort(resource, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(resource[order])) + 1)


def _without_room(load: Load, resource: int, stretches: Ints) -> tuple[Ints, Ints, Ints, Ints]:
    """From rows of (demand, begin, end, amount): for each demand that does not fit, the first time,
    and the load with it and the capacity then."""
    demand, begin, end, amount = stretches.T
    time, carried, capacity = load.of(resource)
    first, last = np.searchsorted(time, begin, "right") - 1, np.searchsorted(time, end)
    step = _first_below(capacity - carried, amount, first, int((last - first).max()))
    short = np.flatnonzero(step < last)
    short = short[np.unique(demand[short], return_index=True)[1]]
    step = step[short]
    when = np.maximum(time[step], begin[short])
    return demand[short], when, carried[step] + amount[short], capacity[step]


def _first_below(values: Ints, limits: Ints, places: Ints, reach: int) -> Ints:
    """From each place on, that of the first value below its limit; or one beyond its reach."""
    minima = [values]
    for width in (1 << level for level in range(reach.bit_length() - 1)):
        least = minima[-1]
        minima.append(np.minimum(least, np.append(least[width:], least[-width:])))
    for level, least in reversed(list(enumerate(minima))):
        places = places + (1 << level) * (least[np.minimum(places, len(values) - 1)] >= limits)
    return places


def _holders(bookings: Ints, times: Ints) -> Ints:
    """Of one resource's rows of (part, resource, begin, end) in order: who keeps it the longest."""
    part, _, begin, end = np.vstack([ints([-1, 0, -1, -1]), bookings]).T
    longest = np.maximum.accumulate(np.arange(len(end)) * (end == np.maximum.accumulate(end)))
    found = longest[np.searchsorted(begin, times, "right") - 1]
    return ints(np.where(end[found] > times, part[found], -1))
