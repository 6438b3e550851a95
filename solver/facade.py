"""All of the solver that the service may use. `lint-imports` holds it to this one module.

Programs of others keep to `solver.__all__`: the further names here can change in any version.
"""

from solver.bounds import Bounds
from solver.broken_promises import Conflict, conflicts
from solver.checker.violations import (
    BrokenLink,
    EarlyStart,
    MissedFixedStart,
    OutsideWorkingTime,
    Overload,
    Violation,
    find_violations,
)
from solver.comparing import Entrant, fitted, in_order
from solver.compiled.arrays import NEVER, Floats, Ints, ints
from solver.explain.critical_chains import Driver, Drivers
from solver.explain.floats import floats
from solver.explain.misses import Miss, misses
from solver.explain.resource_load import Load
from solver.explain.risk import Outcome, Simulation, simulate
from solver.explain.slack import slack
from solver.explain.uncertainty import Range, Risk, Trend, Uncertainty
from solver.kernels.heads import earliest_possible_starts
from solver.kernels.shifting import could_start_earlier, shifted_left
from solver.methods import rough_finishes
from solver.model.calendars import ALWAYS, Calendars, Spans
from solver.model.modes import (
    LARGEST_TEAM,
    MOST_SKILLS,
    Candidate,
    Choice,
    Choices,
    Draft,
    Mode,
    Selection,
    calendars_followed,
    short_skills,
)
from solver.model.problem import MAX_TIME, Checkpoint, Milestone, Problem, Weighting
from solver.model.resolving import relaxed
from solver.model.stages import completions, deadlines, nearest_milestones
from solver.obstacles import NoScheduleError, Stuck, find_obstacles, finishes_unless_stuck
from solver.options import SEARCHES, Algorithm, Criterion, Method, Objective, Options, Rule, Scheme
from solver.paper.generator import generate_milestones
from solver.running.budget import StoppedBy
from solver.schedule import Schedule, evaluate
from solver.solving import Solution, solve
from solver.warming import (
    has_to_compile_first,
    is_installed,
    warm_up_all,
    warm_up_for,
    warm_up_in_stages,
    warm_up_runs,
)

__all__ = [  # noqa: RUF022
    # Describing a problem
    "MAX_TIME", "NEVER", "Floats", "Ints", "ints",
    "Checkpoint", "Milestone", "Problem", "Weighting", "generate_milestones",
    "ALWAYS", "Calendars", "Spans",
    "LARGEST_TEAM", "MOST_SKILLS", "Candidate", "Choice", "Choices", "Mode", "Selection",
    "calendars_followed", "relaxed", "short_skills",
    # Solving it
    "Algorithm", "Criterion", "Method", "Objective", "Options", "Rule", "Scheme", "SEARCHES",
    "is_installed", "warm_up_all", "warm_up_for", "warm_up_in_stages", "warm_up_runs",
    "has_to_compile_first", "solve", "rough_finishes",
    "Bounds", "Schedule", "Solution", "StoppedBy",
    # Finding that it has no schedule
    "NoScheduleError", "Stuck", "find_obstacles", "finishes_unless_stuck",
    # Checking a schedule
    "Draft", "Entrant", "evaluate", "find_violations", "fitted", "in_order",
    "Violation", "BrokenLink", "EarlyStart", "MissedFixedStart", "OutsideWorkingTime", "Overload",
    # Explaining it
    "Conflict", "Driver", "Drivers", "Load", "Miss", "conflicts",
    "Outcome", "Range", "Risk", "Simulation", "Trend", "Uncertainty",
    "could_start_earlier", "shifted_left", "deadlines",
    "completions", "earliest_possible_starts", "floats", "misses", "nearest_milestones",
    "simulate", "slack",
]  # fmt: skip
