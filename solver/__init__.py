"""Leeway's scheduling library. It knows indices and periods, and no HTTP, SQL, ids or dates."""

from solver.model.problem import Milestone, Problem
from solver.obstacles import NoScheduleError
from solver.options import Options
from solver.solving import Solution, solve

__all__ = ["Milestone", "NoScheduleError", "Options", "Problem", "Solution", "solve"]
