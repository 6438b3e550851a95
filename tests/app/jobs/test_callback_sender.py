from datetime import UTC, datetime
from threading import Event

import pytest

from app.jobs.callback_sender import next_pause
from app.jobs.webhook import Miss
from app.store.callbacks import Due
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


@pytest.mark.parametrize(
    ("attempts", "retry_after", "hours", "least", "most"),
    [
        (3, 0, 24, 6.4, 8),
        (3, 2, 24, 6.4, 8),
        (3, 100, 24, 100, 110),
        (30, 0, 24, 2880, 3600),
        (0, float("inf"), 24, 3600, 3600),
        (0, 3000, 0.5, 1740, 1800),
    ],
)
def test_a_pause_is_as_long_as_asked_within_the_limits(attempts, retry_after, hours, least, most):
    due = Due("42", "", attempts, "", "failed", datetime.now(UTC))
    pauses = [next_pause(due, Miss("", retry_after=retry_after), hours) for _ in range(100)]

    assert least <= min(pauses) <= max(pauses) <= most


def test_an_overloaded_receiver_gets_its_pause_and_one_call_at_a_time(sqlite_fleet, receiver):
    api = sqlite_fleet.serve(**receiver.settings).ready().client
    receiver.answer, receiver.headers = lambda _: 429, {"Retry-After": "600"}
    refused = post(api, receiver)
    eventually(lambda: api.get(refused).json()["callback"]["error"])
    again = datetime.fromisoformat(api.get(refused).json()["callback"]["next_attempt_at"])
    assert 599 < again.timestamp() - receiver.calls[0].time < 720

    may_answer = Event()
    receiver.answer = lambda _: may_answer.wait(30) and 204
    held = [post(api, receiver, wait=30) for _ in range(4)]

    def attempts():
        return sum(api.get(each).json()["callback"]["attempts"] for each in held)

    assert eventually(attempts) == 1
    may_answer.set()
    assert {settled(api, each)["status"] for each in held} == {"delivered"}


def test_a_worker_that_stops_waits_for_an_answer_that_comes_in_time(sqlite_fleet, receiver):
    is_called = Event()
    receiver.answer = lambda _: is_called.set() or receiver.closed.wait(1.5) or 204
    process = sqlite_fleet.serve(**receiver.settings, drain_seconds=30).ready()
    post(process.client, receiver)
    assert is_called.wait(30)

    assert process.stop() == 0
    assert sqlite_fleet.query("SELECT status, attempts FROM callbacks") == [("delivered", 1)]


@on_one_database
def test_a_host_that_is_not_listed_is_refused_with_the_other_faults(api, receiver):
    reply = api.post("/solve", json=garage(time_limit=1e6) | {"callback_url": receiver.url})

    assert reply.status_code == 422
    assert [each["pointer"] for each in reply.json()["errors"]] == [
        "/options/time_limit",
        "/callback_url",
    ]
    assert receiver.calls == []
