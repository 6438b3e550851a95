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
    """Find what each part would lack at its `other_starts`, with its needs in problem `other`.

    Both lists of starts are for all parts, and in their working time.
    """
    demands = other.demands[np.isin(other.demands[:, 0], parts)]
    if not len(demands):
        return
    user, resource, amount = demands.T
    is_cut = problem.is_used_in_pauses.copy()
    is_cut[resource[np.isin(user, problem.reassigned)]] = True
    load = Load(problem, starts, is_cut)
    held = {(part, used): units for part, used, units in problem.demands.tolist()}
    own = ints([held.get((part, used), 0) for part, used, _ in demands.tolist()])
    finishes = problem.network.finishes(starts)

    cut, whole = np.flatnonzero(is_cut[resource]), np.flatnonzero(~is_cut[resource])
    begins = other_starts[user]
    place, *pieces = other.network.pieces(begins[cut], user[cut]).T
    uncut = whole, begins[whole], other.network.finishes(begins[whole], user[whole])
    row, begin, end = map(np.append, (cut[place], *pieces), uncut)
    # Where it runs now, its own share of the load is no obstacle.
    now, until = (np.clip(times[user[row]], begin, end) for times in (starts, finishes))
    stretches = [row, begin, now, amount[row], row, now, until, amount[row] - own[row]]
    stretches += [row, until, end, amount[row]]
    table = np.column_stack(stretches).reshape(-1, 4)
    row, time, needed, capacity = _without_room(load, resource, table[table[:, 1] < table[:, 2]])
    holder = _holders(problem, load, Load.key(resource[row], time))
    holder[holder == user[row]] = -1
    found = np.column_stack([demands[row], needed, capacity, holder])
    yield from map(Shortage._make, found[np.argsort(resource[row], kind="stable")].tolist())


def _without_room(load: Load, resources: Ints, stretches: Ints) -> tuple[Ints, Ints, Ints, Ints]:
    """From rows of (demand, begin, end, amount): for each demand that does not fit, the first time,
    and the load with it and the capacity then."""
    demand, begin, end, amount = stretches.T
    first, last = (load.step_at(resources[demand], time) for time in (begin, end - 1))
    reach = int((last - first).max(initial=0)) + 1
    step = _first_below(load.capacity - load.carried, amount, first, reach)
    short = np.flatnonzero(step <= last)
    short = short[np.unique(demand[short], return_index=True)[1]]
    step = step[short]
    when = np.maximum(load.time[step], begin[short])
    return demand[short], when, load.carried[step] + amount[short], load.capacity[step]


def _first_below(values: Ints, limits: Ints, places: Ints, reach: int) -> Ints:
    """Find the index of the first value below each limit from its place on, or one out of reach."""
    minima = [values]
    for width in (1 << level for level in range(reach.bit_length() - 1)):
        least = minima[-1]
        minima.append(np.minimum(least, np.append(least[width:], least[-width:])))
    for level, least in reversed(list(enumerate(minima))):
        places = places + (1 << level) * (least[np.minimum(places, len(values) - 1)] >= limits)
    return places


def _holders(problem: Problem, load: Load, keys: Ints) -> Ints:
    """For each `Load.key`, the part that has the resource at that time and keeps it the longest."""
    part, resource, _ = problem.demands[load.bookings[:, 0]].T
    bookings = np.vstack([part, Load.key(resource, load.bookings[:, 1:].T)])
    bookings = bookings[:, np.argsort(bookings[1], kind="stable")]
    part, begin, end = np.column_stack([[-1, -1, -1], bookings])
    longest = np.maximum.accumulate(np.arange(len(end)) * (end == np.maximum.accumulate(end)))
    found = longest[np.searchsorted(begin, keys, "right") - 1]
    return ints(np.where(end[found] > keys, part[found], -1))
