"""Choosing in a single pass, as the paper's methods do and as the search begins."""

import numpy as np

from solver.compiled.arrays import Ints
from solver.kernels.flexible.decoder import BEST_MODE, EARLY
from solver.kernels.flexible.prepared import Flexible
from solver.model.modes import Choice
from solver.model.resolving import chosen
from solver.options import Options
from solver.paper.rules import rule_order
from solver.running.budget import Budget
from solver.schedule import Draft
from solver.search.methods.replanning.annealing import Annealing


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
