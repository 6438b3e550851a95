"""The priority rules R0 to R21."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.compiled.arrays import Floats, Ints
from solver.model import graph, stages
from solver.model.problem import Problem
from solver.options import Rule


class _Facts:
    """The activities' figures that the rules read. The costly ones are computed on demand."""

    def __init__(self, problem: Problem, seed: int) -> None:
        self._problem, self._seed = problem, seed
        self.duration = problem.durations
        self.due = stages.due_times(problem)
        self.divisor = np.maximum(self.due, 1)
        network = problem.network
        self.es = network.earliest_starts(problem.releases)
        ceiling = np.minimum(network.starts_to_finish_by(self.due), problem.latest_starts)
        self.ls = network.latest_starts(ceiling)
        self.ef, self.lf = network.finishes(self.es), network.finishes(self.ls)
        self.direct_successors = problem.successors.lengths()

    @cached_property
    def random(self) -> Floats:
        return np.random.default_rng(self._seed).random(self._problem.size)

    @cached_property
    def all_successors(self) -> Floats:
        return self._with_successors(np.ones(self._problem.size)) - 1

    @cached_property
    def duration_ahead(self) -> Floats:
        return self._with_successors(self.duration.astype(float))

    @cached_property
    def energy_ahead(self) -> Floats:
        activity, _, amount = self._problem.demands.T
        demand = np.bincount(activity, amount, self._problem.size).astype(float)
        return self._with_successors(self.duration * demand)

    def _with_successors(self, values: Floats) -> Floats:
        problem = self._problem
        return values + graph.sum_over_successors(problem.successors, problem.order, values)


_PRIORITY: dict[Rule, Callable[[_Facts], NDArray[Any]]] = {
    "R0": lambda a: a.random,
    "R1": lambda a: -a.es,
    "R2": lambda a: -a.ls,
    "R3": lambda a: -a.lf,
    "R4": lambda a: -a.ef,
    "R5": lambda a: -(a.ls - a.es),
    "R6": lambda a: -(a.lf - a.ef),
    "R7": lambda a: a.all_successors,
    "R8": lambda a: a.direct_successors,
    "R9": lambda a: -a.duration,
    "R10": lambda a: a.duration_ahead,
    "R11": lambda a: a.energy_ahead,
    "R12": lambda a: -a.due,
    "R13": lambda a: -a.due * a.ls,
    "R14": lambda a: -a.due * a.es,
    "R15": lambda a: -a.due * a.lf,
    "R16": lambda a: -a.due * a.ef,
    "R17": lambda a: -a.due * (a.ls - a.es),
    "R18": lambda a: -a.due * (a.lf - a.ef),
    "R19": lambda a: a.all_successors / a.divisor,
    "R20": lambda a: a.direct_successors / a.divisor,
    "R21": lambda a: a.duration_ahead / a.divisor,
}


def rule_order(problem: Problem, rule: Rule, seed: int = 0) -> Ints:
    """List the activities by a rule: always the highest value whose predecessors are taken.

    On a tie, the caller's priorities decide, and then the lower index.
    """
    keys = [
        -each for each in (problem.priorities, _PRIORITY[rule](_Facts(problem, seed))) if len(each)
    ]
    return graph.topological_order(problem.successors, np.lexsort(keys))
