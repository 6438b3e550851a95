"""The ways to make a new activity list. All but `overtake` keep a valid list valid."""

from solver.compiled.arrays import Ints, Rows, entries, unsigned
from solver.compiled.intrinsics import copy
from solver.compiled.jit import inline
from solver.compiled.random_numbers import below, uniform
from solver.compiled.sorting import sort_by
from solver.search.justification import hold_back, sort_validly
from solver.search.workspace import FORWARD, Workspace

_SHIFTS_PER_CHILD = 1.3


@inline
def draw_list(workspace: Workspace, target: Ints, noise: float, order: Ints) -> None:
    """By latest start, blurred by up to `noise`, if the milestones complete at their targets."""
    key, duration, topological = (
        workspace.key,
        workspace.forward.profile.duration,
        workspace.topological,
    )
    after = workspace.backward.predecessors
    hold_back(workspace, target, key)
    for activity in topological[::-1]:
        for link in entries(after, activity):
            key[activity] = max(key[activity], key[after.item[link]] + after.value[link])
    for activity in topological:
        key[activity] = int(noise * uniform(workspace.rng)) - key[activity] - duration[activity]
    sort_validly(workspace, FORWARD, order)


@inline
def mate(workspace: Workspace, child: Ints) -> None:
    """The father's list, with a stretch from the mother and an activity or two shifted."""
    rng, size = workspace.rng, len(child)
    length = size // 4 + below(rng, size // 2)
    first = below(rng, size - length + 1)
    if below(rng, 2):
        cross(workspace, first, first + length, child)
    else:
        reorder(workspace, first, first + length, child)
    for _ in range(int(_SHIFTS_PER_CHILD + uniform(rng))):
        shift_activity(workspace, child)


@inline
def cross(workspace: Workspace, first: int, end: int, child: Ints) -> None:
    """The father's list, with the mother choosing what fills the places from `first` to `end`."""
    taken = workspace.mark
    taken[:] = 0
    place = 0
    for parent, until in (
        (workspace.father, first),
        (workspace.mother, end),
        (workspace.father, len(child)),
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
def reorder(workspace: Workspace, first: int, end: int, child: Ints) -> None:
    """The father's list, with the activities from `first` to `end` put in the mother's order."""
    chosen = workspace.mark
    chosen[:] = 0
    for activity in workspace.father[first:end]:
        chosen[unsigned(activity)] = 1
    copy(workspace.father, child)
    for activity in workspace.mother:
        if first == end:
            break
        child[unsigned(first)] = activity
        first += chosen[unsigned(activity)]


@inline
def shift_activity(workspace: Workspace, order: Ints) -> None:
    """Move one activity to any place between its neighbours in the network."""
    place, linked = below(workspace.rng, len(order)), workspace.mark
    activity = order[place]
    linked[:] = 0
    _mark_linked(workspace.forward.predecessors, activity, linked)
    _mark_linked(workspace.backward.predecessors, activity, linked)
    first = last = place
    while first > 0 and not linked[order[first - 1]]:
        first -= 1
    while last + 1 < len(order) and not linked[order[last + 1]]:
        last += 1
    move(order, place, first + below(workspace.rng, last - first + 1))


@inline
def overtake(workspace: Workspace, order: Ints) -> None:
    """Put an activity just ahead of a predecessor that it may start before, if it has one."""
    place, links = below(workspace.rng, len(order)), workspace.forward.predecessors
    for link in entries(links, order[place]):
        if links.value[link] < 0:
            for target in range(place):
                if order[target] == links.item[link]:
                    move(order, place, target)
                    return


@inline
def move(order: Ints, place: int, target: int) -> None:
    activity = order[place]
    if target < place:
        copy(order[target:place], order[target + 1 :])
    else:
        copy(order[place + 1 : target + 1], order[place:])
    order[target] = activity


@inline
def shift_stage(workspace: Workspace, milestone: int, by: int, order: Ints) -> None:
    """The father's list, with a milestone's activities moved in time from their `workspace.key`.

    Moved earlier they take along all that they wait for, and moved later all that waits for them.
    """
    copy(workspace.father, order)
    members, moved = workspace.objective.members, workspace.mark
    moved[:] = 0
    _mark_linked(members, milestone, moved)
    links = workspace.forward.predecessors if by < 0 else workspace.backward.predecessors
    for activity in order[:: -1 if by < 0 else 1]:
        if moved[activity]:
            _mark_linked(links, activity, moved)
        workspace.key[activity] += by * moved[activity]
    sort_by(workspace.sorter, order, workspace.key)


@inline
def _mark_linked(links: Rows, owner: int, mark: Ints) -> None:
    for entry in entries(links, owner):
        mark[links.item[entry]] = 1
