"""Guesses at when each milestone completes in a good schedule, for the first lists to aim at."""

import numpy as np

from solver.compiled.arrays import Floats, Ints, ints
from solver.model import stages
from solver.model.problem import Problem


def targets(problem: Problem, heads: Ints, makespan: int) -> Ints:
    """A row for each guess, with a time for each milestone and then one for the project."""
    if not problem.milestones:
        return ints([[makespan]])
    finish = problem.network.finishes(heads)
    floor = ints([finish[list(m.activities or ())].max(initial=0) for m in problem.milestones])
    floor[[milestone.activities is None for milestone in problem.milestones]] = finish.max()
    work = _work_on_the_busiest_resource(problem)
    weight = np.array([float(milestone.weight) for milestone in problem.milestones])
    deadline = stages.deadlines(problem)

    guesses = [deadline - max(deadline.max() - 2 * makespan, 0), floor]
    # One milestone after another: the earliest due first, or the most weight for its work first.
    for turn in (np.lexsort((work / weight, deadline)), np.argsort(work / weight, kind="stable")):
        share = np.cumsum(work[turn])[np.argsort(turn)] / max(work.sum(), 1e-9)
        guesses.append(np.maximum(floor, (share * makespan).astype(int)))
    return ints([[*np.maximum(guess, 0), max(guess.max(), makespan)] for guess in guesses])


def _work_on_the_busiest_resource(problem: Problem) -> Floats:
    """Of the activities whose nearest milestone each milestone is."""
    activity, resource, amount = problem.demands.T
    count = len(problem.milestones)
    work = np.zeros((count + 1, max(len(problem.capacities), 1)))
    time = amount / problem.capacities[resource] * problem.durations[activity]
    np.add.at(work, (stages.nearest_milestones(problem)[activity], resource), time)
    busiest: Floats = work[:count].max(axis=1)
    return busiest
