"""Making children: where their lists come from, and what becomes of them."""

from typing import NamedTuple

from solver.compiled.arrays import Ints
from solver.compiled.intrinsics import copy
from solver.compiled.jit import helper, inline, kernel
from solver.compiled.random_numbers import below, uniform
from solver.compiled.sorting import sort_by
from solver.kernels.twins import decode_twins
from solver.search.justification import (
    decode_backward,
    decode_forward,
    hold_back,
    judge_forward,
    sort_validly,
    turn_around,
)
from solver.search.methods.evolution import operators
from solver.search.methods.evolution.population import (
    Population,
    admit,
    beats_the_worst,
    lock,
    unlock,
    would_admit,
)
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
    first_row: int,
    radius: int,
    count: int,
) -> int:
    """Make children `count` times, in the rows from `first_row` on. Gives the passes spent."""
    counters, workspace.passes[0] = population.counters[0], 0
    children = range(first_row, first_row + workspace.at_once)
    for _ in range(count):
        birth = counters.births
        counters.births += len(children)  # a count lost to another thread does no harm
        is_initial = birth < population.capacity or counters.size == 0
        moves_a_stage, direction = (False, FORWARD) if is_initial else _draw_operator(workspace)
        for child in children:
            population.birth[child] = birth + child - first_row
            if is_initial:
                initial_list(workspace, initial, population, child)
            else:
                _recombine(workspace, initial, population, child, moves_a_stage, direction)
        if len(children) == 1:
            _justify(workspace, population, first_row, direction)
        else:
            _justify_twins(workspace, population, first_row, direction)
        for child in children:
            if beats_the_worst(population, child):
                offer(workspace, initial, population, child, radius)
    return int(workspace.passes[0])


@inline
def initial_list(
    workspace: Workspace, initial: Initialization, population: Population, child: int
) -> None:
    """It goes forward."""
    order, target = population.order[child, FORWARD], population.completion[child]
    rng = workspace.rng
    if population.birth[child] == 0:
        copy(initial.best, order)
    elif population.birth[child] == 1 and len(initial.baseline):
        copy(initial.baseline, order)
    else:
        copy(initial.targets[below(rng, len(initial.targets))], target)
        blur = uniform(rng)
        for milestone in range(len(target) - 1):
            target[milestone] *= 1 + _TARGET_BLUR * blur * (uniform(rng) - 0.5)
        operators.draw_list(workspace, target, blur * initial.noise, order)


@inline
def _draw_operator(workspace: Workspace) -> tuple[bool, int]:
    """Whether to move a stage instead of mating, and the direction of the new list."""
    share = _STAGE_MOVES_PER_MILESTONE * (len(workspace.objective.deadline) - 1)
    if uniform(workspace.rng) < min(share, _MOST_STAGE_MOVES):
        return True, FORWARD
    return False, BACKWARD if uniform(workspace.rng) < BACKWARD_SHARE else FORWARD


@inline
def _recombine(
    workspace: Workspace,
    initial: Initialization,
    population: Population,
    child: int,
    moves_a_stage: bool,
    direction: int,
) -> None:
    rng, completion = workspace.rng, population.completion[child]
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
        milestone = below(rng, len(completion) - 1)
        operators.shift_stage(workspace, milestone, by if below(rng, 2) else -by, order)
        return

    if len(initial.baseline) and direction == FORWARD and uniform(rng) < _BASELINE_SHARE:
        copy(initial.baseline, workspace.mother)
    operators.mate(workspace, order)
    if workspace.overtaking and workspace.guesses and direction == FORWARD:
        operators.overtake(workspace, order)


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


@helper
def _justify_twins(workspace: Workspace, population: Population, one: int, direction: int) -> None:
    """As `_justify`, for this row and the next. Of three turns, the middle one goes backward."""
    order, start, other = population.order, population.start, one + 1
    for turn in range(direction, 3):
        way, releases = turn & 1, (workspace.forward.release, workspace.forward.release)
        if way == BACKWARD:
            releases = workspace.backward.release, workspace.key
            hold_back(workspace, population.completion[one], releases[0])
            hold_back(workspace, population.completion[other], releases[1])
        orders, starts = (order[one, way], order[other, way]), (start[one, way], start[other, way])
        decode_twins(workspace.twins[way], orders, releases, starts)
        workspace.passes[0] += 2
        for child in range(one, other + 1):
            found, length = start[child, way], workspace.forward.length
            if way == FORWARD:
                judge_forward(
                    workspace, found, population.completion[child], population.score[child]
                )
            if turn < 2:
                turned, mirrored = order[child, 1 - way], start[child, 1 - way]
                turn_around(workspace, order[child, way], found, length, turned, mirrored)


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
