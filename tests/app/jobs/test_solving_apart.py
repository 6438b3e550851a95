import json
import warnings
from threading import Event
from types import SimpleNamespace

from app.jobs import solving_apart
from app.scheduling.solving import solve_request
from tests.app.results.odd_plans import ODD_PLANS


def test_a_warning_of_the_solver_is_stored_once_with_its_code(monkeypatch):
    def warn_and_solve(*arguments):
        for line in (1, 2):
            warnings.warn_explicit("No memory.", UserWarning, "proof.py", line, "solver.exact")
        return solve_request(*arguments)

    monkeypatch.setattr(solving_apart, "solve_request", warn_and_solve)
    line = SimpleNamespace(tell=lambda _: None, stop=Event())

    rows = solving_apart._solve(line, json.dumps(ODD_PLANS["remaining_assumed"][0]))

    result = json.loads(rows.schedule["document"])
    assert [each["code"] for each in result["notices"]] == ["remaining_assumed", "solver_warning"]
    assert result["warnings"][1:] == ["No memory."]
