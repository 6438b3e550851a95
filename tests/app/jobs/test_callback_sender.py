from tests.support import on_one_database
from tests.support.processes import eventually
from tests.support.projects import garage
from tests.support.receiver import DRIBBLE, Receiver


def post(api, receiver, wait=0):
    reply = api.post(f"/solve?wait={wait}", json=garage() | {"callback_url": receiver.url})
    return reply.headers["Location"]


def settled(api, location):
    eventually(lambda: api.get(location).json()["callback"]["status"] != "pending")
    return api.get(location).json()["callback"]


def test_a_callback_waits_for_a_worker_and_is_tried_until_it_is_taken(fleet, receiver):
    receiver.answer = lambda attempt: 503 if attempt < 3 else 204
    api = fleet.serve("--no-worker", **receiver.settings).ready().client
    solved, cancelled, deleted = (post(api, receiver) for _ in range(3))
    api.post(f"{cancelled}/cancel")
    api.delete(deleted)
    assert "leeway_callbacks_pending 1.0" in api.get("/metrics").text
    fleet.worker(**receiver.settings)

    for location, status in ((solved, "succeeded"), (cancelled, "cancelled")):
        assert settled(api, location) == {
            "url": receiver.url,
            "status": "delivered",
            "attempts": 3,
            "next_attempt_at": None,
            "error": None,
        }
        assert {"id": location.rpartition("/")[2], "status": status} in receiver.taken()
    first, second, third = (each.time for each in receiver.calls if each.id == receiver.calls[0].id)
    assert (second - first >= 0.8, third - second >= 1.6, len(receiver.calls)) == (True, True, 6)
    assert [each["callback"]["attempts"] for each in api.get("/solves").json()["items"]] == [3, 3]


def test_a_slow_receiver_holds_up_nothing_and_a_broken_one_is_given_up(sqlite_fleet, receiver):
    with Receiver(lambda _: DRIBBLE) as slow, Receiver(lambda _: 500) as broken:
        hosts = ",".join(each.host for each in (receiver, slow, broken))
        settings = receiver.settings | {"callback_hosts": hosts, "callback_retry_hours": 1 / 3600}
        api = sqlite_fleet.serve(**settings).ready().client
        stuck = [post(api, slow, wait=30) for _ in range(20)]

        assert settled(api, post(api, receiver))["status"] == "delivered"
        solves = [api.get(each).json() for each in stuck]
        assert {(each["status"], each["callback"]["error"]) for each in solves} == {
            ("succeeded", None)
        }
        given_up = settled(api, post(api, broken))

    assert (given_up["status"], given_up["error"]) == ("failed", "The receiver answered 500.")


@on_one_database
def test_a_host_that_is_not_listed_is_refused_with_the_other_faults(api, receiver):
    reply = api.post("/solve", json=garage(time_limit=1e6) | {"callback_url": receiver.url})

    assert reply.status_code == 422
    assert [each["pointer"] for each in reply.json()["errors"]] == [
        "/options/time_limit",
        "/callback_url",
    ]
    assert receiver.calls == []
