"""The search for plans in which people or machines, each on one task at a time, set the dates.

With one goal, a small population is bred: a child lies between two members, and a tabu search
improves it. With several goals, each thread anneals the best schedule.
"""

import math
from collections.abc import Callable, Iterator
from functools import partial
from threading import Lock

import numpy as np

from solver.kernels import graph
from solver.kernels.arrays import NEVER, Ints, ints, rows, zeros
from solver.kernels.random_numbers import new_rng
from solver.problem import Problem
from solver.search.incumbent import Decoded, Incumbent
from solver.search.sequencing.annealing import BEST, Goals, anneal, new_annealing
from solver.search.sequencing.disjunctive_graph import (
    exclusive_demands,
    new_graph,
    set_sequences,
)
from solver.search.sequencing.tabu import new_tabu, run_tabu
from solver.search.sequencing.timing import new_timing
from solver.search.threads import run_threads
from solver.time_budget import Budget

_LEAST_ACTIVITIES = 60
_LEAST_EXCLUSIVE_SHARE = 0.3
_LONGEST_HORIZON = 1 << 28
"""In ticks. The graph counts in 32 bits."""
_BREEDING_SHARE = 0.85
_FIRST_ITERATIONS, _STEPS_PER_STAGE = 200, 2000
_CHILDREN_PER_MEMBER, _WORK_PER_MEMBER, _MOST_MEMBERS = 11, 20, 50
_FIRST_RADIUS = 0.45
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
    groups = [_last_ones(problem, each.activities) for each in problem.milestones]
    everything = _last_ones(problem, None)
    if all(np.array_equal(each, everything) for each in groups):
        _Breeding(best, everything, 0, seed, budget).run()
        return
    if not has_several_goals(problem):
        # So long a tail that no path to any other activity counts. Annealing sees to those.
        with budget.narrowed(_BREEDING_SHARE):
            _Breeding(best, groups[0], problem.room // problem.tick, seed, budget).run()
    goals, progress = _goals(best, groups, everything), budget.gauge(None)

    def heat_now() -> float:
        return float(heat * _FIRST_HEAT * (_LAST_HEAT / _FIRST_HEAT) ** progress())

    annealer = partial(_annealer, best, goals, seed, budget, heat_now)
    run_threads(annealer, budget.threads, best, budget)


class _Breeding:
    """A child must beat the members near it, within a radius that shrinks as in `population.py`."""

    def __init__(self, best: Incumbent, ends: Ints, tail: int, seed: int, budget: Budget) -> None:
        self._best, self._ends, self._seed, self._budget = best, ends, seed, budget
        self._tails = zeros(best.problem.size)
        self._tails[ends] = tail
        self._progress, self._admitting = budget.gauge(None), Lock()
        self._members: list[Decoded] = []
        self._capacity, self._iterations, self._first_radius = 0, 0, 0.0

    def run(self) -> None:
        run_threads(self._breeder, self._budget.threads, self._best, self._budget)

    def _breeder(self, thread: int) -> Iterator[None]:
        best, budget, problem = self._best, self._budget, self._best.problem
        own, timing = new_graph(problem, self._tails), new_timing(best.workspace.forward)
        tabu = new_tabu(own, self._ends, new_rng(self._seed, thread))
        rng, first = np.random.default_rng([self._seed, thread]), best.starts()
        while True:
            times = self._blend(rng) if len(self._members) >= max(self._capacity, 1) else first
            set_sequences(own, graph.order_by(problem.successors, times))
            tabu.state["best"], tabu.best_order[:] = NEVER, own.order
            iterations = self._iterations or _FIRST_ITERATIONS
            made = budget.run_in_slices(partial(run_tabu, own, timing, tabu), iterations)
            child = best.try_list(ints(tabu.best_order), budget)
            if self._iterations:
                self._admit(child)
            else:
                self._size_the_population()
            if made < iterations and not timing.has_time_off:
                return
            yield

    def _size_the_population(self) -> None:
        """More time goes in equal parts into more members and into longer tabu searches."""
        budget, size = self._budget, self._best.problem.size
        total = budget.schedules_in_reach(by_last_slice=True)
        self._capacity = int(
            min(max(math.sqrt(total / (_WORK_PER_MEMBER * size)), 1), _MOST_MEMBERS)
        )
        self._iterations = (
            int(min(total / (_CHILDREN_PER_MEMBER * self._capacity), 1000 * size)) + 1
        )

    def _blend(self, rng: np.random.Generator) -> Ints:
        members = self._members
        father, mother = rng.choice(len(members), 2, replace=len(members) < 2)
        percent = rng.integers(30, 71)
        return ints(percent * members[father].starts + (100 - percent) * members[mother].starts)

    def _admit(self, child: Decoded) -> None:
        with self._admitting:
            members = self._members
            distances = [np.abs(each.starts - child.starts).mean() for each in members]
            if len(members) < self._capacity:
                self._first_radius = _FIRST_RADIUS * sum(distances) / max(len(distances), 1)
                members.append(child)
                return
            radius = self._first_radius * (1 - self._progress())
            near = [place for place, distance in enumerate(distances) if distance <= radius]
            worst = max(near or range(len(members)), key=lambda place: members[place].score)
            if all(child.score <= members[place].score for place in near or [worst]):
                members[worst] = child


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


def _last_ones(problem: Problem, listed: tuple[int, ...] | None) -> Ints:
    """Of these activities, or of all, those that no link keeps from being the last to finish."""
    is_listed = np.isin(np.arange(problem.size), listed) if listed else np.ones(problem.size, bool)
    before, after, _ = problem.links[problem.overtaking == 0].T
    return ints(np.setdiff1d(np.flatnonzero(is_listed), before[is_listed[after]]))
