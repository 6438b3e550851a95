"""What the time of each resource is worth, so that a choice can weigh it against an early finish.

Work is spread over the cheaper modes and people, and prices rise where it piles up. So a welder who
can also drive is dear while there is much to weld, and is not sent to drive.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.compiled.arrays import Floats, Ints, ints
from solver.model.modes import Mode
from solver.model.problem import Problem

_ROUNDS, _STEP, _SHARPNESS = 12, 0.3, 3
_LEAST_PRICE = 0.1


class Prices(NamedTuple):
    """Prices, in periods: an average activity's resources are worth as many periods as it lasts."""

    of_modes: Floats
    of_units: Floats
    """The price of one unit of each resource for one period."""
    of_budgets: Floats
    fair_shares: Floats
    """In how many teams each resource would be, if all candidates took equal turns."""


def prices(problem: Problem, modes: Sequence[Mode], first_mode: Ints) -> Prices:
    count, first, choices = len(problem.capacities), first_mode[:-1], problem.choices
    if choices is None:
        return Prices(np.zeros(len(modes)), np.zeros(count), np.zeros(0), np.zeros(count))
    owner = np.repeat(np.arange(len(first)), np.diff(first_mode))
    duration = np.array([mode.duration for mode in modes], dtype=float)
    capacity = np.maximum(problem.capacities, 1)
    user, used, amount = _table([mode.demands for mode in modes])
    work, unit = duration[user] * amount / capacity[used], choices.unit / capacity
    asker, skill, headcount, pool, holder = _skills(modes)

    def by_holder(of_skills: Floats, appeal: Floats) -> Floats:
        wanted = _sums(skill, of_skills) / _sums(pool, appeal[holder])
        return _sums(holder, wanted[pool] * appeal[holder], count)

    price = np.ones(count)
    for _ in range(_ROUNDS):
        appeal = (price * unit) ** -_SHARPNESS / unit
        of_pool = _sums(pool, (appeal * price * unit)[holder]) / _sums(pool, appeal[holder])
        of_demands = _sums(user, work * price[used], len(modes))
        of_teams = duration * _sums(asker, headcount * of_pool[skill], len(modes))
        total = of_demands + of_teams
        liking = (total + 1e-3 * total.mean() + 1e-9) ** -_SHARPNESS
        share = liking / np.add.reduceat(liking, first)[owner]
        load = _sums(used, work * share[user], count)
        load += unit * by_holder((share * duration)[asker] * headcount, appeal)
        price *= ((load + 1e-9) / (load.max(initial=0) + 1e-9)) ** _STEP
        price = np.maximum(price / price.max(initial=1e-9), _LEAST_PRICE)

    scale = (share @ duration) / max(share @ total, 1e-9)
    return Prices(
        scale * _sums(user, work * price[used], len(modes)),
        scale * price * unit,
        _of_budgets(modes, first, duration, len(choices.budgets)),
        by_holder(headcount.astype(float), 1 / unit),
    )


def _of_budgets(modes: Sequence[Mode], first: Ints, duration: Floats, count: int) -> Floats:
    """Price each budget so that its costs differ between modes by as much as the durations do."""

    def spread(values: Floats) -> float:
        return float(
            (np.maximum.reduceat(values, first) - np.minimum.reduceat(values, first)).sum()
        )

    mode, budget, amount = _table([mode.costs for mode in modes])
    costs = (_sums(mode[budget == b], amount[budget == b], len(modes)) for b in range(count))
    return np.array([max(spread(duration), 1) / max(spread(each), 1) for each in costs])


def _table(lists: Sequence[Sequence[tuple[int, int]]]) -> Ints:
    """Flatten lists of (item, amount) into the three columns of (owner, item, amount)."""
    return (
        ints([(owner, *each) for owner, own in enumerate(lists) for each in own]).reshape(-1, 3).T
    )


def _skills(modes: Sequence[Mode]) -> tuple[Ints, ...]:
    """Return the columns of (mode, skill, headcount), and of (skill, resource that has it)."""
    numbers, holders = dict[tuple[int, int], int](), list[tuple[int, int]]()
    needs: list[list[tuple[int, int]]] = [[] for _ in modes]
    for own, mode in zip(needs, modes, strict=True):
        for place, count in enumerate(mode.headcounts):
            if (key := (id(mode.candidates), place)) not in numbers:
                numbers[key] = len(numbers)
                able = (each for each in mode.candidates if each.skills >> place & 1)
                holders += [(numbers[key], each.resource) for each in able]
            own.append((numbers[key], count))
    return *_table(needs), *ints(holders).reshape(-1, 2).T


def _sums(owner: Ints, values: Floats | Ints, count: int = 0) -> Floats:
    return np.bincount(owner, values, count).astype(float)
