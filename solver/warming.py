"""Compiling or loading kernels ahead of a solve, so that no time limit has to pay for it."""

import math
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from functools import cache
from importlib.util import find_spec
from threading import Event
from typing import get_args

import numpy as np

from solver.baseline import closest_to_baseline
from solver.bounds import prove_bounds
from solver.calendars import Calendars
from solver.checker import is_feasible
from solver.choices.flexible import Flexible
from solver.choices.modes import Choices, Mode
from solver.cpu_cores import shared_cores
from solver.explain.uncertainty import Uncertainty
from solver.kernels.arrays import ints, zeros
from solver.kernels.compiling import compiling_apart, is_compiled
from solver.kernels.objective import new_objective
from solver.kernels.shifting import shifted_right
from solver.methods import Task, may_overrun, run_method
from solver.options import Method, Options
from solver.paper.insertion import decoded
from solver.problem import Milestone, Problem
from solver.search.choices.evolution import FlexibleEvolution, FlexibleIncumbent
from solver.search.choices.offspring import breed
from solver.search.optimize import reach_every_kernel
from solver.search.replanning.annealing import Annealing
from solver.time_budget import Budget, unlimited


@cache
def is_installed(method: Method) -> bool:
    return method != "exact" or find_spec("ortools") is not None


def warm_up_for(problem: Problem, options: Options) -> None:
    """Only what this solve can reach."""
    listed = problem.priorities, problem.frozen, problem.yielding
    is_flexible = bool(problem.choices or problem.move_cost or any(map(len, listed)))
    with _flexible_kernels() if is_flexible else nullcontext():
        warm_up(options.method)
        if is_flexible or may_overrun(problem):
            warm_up("optimize")
        if options.objective == "on_time":
            _warm_up_on_time()


def warm_up_all() -> None:
    with _flexible_kernels():
        for method in filter(is_installed, get_args(Method)):
            warm_up(method)
        _warm_up_on_time()


@cache
def warm_up(method: Method) -> None:
    # No bound settles this problem, so every method has to do all that it can do.
    problem = Problem(
        [2, 2, 2],
        capacities=[5],
        demands=[(0, 0, 2), (1, 0, 2), (2, 0, 2)],
        absences=[(0, 9, 10, 1)],
        baseline=[(0, 1)],
        late=[0],
        milestones=[Milestone(9, (activity,)) for activity in range(3)] + [Milestone(9)] * 6,
    )
    # The rule and the decoder that need kernels of their own. The default ones need no others.
    _run(problem, Options(method, time_limit=math.inf, rule="R7", sgs="parallel"))
    decoded(problem, problem.order)
    with_pauses = Calendars([(ints([1]), ints([3]))], 4, [(0,)] * 3)
    _run(problem.but(calendars=with_pauses), Options("priority"))
    with_pauses.advance([0], [0], [1])
    if method in ("optimize", "exact"):
        reach_every_kernel(problem.but(capacities=[3], calendars=with_pauses), unlimited(100))


@cache
def _warm_up_on_time() -> None:
    problem = Problem([1, 2], capacities=[1], demands=[(0, 0, 1), (1, 0, 1)])
    uncertainty = Uncertainty(np.zeros(2), np.full(2, 3.0), zeros(2))
    _run(problem, Options(time_limit=math.inf, max_schedules=5000), uncertainty)


@contextmanager
def _flexible_kernels() -> Iterator[None]:
    """They are ready after the block. At first, a second process compiles them meanwhile."""
    if is_compiled(breed) or shared_cores().count == 1:
        yield
    else:
        with compiling_apart(__name__, "_warm_up_flexibly"):
            yield
    _warm_up_flexibly()


@cache
def _warm_up_flexibly() -> None:
    modes = [Mode(duration, demands=((0, 2),), costs=((0, 3 - duration),)) for duration in (1, 2)]
    choices = Choices(dict.fromkeys(range(3), modes), budgets=[4])
    flexible = Flexible(problem := Problem([1] * 3, capacities=[3], choices=choices))
    starts, choice = ints([0, 2, 4]), flexible.cheapest()
    best = FlexibleIncumbent(flexible, new_objective(problem), starts, choice, lambda _: False)
    FlexibleEvolution(best, 0, unlimited(20)).run()
    annealing = Annealing(flexible, 0, unlimited(20))
    annealing.offer(best.draft())
    annealing.run(lambda _: False)


def _run(problem: Problem, options: Options, uncertainty: Uncertainty | None = None) -> None:
    task = Task(problem, options, Budget(options, Event()), prove_bounds(problem))
    starts = run_method(task, uncertainty).draft.starts
    if len(problem.late):
        is_feasible(problem, shifted_right(problem, closest_to_baseline(problem, starts)))
