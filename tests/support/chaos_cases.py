"""The kinds of solve in the fault test. Each is a request with a revision of it."""

from typing import NamedTuple

from tests.support.checking import assert_valid
from tests.support.portfolios import by_hand, portfolio_of
from tests.support.projects import crowded, endless
from tests.support.random_plans import random_plan
from tests.support.reference import AMBIGUOUS
from tests.support.requests import on_one_crane

# The plain ones take their whole time limit, and come often, so that a fault finds a busy worker.
KINDS = (
    *("plain", "mixed", "cancelled while running"),
    *("plain", "time zone", "portfolio"),
    *("plain", "scenarios", "cancelled at once"),
    *("plain", "risk", "failed"),
    *("plain", "exact", "on time"),
)
_RESULT_FIELDS = {"scenarios": "scenarios", "risk": "risk", "on time": "risk"}
_ADDED = {"id": "added later", "duration": 2}
_FEATURES = {
    "mixed": ([], []),
    "time zone": (["time_zone", "times_of_day"], []),
    # Two copies of a plan with these may have no schedule, or mean more than the reference reads.
    "portfolio": ([], ["fixed_starts", "budgets", "leavers", "spanning", "baseline"]),
    "scenarios": (["what_if", "scenarios"], []),
    "risk": (["risk", "risks", "estimates"], []),
    "on time": (["on_time"], ["rules"]),
    "exact": (["weights"], ["rules", "on_time", "weighting"]),
}
"""For the kinds that are random plans: the features that they have, and those that they lack."""


class Case(NamedTuple):
    kind: str
    request: dict
    changes: dict

    @property
    def status(self):
        """That in which the first solve is to end. Every revision is to succeed."""
        first_word = self.kind.split()[0]
        return first_word if first_word in ("cancelled", "failed") else "succeeded"

    def check_first(self, project, result):
        assert project == self.request
        if result is None:
            assert self.kind in ("failed", "cancelled at once", "cancelled while running")
        else:
            assert_valid(_merged(project), result)
            assert _RESULT_FIELDS.get(self.kind, "F") in result

    def check_revision(self, project, result, first_result):
        plan, first = _merged(project), _merged(self.request)
        if any(each["start"] == each["finish"] for each in result["activities"]):
            # An instant's date in the baseline does not tell the reference whether it has moved.
            result = {field: value for field, value in result.items() if field != "moved"}
        assert_valid(plan, result)
        assert {each["id"]: each.get("duration") for each in plan["activities"]} == {
            each["id"]: each.get("duration") for each in (*first["activities"], _ADDED)
        }
        if first_result:
            were = {each["id"]: each for each in first_result["activities"]}
            assert plan["baseline"]
            for each in plan["baseline"]:
                assert each["start"] in (
                    were[each["id"]]["start"],
                    were[each["id"]].get("start_at"),
                )


def case(number, time_limit, **fields):
    kind = KINDS[number % len(KINDS)]
    request = _request(kind, number, time_limit) | {"name": f"{kind} {number}"} | fields
    changes = {"activities": [_ADDED]}
    if kind.startswith("cancelled"):
        changes["options"] = {"time_limit": time_limit}
    if kind == "failed":
        changes["resources"] = [{"id": "crane", "availability": None}]
    if kind == "scenarios":
        changes["scenarios"] = request["scenarios"]
    return Case(kind, request, changes)


def _request(kind, seed, time_limit):
    if kind == "plain":
        return crowded(100, seed, time_limit=time_limit)
    if kind.startswith("cancelled"):
        return endless()
    if kind == "failed":  # each lift fits into the hire, but both do not
        lifts = [{"id": name, "duration": 3} for name in "ab"]
        return on_one_crane(*lifts, availability=[{"from": 5, "capacity": 0}])

    having, without = _FEATURES[kind]
    unit = "hour" if kind == "time zone" else None
    plan = random_plan(seed, 12, unit=unit, having=having, without=[*AMBIGUOUS, *without])
    if kind == "exact":
        plan["options"] |= {"method": "exact", "weighting": "given", "time_limit": 1}
    return portfolio_of(plan) if kind == "portfolio" else plan


def _merged(project):
    return by_hand(project) if "projects" in project else project
