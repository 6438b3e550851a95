"""Milestones for projects that have none, such as the public benchmark instances."""

from fractions import Fraction
from math import ceil

import numpy as np

from solver.compiled.arrays import Ints
from solver.model.problem import Milestone, Problem
from solver.paper.insertion import decoded
from solver.paper.rules import rule_order

SLACK = Fraction(11, 10)
"""How much later than the end of the random schedule the last deadline falls."""

_DRAWS = 200


def generate_milestones(
    problem: Problem, count: int = 4, *, seed: int = 0, weighted: bool = False
) -> list[Milestone]:
    """Cut a random schedule into `count` equal stages, and end each with a milestone.

    That schedule meets every deadline. The last milestone stands for the whole project.
    """
    random = np.random.default_rng(seed)
    for _ in range(_DRAWS):
        finish = _random_finishes(problem, random)
        makespan = max(int(finish.max()), 1)
        stage = np.maximum(finish * count - 1, 0) // makespan
        if len(np.unique(stage)) == count:
            break
    else:
        raise ValueError(
            f"{_DRAWS} random schedules all left one of {count} stages empty; ask for fewer"
        )

    spacing = ceil(SLACK * makespan / count)
    return [
        Milestone(
            deadline=(index + 1) * spacing,
            activities=None if index == count - 1 else _indices(stage == index),
            weight=Fraction(int(random.integers(1, 6)) if weighted else 1),
        )
        for index in range(count)
    ]


def _random_finishes(problem: Problem, random: np.random.Generator) -> Ints:
    order = rule_order(problem, "R0", int(random.integers(2**32)))
    starts = decoded(problem, order)
    if (starts > problem.latest_starts).any():
        raise ValueError("a random schedule misses a fixed start or a resource window")
    return problem.network.finishes(starts)


def _indices(chosen: Ints) -> tuple[int, ...]:
    return tuple(np.flatnonzero(chosen).tolist())
