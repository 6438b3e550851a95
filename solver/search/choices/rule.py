"""Choosing in a single pass, as the paper's methods do and as the search begins."""

import numpy as np

from solver.choices.decoder import BEST_MODE, EARLY
from solver.choices.flexible import Flexible
from solver.choices.modes import Choice
from solver.choices.resolving import chosen
from solver.kernels.arrays import Ints
from solver.options import Options
from solver.paper.rules import rule_order
from solver.schedule import Draft
from solver.search.replanning.annealing import Annealing
from solver.time_budget import Budget


def by_rule(flexible: Flexible, options: Options, budget: Budget) -> tuple[Draft, Ints]:
    """Also gives the rule order, for which each activity counts with its shortest mode.

    In that order, each gets the mode and the team with which it finishes first, among the modes
    that leave the budgets enough for the cheapest modes of the rest.
    """
    shortest = {
        activity: Choice(int(np.argmin([mode.duration for mode in modes])))
        for activity, modes in flexible.layout.choices.modes.items()
    }
    order = rule_order(chosen(flexible.problem, shortest), options.rule, options.seed)
    one_pass = Annealing(flexible, options.seed, budget)
    one_pass.offer_list(order, flexible.cheapest(), EARLY, BEST_MODE)
    return one_pass.draft(), order
