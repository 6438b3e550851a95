"""The ways to make a new activity list. All but `overtake` keep a valid list valid."""

from solver.kernels.arrays import Ints, Rows, entries, unsigned
from solver.kernels.intrinsics import copy
from solver.kernels.jit import inline
from solver.kernels.random_numbers import below, uniform
from solver.kernels.sorting import sort_by
from solver.search.workspace import FORWARD, Workshop, hold_back, sort_validly


@inline
def draw_list(shop: Workshop, target: Ints, noise: float, order: Ints) -> None:
    """By latest start, blurred by up to `noise`, if the milestones complete at their targets."""
    key, duration, topological = shop.key, shop.objective.duration, shop.topological
    after = shop.backward.predecessors
    hold_back(shop, target, key)
    for activity in topological[::-1]:
        for link in entries(after, activity):
            key[activity] = max(key[activity], key[after.item[link]] + after.value[link])
    for activity in topological:
        key[activity] = int(noise * uniform(shop.chance)) - key[activity] - duration[activity]
    sort_validly(shop, FORWARD, order)


@inline
def cross(shop: Workshop, first: int, end: int, child: Ints) -> None:
    """The father's list, with the mother choosing what fills the places from `first` to `end`."""
    taken = shop.mark
    taken[:] = 0
    place = 0
    for parent, until in ((shop.father, first), (shop.mother, end), (shop.father, len(child))):
        for listed in parent:
            activity = unsigned(listed)
            if place == until:
                break
            # Overwritten if it is taken, which is cheaper than a branch.
            child[unsigned(place)] = activity
            place += 1 - taken[activity]
            taken[activity] = 1


@inline
def reorder(shop: Workshop, first: int, end: int, child: Ints) -> None:
    """The father's list, with the activities from `first` to `end` put in the mother's order."""
    chosen = shop.mark
    chosen[:] = 0
    for activity in shop.father[first:end]:
        chosen[unsigned(activity)] = 1
    copy(shop.father, child)
    for activity in shop.mother:
        if first == end:
            break
        child[unsigned(first)] = activity
        first += chosen[unsigned(activity)]


@inline
def shift_activity(shop: Workshop, order: Ints) -> None:
    """Move one activity to any place between its neighbours in the network."""
    place, linked = below(shop.chance, len(order)), shop.mark
    activity = order[place]
    linked[:] = 0
    _mark_linked(shop.forward.predecessors, activity, linked)
    _mark_linked(shop.backward.predecessors, activity, linked)
    first = last = place
    while first > 0 and not linked[order[first - 1]]:
        first -= 1
    while last + 1 < len(order) and not linked[order[last + 1]]:
        last += 1
    _move(order, place, first + below(shop.chance, last - first + 1))


@inline
def overtake(shop: Workshop, order: Ints) -> None:
    """Put an activity just ahead of a predecessor that it may start before, if it has one."""
    place, links = below(shop.chance, len(order)), shop.forward.predecessors
    for link in entries(links, order[place]):
        if links.value[link] < 0:
            for target in range(place):
                if order[target] == links.item[link]:
                    _move(order, place, target)
                    return


@inline
def _move(order: Ints, place: int, target: int) -> None:
    activity = order[place]
    if target < place:
        copy(order[target:place], order[target + 1 :])
    else:
        copy(order[place + 1 : target + 1], order[place:])
    order[target] = activity


@inline
def shift_stage(shop: Workshop, milestone: int, by: int, order: Ints) -> None:
    """The father's list, with a milestone's activities moved in time from the starts in `shop.key`.

    Moved earlier they take along all that they wait for, and moved later all that waits for them.
    """
    copy(shop.father, order)
    members, moved = shop.objective.members, shop.mark
    moved[:] = 0
    _mark_linked(members, milestone, moved)
    links = shop.forward.predecessors if by < 0 else shop.backward.predecessors
    for activity in order[:: -1 if by < 0 else 1]:
        if moved[activity]:
            _mark_linked(links, activity, moved)
        shop.key[activity] += by * moved[activity]
    sort_by(shop.sorter, order, shop.key)


@inline
def _mark_linked(links: Rows, owner: int, mark: Ints) -> None:
    for entry in entries(links, owner):
        mark[links.item[entry]] = 1
