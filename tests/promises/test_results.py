"""A request means what it meant in each release, and the paper's methods answer as they did."""

import pytest

from tests.promises.releases import assert_kept, every, ok, read, request_of, solved
from tests.support import on_one_database

pytestmark = [on_one_database, pytest.mark.xdist_group("promises")]


def recorded(release):
    return read(release / "results.json")


@every(lambda release: recorded(release)["solves"])
def test_a_request_gets_the_same_result(api, release, name):
    result = solved(api, request_of(release, "solves", name))["result"]
    assert_kept(recorded(release)["solves"][name], result)


@every(lambda release: recorded(release)["evaluations"])
def test_a_schedule_gets_the_same_evaluation(api, release, name):
    reply = ok(api.post("/evaluate", json=request_of(release, "evaluations", name)))
    assert_kept(recorded(release)["evaluations"][name], reply.json())


@every(lambda release: recorded(release)["refusals"])
def test_a_fault_is_refused_at_the_same_place(api, release, name):
    request, refusal = request_of(release, "refusals", name), recorded(release)["refusals"][name]
    reply = api.post("/evaluate" if "schedule" in request else "/solve", json=request)
    assert reply.status_code == refusal["status"], reply.text
    assert reply.headers["Content-Type"] == "application/problem+json"
    assert {error["pointer"] for error in reply.json()["errors"]} >= set(refusal["pointers"])
