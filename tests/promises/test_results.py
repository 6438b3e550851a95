"""A request means what it meant in each release, and the paper's methods answer as they did."""

import pytest

from tests.promises.releases import (
    assert_kept,
    every,
    ok,
    refused,
    request_of,
    result_of,
    revised,
    solved,
)
from tests.promises.retired import still_promised
from tests.support import on_one_database

pytestmark = [on_one_database, pytest.mark.xdist_group("promises")]


def recorded(release):
    return still_promised(release / "results.json")


def parent_of(release, name):
    return request_of(release, "solves", request_of(release, "revisions", name)["of"])


def fields_in(value, path=()):
    """The paths to all that has a value. An item of a list goes by its id, if it has one."""
    if isinstance(value, dict):
        return set().union(*(fields_in(each, (*path, key)) for key, each in value.items()))
    if isinstance(value, list):
        named = [each for each in value if isinstance(each, dict) and "id" in each]
        return {path}.union(*(fields_in(each, (*path, each["id"])) for each in named))
    return set() if value is None else {path}


@every(lambda release: recorded(release)["solves"])
def test_a_request_gets_the_same_result(api, release, name):
    result = result_of(solved(api, request_of(release, "solves", name)))
    assert_kept(recorded(release)["solves"][name], result)


@every(lambda release: recorded(release).get("revisions", ()))
def test_a_revision_makes_the_same_project_and_result(api, release, name):
    then, now = recorded(release)["revisions"][name], revised(api, release, name)
    assert_kept(then, now)
    # Objects may gain fields, but not those that the revision cleared or removed.
    gone = fields_in(parent_of(release, name)) - fields_in(then["project"])
    assert not gone & fields_in(now["project"])


@every(lambda release: recorded(release)["evaluations"])
def test_a_schedule_gets_the_same_evaluation(api, release, name):
    reply = ok(api.post("/evaluate", json=request_of(release, "evaluations", name)))
    assert_kept(recorded(release)["evaluations"][name], reply.json())


@every(lambda release: recorded(release)["refusals"])
def test_a_fault_is_refused_at_the_same_place(api, release, name):
    reply, refusal = refused(api, release, name), recorded(release)["refusals"][name]
    assert reply.status_code == refusal["status"], reply.text
    assert reply.headers["Content-Type"] == "application/problem+json"
    assert {error["pointer"] for error in reply.json()["errors"]} >= set(refusal["pointers"])
