"""Submit solves to a fleet while its processes are killed and frozen, and its database crashes.

The solves are of every kind in `chaos_cases.py`, and every other one is a revision. All have
callbacks to a receiver that fails at times.
"""

import json
import random
import re
import signal
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import NamedTuple

import httpx

from tests.support.chaos_cases import Case, case
from tests.support.processes import eventually
from tests.support.receiver import HANG_UP, Receiver

_FIGURES = ("F", "makespan", "deadlines_met")


@dataclass
class Outcome:
    accepted: int
    faults: int
    retries: int
    taken_over: int
    kinds_taken_over: int
    dropped_results: int
    refused_callbacks: int
    repeated_callbacks: int


class Accepted(NamedTuple):
    case: Case
    first: str
    revision: str
    retries: int


def run(fleet, postgres, solves, rounds, seed=0, time_limit=0.5):
    """Asserts that every solve ends once and as it should, is listed, and has its callback."""
    rng = random.Random(seed)

    def answer(attempt):
        return rng.choice([204, 204, 204, 204, 500, HANG_UP]) if attempt <= 2 else 204

    with Receiver(answer) as receiver:
        cases = [case(each, time_limit, callback_url=receiver.url) for each in range(solves // 2)]
        return _run(fleet, postgres, receiver, cases, rounds, random.Random(seed))


def _run(fleet, postgres, receiver, cases, rounds, rng):
    apis = [fleet.serve("--no-worker", **receiver.settings) for _ in range(2)]
    workers = [fleet.worker(**receiver.settings) for _ in range(2)]
    for process in apis + workers:
        process.ready()
    faults = _plan(apis, workers, postgres, rounds, rng)

    # Each fault strikes while its share of the solves is being submitted and solved.
    pairs, solves, submissions = len(cases), 2 * len(cases), []
    with ThreadPoolExecutor(8) as callers:
        for turn, fault in enumerate(faults):
            share = range(turn * pairs // len(faults), (turn + 1) * pairs // len(faults))
            own = [callers.submit(_solve_and_revise, apis, cases[each], each) for each in share]
            eventually(lambda first=own[0]: first.running() or first.done(), 300)
            submissions += own
            time.sleep(0.3)
            fault()
    made = [each.result() for each in submissions]

    fleet.database.close()  # its connections went with the server
    for table in ("solves WHERE finished_at IS NULL", "callbacks WHERE status = 'pending'"):
        eventually(lambda table=table: not fleet.query(f"SELECT 1 FROM {table}"), 300)
    results = []
    for each in made:
        try:
            results += _check(fleet, apis[0].client, receiver, each)
        except AssertionError as error:
            raise AssertionError(f"in the case {each.case.request['name']}") from error
    rows = {"solves": solves, "schedules": sum(map(bool, results))}
    rows["milestone_results"] = sum(len(each["milestones"]) for each in results if each)
    assert len({each for pair in made for each in (pair.first, pair.revision)}) == solves
    assert {table: fleet.query(f"SELECT count(*) FROM {table}")[0][0] for table in rows} == rows
    assert fleet.query("SELECT sum(count) FROM tallies WHERE measure = 'wait'") == [(solves,)]

    messages = [line["message"] for worker in workers for line in worker.lines()]
    taken_over = {each for (each,) in fleet.query("SELECT id FROM solves WHERE crashes > 0")}
    struck = [each for each in made if taken_over & {each.first, each.revision}]
    return Outcome(
        accepted=solves,
        faults=len(faults),
        retries=sum(each.retries for each in made),
        taken_over=len(taken_over),
        kinds_taken_over=len({each.case.kind for each in struck}),
        dropped_results=sum(message.startswith("Result dropped") for message in messages),
        refused_callbacks=len(receiver.calls) - len(receiver.taken()),
        repeated_callbacks=len(receiver.taken()) - solves,
    )


def _check(fleet, api, receiver, pair):
    """Checks a solve and its revision, and gives their results."""
    ids, name, taken = [pair.first, pair.revision], pair.case.request["name"], receiver.taken()
    solves = [api.get(f"/solves/{each}").json() for each in ids]
    projects = [api.get(f"/solves/{each}/project").json() for each in ids]
    results = [each["result"] for each in solves]
    for solve, status in zip(solves, (pair.case.status, "succeeded"), strict=True):
        assert (solve["status"], solve["callback"]["status"]) == (status, "delivered"), solve
        assert {each["status"] for each in taken if each["id"] == solve["id"]} == {status}
    pair.case.check_first(projects[0], results[0])
    pair.case.check_revision(projects[1], results[1], results[0])

    def listed(**filters):
        items = api.get("/solves", params=filters).json()["items"]
        return [[each[field] for field in ("id", *_FIGURES)] for each in reversed(items)]

    items = [[each["id"], *map((each["result"] or {}).get, _FIGURES)] for each in solves]
    assert (listed(name=name), listed(parent=pair.first)) == (items, items[1:])
    chain = f"SELECT id, revision FROM solves WHERE root_id = '{pair.first}' ORDER BY revision"
    assert fleet.query(chain) == [(pair.first, 0), (pair.revision, 1)]
    return results


def _plan(apis, workers, postgres, rounds, rng):
    def stopped_while_solving():
        """Stops a busy worker, if there is one. A fault that strikes an idle one proves nothing."""
        for worker in filter(_is_solving, rng.sample(workers, len(workers))):
            worker.popen.send_signal(signal.SIGSTOP)
            if _is_solving(worker):
                return worker
            worker.popen.send_signal(signal.SIGCONT)
        return None

    def kill(process):
        process.kill().start().ready()

    def freeze():
        worker = eventually(stopped_while_solving)
        time.sleep(4)
        worker.popen.send_signal(signal.SIGCONT)

    def crash_database():
        postgres.crash()
        time.sleep(1)
        postgres.start()

    faults = [
        lambda: kill(eventually(stopped_while_solving)),
        lambda: kill(rng.choice(apis)),
        freeze,
    ]
    return (faults + [crash_database] * (postgres is not None)) * rounds


def _is_solving(worker):
    """Whether its log has a solve that has started, and not ended, since it last began to work."""
    whole_lines = worker.log.read_bytes().rpartition(b"Worker started")[2].split(b"\n")[1:-1]
    lines = [json.loads(each) for each in whole_lines if re.search(b'"(Solve|Result) ', each)]
    return "Solve started" in {line["solve_id"]: line["message"] for line in lines}.values()


def _solve_and_revise(apis, own, number):
    caller = _Caller(apis, number)
    wait = 0 if own.status == "cancelled" else 0.5
    first = caller.send("POST", f"/solve?wait={wait}", own.request)["id"]
    if own.kind == "cancelled while running":
        eventually(lambda: caller.send("GET", f"/solves/{first}").get("progress"), 300)
    if own.status == "cancelled":
        caller.send("POST", f"/solves/{first}/cancel")
    revision = caller.send("POST", f"/solves/{first}/revisions?wait=0.5", own.changes)["id"]
    return Accepted(own, first, revision, caller.retries)


class _Caller:
    """A careful one, who sends the same key again, to any API process, until it is accepted."""

    def __init__(self, apis, number):
        self._apis, self._number, self.retries = apis, number, 0

    def send(self, method, path, body=None):
        key = {"Idempotency-Key": f"{self._number} {path}"}
        for attempt in range(1200):
            client = self._apis[(self._number + attempt) % 2].client
            try:
                reply = client.request(method, path, json=body, headers=key)
            except httpx.TransportError:
                self.retries += 1
            else:
                if reply.status_code in (200, 202):
                    return reply.json()
                if "Wait for it" not in reply.text:
                    is_temporary = reply.status_code == 503 and "Retry-After" in reply.headers
                    assert is_temporary, reply.text
                    self.retries += 1
            time.sleep(0.1)
        raise AssertionError("the service never recovered")
