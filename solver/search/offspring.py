"""Making children: where their lists come from, and what becomes of them."""

from typing import NamedTuple

from solver.kernels.arrays import Ints
from solver.kernels.intrinsics import copy
from solver.kernels.jit import helper, inline, kernel
from solver.kernels.random_numbers import below, uniform
from solver.kernels.sorting import sort_by
from solver.search import operators
from solver.search.population import Population, admit, has_a_chance, lock, unlock, would_admit
from solver.search.workspace import (
    BACKWARD,
    FORWARD,
    Workshop,
    decode_backward,
    decode_forward,
    sort_validly,
    turn_around,
)

_TARGET_BLUR = 0.3
_STAGE_MOVES_PER_MILESTONE, _MOST_STAGE_MOVES = 0.02, 0.5
_LONGEST_STAGE_MOVE = 0.5
_BACKWARD_SHARE = 0.3
_SHIFTS_PER_CHILD = 1.3
_BASELINE_SHARE = 0.15


class Ancestry(NamedTuple):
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
    shop: Workshop, ancestry: Ancestry, population: Population, child: int, radius: int, count: int
) -> int:
    """Make `count` children in the row `child`, one after another. Gives the passes spent."""
    census, shop.passes[0] = population.census[0], 0
    for _ in range(count):
        population.birth[child] = census.births
        census.births += 1  # a count lost to another thread does no harm
        if census.births <= population.capacity or census.size == 0:
            direction = _found(shop, ancestry, population, child)
        else:
            direction = _conceive(shop, ancestry, population, child)
        _justify(shop, population, child, direction)
        if has_a_chance(population, child):
            _offer(shop, ancestry, population, child, radius)
    return int(shop.passes[0])


@inline
def _found(shop: Workshop, ancestry: Ancestry, population: Population, child: int) -> int:
    order, target = population.order[child, FORWARD], population.completion[child]
    chance = shop.chance
    if population.birth[child] == 0:
        copy(ancestry.best, order)
        return FORWARD
    if population.birth[child] == 1 and len(ancestry.baseline):
        copy(ancestry.baseline, order)
        return FORWARD
    copy(ancestry.targets[below(chance, len(ancestry.targets))], target)
    blur = uniform(chance)
    for milestone in range(len(target) - 1):
        target[milestone] *= 1 + _TARGET_BLUR * blur * (uniform(chance) - 0.5)
    operators.draw_list(shop, target, blur * ancestry.noise, order)
    return FORWARD


@inline
def _conceive(shop: Workshop, ancestry: Ancestry, population: Population, child: int) -> int:
    """Write the child's list for one direction, and say which."""
    chance, completion, size = shop.chance, population.completion[child], len(shop.key)
    milestones = len(completion) - 1
    moves_a_stage = uniform(chance) < min(
        _STAGE_MOVES_PER_MILESTONE * (milestones - 1), _MOST_STAGE_MOVES
    )
    direction = BACKWARD if not moves_a_stage and uniform(chance) < _BACKWARD_SHARE else FORWARD
    order, members = population.order[child, direction], population.census[0].size
    father, mother = below(chance, members), below(chance, members)

    lock(population)
    copy(population.completion[father], completion)
    copy(population.order[father, direction], shop.father)
    if moves_a_stage:
        copy(population.start[father, FORWARD], shop.key)
    else:
        copy(population.order[mother, direction], shop.mother)
    unlock(population)

    if moves_a_stage:
        by = 1 + int(completion[-1] * _LONGEST_STAGE_MOVE * uniform(chance) ** 2)
        operators.shift_stage(
            shop, below(chance, milestones), by if below(chance, 2) else -by, order
        )
        return direction

    if len(ancestry.baseline) and direction == FORWARD and uniform(chance) < _BASELINE_SHARE:
        copy(ancestry.baseline, shop.mother)
    length = size // 4 + below(chance, size // 2)
    first = below(chance, size - length + 1)
    if below(chance, 2):
        operators.cross(shop, first, first + length, order)
    else:
        operators.reorder(shop, first, first + length, order)
    for _ in range(int(_SHIFTS_PER_CHILD + uniform(chance))):
        operators.shift_activity(shop, order)
    if shop.overtaking and direction == FORWARD:
        operators.overtake(shop, order)
    return direction


@helper
def _justify(shop: Workshop, population: Population, child: int, direction: int) -> None:
    """Decode the child's list, and justify the schedule."""
    order, start = population.order[child], population.start[child]
    completion, score = population.completion[child], population.score[child]
    if direction == FORWARD:
        decode_forward(shop, order[FORWARD], start[FORWARD], completion, score)
        turn_around(shop, order[FORWARD], start[FORWARD], order[BACKWARD], start[BACKWARD])
    decode_backward(shop, order[BACKWARD], start[BACKWARD], completion)
    turn_around(shop, order[BACKWARD], start[BACKWARD], order[FORWARD], start[FORWARD])
    decode_forward(shop, order[FORWARD], start[FORWARD], completion, score)


@inline
def _offer(
    shop: Workshop, ancestry: Ancestry, population: Population, child: int, radius: int
) -> None:
    order, start = population.order[child], population.start[child]
    for place, activity in enumerate(ancestry.sample):
        population.sketch[child, place] = min(start[FORWARD, activity] * ancestry.sketch_scale, 255)
    # Most children fail here, before they cost a sort or hold up another thread.
    if would_admit(population, child, radius):
        sort_by(shop.sorter, order[FORWARD], start[FORWARD])
        if shop.overtaking:  # a child bred backward has no guesses to go by
            copy(start[BACKWARD], shop.key)
            sort_validly(shop, BACKWARD, order[BACKWARD])
        else:
            sort_by(shop.sorter, order[BACKWARD], start[BACKWARD])
        admit(population, child, radius)
