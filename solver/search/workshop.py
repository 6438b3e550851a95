"""One thread's tools for making schedules, and justification, which is what polishes each of them.

To justify a schedule is to push every activity as late as its milestones' present completions
allow, and then as early as it can go again. Gaps close up, and no milestone gets later.
"""

from typing import NamedTuple

import numpy as np

from solver.kernels.arrays import Ints, Rows, entries, zeros
from solver.kernels.decoders import Decoder, decode_serial
from solver.kernels.jit import helper, inline
from solver.kernels.objective import Objective, Score, score
from solver.kernels.profile import blank_like
from solver.kernels.sorting import Sorter, new_sorter, sort_by
from solver.problem import Problem


class Workshop(NamedTuple):
    forward: Decoder
    backward: Decoder
    """The problem in a mirror: time runs back from `pivot`, and successors are predecessors."""
    pivot: int
    overtaking: bool
    """Whether some link lets a successor start or finish before its predecessor does."""
    objective: Objective
    sorter: Sorter
    chance: Ints
    key: Ints
    mark: Ints
    father: Ints
    mother: Ints


def new_workshop(
    problem: Problem, forward: Decoder, objective: Objective, chance: Ints
) -> Workshop:
    """Shares what is only read with `forward` and `objective`, and nothing that is written."""
    size, pivot = problem.size, problem.horizon // problem.tick
    profile, links = forward.profile, problem.successors
    duration = profile.duration
    offset = links.value // problem.tick + duration[links.item] - duration[links.owners()]
    reach = duration.copy()
    np.maximum.at(reach, links.item, offset)
    backward = Decoder(
        zeros(size), links._replace(value=offset), blank_like(profile, pivot + int(reach.sum()))
    )
    return Workshop(
        forward._replace(profile=blank_like(profile, pivot)),
        backward,
        pivot,
        bool((offset < 0).any() or (links.value < 0).any()),
        objective._replace(
            weight=objective.weight.copy(),
            completion=zeros(len(objective.completion)),
            ranking=objective.ranking.copy(),
        ),
        new_sorter(size),
        chance,
        key=zeros(size),
        mark=zeros(size),
        father=zeros(size),
        mother=zeros(size),
    )


@helper
def decode_forward(shop: Workshop, order: Ints, start: Ints, completion: Ints) -> Score:
    decode_serial(shop.forward, order, start)
    outcome, tick = score(shop.objective, start), shop.objective.tick
    for milestone, time in enumerate(shop.objective.completion):
        completion[milestone] = time // tick
    completion[-1] = int(outcome.makespan) // tick
    return outcome


@inline
def decode_backward(shop: Workshop, order: Ints, start: Ints, completion: Ints) -> None:
    """Each activity as late as it can be, if the milestones are to complete at these times."""
    hold_back(shop, completion, shop.backward.release)
    decode_serial(shop.backward, order, start)


@inline
def hold_back(shop: Workshop, completion: Ints, release: Ints) -> None:
    """In the mirror, a time to finish by is a time not to start before."""
    members = shop.objective.members
    release[:] = shop.pivot - completion[-1]
    for milestone in range(len(completion) - 1):
        for entry in entries(members, milestone):
            activity = members.item[entry]
            release[activity] = max(release[activity], shop.pivot - completion[milestone])


@inline
def turn_around(shop: Workshop, order: Ints, start: Ints, other: Decoder, turned: Ints) -> None:
    """The list for the other direction's decoder: the last to finish comes first."""
    duration, last = shop.objective.duration, len(order) - 1
    for place in range(len(order)):
        turned[place] = order[np.uint32(last - place)]
    for activity in range(len(order)):
        shop.key[activity] = -start[activity] - duration[activity]
    sort_list(shop, other.predecessors, turned)


@inline
def sort_list(shop: Workshop, predecessors: Rows, order: Ints) -> None:
    """Sort a list by `shop.key`, which holds times that keep the links, and keep it valid."""
    if shop.overtaking:
        keep_behind(predecessors, order, shop.key)
    sort_by(shop.sorter, order, shop.key)


@helper
def keep_behind(predecessors: Rows, order: Ints, key: Ints) -> None:
    """Raise keys, so that none is below a predecessor's."""
    for activity in order:
        for link in entries(predecessors, activity):
            key[activity] = max(key[activity], key[predecessors.item[link]])
