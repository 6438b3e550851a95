import os
import resource
import signal
import sys
from datetime import UTC, datetime, timedelta

import pytest

from app.store.tables import solves
from tests.support import chaos
from tests.support.checking import assert_valid
from tests.support.postgres import Postgres
from tests.support.processes import ForkedFleet, eventually, is_alive
from tests.support.projects import crowded, endless, garage

# Leeway, but with a solver that misbehaves as the project's name says.
FRAGILE = [
    sys.executable,
    "-c",
    """
import os, time
from app.cli.main import leeway
from app.jobs import solving_apart

def solve(request, *args, real=solving_apart.solve_request):
    if request.name == "abort":
        os.abort()
    if request.name == "greed":
        bytearray(2**31)
    if request.name == "sloth":
        time.sleep(1000)
    return 1 / 0 if request.name == "bug" else real(request, *args)

solving_apart.solve_request = solve
leeway()
""",
]


def submit(api, request):
    return api.post("/solve?wait=0", json=request).headers["Location"]


def status(api, location, wait=0):
    return api.get(location, params={"wait": wait}).json()["status"]


def test_no_solve_is_lost_in_chaos_on_postgres(tmp_path, needs_postgres):
    with (
        Postgres() as server,
        ForkedFleet(tmp_path, server.new_database(), worker_timeout=2) as fleet,
    ):
        assert chaos.run(fleet, server, solves=40, rounds=1).taken_over > 0


@pytest.mark.slow
def test_no_solve_is_lost_in_chaos_on_sqlite(tmp_path):
    with ForkedFleet(tmp_path, worker_timeout=2) as fleet:
        assert chaos.run(fleet, None, solves=30, rounds=1).taken_over > 0


def test_a_frozen_workers_result_does_not_replace_its_successors(postgres, tmp_path):
    with ForkedFleet(tmp_path, postgres.new_database(), worker_timeout=1) as fleet:
        api, sleeper = fleet.serve("--no-worker").ready().client, fleet.worker().ready()
        location = submit(api, crowded(200, time_limit=1.5))
        eventually(lambda: status(api, location) == "running")
        sleeper.popen.send_signal(signal.SIGSTOP)
        fleet.worker()
        solve = api.get(f"{location}?wait=60").json()
        sleeper.popen.send_signal(signal.SIGCONT)
        eventually(lambda: "Result dropped" in sleeper.log.read_text())

        assert solve["status"] == "succeeded"
        assert api.get(location).json() == solve


def test_a_solve_that_runs_wild_fails_alone_with_its_reason(sqlite_fleet):
    api = sqlite_fleet.serve(program=FRAGILE, max_process_seconds=2).ready().client
    neighbour = submit(api, endless())
    reasons = {
        "sloth": "LEEWAY_MAX_PROCESS_SECONDS",
        "abort": "ended abruptly",
        "greed": "LEEWAY_MAX_PROCESS_BYTES",
        "bug": "ZeroDivisionError",
    }
    wild = [submit(api, garage(time_limit=0.1) | {"name": name}) for name in reasons]

    for location, reason in zip(wild, reasons.values(), strict=True):
        solve = api.get(f"{location}?wait=60").json()
        assert (solve["status"], reason in solve["error"]) == ("failed", True)
    assert status(api, neighbour) == "running"
    assert sqlite_fleet.query("SELECT max(crashes) FROM solves") == [(0,)]


def test_a_third_try_holds_up_nobody_and_restarts_do_not_wait_for_heartbeats(sqlite_fleet):
    process = sqlite_fleet.serve(worker_timeout=3600).ready()
    api, location = process.client, submit(process.client, endless())
    for crashes in range(3):
        state = [("running", crashes)]
        eventually(lambda s=state: sqlite_fleet.query("SELECT status, crashes FROM solves") == s)
        beside = api.post("/solve?wait=30", json=garage())
        assert beside.json()["status"] == "succeeded"
        api.delete(beside.headers["Location"])
        family = process.family()
        process.kill().start().ready()
        eventually(lambda old=family: not any(map(is_alive, old)))
    failed = api.get(f"{location}?wait=60").json()

    assert (failed["status"], "died 3 times" in failed["error"]) == ("failed", True)


def test_the_service_outlives_all_of_its_children(sqlite_fleet):
    process = sqlite_fleet.serve().ready()
    assert process.client.post("/solve", json=garage()).status_code == 200
    for pid in (children := process.family()[1:]):
        os.kill(pid, signal.SIGKILL)
    eventually(lambda: not any(map(is_alive, children)))

    assert process.client.post("/solve?wait=60", json=garage()).json()["result"]["F"] == 7


def test_sigterm_drains_short_solves_and_hands_long_ones_back(fleet):
    process = fleet.serve(drain_seconds=1.5, worker_timeout=3600).ready()
    api = process.client
    long, short = submit(api, endless()), submit(api, crowded(200, time_limit=0.7))
    eventually(lambda: "queued" not in (status(api, long), status(api, short)))

    assert process.stop() == 0
    assert sorted(fleet.query("SELECT status, crashes FROM solves")) == [
        ("queued", 0),
        ("succeeded", 0),
    ]
    process.start().ready()
    eventually(lambda: status(api, long) == "running")
    assert_valid(endless(), api.post(f"{long}/cancel").json()["result"])
    assert {line["level"] for line in process.lines()} <= {"info", "warning"}


def test_while_postgres_is_down_callers_get_503_and_a_running_solve_keeps(tmp_path, needs_postgres):
    with Postgres() as server, ForkedFleet(tmp_path, server.new_database()) as fleet:
        process = fleet.serve().ready()
        api, location = process.client, submit(process.client, crowded(200, time_limit=1))
        eventually(lambda: status(api, location) == "running")
        server.crash()
        replies = [api.post("/solve", json=garage()), api.get(location), api.get("/ready")]
        eventually(lambda: "Waiting for the database" in process.log.read_text())
        server.start()

        assert {(reply.status_code, reply.headers["Retry-After"]) for reply in replies} == {
            (503, "2")
        }
        assert status(api, location, 60) == "succeeded"
        assert api.post("/solve?wait=60", json=garage()).json()["status"] == "succeeded"


@pytest.mark.skipif(not hasattr(resource, "prlimit"), reason="needs Linux to limit file sizes")
def test_while_sqlite_cannot_grow_callers_get_503_and_it_recovers(sqlite_fleet):
    process = sqlite_fleet.serve().ready()
    api, location = process.client, submit(process.client, crowded(200, time_limit=0.5))
    unlimited = resource.RLIM_INFINITY
    resource.prlimit(process.popen.pid, resource.RLIMIT_FSIZE, (20_000, unlimited))
    refused = api.post("/solve", json=garage())
    eventually(
        lambda: api.get("/ready").status_code == 503 or "unavailable" in process.log.read_text()
    )
    resource.prlimit(process.popen.pid, resource.RLIMIT_FSIZE, (unlimited, unlimited))

    assert (refused.status_code, refused.headers["Retry-After"]) == (503, "2")
    assert status(api, location, 60) == "succeeded"
    assert sqlite_fleet.query("SELECT count(*) FROM solves") == [(1,)]


def test_maintenance_replaces_a_broken_job_and_removes_what_is_old(sqlite_fleet):
    api = sqlite_fleet.serve("--no-worker").ready().client
    old, stranded = submit(api, garage()), submit(api, garage())
    api.post(f"{old}/cancel")
    with sqlite_fleet.database.write() as connection:
        long_ago = datetime.now(UTC) - timedelta(days=31)
        connection.execute(
            solves.update().filter_by(status="cancelled").values(finished_at=long_ago)
        )
        connection.exec_driver_sql("UPDATE workflow_status SET status = 'ERROR'")
    sqlite_fleet.worker(retention_days=30, worker_timeout=1)

    assert status(api, stranded, 60) == "succeeded"
    eventually(lambda: not sqlite_fleet.query("SELECT 1 FROM workflow_status"))
    assert (api.get(old).status_code, api.get(stranded).status_code) == (404, 200)


def test_stored_jobs_carry_no_trace_of_this_version(sqlite_fleet):
    api = sqlite_fleet.serve("--no-worker").ready().client
    solve_id = api.post("/solve?wait=0", json=garage()).json()["id"]
    columns = "workflow_uuid, name, queue_name, application_version, serialization"

    assert sqlite_fleet.query(f"SELECT {columns} FROM workflow_status") == [
        (solve_id, "solve", "solves", "1", "portable_json")
    ]
