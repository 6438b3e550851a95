"""The largest agendas, and some beyond each limit, with each process capped at 2 GB.

All traffic goes to a process that this script starts on loopback. Each query is sent `--callers`
times at once.
"""

import resource
import time
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks.common import arguments, print_table
from benchmarks.neighbours import LIMITS, MEMORY_CAP
from tests.support.processes import Fleet, megabytes

OFFICE = {"start": "2027-03-01", "unit": "hour", "hours": ["08:00-12:00", "13:00-17:00"]}


def plan(count: int, hours: int, people: int, name: str = "Task") -> dict[str, Any]:
    """Some elapsed work makes every night a period, so that all other work pauses in it."""
    work = [
        {"id": each, "name": name, "duration": hours, "demands": {str(each % people): 1}}
        for each in range(count - 1)
    ]
    return {
        "calendar": OFFICE,
        "resources": [{"id": each, "capacity": count} for each in range(people)],
        "activities": [*work, {"id": "cure", "duration": 48, "calendar": "elapsed"}],
        "options": {"method": "priority"},
    }


CASES = {
    "20,000 tasks, 2,000 people": (
        plan(LIMITS.max_activities, 20, LIMITS.max_resources),
        ["", "resource=7&format=ics", "split=true", "format=ics"],
    ),
    "20,000 tasks of a year, one crew": (plan(LIMITS.max_activities, 2000, 1), ["", "split=true"]),
    "One task of 190 years": (
        plan(2, 400_000, 1, "n" * 180),
        ["split=true", "format=ics&to=40000", "format=ics"],
    ),
    "The same, with the longest name": (
        plan(2, 400_000, 1, "n" * 2000),
        ["split=true", "format=ics&to=39000"],
    ),
}


def main() -> None:
    parser = arguments(__doc__, data=False)
    parser.add_argument("--callers", type=int, default=4)
    callers, rows = parser.parse_args().callers, []
    with TemporaryDirectory() as folder, Fleet(Path(folder)) as fleet:
        process = fleet.serve().ready()
        for pid in process.family():
            resource.prlimit(pid, resource.RLIMIT_DATA, (MEMORY_CAP, MEMORY_CAP))
        for name, (request, queries) in CASES.items():
            reply = process.client.post("/solve?wait=60", json=request)
            while reply.json()["finished_at"] is None:
                reply = process.client.get(f"/solves/{reply.json()['id']}?wait=60")
            path = f"/solves/{reply.json()['id']}/agenda"
            rows += [[name, x, *fetched(process, f"{path}?{x}", callers)] for x in queries]
    print_table(["Plan", "Query", "Status", "Reply", "Seconds for all", "Most MB in use"], rows)


def fetched(process: Any, path: str, callers: int) -> list[str]:
    began, most = time.monotonic(), 0
    with ThreadPoolExecutor(callers) as pool:
        calls = [pool.submit(process.client.get, path, timeout=None) for _ in range(callers)]
        while wait(calls, 0.2).not_done:
            most = max(most, megabytes(process))
    (status,), reply = {each.result().status_code for each in calls}, calls[0].result()
    said = f"{len(reply.content) / 1e6:.1f} MB" if status == 200 else reply.json()["detail"][:60]
    return [str(status), said, f"{time.monotonic() - began:.1f}", f"{most:,}"]


if __name__ == "__main__":
    main()
