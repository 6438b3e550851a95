"""Submit solves to a fleet while its processes are killed and frozen, and its database crashes.

Every other solve is a revision, and all have callbacks to a receiver that fails at times.
"""

import random
import signal
import time
from concurrent.futures import ThreadPoolExecutor
from copy import deepcopy
from dataclasses import dataclass

import httpx

from tests.support.checking import assert_valid
from tests.support.processes import eventually
from tests.support.projects import crowded
from tests.support.receiver import HANG_UP, Receiver
from tests.support.requests import listed


@dataclass
class Outcome:
    accepted: int
    faults: int
    retries: int
    taken_over: int
    dropped_results: int
    refused_callbacks: int
    repeated_callbacks: int


def run(fleet, postgres, solves, rounds, seed=0, time_limit=0.5):
    """Asserts that every solve has one valid result and a verified callback."""
    rng = random.Random(seed)

    def answer(attempt):
        return rng.choice([204, 204, 204, 204, 500, HANG_UP]) if attempt <= 2 else 204

    with Receiver(answer) as receiver:
        requests = [
            crowded(100, number, time_limit=time_limit) | {"callback_url": receiver.url}
            for number in range(solves // 2)
        ]
        return _run(fleet, postgres, receiver, requests, rounds, random.Random(seed))


def _run(fleet, postgres, receiver, requests, rounds, rng):
    apis = [fleet.serve("--no-worker", **receiver.settings) for _ in range(2)]
    workers = [fleet.worker(**receiver.settings) for _ in range(2)]
    for process in apis + workers:
        process.ready()
    faults = _plan(apis, workers, postgres, rounds, rng)

    # Each fault strikes while its share of the solves is being submitted and solved.
    pairs, solves, submissions = len(requests), 2 * len(requests), []
    with ThreadPoolExecutor(8) as callers:
        for turn, fault in enumerate(faults):
            share = range(turn * pairs // len(faults), (turn + 1) * pairs // len(faults))
            own = [callers.submit(_solve_and_revise, apis, requests[each], each) for each in share]
            eventually(lambda first=own[0]: first.running() or first.done(), 300)
            submissions += own
            time.sleep(0.3)
            fault()
    made = [solve for each in submissions for solve in each.result()]

    fleet.database.close()  # its connections went with the server
    for table in ("solves WHERE finished_at IS NULL", "callbacks WHERE status = 'pending'"):
        eventually(lambda table=table: not fleet.query(f"SELECT 1 FROM {table}"), 300)
    for solve_id, request, _ in made:
        solve = apis[0].client.get(f"/solves/{solve_id}").json()
        if solve.get("parent"):
            parent = apis[0].client.get(f"/solves/{solve['parent']}").json()
            request["baseline"] = listed(parent["result"])
        assert (solve["status"], solve["callback"]["status"]) == ("succeeded", "delivered"), solve
        assert_valid(request, solve["result"])
        assert {"id": solve_id, "status": "succeeded"} in receiver.taken()
    assert len({solve_id for solve_id, _, _ in made}) == solves
    for table, each in (("solves", 1), ("schedules", 1), ("milestone_results", 2)):
        assert fleet.query(f"SELECT count(*) FROM {table}") == [(each * solves,)]
    assert fleet.query("SELECT sum(count) FROM tallies WHERE measure = 'wait'") == [(solves,)]

    messages = [line["message"] for worker in workers for line in worker.lines()]
    return Outcome(
        accepted=solves,
        faults=len(faults),
        retries=sum(retries for _, _, retries in made),
        taken_over=fleet.query("SELECT count(*) FROM solves WHERE crashes > 0")[0][0],
        dropped_results=sum(message.startswith("Result dropped") for message in messages),
        refused_callbacks=len(receiver.calls) - len(receiver.taken()),
        repeated_callbacks=len(receiver.taken()) - solves,
    )


def _plan(apis, workers, postgres, rounds, rng):
    def busy_worker():
        """A fault that strikes an idle worker proves nothing."""
        return rng.choice(eventually(lambda: [each for each in workers if _is_solving(each)]))

    def kill(process):
        process.kill().start().ready()

    def freeze(worker):
        worker.popen.send_signal(signal.SIGSTOP)
        time.sleep(4)
        worker.popen.send_signal(signal.SIGCONT)

    def crash_database():
        postgres.crash()
        time.sleep(1)
        postgres.start()

    faults = [
        lambda: kill(busy_worker()),
        lambda: kill(rng.choice(apis)),
        lambda: freeze(busy_worker()),
    ]
    return (faults + [crash_database] * (postgres is not None)) * rounds


def _is_solving(worker):
    about_solves = [line for line in worker.log.read_bytes().splitlines() if b'"Solve ' in line]
    return b"Solve started" in b"".join(about_solves[-1:])


def _solve_and_revise(apis, request, number):
    """For both solves: the id, the project that it should be of, and the retries that it took."""
    parent, retries = _submit(apis, "/solve", request, number)
    revised = deepcopy(request)
    revised["activities"][7]["duration"] += 3
    revision = {"activities": [{"id": "7", "duration": revised["activities"][7]["duration"]}]}
    child, more = _submit(apis, f"/solves/{parent}/revisions", revision, number)
    return (parent, request, retries), (child, revised, more)


def _submit(apis, path, body, number):
    """As a careful caller does: the same key again, at any API process, until it is accepted."""
    retries, key = 0, {"Idempotency-Key": f"{number} {path}"}
    for attempt in range(1200):
        try:
            reply = apis[(number + attempt) % 2].client.post(
                f"{path}?wait=0.5", json=body, headers=key
            )
        except httpx.TransportError:
            retries += 1
        else:
            if reply.status_code in (200, 202):
                return reply.json()["id"], retries
            if "Wait for it" not in reply.text:
                assert (reply.status_code, "Retry-After" in reply.headers) == (503, True), (
                    reply.text
                )
                retries += 1
        time.sleep(0.1)
    raise AssertionError("the service never recovered")
