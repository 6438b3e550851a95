"""Keeping the modes within the budgets."""

from solver.compiled.arrays import Floats, Ints, entries, unsigned
from solver.compiled.jit import helper, inline, kernel
from solver.compiled.random_numbers import below, uniform
from solver.kernels.flexible.tables import UNKNOWN, Tables

_SAMPLES = 5
_RANDOM_STEPS = 0.02


@inline
def tally(tables: Tables, choice: Ints, spent: Ints) -> None:
    spent[:] = 0
    for mode in choice[: (len(tables.first_mode) - 1) * (len(spent) > 0)]:
        _spend(tables, spent, mode, 1)


@inline
def _spend(tables: Tables, spent: Ints, mode: int, sign: int) -> None:
    for entry in entries(tables.costs, unsigned(mode)):
        spent[tables.costs.item[entry]] += sign * tables.costs.value[entry]


@inline
def excess(tables: Tables, spent: Ints) -> float:
    """Return the total by which the budgets are exceeded, each weighted by its price."""
    total = 0.0
    for budget, price in enumerate(tables.budget_prices):
        total += price * max(spent[budget] - tables.budgets[budget], 0)
    return total


@inline
def _excess_after(tables: Tables, spent: Ints, mode: int, other: int) -> float:
    """Return what the `excess` would be if `mode` were changed for `other`."""
    _spend(tables, spent, mode, -1)
    _spend(tables, spent, other, 1)
    after = excess(tables, spent)
    _spend(tables, spent, other, -1)
    _spend(tables, spent, mode, 1)
    return after


@inline
def is_affordable(tables: Tables, spent: Ints, mode: int, other: int) -> bool:
    """Whether changing one mode for another exceeds the budgets by no more than now."""
    return len(spent) == 0 or _excess_after(tables, spent, mode, other) <= excess(tables, spent)


@inline
def worth_of_costs(tables: Tables, prices: Floats, mode: int) -> float:
    total = 0.0
    for entry in entries(tables.costs, mode):
        total += prices[tables.costs.item[entry]] * tables.costs.value[entry]
    return total


@inline
def change_mode(tables: Tables, choice: Ints, spent: Ints, activity: int, mode: int) -> None:
    """Change an activity's mode, update `spent`, and clear the team of the old mode."""
    if mode != choice[activity]:
        _spend(tables, spent, choice[activity], -1)
        _spend(tables, spent, mode, 1)
        choice[activity] = mode
        choice[tables.first_slot[activity] : tables.first_slot[activity + 1]] = UNKNOWN


@inline
def any_mode(tables: Tables, rng: Ints, activity: int) -> int:
    first = tables.first_mode[activity]
    return int(first + below(rng, tables.first_mode[activity + 1] - first))


@helper
def cut_costs(
    tables: Tables,
    duration: Ints,
    rng: Ints,
    among: Ints,
    choice: Ints,
    spent: Ints,
    steps: int,
) -> None:
    """Change the modes of some of these activities until the budgets hold, or the steps run out.

    Each step takes the best of a few changes: the one that loses the least time for what it saves.
    """
    over, found, best, best_activity, best_mode = excess(tables, spent), 0, 0.0, 0, 0
    for _ in range(steps * (len(among) > 0)):
        if over == 0:
            return
        activity = among[below(rng, len(among))]
        mode, other = choice[activity], any_mode(tables, rng, activity)
        saved = over - _excess_after(tables, spent, mode, other)
        if saved <= 0 and uniform(rng) > _RANDOM_STEPS:
            continue
        lost = duration[other] - duration[mode] + tables.price[other] - tables.price[mode]
        rate = lost / saved if saved > 0 else 1e18
        if found == 0 or rate < best:
            best, best_activity, best_mode = rate, activity, other
        found += 1
        if found == _SAMPLES:
            change_mode(tables, choice, spent, best_activity, best_mode)
            over, found = excess(tables, spent), 0


@kernel
def meet_budgets(
    tables: Tables, duration: Ints, rng: Ints, among: Ints, choice: Ints, spent: Ints, steps: int
) -> None:
    tally(tables, choice, spent)
    cut_costs(tables, duration, rng, among, choice, spent, steps)
