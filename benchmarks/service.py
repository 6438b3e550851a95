"""The running service on both databases: overhead, throughput, latency under load, and growth.

All traffic goes to processes that this script starts on loopback, and every loop is bounded.
"""

import asyncio
import json
import sys
import time
from collections import defaultdict
from collections.abc import Awaitable, Callable
from contextlib import ExitStack
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
from tqdm import tqdm

from benchmarks.common import arguments, as_problem, instances, load_document, print_table
from solver import Options, solve
from tests.support.postgres import Postgres
from tests.support.processes import LEEWAY, Fleet, megabytes
from tests.support.projects import endless, garage

Figures = dict[str, str]

_RATE = "Small solves per second, 50 callers"


class Connection:
    """A bare HTTP client. A full one would take more of the two cores than the service does."""

    def __init__(self, url: str) -> None:
        self._port = int(url.rpartition(":")[2])
        self._streams: tuple[asyncio.StreamReader, asyncio.StreamWriter] | None = None

    async def call(self, method: str, path: str, body: Any = None) -> Any:
        self._streams = self._streams or await asyncio.open_connection("127.0.0.1", self._port)
        reader, writer = self._streams
        data = b"" if body is None else json.dumps(body).encode()
        headers = (
            f"Host: localhost\r\nContent-Type: application/json\r\nContent-Length: {len(data)}"
        )
        writer.write(f"{method} {path} HTTP/1.1\r\n{headers}\r\n\r\n".encode() + data)
        head = await reader.readuntil(b"\r\n\r\n")
        reply = await reader.readexactly(int(head.split(b"content-length: ")[1].split()[0]))
        assert head.split()[1] in (b"200", b"202"), reply
        return json.loads(reply)


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--memory", action="store_true", help="only that, over 10,000 solves")
    parser.add_argument("--only", choices=["SQLite", "PostgreSQL"])
    parser.add_argument("--against", type=Path, help="only small solves, beside this checkout's")
    args = parser.parse_args()
    names = [args.only] if args.only else ["SQLite", "PostgreSQL"]
    with Postgres() as server:
        new_url = {"SQLite": lambda: None, "PostgreSQL": server.new_database}
        columns = [
            compare(new_url[name], args.against)
            if args.against
            else measure(new_url[name](), args.data, memory=args.memory)
            for name in names
        ]
    print_table(["", *names], ([row, *(each[row] for each in columns)] for row in columns[0]))


def measure(url: str | None, data: Path, *, memory: bool) -> Figures:
    with TemporaryDirectory() as folder, Fleet(Path(folder), url) as fleet:
        process = fleet.serve().ready()
        if memory:
            return asyncio.run(throughput(process, 10_000))
        return (
            asyncio.run(overhead(process.url, data))
            | asyncio.run(under_load(process.url))
            | asyncio.run(throughput(process, 1000))
        )


def compare(new_url: Callable[[], str | None], checkout: Path) -> Figures:
    """The two take turns, so that a change in the machine's speed meets both."""
    start = f"import sys; sys.path.insert(0, {str(checkout.resolve())!r}); import app.cli.main as m"
    programs = {"this version": LEEWAY, "the other": [sys.executable, "-c", f"{start}; m.leeway()"]}
    figures: dict[str, list[str]] = defaultdict(list)
    with ExitStack() as stack:
        processes = {}
        for name, program in programs.items():
            fleet = Fleet(Path(stack.enter_context(TemporaryDirectory())), new_url())
            processes[name] = stack.enter_context(fleet).serve(program=program).ready()
        for name, process in [*processes.items()] * 2:
            figures[f"{_RATE}: {name}"].append(asyncio.run(throughput(process, 250))[_RATE])
            figures[f"One at a time, ms p50 / p99: {name}"].append(asyncio.run(alone(process.url)))
    return {row: ", ".join(values) for row, values in sorted(figures.items())}


async def alone(url: str) -> str:
    connection = Connection(url)
    return percentiles(
        [await timed(connection.call("POST", "/solve", garage())) for _ in range(30)]
    )


async def overhead(url: str, data: Path) -> Figures:
    connection, extra = Connection(url), []
    for path in instances(data / "j30", 60):
        request = load_document(path, "protection") | {"options": {"method": "insertion"}}
        bare = solve(as_problem(request), Options("insertion")).seconds
        extra.append(await timed(connection.call("POST", "/solve", request)) - bare)
    return {
        "A j30 insertion solve over HTTP, ms above the bare call": f"{1000 * median(extra):.0f}"
    }


async def under_load(url: str) -> Figures:
    connection = Connection(url)
    paths = [
        f"/solves/{(await connection.call('POST', '/solve?wait=0', endless()))['id']}"
        for _ in range(200)
    ]
    waiting = asyncio.gather(*(Connection(url).call("GET", f"{path}?wait=60") for path in paths))
    await asyncio.sleep(2)
    reads = [await timed(connection.call("GET", path)) for path in paths * 5]
    assert not waiting.done()
    cancels = [await timed(connection.call("POST", f"{path}/cancel")) for path in paths[::-1]]
    await waiting
    return {
        "A status read, both cores solving and 200 waiting, ms p50 / p99": percentiles(reads),
        "Cancelling a running solve, ms": f"{1000 * max(cancels[-2:]):.0f}",
    }


async def throughput(process: Any, count: int) -> Figures:
    times: list[float] = []
    memory: list[int] = []

    async def caller(step: Callable[[], object]) -> None:
        connection = Connection(process.url)
        for _ in range(count // 50):
            began = time.perf_counter()
            solved = await connection.call("POST", "/solve?wait=60", garage())
            times.append(time.perf_counter() - began)
            assert solved["status"] == "succeeded"
            step()
            if len(times) % (count // 5) == 0:
                memory.append(megabytes(process))

    with tqdm(total=count) as bar:
        seconds = await timed(asyncio.gather(*(caller(bar.update) for _ in range(50))))
    return {
        _RATE: f"{len(times) / seconds:.0f}",
        "Their time, ms p50 / p99": percentiles(times),
        f"MB after each fifth of {count:,} solves": ", ".join(map(str, memory)),
    }


async def timed(work: Awaitable[Any]) -> float:
    began = time.perf_counter()
    await work
    return time.perf_counter() - began


def percentiles(seconds: list[float]) -> str:
    return " / ".join(f"{1000 * each:.1f}" for each in np.percentile(seconds, [50, 99]))


if __name__ == "__main__":
    main()
