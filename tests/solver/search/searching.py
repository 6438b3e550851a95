"""Running one method of the search by itself."""

from threading import Event

from solver import Options, solve
from solver.kernels.objective import new_objective
from solver.search.incumbent import Incumbent
from solver.time_budget import Budget


def by_rule(problem):
    starts = solve(problem, Options("priority")).schedule.starts
    return Incumbent(problem, new_objective(problem), starts, lambda _: False)


def budget_of(passes):
    return Budget(Options(time_limit=60, max_schedules=passes), Event())
