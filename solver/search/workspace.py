"""What one thread needs to make schedules: a decoder each way, and room to work in."""

from typing import NamedTuple

from solver.compiled.arrays import Ints, zeros
from solver.compiled.sorting import Sorter, new_sorter
from solver.kernels.decoders import (
    Decoder,
    for_another_thread,
    new_decoder,
    new_mirror,
    packing_for,
)
from solver.kernels.objective import Objective, own_objective
from solver.kernels.twins import TwinDecoder, new_twin_decoder, own_twin_decoder, suits_twins
from solver.model.problem import Problem

FORWARD, BACKWARD = 0, 1

_GUESSES, _LARGEST_FOR_GUESSES = 3, 300
"""On a larger project, some guess is always wrong, and the passes are better spent on children."""


class Workspace(NamedTuple):
    forward: Decoder
    backward: Decoder
    """The problem in a mirror: time runs back from `pivot`, and successors are predecessors."""
    twins: tuple[TwinDecoder, TwinDecoder]
    """Forward and backward. They are empty unless the `at_once` is 2."""
    at_once: int
    """How many children are made at a time."""
    pivot: int
    horizon: int
    overtaking: bool
    """Whether some link lets a successor start or finish before its predecessor does."""
    guesses: int
    """How many passes a list may take in which a successor comes first."""
    topological: Ints
    objective: Objective
    sorter: Sorter
    rng: Ints
    passes: Ints
    key: Ints
    mark: Ints
    father: Ints
    mother: Ints


def new_workspace(problem: Problem, objective: Objective) -> Workspace:
    """A model to make each thread's own from."""
    tick, pivot, packing = problem.tick, problem.room // problem.tick, packing_for(problem)
    heads, overtaking = problem.network.earliest_starts(problem.releases), problem.overtaking.any()
    # Kernels check no bounds, and a pass from guessed starts can add the whole project to the
    # latest guess.
    forward = new_decoder(problem, packing, room=2 * pivot if overtaking else pivot)
    backward, unset = new_mirror(problem, packing), zeros(0)
    has_twins = suits_twins(forward) and suits_twins(backward) and not overtaking
    return Workspace(
        forward=forward._replace(release=heads // tick),
        backward=backward,
        twins=(
            new_twin_decoder(forward if has_twins else None),
            new_twin_decoder(backward if has_twins else None),
        ),
        at_once=1 + has_twins,
        pivot=pivot,
        horizon=problem.horizon // tick,
        overtaking=bool(overtaking),
        guesses=_GUESSES if problem.size <= _LARGEST_FOR_GUESSES else 0,
        topological=problem.order,
        objective=objective,
        sorter=new_sorter(0),
        **dict.fromkeys(["rng", "passes", "key", "mark", "father", "mother"], unset),
    )


def for_a_thread(model: Workspace, rng: Ints) -> Workspace:
    """Shares what is only read with the model, and nothing that is written."""
    size = len(model.topological)
    return model._replace(
        forward=for_another_thread(model.forward),
        backward=for_another_thread(model.backward)._replace(release=zeros(size)),
        twins=(own_twin_decoder(model.twins[FORWARD]), own_twin_decoder(model.twins[BACKWARD])),
        objective=own_objective(model.objective),
        sorter=new_sorter(size),
        rng=rng,
        passes=zeros(1),
        key=zeros(size),
        mark=zeros(size),
        father=zeros(size),
        mother=zeros(size),
    )
