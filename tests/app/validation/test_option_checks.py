from tests.support.projects import garage
from tests.support.requests import (
    faults,
)


def test_exact_says_what_it_needs(monkeypatch):
    protected = garage(method="exact", weighting="protection")
    assert "protection weights" in faults(protected)["/options/method"]

    monkeypatch.setattr("app.validation.option_checks.is_installed", lambda m: m != "exact")
    assert "needs OR-Tools" in faults(garage(method="exact"))["/options/method"]
