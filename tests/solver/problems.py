"""Seeded random problems that reach the corners: zeros, ties, shuffled input, odd milestones."""

import random
from fractions import Fraction
from itertools import combinations

import numpy as np

from solver import Milestone, Problem
from solver.model.calendars import ALWAYS
from solver.model.modes import Candidate, Choices, Mode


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


def people_problem(seed, jobs=10, people=8, *, extras=False, milestones=0):
    """Each job passes through everybody's hands. `extras` adds second people, lags and windows."""
    rng, size = random.Random(seed), jobs * people
    durations = [rng.randint(1, 30) for _ in range(size)]
    owners = [person for _ in range(jobs) for person in rng.sample(range(people), people)]
    demands = {(task, person, 1) for task, person in enumerate(owners)}
    links = [(i, i + 1, durations[i]) for i in range(size) if (i + 1) % people]
    releases, absences = [0] * size, []
    if extras:
        demands |= {(task, rng.randrange(people), 1) for task in rng.sample(range(size), size // 3)}
        links = [(i, j, offset + rng.choice([0, 0, -5, 7])) for i, j, offset in links]
        links += [(i, rng.randrange(i + 1, size), 3) for i in rng.sample(range(size - 1), jobs)]
        releases = [rng.choice([0, 0, 0, 50]) for _ in durations]
        absences = [(0, 40, 60, 1)] * (seed % 2)
    return Problem(
        durations,
        capacities=[1] * people,
        demands=sorted(demands),
        links=links,
        releases=releases,
        absences=absences,
        milestones=[Milestone(200, (people * job + people - 1,)) for job in range(milestones)],
    )


def crew_problem(seed, size, reach=20):
    """Three tight crews. An activity follows one or two of the `reach` before it."""
    rng = random.Random(seed)
    durations = [rng.randint(1, 9) for _ in range(size)]
    pairs = [(rng.randrange(max(j - reach, 0), j), j) for j in range(4, size) for _ in range(2)]
    return Problem(
        durations,
        capacities=[14] * 3,
        demands=[(i, r, rng.randint(1, 8)) for i in range(size) for r in rng.sample(range(3), 2)],
        links=[(i, j, durations[i]) for i, j in pairs],
    )


def mode_problem(seed, size, *, extras=False):
    """Haste costs money or hands. `extras` adds all kinds of link, releases and time off."""
    rng, unit = random.Random(seed), 1 + 2 * (extras and seed % 3 == 0)
    modes = {
        activity: [
            Mode(
                unit * duration,
                tuple((crew, rng.randint(1, 7 - duration // 2)) for crew in range(2)),
                ((0, rng.randint(0, 9 - duration)),),
            )
            for duration in rng.sample(range(1 - extras, 8), 3)
        ]
        for activity in range(size)
    }
    kinds = [(0, 1, 0), (2, 1, 0), (-1, 1, 0), (1, 0, 0), (0, 1, 1), (3, 0, 1)][: 1 + 5 * extras]
    precedences = [
        (rng.randrange(after), after, unit * lag, *ends, ALWAYS)
        for after in range(size // 4, size)
        for lag, *ends in rng.choices(kinds, k=rng.randint(1, 2))
    ]
    cheapest = sum(min(mode.costs[0][1] for mode in own) for own in modes.values())
    return Problem(
        [min(mode.duration for mode in own) for own in modes.values()],
        capacities=[10, 12],
        precedences=precedences,
        releases=[unit * rng.choice([0, 0, 0, 4 * extras]) for _ in modes],
        absences=[(0, 3 * unit, 6 * unit, 7)] * extras,
        choices=Choices(modes, budgets=[cheapest + size // 2]),
    )


def stand_in_problem(seed, jobs, people, *, by_skill, extras=False):
    """As `people_problem`, but one of the next two people can do a task instead."""
    plain, rng = people_problem(seed, jobs, people, extras=extras), random.Random(seed)
    modes = {}
    for task, duration in enumerate(plain.durations.tolist()):
        owners = plain.demands[plain.demands[:, 0] == task, 1].tolist()
        able = sorted({*owners, (owners[0] + rng.randint(1, 2)) % people})
        if by_skill:
            candidates = tuple(Candidate(each, 1) for each in able)
            modes[task] = [Mode(duration, headcounts=(len(owners),), candidates=candidates)]
        else:
            modes[task] = [
                Mode(duration + rng.randint(0, 9), tuple((each, 1) for each in team))
                for team in combinations(able, len(owners))
            ]
    precedences = [(i, j, gap - plain.durations[i], 1, 0, ALWAYS) for i, j, gap in plain.links]
    return plain.but(demands=(), links=(), precedences=precedences, choices=Choices(modes))


def joined(parts, *, in_a_row):
    """In a random order, and all using one more resource that never binds."""
    size = sum(each.size for each in parts)
    index = np.array(random.Random(0).sample(range(size), size))
    durations, capacities = np.zeros(size, dtype=int), [100 * len(parts)]
    demands, links, milestones = [[each, 0, 1] for each in range(size)], [], []
    last_ones = np.zeros(0, dtype=int)
    for part in parts:
        own, index = index[: part.size], index[part.size :]
        durations[own] = part.durations
        demands += [[own[i], len(capacities) + r, amount] for i, r, amount in part.demands.tolist()]
        capacities += part.capacities.tolist()
        links += [(own[i], own[j], offset) for i, j, offset in part.links.tolist()]
        if in_a_row:
            first_ones = own[part.predecessors.lengths() == 0]
            links += [(i, j, durations[i]) for i in last_ones for j in first_ones]
            last_ones = own[part.successors.lengths() == 0]
        else:
            milestones.append(Milestone(1000, tuple(own.tolist())))
    return Problem(
        durations, capacities=capacities, demands=demands, links=links, milestones=milestones
    )
