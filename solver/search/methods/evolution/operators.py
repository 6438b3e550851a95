"""The ways to make a new activity list. All but `overtake` keep a valid list valid."""

from solver.compiled.arrays import Ints, Rows, entries, unsigned
from solver.compiled.intrinsics import copy
from solver.compiled.jit import inline
from solver.compiled.random_numbers import below, uniform
from solver.compiled.sorting import sort_by
from solver.kernels.objective import Objective
from solver.search.lists import BACKWARD, FORWARD, Lists, hold_back, move, sort_validly

_SHIFTS_PER_CHILD = 1.3


@inline
def draw_list(lists: Lists, objective: Objective, target: Ints, noise: float, order: Ints) -> None:
    """By latest start, blurred by up to `noise`, if the milestones complete at their targets."""
    key, duration, topological = lists.key, lists.duration, lists.topological
    after = lists.predecessors[BACKWARD]
    hold_back(objective, lists.pivot, target, key)
    for activity in topological[::-1]:
        for link in entries(after, activity):
            key[activity] = max(key[activity], key[after.item[link]] + after.value[link])
    for activity in topological:
        key[activity] = int(noise * uniform(lists.rng)) - key[activity] - duration[activity]
    sort_validly(lists, FORWARD, order)


@inline
def mate(lists: Lists, child: Ints) -> None:
    """The father's list, with a stretch from the mother and an activity or two shifted."""
    rng, size = lists.rng, len(child)
    length = size // 4 + below(rng, size // 2)
    first = below(rng, size - length + 1)
    if below(rng, 2):
        cross(lists, first, first + length, child)
    else:
        reorder(lists, first, first + length, child)
    for _ in range(int(_SHIFTS_PER_CHILD + uniform(rng))):
        shift_activity(lists, child)


@inline
def cross(lists: Lists, first: int, end: int, child: Ints) -> None:
    """The father's list, with the mother choosing what fills the places from `first` to `end`."""
    taken = lists.mark
    taken[:] = 0
    place = 0
    for parent, until in (
        (lists.father, first),
        (lists.mother, end),
        (lists.father, len(child)),
    ):
        for listed in parent:
            activity = unsigned(listed)
            if place == until:
                break
            # Overwritten if it is taken, which is cheaper than a branch.
            child[unsigned(place)] = activity
            place += 1 - taken[activity]
            taken[activity] = 1


@inline
def reorder(lists: Lists, first: int, end: int, child: Ints) -> None:
    """The father's list, with the activities from `first` to `end` put in the mother's order."""
    chosen = lists.mark
    chosen[:] = 0
    for activity in lists.father[first:end]:
        chosen[unsigned(activity)] = 1
    copy(lists.father, child)
    for activity in lists.mother:
        if first == end:
            break
        child[unsigned(first)] = activity
        first += chosen[unsigned(activity)]


@inline
def shift_activity(lists: Lists, order: Ints) -> None:
    """Move one activity to any place between its neighbours in the network."""
    place, linked = below(lists.rng, len(order)), lists.mark
    activity = order[place]
    linked[:] = 0
    _mark_linked(lists.predecessors[FORWARD], activity, linked)
    _mark_linked(lists.predecessors[BACKWARD], activity, linked)
    first = last = place
    while first > 0 and not linked[order[first - 1]]:
        first -= 1
    while last + 1 < len(order) and not linked[order[last + 1]]:
        last += 1
    move(order, place, first + below(lists.rng, last - first + 1))


@inline
def overtake(lists: Lists, order: Ints) -> None:
    """Put an activity just ahead of a predecessor that it may start before, if it has one."""
    place, links = below(lists.rng, len(order)), lists.predecessors[FORWARD]
    for link in entries(links, order[place]):
        if links.value[link] < 0:
            for target in range(place):
                if order[target] == links.item[link]:
                    move(order, place, target)
                    return


@inline
def shift_stage(lists: Lists, members: Rows, milestone: int, by: int, order: Ints) -> None:
    """The father's list, with a milestone's activities moved in time from their `lists.key`.

    Moved earlier they take along all that they wait for, and moved later all that waits for them.
    """
    copy(lists.father, order)
    moved = lists.mark
    moved[:] = 0
    _mark_linked(members, milestone, moved)
    links = lists.predecessors[FORWARD] if by < 0 else lists.predecessors[BACKWARD]
    for activity in order[:: -1 if by < 0 else 1]:
        if moved[activity]:
            _mark_linked(links, activity, moved)
        lists.key[activity] += by * moved[activity]
    sort_by(lists.sorter, order, lists.key)


@inline
def _mark_linked(links: Rows, owner: int, mark: Ints) -> None:
    for entry in entries(links, owner):
        mark[links.item[entry]] = 1
