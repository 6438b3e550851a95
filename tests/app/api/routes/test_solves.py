import json
from concurrent.futures import ThreadPoolExecutor
from uuid import uuid4

import pytest

from tests.support import on_one_database
from tests.support.checking import assert_valid
from tests.support.processes import eventually
from tests.support.projects import EXAMPLES, endless, garage

JSON = {"Content-Type": "application/json"}


def running(api, request):
    location = api.post("/solve?wait=0", json=request).headers["Location"]
    eventually(lambda: api.get(location).json().get("progress"))
    return location


def test_the_garage_comes_out_as_worked_by_hand(api):
    reply = api.post("/solve", json=garage())
    solve = reply.json()
    result = solve["result"]

    assert (reply.status_code, reply.headers["Location"]) == (200, f"/solves/{solve['id']}")
    assert (solve["name"], solve["status"], solve["error"]) == ("Garage", "succeeded", None)
    assert solve["created_at"] <= solve["started_at"] <= solve["finished_at"]
    assert (result["F"], result["makespan"], result["deadlines_met"]) == (7, 9, True)
    assert [(a["id"], a["start"], a["finish"]) for a in result["activities"]] == [
        ("dig", 0, 3),
        ("pour", 3, 5),
        ("fence", 5, 9),
    ]
    assert (result["method"], result["optimal"]) == ("optimize", True)
    assert result["bounds"] == {"F": 7, "makespan": 9, "lateness": 0}
    columns = ("deadline", "completion", "reserve", "work", "protection", "weight", "contribution")
    assert [[each[name] for name in columns] for each in result["milestones"]] == [
        [7, 5, 2, 5, 0.4, 3, 6],
        [10, 9, 1, 4, 0.25, 1, 1],
    ]
    assert api.get(reply.headers["Location"]).json() == solve


def test_the_breakdown_is_rows_that_sql_can_read(service):
    fleet, process = service
    solve_id = process.client.post("/solve", json=garage()).json()["id"]

    assert fleet.query(
        "SELECT milestone_id, reserve, contribution, f FROM milestone_results "
        f"JOIN schedules USING (solve_id) WHERE solve_id = '{solve_id}' ORDER BY position"
    ) == [("foundation", 2, 6, 7), ("handover", 1, 1, 7)]


def test_without_waiting_the_reply_leads_to_the_result(api):
    request = json.loads((EXAMPLES / "bakery.json").read_text())
    reply = api.post("/solve?wait=0", json=request)

    assert (reply.status_code, reply.json()["status"], reply.json()["result"]) == (
        202,
        "queued",
        None,
    )
    assert_valid(request, api.get(reply.headers["Location"] + "?wait=30").json()["result"])


def test_names_and_metadata_come_back_untouched(api):
    label = {"name": "Żółć '; -- <b> 🏗", "metadata": {"a": [1.5, None, {"\0": 10**30}]}}
    request = garage() | label
    request["activities"][0] |= label
    request["milestones"][0] |= label
    text = json.dumps(request, indent=3)
    solve = api.post("/solve", content=text, headers=JSON).json()

    for holder in (solve, solve["result"]["activities"][0], solve["result"]["milestones"][0]):
        assert {key: holder[key] for key in label} == label
    assert "name" not in solve["result"]["activities"][1]
    assert api.get(f"/solves/{solve['id']}/project").text == text


@on_one_database
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_other_unicode_encodings_are_read(api, encoding):
    body = json.dumps(garage() | {"name": "Garaż"}, ensure_ascii=False).encode(encoding)

    assert api.post("/solve", content=body, headers=JSON).json()["name"] == "Garaż"


def test_paging_visits_each_solve_once_newest_first(api):
    made = [api.post("/solve", json=garage()).json()["id"] for _ in range(5)]
    seen, query = [], {"limit": 2, "status": "succeeded"}
    while query.get("cursor", "") is not None:
        page = api.get("/solves", params=query).json()
        seen += page["items"]
        query |= {"cursor": page["next_cursor"], "limit": 2 if len(seen) < 6 else 500}

    assert [each["id"] for each in seen[:5]] == made[::-1]
    assert len({each["id"] for each in seen}) == len(seen)
    assert all(each["status"] == "succeeded" and "result" not in each for each in seen)


def test_cancel_keeps_the_best_schedule_so_far(api):
    location = running(api, endless())
    solve = api.post(f"{location}/cancel").json()

    assert (solve["status"], solve["result"]["stats"]["stopped_by"]) == ("cancelled", "cancelled")
    assert_valid(endless(), solve["result"])
    assert api.post(f"{location}/cancel").json() == solve


def test_a_backlog_can_be_cancelled_and_holds_up_no_short_solve(api):
    busy = [running(api, endless()) for _ in range(2)]
    waiting = api.post("/solve?wait=0", json=endless()).headers["Location"]

    assert api.post("/solve", json=garage()).json()["status"] == "succeeded"
    cancelled = api.post(f"{waiting}/cancel").json()
    assert (cancelled["status"], cancelled["started_at"]) == ("cancelled", None)
    assert cancelled["result"] is None
    assert [api.delete(location).status_code for location in busy] == [204, 204]
    assert api.post("/solve?wait=60", json=garage(time_limit=100)).json()["status"] == "succeeded"


def test_a_caller_who_waits_for_a_solve_that_is_deleted_gets_404(api):
    def waited_for():
        return [each["id"] for each in api.get("/solves?status=running").json()["items"]]

    with ThreadPoolExecutor(1) as pool:
        waiting = pool.submit(api.post, "/solve?wait=60", json=endless())
        api.delete(f"/solves/{eventually(waited_for)[0]}")

    assert waiting.result().status_code == 404


def test_delete_removes_everything(service):
    fleet, api = service[0], service[1].client
    solve_id = api.post("/solve", json=garage()).json()["id"]
    location = f"/solves/{solve_id}"

    assert api.delete(location).status_code == 204
    for reply in (api.get(location), api.get(f"{location}/project"), api.delete(location)):
        assert (reply.status_code, reply.headers["Content-Type"]) == (
            404,
            "application/problem+json",
        )
    for table in ("projects", "schedules", "milestone_results"):
        assert fleet.query(f"SELECT 1 FROM {table} WHERE solve_id = '{solve_id}'") == []


def test_retries_sent_at_once_make_one_solve(api):
    key = {"Idempotency-Key": str(uuid4())}
    with ThreadPoolExecutor(8) as pool:
        replies = list(pool.map(lambda _: api.post("/solve", json=garage(), headers=key), range(8)))
    respaced = json.dumps(garage(), indent=1, sort_keys=True)
    replies.append(api.post("/solve", content=respaced, headers=key | JSON))
    other = api.post("/solve", json=garage(seed=1), headers=key)

    assert len({reply.json()["id"] for reply in replies}) == 1
    assert other.status_code == 409
    assert replies[0].json()["id"] in other.json()["detail"]


@on_one_database
@pytest.mark.parametrize(
    ("method", "path", "body", "status", "words"),
    [
        ("POST", "/solve", b'{\n  "activities": [}', 400, "line 2, column 18"),
        ("POST", "/solve", b'{"name": "Gara\xbf"}', 400, "Line 1, column 15 is not valid UTF-8"),
        ("POST", "/solve", b"", 400, "line 1, column 1"),
        ("POST", "/solve", b"[]", 422, "The request must be an object"),
        ("POST", "/solve?wait=61", json.dumps(garage()), 422, '"wait"'),
        ("POST", "/solve?wait=nan", json.dumps(garage()), 422, '"wait"'),
        ("GET", "/solves?status=done", None, 422, "succeeded"),
        ("GET", "/solves?cursor=x", None, 422, "cursor"),
        ("GET", "/solves/%00", None, 404, "no solve"),
        ("GET", "/nowhere", None, 404, "Not Found"),
        ("PUT", "/solve", None, 405, "Not Allowed"),
    ],
)
def test_a_bad_request_gets_a_problem_document_and_queues_nothing(
    api, method, path, body, status, words
):
    before = api.get("/solves?limit=1").json()
    reply = api.request(method, path, content=body, headers=JSON)

    assert (reply.status_code, reply.headers["Content-Type"]) == (
        status,
        "application/problem+json",
    )
    assert reply.json()["status"] == status
    assert words in reply.json()["errors"][0]["detail"]
    assert api.get("/solves?limit=1").json() == before
