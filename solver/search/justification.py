"""Decoding a list forward and backward, in a problem that has no choices.

To *justify* a schedule is to push every activity as late as its milestones' present completions
allow, and then as early as it can go again. Gaps close up, and no milestone gets later.
"""

from typing import NamedTuple

from solver.compiled.arrays import Floats, Ints, zeros
from solver.compiled.intrinsics import copy
from solver.compiled.jit import helper, inline
from solver.kernels.decoders import (
    Decoder,
    decode_serial,
    for_another_thread,
    new_decoder,
    new_mirror,
    packing_for,
    ready_time,
)
from solver.kernels.objective import Objective, own_objective, write_score
from solver.model.problem import Problem
from solver.search.lists import FORWARD, Lists, hold_back, new_lists, sort_validly, turn_around

_GUESSES, _LARGEST_FOR_GUESSES = 3, 300
"""On a larger project, some guess is always wrong, and the passes are better spent on children."""


class Workspace(NamedTuple):
    """What one thread needs to make and score schedules."""

    lists: Lists
    objective: Objective
    forward: Decoder
    backward: Decoder
    horizon: int
    guesses: int
    """How many passes a list may take in which a successor comes first."""


def forward_decoder(problem: Problem) -> Decoder:
    """Use it through `Problem.derived` and `for_another_thread`."""
    heads = problem.network.earliest_starts(problem.releases)
    # Kernels check no bounds, and a pass from guessed starts can add the whole project to the
    # latest guess.
    room = (1 + problem.overtaking.any()) * (problem.room // problem.tick)
    decoder = new_decoder(problem, problem.derived(packing_for), int(room))
    return decoder._replace(release=heads // problem.tick)


def _backward_decoder(problem: Problem) -> Decoder:
    return new_mirror(problem, problem.derived(packing_for))


def new_workspace(problem: Problem, objective: Objective, rng: Ints) -> Workspace:
    backward = for_another_thread(problem.derived(_backward_decoder))
    lists = new_lists(problem, problem.room // problem.tick, rng)
    return Workspace(
        lists,
        own_objective(objective),
        for_another_thread(problem.derived(forward_decoder)),
        backward._replace(release=zeros(problem.size)),
        problem.horizon // problem.tick,
        _GUESSES if lists.overtaking and problem.size <= _LARGEST_FOR_GUESSES else 0,
    )


def most_passes(workspace: Workspace) -> int:
    """What one justified schedule can cost: forward, backward, and forward again."""
    return 3 + 2 * workspace.guesses


@helper
def decode_forward(
    workspace: Workspace, order: Ints, start: Ints, completion: Ints, outcome: Floats
) -> int:
    """Write the starts, the completions and the score. Gives the passes spent.

    The best schedule can need a list that has an activity ahead of its predecessor. The decoder
    then goes by a guess at the predecessor's start: first its earliest, then that of the pass
    before, until all links hold. If they never do, the list is made valid.
    """
    lists, decoder, passes = workspace.lists, workspace.forward, 0
    guesses = workspace.guesses * lists.overtaking
    if guesses:
        copy(decoder.release, start)
        copy(lists.duration, decoder.length)
    while True:
        if lists.overtaking and not guesses:
            for place, activity in enumerate(order):
                lists.key[activity] = place
            sort_validly(lists, FORWARD, order)
        decode_serial(decoder, order, start)
        passes += 1
        broken = end = 0
        for activity in order[: len(order) * (guesses > 0)]:
            broken += start[activity] < ready_time(decoder, activity, start)
            end = max(end, start[activity] + decoder.length[activity])
        if not broken and end <= workspace.horizon:
            write_score(workspace.objective, start, decoder.length, 0.0, completion, outcome)
            return passes
        # Guesses can push each other on without limit.
        guesses = 0 if end > workspace.horizon else guesses - 1


@inline
def decode_backward(workspace: Workspace, order: Ints, start: Ints, completion: Ints) -> None:
    """Each activity as late as it can be, if the milestones are to complete at these times."""
    hold_back(workspace.objective, workspace.lists.pivot, completion, workspace.backward.release)
    decode_serial(workspace.backward, order, start)


@helper
def justify(
    workspace: Workspace, order: Ints, start: Ints, completion: Ints, outcome: Floats, first: int
) -> int:
    """Decode the list for the direction `first`, and justify that. Gives the passes spent.

    `order` and `start` have a row for each direction.
    """
    passes = 0
    for turn in range(first, 3):
        way, length = turn & 1, workspace.forward.length
        if way == FORWARD:
            passes += decode_forward(workspace, order[way], start[way], completion, outcome)
        else:
            decode_backward(workspace, order[way], start[way], completion)
            passes, length = passes + 1, workspace.backward.length
        if turn < 2:
            turn_around(
                workspace.lists, order[way], start[way], length, order[1 - way], start[1 - way]
            )
    return passes
