"""Choosing modes and teams in a single pass, as the paper's methods do and as the search begins."""

from solver.compiled.arrays import Ints
from solver.kernels.flexible.decoder import BEST_MODE
from solver.kernels.flexible.one_pass import OnePass
from solver.kernels.flexible.prepared import Flexible
from solver.kernels.objective import new_objective
from solver.model.modes import Choice, Draft
from solver.model.problem import Problem
from solver.model.resolving import chosen
from solver.options import Options
from solver.paper.rules import rule_order
from solver.running.budget import Budget


def by_rule(problem: Problem, options: Options, budget: Budget) -> tuple[Draft, Ints]:
    """Choose modes and teams by rule. Also return the rule order, which uses the shortest modes.

    In that order, each gets the mode and the team with which it finishes first, among the modes
    that leave the budgets enough for the cheapest modes of the rest.
    """
    flexible = problem.derived(Flexible)
    shortest: dict[int, Choice] = {}
    for modes, activities in flexible.layout.choices.alike:
        durations = [mode.duration for mode in modes]
        shortest.update(dict.fromkeys(activities, Choice(durations.index(min(durations)))))
    order = rule_order(chosen(problem, shortest), options.rule, options.seed)
    one_pass = OnePass(flexible, new_objective(problem))
    _, starts, choice = one_pass(order, flexible.cheapest, flexible.holds(None), BEST_MODE)
    budget.spend(1)
    return Draft(starts, flexible.layout.selection(choice)), order
