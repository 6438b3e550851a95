"""Activity lists, which a decoder turns into schedules: sorting them, and turning them around.

A list is *valid* if it has each activity after its predecessors. A backward list goes through the
mirror image of the project, in which time runs back from a `pivot` and successors are predecessors.
"""

from typing import NamedTuple

from solver.compiled.arrays import Ints, Rows, entries, unsigned, zeros
from solver.compiled.intrinsics import copy
from solver.compiled.jit import helper, inline
from solver.compiled.sorting import Sorter, new_sorter, sort_by
from solver.kernels.decoders import links_in_ticks
from solver.kernels.objective import Objective
from solver.model.problem import Problem

FORWARD, BACKWARD = 0, 1


class Lists(NamedTuple):
    """What one thread needs to make lists. Times are in ticks."""

    predecessors: tuple[Rows, Rows]
    """By direction."""
    duration: Ints
    topological: Ints
    pivot: int
    overtaking: bool
    """Whether some link lets a successor start or finish before its predecessor does."""
    sorter: Sorter
    rng: Ints
    key: Ints
    mark: Ints
    father: Ints
    mother: Ints


def new_lists(problem: Problem, pivot: int, rng: Ints) -> Lists:
    return Lists(
        links_in_ticks(problem),
        problem.durations // problem.tick,
        problem.order,
        pivot,
        bool(problem.overtaking.any()),
        new_sorter(problem.size),
        rng,
        *(zeros(problem.size) for _ in range(4)),
    )


@helper
def sort_validly(lists: Lists, direction: int, order: Ints) -> None:
    """List the activities by `lists.key`, but none ahead of a predecessor."""
    links, key = lists.predecessors[direction], lists.key
    for place, activity in enumerate(lists.topological[:: -1 if direction else 1]):
        order[place] = activity
        for link in entries(links, activity):
            key[activity] = max(key[activity], key[links.item[link]])
    sort_by(lists.sorter, order, key)


@inline
def turn_around(
    lists: Lists, order: Ints, start: Ints, length: Ints, turned: Ints, mirrored: Ints
) -> None:
    """Write the same schedule for the other direction, where the last to finish comes first.

    Its starts are the decoder's guess for any predecessor that the new list has too late.
    """
    last = len(order) - 1
    for place in range(len(order)):
        turned[place] = order[unsigned(last - place)]
    for activity in range(len(order)):
        mirrored[activity] = lists.pivot - start[activity] - length[activity]
    sort_by(lists.sorter, turned, mirrored)


@inline
def hold_back(objective: Objective, pivot: int, completion: Ints, release: Ints) -> None:
    """Write the releases for a backward pass, in which no milestone may complete any later."""
    members = objective.members
    release[:] = pivot - completion[-1]
    for milestone in range(len(completion) - 1):
        for entry in entries(members, milestone):
            activity = members.item[entry]
            release[activity] = max(release[activity], pivot - completion[milestone])
    for limited, _, finish in objective.limits:
        release[limited] = max(release[limited], pivot - finish // objective.tick)


@inline
def move(order: Ints, place: int, target: int) -> None:
    activity = order[place]
    if target < place:
        copy(order[target:place], order[target + 1 :])
    else:
        copy(order[place + 1 : target + 1], order[place:])
    order[target] = activity
