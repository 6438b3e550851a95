"""Children that inherit modes and teams, and whose justification chooses them anew."""

from typing import NamedTuple

from solver.compiled.arrays import Floats, Ints, entries, unsigned
from solver.compiled.intrinsics import copy
from solver.compiled.jit import helper, inline, kernel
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
from solver.kernels.flexible.scoring import note_reassignments
from solver.kernels.flexible.spending import any_mode, change_mode, cut_costs, tally, worth_of_costs
from solver.kernels.objective import Objective, write_score
from solver.search.lists import BACKWARD, FORWARD, Lists, hold_back, move, sort_validly, turn_around
from solver.search.methods.evolution.offspring import Initialization, conceive, is_initial, offer
from solver.search.methods.evolution.population import Population, beats_the_worst

_NEW_MODES_PER_CHILD = 0.5
_STEPS_TO_CUT_COSTS = 10
"""For each activity that has modes."""
_MODES_CHOSEN_ANEW = (0.02, 0.15, 0.3)
"""The most that a child's first pass, its backward one and its last one may choose, as a share."""
_KEEPING_TEAMS = 0.3
"""Of the children. The best team of the moment is not always the best, so these try others."""
_MOST_THRIFT = 1.0


class Breeding(NamedTuple):
    """What one thread needs to decode lists and to choose."""

    decoders: tuple[FlexibleDecoder, FlexibleDecoder]
    with_modes: Ints
    """The activities that have more than one."""
    budget_prices: Floats


@kernel
def breed_with_choices(
    lists: Lists,
    objective: Objective,
    breeding: Breeding,
    initial: Initialization,
    population: Population,
    child: int,
    radius: int,
    count: int,
) -> int:
    """As `offspring.breed`."""
    order, start = population.order[child], population.start[child]
    choice, score = population.choice[child], population.score[child]
    completion, rng, among = population.completion[child], lists.rng, initial.with_choices
    (forward, backward), passes = breeding.decoders, 0
    for _ in range(count):
        direction = conceive(lists, objective, initial, population, child, child + 1)
        is_new, is_bred = population.birth[child] > 0, not is_initial(population, child)
        if is_new:
            _mutate(breeding, rng, choice, not is_bred)
        keeps_teams = not is_new or (is_bred and uniform(rng) < _KEEPING_TEAMS)
        overtakes = is_bred and direction == FORWARD and _overtake(lists, order[FORWARD])
        for turn in range(direction, 3):
            way, is_first = FORWARD if overtakes else turn & 1, turn == direction
            decoder, thrift = breeding.decoders[way], _MOST_THRIFT * uniform(rng) ** 2
            share = _MODES_CHOSEN_ANEW[0 if is_first else turn] * uniform(rng) * is_new
            _set_freedom(decoder.freedom, among, rng, share, keeps_teams, is_first and is_new)
            if way == BACKWARD:
                hold_back(objective, lists.pivot, completion, decoder.release)
                _mirror_fixed_starts(forward, backward, lists.pivot)
            elif lists.overtaking and (is_first or completion[-1] > decoder.bookings.horizon):
                decoder.ends[:] = 0  # a later guess could take the pass beyond the profile's end
            missed = decode(decoder, order[way], choice, start[way], thrift)
            if way == FORWARD:
                note_reassignments(decoder.tables, objective, choice)
                write_score(objective, start[way], decoder.length, missed, completion, score)
            if turn < 2 and not overtakes:
                _turn_around(lists, decoder.length, order, start, way)
        score[-1], passes = _price(forward, choice), passes + 3 - direction
        if beats_the_worst(population, child) and (not overtakes or keeps_links(forward, choice)):
            if overtakes:
                _turn_around(lists, forward.length, order, start, FORWARD)
            offer(lists, initial, population, child, radius)
    return passes


@inline
def _overtake(lists: Lists, order: Ints) -> bool:
    """Now and then, put an activity ahead of a predecessor. The best schedule can need that.

    Such a list is decoded forward three times, each time with the last times as the guess.
    """
    rng, links = lists.rng, lists.predecessors[FORWARD]
    if not lists.overtaking or below(rng, len(order)) > 0:
        return False
    place = below(rng, len(order))
    own = entries(links, order[place])
    if len(own):
        before = links.item[own.start + below(rng, len(own))]
        for target in range(place):
            if order[target] == before:
                move(order, place, target)
                break
    return True


@inline
def _set_freedom(
    freedom: Ints, among: Ints, rng: Ints, share: float, keeps_teams: bool, mutates: bool
) -> None:
    """This share of the activities may change their modes. One may get a team at random."""
    otherwise = AS_CHOSEN if keeps_teams else BEST_TEAM
    for activity in among:
        freedom[activity] = BEST_MODE if uniform(rng) < share else otherwise
    if keeps_teams and mutates:
        freedom[among[below(rng, len(among))]] = RANDOM_TEAM


@inline
def _mutate(breeding: Breeding, rng: Ints, choice: Ints, anew: bool) -> None:
    decoder, among = breeding.decoders[FORWARD], breeding.with_modes
    tables, duration = decoder.tables, decoder.bookings.profile.duration
    tally(tables, choice, decoder.spent)
    if anew:
        _draw_modes(breeding, rng, choice)
    while (
        len(among) and not anew and uniform(rng) * (1 + _NEW_MODES_PER_CHILD) < _NEW_MODES_PER_CHILD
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


@helper
def _turn_around(lists: Lists, length: Ints, order: Ints, start: Ints, direction: int) -> None:
    back = 1 - direction
    turn_around(lists, order[direction], start[direction], length, order[back], start[back])
    if lists.overtaking:
        copy(start[back], lists.key)
        sort_validly(lists, back, order[back])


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
