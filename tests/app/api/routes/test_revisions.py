from uuid import uuid4

from app.api.examples import GARAGE_A_WEEK_ON
from tests.support import on_one_database
from tests.support.projects import endless, garage


def test_a_revision_comes_out_as_worked_by_hand_and_outlives_its_parent(api):
    parent = api.post("/solve", json=garage()).json()
    path, key = f"/solves/{parent['id']}/revisions", {"Idempotency-Key": str(uuid4())}
    reply = api.post(path, json=GARAGE_A_WEEK_ON, headers=key)
    solve, location = reply.json(), reply.headers["Location"]

    assert (reply.status_code, solve["parent"], "parent" in parent) == (200, parent["id"], False)
    # Digging ends at 4, pouring at 6 and the fence at 10, against deadlines of 7 and 12.
    assert solve["result"]["F"] == 3 * 1 + 1 * 2
    assert [(each["id"], each["shift"]) for each in solve["result"]["moved"]] == [
        ("pour", 1),
        ("fence", 1),
    ]
    assert api.post(path, json={}, headers=key).status_code == 409

    api.delete(f"/solves/{parent['id']}")
    assert api.get(location).json() == solve
    assert api.post(path, json=GARAGE_A_WEEK_ON, headers=key).json() == solve
    assert api.post(path, json=GARAGE_A_WEEK_ON).status_code == 404
    posted_whole = api.post("/solve", json=api.get(f"{location}/project").json()).json()
    assert posted_whole["result"]["moved"] == solve["result"]["moved"]
    assert api.post(f"{location}/revisions", json={}).json()["result"]["moved"] == []


@on_one_database
def test_a_solve_is_revised_only_once_it_has_ended(api):
    location = api.post("/solve?wait=0", json=endless()).headers["Location"]
    revision = {"options": {"method": "priority"}}

    assert api.post(f"{location}/revisions", json=revision).status_code == 409
    api.post(f"{location}/cancel")
    assert api.post(f"{location}/revisions", json=revision).json()["status"] == "succeeded"
