"""Making children: where their lists come from, and what becomes of them."""

from typing import NamedTuple

from solver.kernels.arrays import Ints
from solver.kernels.intrinsics import copy
from solver.kernels.jit import helper, inline, kernel
from solver.kernels.random_numbers import below, uniform
from solver.kernels.sorting import sort_by
from solver.search import operators
from solver.search.justification import decode_backward, decode_forward, sort_validly, turn_around
from solver.search.population import Population, admit, beats_the_worst, lock, unlock, would_admit
from solver.search.workspace import BACKWARD, FORWARD, Workspace

BACKWARD_SHARE = 0.3

_TARGET_BLUR = 0.3
_STAGE_MOVES_PER_MILESTONE, _MOST_STAGE_MOVES = 0.02, 0.5
_LONGEST_STAGE_MOVE = 0.5
_BASELINE_SHARE = 0.15


class Initialization(NamedTuple):
    """What the first generation of a round is made from."""

    best: Ints
    """The list of the best schedule so far."""
    baseline: Ints
    """The list of the baseline, which also mothers some children. Empty if there is none."""
    targets: Ints
    """Rows of completions to aim for, each ending with the project's."""
    noise: float
    """The most by which a first list blurs the latest starts, in ticks."""
    sample: Ints
    """The activities in a sketch."""
    sketch_scale: float


@kernel
def breed(
    workspace: Workspace,
    initial: Initialization,
    population: Population,
    child: int,
    radius: int,
    count: int,
) -> int:
    """Make `count` children in the row `child`, one after another. Gives the passes spent."""
    counters, workspace.passes[0] = population.counters[0], 0
    for _ in range(count):
        population.birth[child] = counters.births
        counters.births += 1  # a count lost to another thread does no harm
        if counters.births <= population.capacity or counters.size == 0:
            direction = initial_list(workspace, initial, population, child)
        else:
            direction = _recombine(workspace, initial, population, child)
        _justify(workspace, population, child, direction)
        if beats_the_worst(population, child):
            offer(workspace, initial, population, child, radius)
    return int(workspace.passes[0])


@inline
def initial_list(
    workspace: Workspace, initial: Initialization, population: Population, child: int
) -> int:
    order, target = population.order[child, FORWARD], population.completion[child]
    rng = workspace.rng
    if population.birth[child] == 0:
        copy(initial.best, order)
        return FORWARD
    if population.birth[child] == 1 and len(initial.baseline):
        copy(initial.baseline, order)
        return FORWARD
    copy(initial.targets[below(rng, len(initial.targets))], target)
    blur = uniform(rng)
    for milestone in range(len(target) - 1):
        target[milestone] *= 1 + _TARGET_BLUR * blur * (uniform(rng) - 0.5)
    operators.draw_list(workspace, target, blur * initial.noise, order)
    return FORWARD


@inline
def _recombine(
    workspace: Workspace, initial: Initialization, population: Population, child: int
) -> int:
    """Write the child's list for one direction, and say which."""
    rng, completion = workspace.rng, population.completion[child]
    milestones = len(completion) - 1
    moves_a_stage = uniform(rng) < min(
        _STAGE_MOVES_PER_MILESTONE * (milestones - 1), _MOST_STAGE_MOVES
    )
    direction = BACKWARD if not moves_a_stage and uniform(rng) < BACKWARD_SHARE else FORWARD
    order, members = population.order[child, direction], population.counters[0].size
    father, mother = below(rng, members), below(rng, members)

    lock(population)
    copy(population.completion[father], completion)
    copy(population.order[father, direction], workspace.father)
    if moves_a_stage:
        copy(population.start[father, FORWARD], workspace.key)
    else:
        copy(population.order[mother, direction], workspace.mother)
    unlock(population)

    if moves_a_stage:
        by = 1 + int(completion[-1] * _LONGEST_STAGE_MOVE * uniform(rng) ** 2)
        operators.shift_stage(
            workspace, below(rng, milestones), by if below(rng, 2) else -by, order
        )
        return direction

    if len(initial.baseline) and direction == FORWARD and uniform(rng) < _BASELINE_SHARE:
        copy(initial.baseline, workspace.mother)
    operators.mate(workspace, order)
    if workspace.overtaking and workspace.guesses and direction == FORWARD:
        operators.overtake(workspace, order)
    return direction


@helper
def _justify(workspace: Workspace, population: Population, child: int, direction: int) -> None:
    """Decode the child's list, and justify the schedule."""
    order, start = population.order[child], population.start[child]
    completion, score = population.completion[child], population.score[child]
    if direction == FORWARD:
        decode_forward(workspace, order[FORWARD], start[FORWARD], completion, score)
        turn_around(
            workspace,
            order[FORWARD],
            start[FORWARD],
            workspace.forward.length,
            order[BACKWARD],
            start[BACKWARD],
        )
    decode_backward(workspace, order[BACKWARD], start[BACKWARD], completion)
    turn_around(
        workspace,
        order[BACKWARD],
        start[BACKWARD],
        workspace.backward.length,
        order[FORWARD],
        start[FORWARD],
    )
    decode_forward(workspace, order[FORWARD], start[FORWARD], completion, score)


@inline
def offer(
    workspace: Workspace, initial: Initialization, population: Population, child: int, radius: int
) -> None:
    order, start = population.order[child], population.start[child]
    for place, activity in enumerate(initial.sample):
        population.sketch[child, place] = min(start[FORWARD, activity] * initial.sketch_scale, 255)
    # Most children fail here, before they cost a sort or hold up another thread.
    if would_admit(population, child, radius):
        sort_by(workspace.sorter, order[FORWARD], start[FORWARD])
        if workspace.overtaking:  # a child bred backward has no guesses to go by
            copy(start[BACKWARD], workspace.key)
            sort_validly(workspace, BACKWARD, order[BACKWARD])
        else:
            sort_by(workspace.sorter, order[BACKWARD], start[BACKWARD])
        admit(population, child, radius)
