"""The best schedule so far, which all parts of the search and all of its threads share."""

from collections.abc import Callable
from threading import Lock
from typing import NamedTuple

import numpy as np

from solver.compiled.arrays import Ints, zeros
from solver.kernels.decoders import decode_serial
from solver.kernels.objective import Objective, score
from solver.model import graph
from solver.model.levels import Score
from solver.model.problem import Problem
from solver.running.budget import Budget
from solver.schedule import Draft
from solver.search.workspace import for_a_thread, new_workspace


class Decoded(NamedTuple):
    score: Score
    starts: Ints
    """In periods."""
    order: Ints
    """The list that gave them."""
    completion: Ints
    """Of each milestone and then of the project, in ticks."""
    choice: Ints = zeros(0)
    """The modes and the teams, where there are any to choose."""


class Incumbent:
    """Under one objective. `is_ideal` says of a schedule that the search may end with it."""

    def __init__(
        self,
        problem: Problem,
        objective: Objective,
        starts: Ints,
        is_ideal: Callable[[Decoded], bool],
    ) -> None:
        self.problem, self.objective, self._is_ideal = problem, objective, is_ideal
        self.workspace = new_workspace(problem, objective)
        """A model to make each thread's own from."""
        self._own, self._lock = for_a_thread(self.workspace, zeros(1)), Lock()
        lengths = (problem.network.finishes(starts) - starts) // problem.tick
        order = graph.order_by(problem.successors, starts)
        self.schedule = self._scored(objective, starts // problem.tick, lengths, order)

    def starts(self) -> Ints:
        return self.schedule.starts.copy()

    def draft(self) -> Draft:
        return Draft(self.starts())

    def under(self, objective: Objective) -> "Incumbent":
        """The same schedule, to be improved under another objective."""
        return Incumbent(self.problem, objective, self.starts(), self._is_ideal)

    def report(self, budget: Budget) -> None:
        budget.report(self.starts)

    def is_ideal(self) -> bool:
        return self._is_ideal(self.schedule)

    def offer(self, found: Decoded) -> None:
        with self._lock:
            if found.score < self.schedule.score:
                self.schedule = found

    def try_list(self, order: Ints, budget: Budget) -> Decoded:
        """Decode a list that has each activity after its predecessors. On a tie it wins."""
        decoder, start = self._own.forward, zeros(len(order))
        with self._lock:
            decode_serial(decoder, order, start)
            found = self._scored(self._own.objective, start, decoder.length, order)
            if found.score <= self.schedule.score:
                self.schedule = found
        budget.spend(min(budget.schedules_left, 1))
        return found

    def _scored(self, objective: Objective, start: Ints, length: Ints, order: Ints) -> Decoded:
        scored, tick = score(objective, start, length, 0.0), self.problem.tick
        completion = np.append(objective.completion, int(scored.makespan)) // tick
        return Decoded(scored, start * tick, order, completion)
