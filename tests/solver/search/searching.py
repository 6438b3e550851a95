"""Running one method of the search by itself."""

from threading import Event

from solver import Options, solve
from solver.checker.violations import is_feasible
from solver.kernels.flexible.prepared import Flexible
from solver.kernels.objective import new_objective
from solver.model.resolving import chosen
from solver.running.budget import Budget
from solver.search.choices.evolution import FlexibleIncumbent
from solver.search.incumbent import Incumbent


def by_rule(problem):
    starts = solve(problem, Options("priority")).schedule.starts
    return Incumbent(problem, new_objective(problem), starts, lambda _: False)


def chosen_by_rule(problem):
    schedule, flexible = solve(problem, Options("priority")).schedule, Flexible(problem)
    choice = flexible.layout.choice(schedule.selection)
    objective = new_objective(problem)
    return FlexibleIncumbent(flexible, objective, schedule.starts, choice, lambda _: False)


def is_sound(problem, starts, selection):
    is_affordable = min(problem.choices.left_by(selection), default=0) >= 0
    return is_affordable and is_feasible(chosen(problem, selection), starts)


def budget_of(passes):
    return Budget(Options(time_limit=60, max_schedules=passes), Event())
