import numpy as np

from solver.compiled.arrays import ints, rows
from solver.model import graph
from tests.solver.problems import random_problem
from tests.solver.reference import Reference


def test_the_passes_equal_the_reference():
    for seed in range(10):
        problem = random_problem(seed, size=140, lags=True)
        reference, everyone = Reference(problem), range(problem.size)
        earliest = graph.earliest_starts(problem.predecessors, problem.order, problem.releases)
        behind = graph.sum_over_successors(problem.successors, problem.order, np.ones(problem.size))

        assert earliest.tolist() == list(map(reference.es, everyone))
        assert behind.tolist() == [len(reference.descendants(each)) for each in everyone]


def test_a_topological_order_leaves_out_a_cycle_and_what_waits_for_it():
    successors = rows(5, ints([0, 1, 2]), ints([1, 2, 1]), ints([0, 0, 0]))

    assert graph.topological_order(successors, ints([4, 2, 1, 0, 3])).tolist() == [4, 0, 3]
