"""What one thread needs to make schedules: a decoder each way, and room to work in."""

from typing import NamedTuple

import numpy as np

from solver.kernels import graph
from solver.kernels.arrays import Ints, zeros
from solver.kernels.decoders import Decoder, new_decoder
from solver.kernels.objective import Objective
from solver.kernels.profile import new_profile, own_copy, packing_for
from solver.kernels.sorting import Sorter, new_sorter
from solver.problem import Problem

FORWARD, BACKWARD = 0, 1


class Workspace(NamedTuple):
    forward: Decoder
    backward: Decoder
    """The problem in a mirror: time runs back from `pivot`, and successors are predecessors."""
    pivot: int
    horizon: int
    overtaking: bool
    """Whether some link lets a successor start or finish before its predecessor does."""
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
    tick, links, pivot = problem.tick, problem.successors, problem.room // problem.tick
    heads = graph.earliest_starts(problem.predecessors, problem.order, problem.releases)
    packing, duration = packing_for(problem), problem.durations // tick
    offset = links.value // tick + duration[links.item] - duration[links.owners()]
    overtaking = bool((offset < 0).any() or (links.value < 0).any())
    reach = duration.copy()
    np.maximum.at(reach, links.item, offset)

    # Kernels check no bounds, so each profile must hold the longest schedule that it can get.
    # Forward, a pass from guessed starts can add the whole project to the latest guess. Backward,
    # the whole project can follow the latest release, which is the pivot.
    forward = new_decoder(problem, packing, room=2 * pivot if overtaking else pivot)
    mirror = new_profile(packing.mirrored(pivot), duration, room=pivot + int(reach.sum()))
    unset = zeros(0)
    return Workspace(
        forward=forward._replace(release=heads // tick),
        backward=Decoder(unset, links._replace(value=offset), mirror),
        pivot=pivot,
        horizon=problem.horizon // tick,
        overtaking=overtaking,
        topological=problem.order,
        objective=objective,
        sorter=new_sorter(0),
        **dict.fromkeys(["rng", "passes", "key", "mark", "father", "mother"], unset),
    )


def for_a_thread(model: Workspace, rng: Ints) -> Workspace:
    """Shares what is only read with the model, and nothing that is written."""
    size, objective = len(model.topological), model.objective
    return model._replace(
        forward=model.forward._replace(profile=own_copy(model.forward.profile)),
        backward=Decoder(
            zeros(size), model.backward.predecessors, own_copy(model.backward.profile)
        ),
        objective=objective._replace(
            weight=objective.weight.copy(),
            completion=zeros(len(objective.completion)),
            ranking=objective.ranking.copy(),
        ),
        sorter=new_sorter(size),
        rng=rng,
        passes=zeros(1),
        key=zeros(size),
        mark=zeros(size),
        father=zeros(size),
        mother=zeros(size),
    )
