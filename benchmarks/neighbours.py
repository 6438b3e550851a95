"""What one key notices while another sends the largest legal requests of every kind in a loop.

All traffic goes to a process that this script starts on loopback, and ends after `--seconds`.
"""

import json
import random
import resource
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import nullcontext
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import httpx
import numpy as np

from app.formats.export import WRITERS
from app.limits import Limits
from benchmarks import synthetic
from benchmarks.common import arguments, print_table
from tests.support.postgres import Postgres
from tests.support.processes import Fleet, megabytes
from tests.support.projects import garage

MEMORY_CAP = 2 * 1024**3
LIMITS = Limits()
Times = dict[str, list[float]]


def main() -> None:
    parser = arguments(__doc__, data=False)
    parser.add_argument("--seconds", type=float, default=300)
    parser.add_argument("--postgres", action="store_true")
    args = parser.parse_args()
    with Postgres() if args.postgres else nullcontext() as server, TemporaryDirectory() as folder:
        url = server and server.new_database()
        with Fleet(Path(folder), url, api_keys="heavy:heavy,light:light") as fleet:
            measure(fleet.serve().ready(), args.seconds)


def measure(process: Any, seconds: float) -> None:
    for pid in process.family():
        resource.prlimit(pid, resource.RLIMIT_DATA, (MEMORY_CAP, MEMORY_CAP))
    bodies = largest_bodies()
    idle, _ = observe(process, 8)
    with ProcessPoolExecutor(1) as apart:
        heavy = apart.submit(be_heavy, process.url, bodies, seconds)
        loaded, memory = observe(process, seconds)
        outcomes = heavy.result()
    assert process.popen.poll() is None
    assert not [line for line in process.lines() if line["level"] == "error"]

    heading = ["Light key, ms", "Idle: median / mean / p99", "Under load", "Medians", "Means"]
    print_table(heading, ([name, *compared(idle[name], loaded[name])] for name in idle))
    print_table(["Heavy key", "Outcome", "Count"], sorted((*k, n) for k, n in outcomes.items()))
    print(f"\nAll of the service's processes together had {memory:,} MB at most.")


def largest_bodies() -> dict[str, bytes]:
    size, rng = LIMITS.max_activities, random.Random(0)
    usual = synthetic.project(size, milestones=0)
    largest = synthetic.project(size, resources=LIMITS.max_resources, milestones=0)
    later = (1 + index % (size - 1) for index in range(LIMITS.max_precedences))
    largest["precedences"] = [
        {"predecessor": str(rng.randrange(max(each - 2000, 0), each)), "successor": str(each)}
        for each in later
    ]
    shared = {
        "calendar": {"start": "2027-03-01", "unit": "hour"},
        "milestones": [
            {"id": index, "deadline": 2 * size, "weight": 1, "activities": [10 * index + 9]}
            for index in range(LIMITS.max_milestones)
        ],
    }
    rows = (f"{n},{'Task ' * 150},3d,{n - 1 or ''},Crew {n % 50}" for n in range(1, size + 1))
    return {
        "largest": json.dumps(largest | shared).encode(),
        "exact": json.dumps(
            usual | shared | {"options": {"method": "exact", "time_limit": 30}}
        ).encode(),
        "table": "\n".join(["id,name,duration,predecessors,resources", *rows]).encode(),
    }


def client(url: str, key: str) -> httpx.Client:
    headers = {"Authorization": f"Bearer {key}", "Content-Type": "application/json"}
    return httpx.Client(base_url=url, headers=headers, timeout=None, trust_env=False)


def be_heavy(url: str, bodies: dict[str, bytes], seconds: float) -> Counter[tuple[str, str]]:
    """Eight callers at once. What is under way at the end is waited for."""
    outcomes, ended = Counter[tuple[str, str]](), list[str]()
    api, until = client(url, "heavy"), time.monotonic() + seconds

    def solve(name: str) -> None:
        reply = api.post("/solve?wait=60", content=bodies[name])
        while reply.status_code < 300 and reply.json()["finished_at"] is None:
            reply = api.get(f"{reply.headers['Location']}?wait=60")
        solved = reply.json()
        warnings = (solved.get("result") or {}).get("warnings", [])
        how = str(solved["status"]) + ", without CP-SAT" * any("memory" in w for w in warnings)
        outcomes[f"{name} solve, {len(bodies[name]) / 1e6:.0f} MB", how] += 1
        if name == "largest" and solved["status"] == "succeeded":
            ended.append(reply.headers["Location"])

    def download(documents: list[str]) -> None:
        if not ended:
            time.sleep(0.2)
            return
        documents.append(document := documents.pop(0))
        path = f"{ended[-1]}/{document.format(first=ended[0].rpartition('/')[2])}"
        reply = api.get(path)
        outcomes[document, "200" if reply.is_success else reply.json()["detail"][:100]] += 1

    def convert() -> None:
        for route in ("/convert", "/check"):
            status = api.post(route, content=bodies["table"]).status_code
            outcomes[f"{route}, {len(bodies['table']) / 1e6:.0f} MB", str(status)] += 1

    documents = ["report", *(f"export?format={kind}" for kind in WRITERS)]
    documents += ["agenda", "agenda?format=ics&to=200", "load?to=1500", "comparison?with={first}"]
    steps: list[Callable[[], None]] = [convert, *[lambda: download(documents)] * 3]
    steps[:0] = [lambda: solve("largest"), lambda: solve("exact")] * 2
    with ThreadPoolExecutor(len(steps)) as pool:
        list(pool.map(lambda step: repeat(step, until, 0), steps))
    return outcomes


def observe(process: Any, seconds: float) -> tuple[Times, int]:
    api, until, memory = client(process.url, "light"), time.monotonic() + seconds, [0]
    times: Times = {}

    def timed(name: str, path: str, body: Any = None) -> Callable[[], None]:
        content, times[name] = body and json.dumps(body).encode(), []

        def call() -> None:
            began = time.perf_counter()
            reply = api.request("POST" if body else "GET", path, content=content)
            times[name].append(1000 * (time.perf_counter() - began))
            assert reply.status_code == 200, reply.text

        return call

    middling = synthetic.project(1050, milestones=0) | {"options": {"method": "priority"}}
    health, small = timed("/health", "/health"), timed("A small solve", "/solve?wait=60", garage())
    size = f"{len(json.dumps(middling)) / 1000:.0f} kB"
    larger = timed(f"A `priority` solve of {size}", "/solve?wait=60", middling)

    def solve_both() -> None:
        small()
        time.sleep(0.1)
        larger()

    chores = [(health, 0.05), (solve_both, 0.2), (lambda: memory.append(megabytes(process)), 1)]
    with ThreadPoolExecutor(len(chores)) as pool:
        list(pool.map(lambda chore: repeat(chore[0], until, chore[1]), chores))
    return times, max(memory)


def repeat(step: Callable[[], None], until: float, pause: float) -> None:
    while time.monotonic() < until:
        step()
        time.sleep(pause)


def compared(idle: list[float], loaded: list[float]) -> list[str]:
    before, after = (
        [np.median(each), np.mean(each), np.percentile(each, 99)] for each in (idle, loaded)
    )
    shown = [" / ".join(f"{value:.0f}" for value in each) for each in (before, after)]
    return [*shown, *(f"× {after[place] / before[place]:.1f}" for place in (0, 1))]


if __name__ == "__main__":
    main()
