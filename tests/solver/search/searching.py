"""Running one method of the search by itself."""

from threading import Event

from solver import Options, solve
from solver.checker.violations import find_choice_violations, is_feasible
from solver.model.resolving import chosen
from solver.running.budget import Budget
from solver.search.incumbent import Incumbent
from solver.search.method import Grant


def by_rule(problem):
    return Incumbent(problem, solve(problem, Options("priority")).schedule.draft)


def is_sound(problem, starts, selection):
    has_true_choices = not any(find_choice_violations(problem, selection))
    return has_true_choices and is_feasible(chosen(problem, selection), starts)


def grant_of(passes, seed=0):
    return Grant(Budget(Options(time_limit=60, max_schedules=passes), Event()), seed)
