"""A round of the search: a new population, which all of the solve's threads breed from at once.

The threads never wait for each other. A thread that sleeps can take a millisecond to wake, which
is the time for a hundred children. The price is that their interleaving shapes the result, so a
solve that has to repeat exactly uses one thread.
"""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from threading import Event, Lock

import numpy as np

from solver.baseline import baseline_order
from solver.cpu_cores import shared_cores
from solver.kernels import graph
from solver.kernels.arrays import Ints, zeros
from solver.kernels.intrinsics import SKETCH
from solver.kernels.objective import Objective, Score, score
from solver.kernels.random_numbers import new_rng
from solver.problem import Problem
from solver.search.completion_targets import targets
from solver.search.justification import most_passes
from solver.search.offspring import Initialization, breed
from solver.search.population import Population, fetch_best, new_population, spread
from solver.search.workspace import FORWARD, Workspace, for_a_thread, new_workspace
from solver.time_budget import Budget

_MOST_ENTRIES = 2_000_000
"""Members times activities, which keeps a population under 70 MB."""
_EFFORT_PER_BATCH = 100_000
"""In activities decoded, which comes to a few milliseconds. The radius changes between batches."""
_USUAL_PASSES = 3
_FIRST_RADIUS = 0.4
"""Of the typical distance between the first members."""
_MOST_NOISY_SIZE = 120
"""Beyond this size a search has less and less time to recover from noise in its first lists."""


class Evolution:
    """Keeps the best schedule under one objective, from round to round."""

    def __init__(
        self, problem: Problem, objective: Objective, starts: Ints, seed: int, budget: Budget
    ) -> None:
        self._problem, self._seed, self._budget = problem, seed, budget
        self._model = new_workspace(problem, objective)
        self._most_passes = most_passes(self._model)
        self._workspaces: list[Workspace] = []
        self._effort = problem.size + (len(problem.links) + len(problem.demands)) // 8
        self._noting = Lock()

        self._start = starts // problem.tick
        self._order = graph.order_by(problem.successors, starts)
        lengths = problem.network.finishes(starts) - starts
        self.score = score(objective, self._start, lengths // problem.tick)
        self.completion = np.append(objective.completion, int(self.score.makespan)) // problem.tick

        heads = problem.network.earliest_starts(problem.releases)
        critical_path = int(problem.network.finishes(heads).max()) // problem.tick
        makespan = int(self.completion[-1])
        sampled = np.linspace(0, problem.size - 1, min(problem.size, SKETCH)).round().astype(int)
        self._initial = Initialization(
            best=self._order,
            baseline=baseline_order(problem, starts) if len(problem.baseline) else zeros(0),
            targets=targets(problem, heads, makespan * problem.tick) // problem.tick,
            noise=critical_path * min(1.0, _MOST_NOISY_SIZE / problem.size),
            sample=self._order[sampled],
            sketch_scale=250 / max(makespan, 1),
        )

    def starts(self) -> Ints:
        """Of the best schedule, in periods."""
        with self._noting:
            return self._start * self._problem.tick

    def run_round(
        self, length: float, progress: Callable[[], float], is_ideal: Callable[[], bool]
    ) -> None:
        """Breed until `progress` reaches 1. The round should take about `length` decoder passes."""
        problem, budget, cores = self._problem, self._budget, shared_cores()
        worth_sharing = length * self._effort > 2 * _EFFORT_PER_BATCH and not budget.must_repeat
        workspaces = self._workspaces_for(cores.count if worth_sharing else 1)
        capacity = _capacity(problem.size, length)
        population = new_population(
            capacity, len(workspaces), problem.size, len(problem.milestones)
        )
        initial = self._initial._replace(best=self._order)
        batch = max(1, int(min(_EFFORT_PER_BATCH / self._effort, length / 10) / _USUAL_PASSES))
        first_radius, over = 0.0, Event()

        def breed_a_batch(thread: int) -> None:
            nonlocal first_radius
            unfilled = capacity - int(population.counters["births"][0])
            if unfilled <= 0 and not first_radius:
                first_radius = _FIRST_RADIUS * spread(population)
            radius, row = int(first_radius * max(1 - progress(), 0)), capacity + thread
            work = partial(breed, workspaces[thread], initial, population, row, radius)
            self._in_slices(work, min(batch, unfilled) if unfilled > 0 else batch)
            self._note_best(population, row)

        def help_out(thread: int) -> None:
            while not over.wait(0 if thread < cores.share else 0.02):
                if thread < cores.share:
                    breed_a_batch(thread)

        with ThreadPoolExecutor(len(workspaces), thread_name_prefix="search") as pool:
            helpers = [pool.submit(help_out, thread) for thread in range(1, len(workspaces))]
            try:
                while not (is_ideal() or self.is_out_of_budget() or progress() >= 1):
                    breed_a_batch(0)
                    budget.report(self.starts)
            finally:
                over.set()
        for helper in helpers:
            helper.result()

    def is_out_of_budget(self) -> bool:
        return self._budget.is_over(next_step=self._most_passes)

    def _in_slices(self, work: Callable[[int], int], children: int) -> None:
        """The clock decides how a batch is cut up, and that has no effect on the children."""
        budget = self._budget
        while children > 0 and not self.is_out_of_budget():
            fitting = max(budget.passes_per_slice() // _USUAL_PASSES, 1)
            count = min(children, fitting, budget.schedules_left // self._most_passes)
            budget.run_slice(partial(work, count))
            children -= count

    def _workspaces_for(self, count: int) -> list[Workspace]:
        for thread in range(len(self._workspaces), count):
            rng = new_rng(self._seed, thread)
            self._workspaces.append(for_a_thread(self._model, rng))
        return self._workspaces[:count]

    def _note_best(self, population: Population, row: int) -> None:
        fetch_best(population, row)
        with self._noting:
            if (found := Score(*population.score[row].tolist())) < self.score:
                self.score = found
                self.completion = population.completion[row].copy()
                self._order = population.order[row, FORWARD].copy()
                self._start = population.start[row, FORWARD].copy()


def _capacity(size: int, length: float) -> int:
    """A population that can settle in a round of this length: 90 for 50,000 passes on 120."""
    return max(4, min(int(1.2 * (length / size) ** 0.72), _MOST_ENTRIES // size))
