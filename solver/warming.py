"""Compiling or loading kernels ahead of a solve, so that no time limit has to pay for it.

Each step solves a tiny problem. A solve waits only for the steps that it can reach.
"""

import math
from collections.abc import Callable, Iterator
from functools import cache, partial
from importlib import import_module
from importlib.util import find_spec
from subprocess import Popen

import numpy as np

from solver.bounds import prove_bounds
from solver.checker.violations import is_feasible
from solver.compiled.arrays import ints, zeros
from solver.compiled.compiling import is_compiled, processes_for, run_steps, start_in_the_background
from solver.explain.floats import floats
from solver.explain.risk import simulate
from solver.explain.slack import slack
from solver.explain.uncertainty import Trend, Uncertainty
from solver.finish.ties import share_for_ties
from solver.kernels.shifting import could_start_earlier, shifted_left, shifted_right
from solver.methods import Task, in_one_pass, may_overrun, run_method
from solver.model.calendars import Calendars
from solver.model.modes import Candidate, Choice, Choices, Mode
from solver.model.problem import Milestone, Problem
from solver.options import SEARCHES, Method, Options
from solver.paper.insertion import by_insertion, by_priority
from solver.running.budget import unlimited
from solver.running.cpu_cores import shared_cores
from solver.schedule import evaluate
from solver.search import method as search
from solver.search.controller import Controller
from solver.search.incumbent import Incumbent
from solver.search.methods import METHODS

_background: list["Popen[bytes]"] = []
"""The process that is compiling the specialists, while there is one."""


@cache
def is_installed(method: Method) -> bool:
    return method != "exact" or find_spec("ortools") is not None


def warm_up_for(problem: Problem, options: Options) -> set[str]:
    """Gives the methods to do without, as they are still being compiled in the background.

    A solve that has to repeat does without none, and waits.
    """
    steps, unready = set(_steps_for(problem, options)), set[str]()
    if _background and options.max_schedules is None:
        unready = {each for each in steps & _SPECIALISTS if not is_compiled(each)}
    _run([each for each in STEPS if each in steps - unready])
    if options.method == "exact":
        import_module("solver.exact.proof")
    return unready


def warm_up_runs(choices: Choices | None) -> None:
    _run(_steps_of_runs(choices))


def warm_up_all() -> None:
    _run(list(STEPS))
    if is_installed("exact"):
        import_module("solver.exact.proof")


def warm_up_in_stages() -> None:
    """The first call leaves the specialists to the background. Later ones load them if ready."""
    if _background and _background[0].poll() is None:
        return
    if _background or all(map(is_compiled, STEPS)):
        _background.clear()
        warm_up_all()
    else:
        _run(_FIRST_STAGE)
        _background.append(start_in_the_background(__name__, list(STEPS)))


def has_to_compile_first() -> bool:
    """Whether the first call of `warm_up_in_stages` has more to do than to load kernels."""
    return not all(map(is_compiled, _FIRST_STAGE))


def _run(steps: list[str]) -> None:
    is_shared = not (_background or all(map(is_compiled, steps)))
    run_steps(__name__, steps, processes_for(shared_cores().count) if is_shared else 0)


def _steps_for(problem: Problem, options: Options) -> Iterator[str]:
    searches = options.method in SEARCHES
    yield "decoding"
    if options.method != "priority" or options.sgs == "parallel":
        yield "insertion"
    if searches:
        yield from (each.name for each in METHODS if not each.ruled_out(problem))
    if searches or may_overrun(problem):
        yield from ["evolution", "choosing"][: 1 + bool(problem.choices)]
    if problem.choices:
        yield "one_pass"
    if (searches and share_for_ties(problem)) or len(problem.frozen) or len(problem.yielding):
        yield "replanning"
    if options.objective == "on_time":
        yield from [*_steps_of_runs(problem.choices), "on_time"]


def _steps_of_runs(choices: Choices | None) -> list[str]:
    modes = (mode for own in (choices.modes.values() if choices else ()) for mode in own)
    return ["substitutes", "runs"] if any(mode.headcounts for mode in modes) else ["runs"]


def _example(*, with_choices: bool = False) -> Problem:
    """No bound settles it, so every method has to do all that it can do."""
    modes = [Mode(duration, demands=((0, 2),), costs=((0, 3 - duration),)) for duration in (1, 2)]
    return Problem(
        [1, 2, 2],
        capacities=[3],
        demands=[(activity, 0, 2) for activity in range(with_choices, 3)],
        absences=[(0, 9, 10, 1)],
        baseline=[(0, 1)],
        late=[0],
        milestones=[Milestone(9, (activity,)) for activity in range(3)] + [Milestone(9)] * 6,
        calendars=Calendars([(ints([1]), ints([3]))], 4, [(0,)] * 3),
        choices=Choices({0: modes}, budgets=[4]) if with_choices else None,
    )


def _decoding() -> None:
    for problem in (_example(), _example().but(calendars=None)):
        starts = shifted_left(problem, by_priority(problem, Options(rule="R7"), unlimited()))
        is_feasible(problem, shifted_right(problem, starts))
        could_start_earlier(problem, starts, ints([0]))
        slack(problem, evaluate(problem, starts))
        floats(problem, starts, starts, np.zeros(problem.size, dtype=bool))
        prove_bounds(problem)
        if problem.calendars:
            problem.calendars.advance([0], [0], [1])


def _insertion() -> None:
    by_insertion(_example(), Options(sgs="parallel"), unlimited())


def _method(method: search.Method, *, with_choices: bool = False) -> None:
    problem = _example(with_choices=with_choices or method.only_with == "choices")
    best = Incumbent(problem, in_one_pass(problem))
    best = best if method.makes_choices else best.with_choices_made()
    method.run(best, search.Grant(unlimited(100), 0))


def _runs() -> None:
    ranges = Uncertainty(np.zeros(1), np.ones(1), zeros(1), trend=Trend(0, 0, 0, 0, 0))
    simulate(Problem([1]), zeros(1), ranges, 1)


def _substitutes() -> None:
    mode = Mode(1, headcounts=(1,), candidates=(Candidate(0, 1), Candidate(1, 1)))
    ranges = Uncertainty(
        np.zeros(1),
        np.ones(1),
        zeros(1),
        choices=Choices({0: [mode]}),
        selection={0: Choice(0, (0,))},
    )
    simulate(Problem([1], capacities=[1, 1], demands=[(0, 0, 1)]), zeros(1), ranges, 1)


def _on_time() -> None:
    problem = Problem([1, 2], capacities=[1], demands=[(0, 0, 1), (1, 0, 1)])
    options = Options(time_limit=math.inf, max_schedules=5000)
    task = Task(problem, options, unlimited(5000), prove_bounds(problem), Controller(METHODS))
    run_method(task, Uncertainty(np.zeros(2), np.full(2, 3.0), zeros(2)))


_GENERAL = {each.name: partial(_method, each) for each in METHODS if each.role == "general"}
_OTHERS = {each.name: partial(_method, each) for each in METHODS if each.role != "general"}
_SPECIALISTS = {each.name for each in METHODS if each.role == "specialist"}

STEPS: dict[str, Callable[[], object]] = {
    "choosing": partial(_GENERAL["evolution"], with_choices=True),
    "evolution": _GENERAL["evolution"],
    "substitutes": _substitutes,
    "insertion": _insertion,
    "decoding": _decoding,
    "one_pass": lambda: in_one_pass(_example(with_choices=True)),
    **_GENERAL,
    **_OTHERS,
    "runs": _runs,
    "on_time": _on_time,
}
"""The longest come first."""

_FIRST_STAGE = [each for each in STEPS if each not in _SPECIALISTS | {"on_time", "substitutes"}]
