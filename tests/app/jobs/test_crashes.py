import resource
import signal
import sys
from datetime import UTC, datetime, timedelta

import pytest

from app.store.tables import solves
from tests.support import chaos
from tests.support.postgres import Postgres
from tests.support.processes import Fleet, eventually
from tests.support.projects import assert_valid, crowded, endless, garage

# Leeway, but with a solver that kills its process on a project named "poison".
FRAGILE = [
    sys.executable,
    "-c",
    """
import os, time
from app.cli.main import leeway
from app.jobs import runner

def solve(request, *args, real=runner.solve_request):
    if request.name == "poison":
        time.sleep(0.3)
        os.abort()
    return 1 / 0 if request.name == "bug" else real(request, *args)

runner.solve_request = solve
leeway()
""",
]


def submit(api, request):
    return api.post("/solve?wait=0", json=request).headers["Location"]


def status(api, location, wait=0):
    return api.get(location, params={"wait": wait}).json()["status"]


def test_no_solve_is_lost_in_chaos_on_postgres(tmp_path, needs_postgres):
    with Postgres() as server, Fleet(tmp_path, server.new_database(), worker_timeout=2) as fleet:
        assert chaos.run(fleet, server, solves=40, rounds=1).taken_over > 0


@pytest.mark.slow
def test_no_solve_is_lost_in_chaos_on_sqlite(tmp_path):
    with Fleet(tmp_path, worker_timeout=2) as fleet:
        assert chaos.run(fleet, None, solves=30, rounds=1).taken_over > 0


def test_a_frozen_workers_result_does_not_replace_its_successors(postgres, tmp_path):
    with Fleet(tmp_path, postgres.new_database(), worker_timeout=1) as fleet:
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


def test_a_poison_solve_fails_alone_and_restarts_do_not_wait_for_heartbeats(sqlite_fleet):
    api = sqlite_fleet.serve("--no-worker").ready().client
    neighbour, poison = (
        submit(api, crowded(200, time_limit=1)),
        submit(api, garage() | {"name": "poison"}),
    )
    worker = sqlite_fleet.worker(FRAGILE, worker_timeout=3600)
    for _ in range(3):
        assert worker.popen.wait(120) == -signal.SIGABRT
        worker.start()
    failed = api.get(f"{poison}?wait=60").json()
    bug = api.post("/solve?wait=60", json=garage() | {"name": "bug"}).json()

    assert (failed["status"], status(api, neighbour, 60)) == ("failed", "succeeded")
    assert "died 3 times" in failed["error"]
    assert (bug["status"], "ZeroDivisionError" in bug["error"]) == ("failed", True)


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
    with Postgres() as server, Fleet(tmp_path, server.new_database()) as fleet:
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
