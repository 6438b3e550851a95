import pytest

from solver import Options, Problem, solve, solving
from solver.kernels.arrays import ints


def test_solve_returns_no_schedule_that_the_checker_rejects(monkeypatch):
    solving.warm_up("priority")
    monkeypatch.setattr(solving, "by_priority", lambda *_: ints([0, 0]))

    with pytest.raises(AssertionError, match="impossible schedule"):
        solve(Problem([1, 1], links=[(0, 1, 1)]), Options("priority"))
