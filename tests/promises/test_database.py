"""A database that a release wrote opens whole, with the solves that were waiting in it."""

import json
import sqlite3
from contextlib import closing
from typing import NamedTuple

import httpx
import psycopg
import pytest

from tests.promises import observe
from tests.promises.releases import (
    KEYS,
    RECEIVER,
    RELEASES,
    as_owner,
    assert_kept,
    ok,
    read,
    request_of,
)
from tests.support.processes import ForkedFleet, eventually
from tests.support.receiver import Receiver

pytestmark = pytest.mark.xdist_group("promises-database")


class Restored(NamedTuple):
    fleet: ForkedFleet
    api: httpx.Client
    stored: list[dict]
    """The recorded solves, oldest first, with their `request` and a revision's whole `project`."""
    columns: dict
    receiver: Receiver

    def get(self, entry, rest=""):
        return self.api.get(entry["place"] + rest, headers=as_owner(entry["owner"]))

    def post(self, owner, request, key, parent=None):
        headers = as_owner(owner) | {"Idempotency-Key": key}
        route = f"/solves/{parent}/revisions" if parent else "/solve"
        return self.api.post(f"{route}?wait=60", json=request, headers=headers)

    def listing(self, owner, **query):
        page = ok(self.api.get("/solves", params=query, headers=as_owner(owner))).json()
        cursor = page["next_cursor"]
        return page["items"] + (self.listing(owner, **query | {"cursor": cursor}) if cursor else [])

    def having(self, *statuses):
        found = [entry for entry in self.stored if entry["solve"]["status"] in statuses]
        assert {entry["solve"]["status"] for entry in found} == set(statuses)
        return found

    def ended(self):
        return self.having("succeeded", "failed", "cancelled")


def is_pending(entry):
    return (entry["solve"].get("callback") or {}).get("status") == "pending"


@pytest.fixture(scope="module")
def receiver():
    with Receiver() as made:
        yield made


@pytest.fixture(
    scope="module",
    params=[(release, engine) for release in RELEASES for engine in ("sqlite", "postgres")],
    ids=lambda param: f"{param[0].name}-{param[1]}",
)
def old(request, tmp_path_factory, receiver):
    """This version, serving from the dump of a release."""
    release, engine = request.param
    folder, url = tmp_path_factory.mktemp("restored"), None

    def here(value):
        return json.loads(json.dumps(value).replace(RECEIVER, receiver.host))

    dump = here((release / f"{engine}.sql").read_text(encoding="utf-8"))
    if engine == "sqlite":
        with closing(sqlite3.connect(folder / "leeway.db")) as connection:
            connection.executescript(dump)
    else:
        url = request.getfixturevalue("postgres").new_database()
        with psycopg.connect(url) as connection:
            connection.execute(dump)

    stored = []
    for name, entry in read(release / f"{engine}.json").items():
        case = request_of(release, "stored", name)
        stored.append(here(entry | {"request": case.get("changes", case)}))
    columns = read(release / "surface.json")["columns"][engine]
    with ForkedFleet(folder, url, **receiver.settings) as fleet:
        keys = ",".join(f"{name}:{key}" for name, key in KEYS.items())
        yield Restored(fleet, fleet.serve(api_keys=keys).ready().client, stored, columns, receiver)


def test_ended_solves_read_back_as_they_were(old):
    for entry in old.ended():
        solve = dict(entry["solve"])
        if is_pending(entry):
            del solve["callback"]  # it is being sent
        assert_kept(solve, ok(old.get(entry)).json())


def test_projects_read_back_as_they_came(old):
    for entry in old.stored:
        reply = ok(old.get(entry, "/project"))
        if "project" in entry:
            assert reply.json() == entry["project"]
        else:
            assert reply.text == json.dumps(entry["request"], ensure_ascii=False)


def test_queued_solves_get_solved(old):
    for entry in old.having("queued"):
        solve = ok(old.get(entry, "?wait=30")).json()
        assert (solve["status"], solve["created_at"]) == ("succeeded", entry["solve"]["created_at"])
        assert solve.get("parent") == entry["solve"].get("parent")

        fresh = ok(old.post(entry["owner"], entry.get("project", entry["request"]), "a new key"))
        old.api.delete(fresh.headers["Location"], headers=as_owner(entry["owner"]))
        assert solve["result"] | {"stats": None} == fresh.json()["result"] | {"stats": None}


def test_pending_callbacks_are_sent_and_settled_ones_are_not(old):
    for entry in filter(is_pending, old.stored):
        eventually(lambda own=entry: old.get(own).json()["callback"]["status"] == "delivered")
        solve = old.get(entry).json()
        assert solve["callback"]["attempts"] == entry["solve"]["callback"]["attempts"] + 1

        (call,) = [each for each in old.receiver.calls if each.event["data"]["id"] == solve["id"]]
        assert (call.is_verified, call.path) == (True, "/ended?team=north")
        assert call.id == f"msg_{solve['id']}"  # or a receiver would not know a repeat
        event = {"type": "solve.ended", "timestamp": solve["finished_at"]}
        assert_kept(event | {"data": {"status": solve["status"]}}, call.event)

    others = {entry["solve"]["id"] for entry in old.stored if not is_pending(entry)}
    assert not others & {each.event["data"]["id"] for each in old.receiver.calls}


def test_a_stored_result_is_the_baseline_of_its_revision(old):
    for entry in old.having("succeeded"):
        owner, parent = entry["owner"], entry["solve"]
        changes = {"options": {"method": "priority"}, "callback_url": None}
        reply = ok(old.post(owner, changes, "a new key", parent["id"]))
        revision = {"owner": owner, "place": reply.headers["Location"]}
        solve, project = reply.json(), old.get(revision, "/project").json()
        old.api.delete(revision["place"], headers=as_owner(owner))

        assert (solve["status"], solve["parent"]) == ("succeeded", parent["id"])
        were = {each["id"]: each for each in parent["result"]["activities"]}
        assert project["baseline"]
        for item in project["baseline"]:
            was = were[item["id"]]
            assert item["start"] in (was["start"], was.get("start_at"))
            assert all(item.get(field) == was.get(field) for field in ("mode", "assigned"))


@pytest.mark.parametrize("owner", KEYS)
def test_an_owner_lists_their_solves_and_sees_no_others(old, owner):
    own = [entry["solve"] for entry in reversed(old.stored) if entry["owner"] == owner]
    summaries = [{field: solve[field] for field in ("id", "name", "created_at")} for solve in own]
    assert_kept(summaries, old.listing(owner, limit=2))
    cancelled = [solve["id"] for solve in own if solve["status"] == "cancelled"]
    assert [solve["id"] for solve in old.listing(owner, status="cancelled")] == cancelled

    others = [entry | {"owner": owner} for entry in old.stored if entry["owner"] != owner]
    assert {old.get(entry).status_code for entry in others} == {404}


@pytest.mark.parametrize("owner", KEYS)
def test_filters_find_an_owners_stored_solves_and_no_others(old, owner):
    own = [entry["solve"] for entry in reversed(old.stored) if entry["owner"] == owner]
    for field in ("name", "parent"):
        for value in {entry["solve"].get(field) for entry in old.stored} - {None}:
            found = [each["id"] for each in old.listing(owner, **{field: value})]
            assert found == [solve["id"] for solve in own if solve.get(field) == value]

    times = {"created_after": own[-1]["created_at"], "created_before": own[0]["created_at"]}
    assert [each["id"] for each in old.listing(owner, **times)] == [
        solve["id"] for solve in own[1:-1]
    ]


def test_the_list_has_the_figures_of_stored_results(old):
    items = {each["id"]: each for owner in KEYS for each in old.listing(owner)}
    for solve in (entry["solve"] for entry in old.ended()):
        result = solve["result"] or {}
        figures = {field: result.get(field) for field in ("F", "makespan", "deadlines_met")}
        assert_kept(figures, items[solve["id"]])


def test_stored_solves_have_their_places_in_their_chains_of_revisions(old):
    parents = {entry["solve"]["id"]: entry["solve"].get("parent") for entry in old.stored}
    for solve_id in parents:
        chain = [solve_id]
        while parent := parents.get(chain[-1]):
            chain.append(parent)
        stored = old.fleet.query(f"SELECT root_id, revision FROM solves WHERE id = '{solve_id}'")
        assert stored == [(chain[-1], len(chain) - 1)]


def test_an_idempotency_key_finds_its_solve(old):
    keyed = [entry for entry in old.stored if entry["key"]]
    assert keyed
    for entry in keyed:
        owner, request, key = entry["owner"], entry["request"], entry["key"]
        parent = entry["solve"].get("parent")
        assert ok(old.post(owner, request, key, parent)).json()["id"] == entry["solve"]["id"]
        assert old.post(owner, request | {"name": "Another"}, key, parent).status_code == 409


@pytest.mark.parametrize("document", ["report", *(f"export?format={k}" for k in observe.EXPORTS)])
def test_a_stored_result_gives_its_documents(old, document):
    for entry in old.ended():
        reply, result = old.get(entry, f"/{document}"), entry["solve"]["result"]
        if result is None:
            assert reply.status_code == 409
        elif document == "report":
            assert ok(reply).headers["Content-Type"].startswith("text/html")
            assert all(each.get("name", each["id"]) in reply.text for each in result["milestones"])
        else:
            back = old.api.post("/convert", content=ok(reply).content, headers=as_owner("ada"))
            ids = [each["id"] for each in ok(back).json()["project"]["activities"]]
            assert ids == [each["id"] for each in result["activities"]]


def test_a_stored_result_is_compared_with_itself_and_with_its_parent(old):
    solves = {entry["solve"]["id"]: entry["solve"] for entry in old.having("succeeded")}
    for entry in old.having("succeeded"):
        solve = entry["solve"]
        older = solves.get(solve.get("parent"), solve)
        found = ok(old.get(entry, f"/comparison?with={older['id']}")).json()
        before, after = (each["result"]["makespan"] for each in (older, solve))

        assert (found["end"]["before"], found["end"]["after"]) == (before, after)
        assert sum(each["shift"] for each in found["causes"]) == after - before
        assert older is not solve or found["changes"] == found["causes"] == []


def test_a_stored_result_gives_its_load(old):
    for entry in old.ended():
        if result := entry["solve"]["result"]:
            items = ok(old.get(entry, "/load?bucket=month")).json()["items"]
            in_use = {each["id"] for each in result["resources"] if each["peak"]}
            listed = {each["id"] for each in items}
            assert {each["id"] for each in items if each["load"]} == in_use & listed
            assert listed or not in_use


def test_reporting_tools_read_the_same_columns_and_rows(old):
    assert_kept(old.columns, observe.columns(old.fleet))
    for entry in old.ended():
        assert_kept(entry["reported"], observe.reported(old.fleet, entry["solve"]["id"]))
