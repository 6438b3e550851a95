"""Solving with another checkout of Leeway, in a process of its own, through the stable names."""

import os
import pickle
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from solver import Options, Problem, Solution

Solve = Callable[[Problem, Options], Solution]

_FIELDS = (
    *("durations", "capacities", "demands", "links", "releases"),
    *("absences", "fixed", "baseline", "milestones", "weighting"),
)
_OPTIONS = ("method", "time_limit", "seed", "max_schedules")
_PROGRAM = """
import pickle, sys, solver
while sys.stdin.buffer.peek():
    fields, options = pickle.load(sys.stdin.buffer)
    solution = solver.solve(solver.Problem(**fields), solver.Options(**options))
    pickle.dump(solution, sys.stdout.buffer)
    sys.stdout.flush()
"""


def python_in(checkout: Path, *args: str, **options: Any) -> "subprocess.Popen[bytes]":
    environment = os.environ | {"PYTHONPATH": str(checkout.resolve())}
    return subprocess.Popen([sys.executable, *args], cwd=checkout, env=environment, **options)


@contextmanager
def solver_of(checkout: Path) -> Iterator[Solve]:
    """Release 1.0 takes problems on one calendar only."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with python_in(checkout, "-c", _PROGRAM, **pipes) as process:

        def solve(problem: Problem, options: Options) -> Solution:
            assert process.stdin
            assert process.stdout
            fields = {name: getattr(problem, name) for name in _FIELDS}
            if problem.calendars:
                links = problem.all_precedences
                fields |= {"links": (), "precedences": links, "calendars": problem.calendars}
            pickle.dump(
                (fields, {name: getattr(options, name) for name in _OPTIONS}), process.stdin
            )
            process.stdin.flush()
            solution: Solution = pickle.load(process.stdout)
            return solution

        yield solve
