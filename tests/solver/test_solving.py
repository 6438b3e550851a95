import pytest

from solver import Options, Problem, methods, solve
from solver.compiled.arrays import ints
from solver.warming import warm_up_all


def test_solve_returns_no_schedule_that_the_checker_rejects(monkeypatch):
    warm_up_all()
    monkeypatch.setattr(methods, "by_priority", lambda *_: ints([0, 0]))

    with pytest.raises(AssertionError, match="impossible schedule"):
        solve(Problem([1, 1], links=[(0, 1, 1)]), Options("priority"))
