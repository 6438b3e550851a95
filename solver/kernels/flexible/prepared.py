"""A problem made ready for the flexible decoder."""

from functools import cached_property

import numpy as np

from solver.compiled.arrays import Ints, ints, zeros
from solver.compiled.random_numbers import new_rng
from solver.kernels.flexible.decoder import EARLY, NO_TARGET, RESERVED, new_decoders
from solver.kernels.flexible.spending import meet_budgets
from solver.kernels.flexible.tables import UNKNOWN, Layout
from solver.model.problem import Problem

_STEPS_PER_ACTIVITY = 200


class Flexible:
    """A problem's layout and flexible decoders. Get it through `Problem.derived`."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.layout = problem, Layout(problem)
        self.forward, self.backward, self.pivot = new_decoders(self.layout)
        self.with_modes = ints(np.flatnonzero(np.diff(self.layout.first_mode) > 1))
        self.targets = np.full(problem.size, NO_TARGET)
        """Each activity's baseline start or fixed start, unless it is load from the outset."""
        self.targets[problem.baseline[:, 0]] = problem.baseline[:, 1]
        self.targets[problem.fixed[:, 0]] = NO_TARGET
        self.targets[self.layout.to_reserve[:, 0]] = self.layout.to_reserve[:, 1]

    def holds(self, starts: Ints | None) -> Ints:
        """Return holds that reserve the fixed starts, and those of `starts` that are on target."""
        holds = np.where(starts == self.targets, RESERVED, EARLY)
        holds[self.layout.to_reserve[:, 0]] = RESERVED
        return holds

    @cached_property
    def cheapest(self) -> Ints:
        """The modes that take the least shares of the budgets, changed while any is exceeded."""
        tables, layout = self.forward.tables, self.layout
        costs = tables.costs
        shares = costs.value / np.maximum(tables.budgets, 1)[costs.item]
        owner = np.repeat(np.arange(self.problem.size), np.diff(tables.first_mode))
        by_share = np.lexsort((np.bincount(costs.owners(), shares, len(owner)), owner))
        choice = np.full(tables.first_slot[-1], UNKNOWN)
        choice[: self.problem.size] = by_share[tables.first_mode[:-1]]
        steps = _STEPS_PER_ACTIVITY * len(self.with_modes)
        spent = zeros(len(tables.budgets))
        meet_budgets(tables, layout.durations, new_rng(0), self.with_modes, choice, spent, steps)
        return choice

    def as_in_the_baseline(self) -> Ints:
        """Return the baseline's choice, with the cheapest mode where the baseline has none."""
        before, choice = self.forward.tables.baseline, self.cheapest.copy()
        activities = np.flatnonzero(before[: self.problem.size] >= 0)
        choice[activities] = before[activities]
        choice[self.problem.size :] = before[self.problem.size :]
        return choice

    def excess(self, choice: Ints) -> float:
        """Return what the choice's overspent amounts are worth, as `spending.excess` does."""
        left = self.layout.choices.left_by(self.layout.selection(choice))
        prices = self.forward.tables.budget_prices
        return float(sum(price * max(-each, 0) for price, each in zip(prices, left, strict=True)))
