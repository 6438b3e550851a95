"""The search for plans in which people or machines, each on one task at a time, set the dates.

With one goal, a small population is bred. With several, each thread anneals the best schedule.
"""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from solver.compiled.arrays import NEVER, Ints, ints, rows, zeros
from solver.compiled.random_numbers import new_rng
from solver.model import graph
from solver.model.problem import Problem
from solver.running.budget import Budget
from solver.running.threads import run_threads
from solver.search.incumbent import Incumbent
from solver.search.methods.resequencing.annealing import BEST, Goals, anneal, new_annealing
from solver.search.methods.resequencing.breeding import Breeding
from solver.search.methods.resequencing.disjunctive_graph import (
    exclusive_demands,
    last_ones,
    new_graph,
    set_sequences,
)
from solver.search.methods.resequencing.timing import new_timing

_LEAST_ACTIVITIES = 60
_LEAST_EXCLUSIVE_SHARE = 0.3
_LONGEST_HORIZON = 1 << 28
"""In ticks. The graph counts in 32 bits."""
_BREEDING_SHARE = 0.85
_STEPS_PER_STAGE = 2000
_FIRST_HEAT, _LAST_HEAT = 0.45, 0.1
_LATENESS_RATE, _OVERRUN_RATE, _MAKESPAN_RATE = 20, 100, 0.02


def suits(problem: Problem) -> bool:
    users = np.unique(exclusive_demands(problem)[:, 0])
    share = len(users) / max(len(np.setdiff1d(problem.demands[:, 0], problem.fixed[:, 0])), 1)
    is_short = problem.room // problem.tick < _LONGEST_HORIZON
    return len(users) >= _LEAST_ACTIVITIES and share >= _LEAST_EXCLUSIVE_SHARE and is_short


def has_several_goals(problem: Problem) -> bool:
    return len({frozenset(each.activities or ()) for each in problem.milestones}) > 1


def resequence(best: Incumbent, seed: int, budget: Budget, heat: float = 1) -> None:
    """It ends early if no order on the exclusive resources can be better.

    With less `heat`, annealing stays closer to the best schedule, and gains sooner but less.
    """
    problem = best.problem
    groups = [last_ones(problem, each.activities) for each in problem.milestones]
    everything = last_ones(problem, None)
    if all(np.array_equal(each, everything) for each in groups):
        Breeding(best, best, seed, budget).run()
        return
    if not has_several_goals(problem):
        with budget.narrowed(_BREEDING_SHARE):  # annealing sees to the activities outside the goal
            Breeding(best, best, seed, budget).run()
    goals, progress = _goals(best, groups, everything), budget.gauge(None)

    def heat_now() -> float:
        return float(heat * _FIRST_HEAT * (_LAST_HEAT / _FIRST_HEAT) ** progress())

    annealer = partial(_annealer, best, goals, seed, budget, heat_now)
    run_threads(annealer, budget.threads, best, budget)


def _annealer(
    best: Incumbent,
    goals: Goals,
    seed: int,
    budget: Budget,
    heat: Callable[[], float],
    thread: int,
) -> Iterator[None]:
    problem = best.problem
    own, timing = new_graph(problem, zeros(problem.size)), new_timing(best.workspace.forward)
    run = new_annealing(own, goals, new_rng(seed, thread))
    set_sequences(own, graph.order_by(problem.successors, best.starts()))
    while True:
        before = run.state[BEST]
        budget.run_in_slices(partial(anneal, own, timing, run, heat()), _STEPS_PER_STAGE)
        if run.state[BEST] < before:
            best.try_list(ints(run.best_order), budget)
        yield


def _goals(best: Incumbent, groups: list[Ints], everything: Ints) -> Goals:
    """The milestones, the makespan, and each activity that has a latest start."""
    objective, tick = best.objective, best.problem.tick
    links = best.problem.links
    can_move = ~np.isin(np.arange(best.problem.size), best.problem.fixed[:, 0])
    can_move[links[can_move[links[:, 0]], 1]] = True  # or be pushed
    limited, _, latest_finish = objective.limits[can_move[objective.limits[:, 0]]].T
    weight = objective.weight / objective.weight.max()
    late = np.ones_like(weight) if objective.by_protection else weight
    ends = [*groups, everything, *limited[:, None]]
    owner = np.repeat(np.arange(len(ends)), list(map(len, ends)))
    return Goals(
        rows(len(ends), owner, np.concatenate(ends), zeros(len(owner))),
        ints(np.concatenate([objective.deadline, [NEVER], latest_finish]) // tick),
        np.concatenate([weight, [_MAKESPAN_RATE * weight.min()], np.zeros(len(limited))]),
        np.concatenate([_LATENESS_RATE * late, [0], np.full(len(limited), _OVERRUN_RATE)]),
    )
