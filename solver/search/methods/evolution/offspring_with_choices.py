"""Children that inherit modes and teams, and whose justification chooses them anew."""

from typing import NamedTuple

from solver.compiled.arrays import Floats, Ints, entries, unsigned
from solver.compiled.intrinsics import copy
from solver.compiled.jit import inline, kernel
from solver.compiled.random_numbers import below, uniform
from solver.kernels.flexible.decoder import (
    AS_CHOSEN,
    BEST_MODE,
    BEST_TEAM,
    RANDOM_TEAM,
    RESERVED,
    FlexibleDecoder,
    decode,
    keeps_links,
)
from solver.kernels.flexible.scoring import judge
from solver.kernels.flexible.spending import any_mode, change_mode, cut_costs, tally, worth_of_costs
from solver.search.justification import hold_back, sort_validly, turn_around
from solver.search.methods.evolution import operators
from solver.search.methods.evolution.offspring import (
    BACKWARD_SHARE,
    Initialization,
    initial_list,
    offer,
)
from solver.search.methods.evolution.population import Population, beats_the_worst, lock, unlock
from solver.search.workspace import BACKWARD, FORWARD, Workspace

_FROM_THE_MOTHER, _NEW_MODES_PER_CHILD = 0.4, 0.5
_STEPS_TO_CUT_COSTS = 10
"""For each activity that has modes."""
_MODES_CHOSEN_ANEW = (0.1, 0.5, 1.0)
"""The most that a child's first pass, its backward one and its last one may choose, as a share."""
_KEEPING_TEAMS = 0.12
"""Of the children. The best team of the moment is not always the best, so these try others."""
_MOST_THRIFT = 1.0


class Breeding(NamedTuple):
    """What one thread needs besides a workspace."""

    decoders: tuple[FlexibleDecoder, FlexibleDecoder]
    with_modes: Ints
    """The activities that have more than one."""
    mother: Ints
    """Her choice."""
    budget_prices: Floats


@kernel
def breed(
    workspace: Workspace,
    breeding: Breeding,
    best_choice: Ints,
    initial: Initialization,
    population: Population,
    child: int,
    radius: int,
    count: int,
) -> int:
    """As `search.offspring.breed`."""
    counters, choice, rng, passes = (
        population.counters[0],
        population.choice[child],
        workspace.rng,
        0,
    )
    for _ in range(count):
        population.birth[child] = birth = counters.births
        counters.births += 1
        is_initial = birth < population.capacity or counters.size == 0
        if is_initial:
            direction = FORWARD
            initial_list(workspace, initial, population, child)
            copy(best_choice, choice)
        else:
            direction = _recombine(workspace, breeding, population, child)
        if birth:
            _mutate(breeding, rng, choice, is_initial)

        keeps_teams = birth == 0 or (not is_initial and uniform(rng) < _KEEPING_TEAMS)
        overtakes = (
            not is_initial and direction == FORWARD and _overtake(workspace, population, child)
        )
        for turn in range(direction, 3):
            way, is_first = FORWARD if overtakes else turn & 1, turn == direction
            share = _MODES_CHOSEN_ANEW[0 if is_first else turn] * uniform(rng) * (birth > 0)
            _set_freedom(breeding.decoders[way], rng, share, keeps_teams)
            if keeps_teams and is_first and birth:
                breeding.decoders[way].freedom[below(rng, len(workspace.key))] = RANDOM_TEAM
            _decode(workspace, breeding, population, child, way, is_first)
            if turn < 2 and not overtakes:
                _turn_around(workspace, breeding, population, child, way)
            passes += 1
        population.score[child, -1] = _price(breeding.decoders[FORWARD], choice)
        if overtakes:
            if not keeps_links(breeding.decoders[FORWARD], choice):
                continue
            _turn_around(workspace, breeding, population, child, FORWARD)
        if beats_the_worst(population, child):
            offer(workspace, initial, population, child, radius)
    return passes


@inline
def _overtake(workspace: Workspace, population: Population, child: int) -> bool:
    """Now and then, put an activity ahead of a predecessor. The best schedule can need that.

    Such a list is decoded forward three times, each time with the last times as the guess.
    """
    order, rng = population.order[child, FORWARD], workspace.rng
    if not workspace.overtaking or below(rng, len(order)) > 0:
        return False
    place, links = below(rng, len(order)), workspace.forward.predecessors
    own = entries(links, order[place])
    if len(own):
        before = links.item[own.start + below(rng, len(own))]
        for target in range(place):
            if order[target] == before:
                operators.move(order, place, target)
                break
    return True


@inline
def _set_freedom(decoder: FlexibleDecoder, rng: Ints, share: float, keeps_teams: bool) -> None:
    otherwise = AS_CHOSEN if keeps_teams else BEST_TEAM
    for activity in range(len(decoder.freedom)):
        decoder.freedom[activity] = BEST_MODE if uniform(rng) < share else otherwise


@inline
def _recombine(workspace: Workspace, breeding: Breeding, population: Population, child: int) -> int:
    rng, choice = workspace.rng, population.choice[child]
    direction = BACKWARD if uniform(rng) < BACKWARD_SHARE else FORWARD
    order, members = population.order[child, direction], population.counters[0].size
    father, mother = below(rng, members), below(rng, members)

    lock(population)
    copy(population.completion[father], population.completion[child])
    copy(population.order[father, direction], workspace.father)
    copy(population.order[mother, direction], workspace.mother)
    copy(population.choice[father], choice)
    copy(population.choice[mother], breeding.mother)
    unlock(population)

    operators.mate(workspace, order)
    first_slot = breeding.decoders[FORWARD].tables.first_slot
    for activity in range(len(order)):
        if uniform(rng) < _FROM_THE_MOTHER:
            choice[activity] = breeding.mother[activity]
            for slot in range(first_slot[activity], first_slot[activity + 1]):
                choice[slot] = breeding.mother[slot]
    return direction


@inline
def _mutate(breeding: Breeding, rng: Ints, choice: Ints, is_initial: bool) -> None:
    decoder, among = breeding.decoders[FORWARD], breeding.with_modes
    tables, duration = decoder.tables, decoder.bookings.profile.duration
    tally(tables, choice, decoder.spent)
    if is_initial:
        _draw_modes(breeding, rng, choice)
    while (
        len(among)
        and not is_initial
        and uniform(rng) * (1 + _NEW_MODES_PER_CHILD) < _NEW_MODES_PER_CHILD
    ):
        activity = among[below(rng, len(among))]
        change_mode(tables, choice, decoder.spent, activity, any_mode(tables, rng, activity))
    cut_costs(tables, duration, rng, among, choice, decoder.spent, _STEPS_TO_CUT_COSTS * len(among))


@inline
def _draw_modes(breeding: Breeding, rng: Ints, choice: Ints) -> None:
    """The best by a random blend of time, price and costs, blurred."""
    decoder = breeding.decoders[FORWARD]
    tables, duration = decoder.tables, decoder.bookings.profile.duration
    haste, thrift, blur = uniform(rng), uniform(rng), uniform(rng)
    for budget, price in enumerate(tables.budget_prices):
        breeding.budget_prices[budget] = price * uniform(rng)
    for activity in breeding.with_modes:
        best, least = choice[activity], 1e30
        for mode in range(tables.first_mode[activity], tables.first_mode[activity + 1]):
            cost = haste * duration[mode] + thrift * tables.price[mode]
            cost += worth_of_costs(tables, breeding.budget_prices, mode)
            cost *= 1 + blur * uniform(rng)
            if cost < least:
                best, least = mode, cost
        change_mode(tables, choice, decoder.spent, activity, best)


@inline
def _decode(
    workspace: Workspace,
    breeding: Breeding,
    population: Population,
    child: int,
    direction: int,
    is_first: bool,
) -> None:
    completion = population.completion[child]
    decoder, choice = breeding.decoders[direction], population.choice[child]
    order, start = population.order[child], population.start[child]
    if direction == BACKWARD:
        hold_back(workspace, completion, decoder.release)
        _mirror_fixed_starts(breeding.decoders[FORWARD], decoder, workspace.pivot)
    elif workspace.overtaking and (is_first or completion[-1] > decoder.bookings.horizon):
        decoder.ends[:] = 0  # a later guess could take the pass beyond the profile's end
    thrift = _MOST_THRIFT * uniform(workspace.rng) ** 2
    missed = decode(decoder, order[direction], choice, start[direction], thrift)
    if direction == FORWARD:
        scored = judge(
            decoder.tables, workspace.objective, choice, start[FORWARD], decoder.length, missed
        )
        for level, value in enumerate(scored):
            population.score[child, level] = value
        copy(workspace.objective.completion, completion)
        completion[-1] = int(scored.makespan)


@inline
def _turn_around(
    workspace: Workspace, breeding: Breeding, population: Population, child: int, direction: int
) -> None:
    order, start, back = population.order[child], population.start[child], 1 - direction
    length = breeding.decoders[direction].length
    turn_around(workspace, order[direction], start[direction], length, order[back], start[back])
    if workspace.overtaking:
        copy(start[back], workspace.key)
        sort_validly(workspace, back, order[back])


@inline
def _mirror_fixed_starts(forward: FlexibleDecoder, backward: FlexibleDecoder, pivot: int) -> None:
    for activity, hold in enumerate(forward.hold):
        if hold == RESERVED:
            target = pivot - forward.target[activity] - forward.length[activity]
            backward.target[activity] = backward.release[activity] = target


@inline
def _price(decoder: FlexibleDecoder, choice: Ints) -> float:
    """What breaks a tie. The child that leaves more of the budgets has more room to improve, and
    without budgets the one that leaves the scarce resources more time."""
    tables, total = decoder.tables, 0.0
    for budget, price in enumerate(tables.budget_prices):
        total += price * decoder.spent[budget]
    for mode in choice[: len(decoder.length) * (len(decoder.spent) == 0)]:
        total += tables.price[unsigned(mode)]
    return total
