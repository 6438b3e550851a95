import json
from uuid import uuid4

from app.api.examples import GARAGE_A_WEEK_ON
from app.store import solves
from tests.support import on_one_database
from tests.support.projects import EXAMPLES, endless, garage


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


def test_a_revision_knows_its_first_solve_although_its_ancestors_are_deleted(service):
    fleet, api = service[0], service[1].client
    first = last = api.post("/solve", json=garage()).json()["id"]
    places = [solves.get(fleet.database, "", first)]
    for _ in range(3):
        parent, last = last, api.post(f"/solves/{last}/revisions", json={}).json()["id"]
        api.delete(f"/solves/{parent}")
        places.append(solves.get(fleet.database, "", last))

    assert [(each.root_id, each.revision) for each in places] == [(first, n) for n in range(4)]


@on_one_database
def test_a_solve_is_revised_only_once_it_has_ended(api):
    location = api.post("/solve?wait=0", json=endless()).headers["Location"]
    revision = {"options": {"method": "priority"}}

    assert api.post(f"{location}/revisions", json=revision).status_code == 409
    api.post(f"{location}/cancel")
    assert api.post(f"{location}/revisions", json=revision).json()["status"] == "succeeded"


@on_one_database
def test_a_staffed_project_is_revised_for_illness_progress_and_a_lost_mode(api):
    project = json.loads((EXAMPLES / "footbridge.json").read_text())
    parent = api.post("/solve", json=project | {"options": {"max_schedules": 3000}}).json()
    lift = next(each for each in project["activities"] if each["id"] == "lift")

    def revised(**changes):
        options = {"move_cost": 0.5, "max_schedules": 3000}
        reply = api.post(f"/solves/{parent['id']}/revisions", json=changes | {"options": options})
        return reply.json()

    ill = revised(resources=[{"id": "cleo", "leave": [{"from": "2027-09-13", "to": "2027-09-24"}]}])
    (move,) = ill["result"]["moved"]
    assert (move["id"], move["shift"], move["baseline_assigned"]) == (
        "paint",
        1,
        {"painting": ["cleo"]},
    )
    assert (move["cause"], move["resource"]) == ("leave", "cleo")
    assert "<bdi>Cleo</bdi></b> is on leave" in api.get(f"/solves/{ill['id']}/report").text

    big_crane_only = {"id": "lift", "modes": lift["modes"][:1]}
    moved = revised(activities=[big_crane_only])["result"]["moved"]
    assert {each["id"]: each["cause"] for each in moved if "baseline_mode" in each} == {
        "dig": "budget",
        "lift": "choice",
    }

    # Once the digger is at work, its hire is spent.
    begun = {"id": "dig", "actual_start": "2027-09-08", "remaining": 2}
    assert "the activities need 9700" in revised(activities=[big_crane_only, begun])["detail"]
