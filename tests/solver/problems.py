"""Seeded random problems that reach the corners: zeros, ties, shuffled input, odd milestones."""

import random
from fractions import Fraction

from solver import Milestone, Problem


def random_problem(seed, size=10, *, longest=6, resources=None, lags=False, weighting=None):
    rng = random.Random(seed)
    unit = rng.choice([1, 1, 1, 3])
    durations = [unit * rng.choice([0, *range(1, longest + 1)]) for _ in range(size)]
    count = rng.choice([0, 1, 2, 2, 3, 3]) if resources is None else resources
    capacities = [rng.choice([1, 2, 4, 7, 8, 1000]) for _ in range(count)]
    demands = [
        (activity, resource, rng.randint(0, capacity))
        for activity in range(size)
        for resource, capacity in enumerate(capacities)
        if rng.random() < min(0.8, 3 / count)
    ]
    order = rng.sample(range(size), size)
    density = rng.choice([0.5, 1.5, 3]) / size
    links = [
        (i, j, rng.randint(-longest, 2 * longest) if lags else durations[i])
        for place, i in enumerate(order)
        for j in order[place + 1 :]
        if rng.random() < density
    ]
    milestones = [
        Milestone(
            deadline=rng.randint(0, sum(durations)),
            activities=rng.choice([None, *[tuple(rng.choices(order, k=rng.randint(1, 4)))] * 3]),
            weight=Fraction(rng.choice([1, 2, 3, 10, 25]), 10),
        )
        for _ in range(rng.choice([0, 1, 2, 3, 3, 4]))
    ]
    return Problem(
        durations,
        capacities=capacities,
        demands=demands,
        links=links,
        releases=[rng.choice([0, 0, rng.randint(0, 2 * longest)]) * lags for _ in order],
        milestones=milestones,
        weighting=weighting or rng.choice(["given", "protection"]),
    )
