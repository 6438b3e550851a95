"""Submit solves to a fleet while its processes are killed and frozen, and its database crashes."""

import random
import signal
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import httpx

from tests.support.processes import eventually
from tests.support.projects import assert_valid, crowded


@dataclass
class Outcome:
    accepted: int
    faults: int
    retries: int
    taken_over: int
    dropped_results: int


def run(fleet, postgres, solves, rounds, seed=0):
    """Raises an `AssertionError` unless every accepted solve ends with one valid result."""
    apis = [fleet.serve("--no-worker") for _ in range(2)]
    workers = [fleet.worker() for _ in range(2)]
    for process in apis + workers:
        process.ready()
    faults = _plan(apis, workers, postgres, rounds, random.Random(seed))

    # Each fault strikes while its share of the solves is being submitted and solved.
    requests = [crowded(100, number, time_limit=0.5) for number in range(solves)]
    submissions = []
    with ThreadPoolExecutor(8) as callers:
        for turn, fault in enumerate(faults):
            for number in range(turn * solves // len(faults), (turn + 1) * solves // len(faults)):
                submissions.append(callers.submit(_submit, apis, requests[number], number))
            time.sleep(0.3)
            fault()
    ids, retries = zip(*(each.result() for each in submissions), strict=True)

    unfinished = "SELECT 1 FROM solves WHERE status IN ('queued', 'running')"
    fleet.database.close()  # its connections went with the server
    eventually(lambda: not fleet.query(unfinished), 300)
    for solve_id, request in zip(ids, requests, strict=True):
        solve = apis[0].client.get(f"/solves/{solve_id}").json()
        assert solve["status"] == "succeeded", solve
        assert_valid(request, solve["result"])
    assert len(set(ids)) == solves
    for table, each in (("solves", 1), ("schedules", 1), ("milestone_results", 2)):
        assert fleet.query(f"SELECT count(*) FROM {table}") == [(each * solves,)]
    assert fleet.query("SELECT sum(count) FROM tallies WHERE measure = 'wait'") == [(solves,)]

    messages = [line["message"] for worker in workers for line in worker.lines()]
    return Outcome(
        accepted=solves,
        faults=len(faults),
        retries=sum(retries),
        taken_over=fleet.query("SELECT count(*) FROM solves WHERE crashes > 0")[0][0],
        dropped_results=sum(message.startswith("Result dropped") for message in messages),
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
    return b"Solve started" in worker.log.read_bytes().splitlines()[-1]


def _submit(apis, request, number):
    """As a careful caller does: the same key again, at any API process, until it is accepted."""
    for attempt in range(600):
        try:
            reply = apis[(number + attempt) % 2].client.post(
                "/solve?wait=0.5", json=request, headers={"Idempotency-Key": str(number)}
            )
        except httpx.TransportError:
            pass
        else:
            if reply.status_code in (200, 202):
                return reply.json()["id"], attempt
            assert (reply.status_code, "Retry-After" in reply.headers) == (503, True), reply.text
        time.sleep(0.1)
    raise AssertionError("the service never recovered")
