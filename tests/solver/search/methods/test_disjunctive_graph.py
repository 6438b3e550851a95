import random
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

import numba
import pytest

from solver.compiled.arrays import zeros
from solver.search.methods.resequencing.disjunctive_graph import (
    AFTER,
    BEFORE,
    farthest,
    move_past,
    new_graph,
    set_sequences,
)
from tests.solver.problems import people_problem


@numba.njit(_nrt=False)
def move_and_time(graph, side, resource, node, other):
    is_made = move_past(graph, side, resource, node, other)
    for each in graph.order:
        graph.reach[BEFORE, each] = farthest(graph, BEFORE, each) + graph.length[each]
    return is_made


def finishes(problem, sequences):
    """By plain longest paths; None if there is a cycle."""
    arcs = problem.links.tolist()
    arcs += [(i, j, problem.durations[i]) for own in sequences for i, j in pairwise(own)]
    before = {j: [(i, gap) for i, k, gap in arcs if k == j] for j in range(problem.size)}
    try:
        order = list(TopologicalSorter({j: dict(own) for j, own in before.items()}).static_order())
    except CycleError:
        return None
    start = problem.releases.tolist()
    for j in order:
        start[j] = max([start[j], *(start[i] + gap for i, gap in before[j])])
    return (start + problem.durations).tolist()


def moved(sequence, node, other, side):
    rest = [each for each in sequence if each != node]
    rest.insert(rest.index(other) + side, node)
    return rest


@pytest.mark.slow
def test_random_moves_agree_with_plain_lists_and_cycles_are_refused():
    refused = 0
    for seed in range(8):
        problem, rng = people_problem(seed, 5, 4, extras=True), random.Random(seed)
        graph = new_graph(problem, zeros(problem.size))
        set_sequences(graph, problem.order)
        users = [problem.demands[problem.demands[:, 1] == each, 0] for each in range(4)]
        sequences = [[i for i in problem.order.tolist() if i in own] for own in users]
        for _ in range(100):
            resource = rng.randrange(4)
            node, other = rng.sample(own := sequences[resource], 2)
            side = AFTER if own.index(node) < own.index(other) else BEFORE
            pair = (node, other) if side == AFTER else (other, node)
            wanted = [
                moved(each, node, other, side) if each is own or pair in pairwise(each) else each
                for each in sequences
            ]
            is_possible = finishes(problem, wanted) is not None
            sequences, refused = wanted if is_possible else sequences, refused + (not is_possible)

            assert move_and_time(graph, side, resource, node, other) == is_possible
            assert graph.reach[BEFORE, :-1].tolist() == finishes(problem, sequences)
    assert 100 < refused < 700
