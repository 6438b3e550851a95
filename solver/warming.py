"""Compiling or loading kernels ahead of a solve, so that no time limit has to pay for it."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache, partial
from importlib.util import find_spec
from threading import Event
from typing import get_args

import numpy as np

from solver.bounds import prove_bounds
from solver.checker.violations import is_feasible
from solver.compiled.arrays import ints, zeros
from solver.compiled.compiling import collecting_seldom, compiling_apart, is_compiled
from solver.explain.uncertainty import Uncertainty
from solver.kernels.flexible.prepared import Flexible
from solver.kernels.objective import new_objective
from solver.kernels.shifting import shifted_right
from solver.methods import Task, may_overrun, run_method
from solver.model.calendars import Calendars
from solver.model.modes import Choices, Mode
from solver.model.problem import Milestone, Problem
from solver.options import Method, Options
from solver.paper.insertion import by_priority, decoded
from solver.running.budget import Budget, unlimited
from solver.running.cpu_cores import shared_cores
from solver.search import optimize
from solver.search.baseline import closest_to_baseline
from solver.search.choices.evolution import FlexibleEvolution, FlexibleIncumbent
from solver.search.incumbent import Incumbent
from solver.search.methods.crashing.method import crash
from solver.search.methods.decomposition.snapshot import Snapshot
from solver.search.methods.decomposition.subproblem import Subproblem
from solver.search.methods.dispatching import dispatch
from solver.search.methods.evolution.offspring_with_choices import breed
from solver.search.methods.iterated_justification import justify_repeatedly
from solver.search.methods.replanning.annealing import Annealing
from solver.search.methods.resequencing.method import resequence
from solver.search.methods.rolling_horizon import repack

_SEARCHING = "optimize", "exact"


@cache
def is_installed(method: Method) -> bool:
    return method != "exact" or find_spec("ortools") is not None


def warm_up_for(problem: Problem, options: Options) -> None:
    """Only what this solve can reach."""
    listed = problem.priorities, problem.frozen, problem.yielding
    is_flexible = bool(problem.choices or problem.move_cost or any(map(len, listed)))
    warm_up(options.method, is_flexible=is_flexible)
    if options.objective == "on_time":
        _warm_up_on_time()
    if may_overrun(problem):
        warm_up("optimize")


def warm_up_all() -> None:
    with _with_a_second_process():
        _warm_up_core("insertion")
        _warm_up_core("optimize")
        _warm_up_on_time()
    for method in filter(is_installed, get_args(Method)):
        warm_up(method)


def warm_up(method: Method, *, is_flexible: bool = False) -> None:
    """A flexible problem has choices, or something else that needs the flexible decoder."""
    if is_flexible:
        with _with_a_second_process():
            _warm_up_core("optimize")
    _warm_up_core(method)
    if method in _SEARCHING:
        _warm_up_specialists()


@cache
@collecting_seldom()
def _warm_up_core(method: Method) -> None:
    problem = _unsettled_problem()
    # The rule and the decoder that need kernels of their own. The default ones need no others.
    _run(problem, Options(method, time_limit=math.inf, rule="R7", sgs="parallel"))
    decoded(problem, problem.order)
    _run(problem.but(calendars=(with_pauses := _calendars())), Options("priority"))
    with_pauses.advance([0], [0], [1])
    if method in _SEARCHING:
        best = _run_alone(partial(justify_repeatedly, hot=True), repack)
        Subproblem(Snapshot(best), problem.order, problem.order[1:])


@cache
def _warm_up_specialists() -> None:
    """These share little code with the rest, so another process can compile them."""
    _run_alone(resequence, dispatch)


@cache
@collecting_seldom()
def _warm_up_on_time() -> None:
    problem = Problem([1, 2], capacities=[1], demands=[(0, 0, 1), (1, 0, 1)])
    uncertainty = Uncertainty(np.zeros(2), np.full(2, 3.0), zeros(2))
    _run(problem, Options(time_limit=math.inf, max_schedules=5000), uncertainty)


@contextmanager
def _with_a_second_process() -> Iterator[None]:
    """Its kernels are ready after the block. Unless they are cached, it compiles meanwhile."""
    if is_compiled(breed) or shared_cores().count == 1:
        yield
    else:
        with compiling_apart(__name__, "_warm_up_apart"):
            yield
    _warm_up_apart()


@collecting_seldom()
def _warm_up_apart() -> None:
    _warm_up_choices()
    _warm_up_specialists()


@cache
def _warm_up_choices() -> None:
    modes = [Mode(duration, demands=((0, 2),), costs=((0, 3 - duration),)) for duration in (1, 2)]
    choices = Choices(dict.fromkeys(range(3), modes), budgets=[4])
    flexible = Flexible(problem := Problem([1] * 3, capacities=[3], choices=choices))
    starts, choice = ints([0, 2, 4]), flexible.cheapest()
    best = FlexibleIncumbent(flexible, new_objective(problem), starts, choice, lambda _: False)
    FlexibleEvolution(best, 0, unlimited(20)).run()
    crash(best, 0, unlimited(20))
    annealing = Annealing(flexible, 0, unlimited(20))
    annealing.offer(best.draft())
    annealing.run(lambda _: False)


def _unsettled_problem() -> Problem:
    """No bound settles it, so every method has to do all that it can do."""
    return Problem(
        [2, 2, 2],
        capacities=[5],
        demands=[(0, 0, 2), (1, 0, 2), (2, 0, 2)],
        absences=[(0, 9, 10, 1)],
        baseline=[(0, 1)],
        late=[0],
        milestones=[Milestone(9, (activity,)) for activity in range(3)] + [Milestone(9)] * 6,
    )


def _calendars() -> Calendars:
    return Calendars([(ints([1]), ints([3]))], 4, [(0,)] * 3)


def _run_alone(*methods: optimize.Refinement) -> Incumbent:
    """The search would call on these only for a larger problem."""
    problem = _unsettled_problem().but(capacities=[3], calendars=_calendars())
    for own in (problem.but(milestones=()), problem):
        starts = by_priority(own, Options(), unlimited())
        best = Incumbent(own, new_objective(own), starts, lambda _: False)
        for method in methods:
            method(best, 0, unlimited(20))
    return best


def _run(problem: Problem, options: Options, uncertainty: Uncertainty | None = None) -> None:
    task = Task(problem, options, Budget(options, Event()), prove_bounds(problem))
    starts = run_method(task, uncertainty).draft.starts
    if len(problem.late):
        is_feasible(problem, shifted_right(problem, closest_to_baseline(problem, starts)))
