"""From a problem to a checked schedule."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from threading import Event

from solver.budget import Budget, StoppedBy
from solver.checker import find_violations
from solver.cores import shared_cores
from solver.kernels.arrays import Ints
from solver.options import Method, Options
from solver.paper.insertion import by_insertion, by_priority
from solver.problem import Milestone, Problem
from solver.schedule import Schedule, evaluate

Listener = Callable[[Schedule, float, int], None]
"""Hears of the best schedule so far, with the seconds and the decoder passes spent."""

_METHODS: dict[Method, Callable[[Problem, Options, Budget], Ints]] = {
    "insertion": by_insertion,
    "priority": by_priority,
}


@dataclass(frozen=True)
class Solution:
    schedule: Schedule
    seconds: float
    schedules: int
    """How many decoder passes it took."""
    stopped_by: StoppedBy


def solve(
    problem: Problem,
    options: Options,
    *,
    cancel: Event | None = None,
    on_progress: Listener | None = None,
) -> Solution:
    """Schedule the problem. Setting `cancel` ends the solve with the best schedule so far."""
    warm_up(options.method)
    return _solve(problem, options, cancel or Event(), on_progress)


@cache
def warm_up(method: Method) -> None:
    """Compile or load a method's kernels, so that no time limit has to pay for it."""
    problem = Problem(
        [1, 2], capacities=[1], demands=[(0, 0, 1), (1, 0, 1)], milestones=[Milestone(3)]
    )
    for options in (
        Options(method, time_limit=float("inf"), rule="R7"),
        Options(method, time_limit=float("inf"), sgs="parallel"),
    ):
        _solve(problem, options, Event(), None)


def warm_up_all() -> None:
    for method in _METHODS:
        warm_up(method)


def _solve(
    problem: Problem, options: Options, cancel: Event, listener: Listener | None
) -> Solution:
    def report(starts: Ints) -> None:
        if listener is not None:
            listener(evaluate(problem, starts), budget.seconds, budget.schedules)

    budget = Budget(options, cancel, report)
    with shared_cores().joined():
        starts = _METHODS[options.method](problem, options, budget)
    if violations := find_violations(problem, starts):
        raise AssertionError(
            f"method {options.method} made an impossible schedule: {violations[0]}"
        )
    return Solution(evaluate(problem, starts), budget.seconds, budget.schedules, budget.stopped_by)
