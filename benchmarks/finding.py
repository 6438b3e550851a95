"""A page of `GET /solves` out of 100,000 stored solves, against one out of 1,000.

Two services on loopback take turns, so that a change in the machine's speed meets both. Every mix
of filters is asked for its first page and for one in the middle of the solves. The solves are
stored in the tables of release 1.1, and migrated first.
"""

import asyncio
import time
from contextlib import ExitStack
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any
from urllib.parse import urlencode

from tqdm import tqdm

from app.api.solve_replies import cursor_at
from app.store import migrating
from benchmarks.common import arguments, print_table
from benchmarks.service import Connection, timed
from tests.support import stored_solves
from tests.support.postgres import Postgres
from tests.support.processes import Fleet

_FEW = 1000
_GROUPS = {
    "Every search": (),
    "By `name`": ("name",),
    "By `parent`": ("parent",),
    "By both times": ("created_after", "created_before"),
    "By `name`, `parent` and `status`": ("name", "parent", "status"),
    "A page in the middle": ("cursor",),
}

Search = dict[str, Any]


def main() -> None:
    parser = arguments(__doc__, data=False)
    parser.add_argument("--solves", type=int, default=100_000)
    parser.add_argument("--repeats", type=int, default=15)
    parser.add_argument("--only", choices=["SQLite", "PostgreSQL"])
    args, rows = parser.parse_args(), []
    for name in [args.only] if args.only else ["SQLite", "PostgreSQL"]:
        with ExitStack() as stack:
            server = stack.enter_context(Postgres()) if name == "PostgreSQL" else None
            urls = [serving(stack, server, count) for count in (_FEW, args.solves)]
            times = asyncio.run(measure(urls, args.solves, args.repeats))
        rows += [[name, group, *summary(times, keys)] for group, keys in _GROUPS.items()]
    heading = ["Database", "Searches", "How many", f"Of {_FEW:,}, ms", f"Of {args.solves:,}, ms"]
    print_table([*heading, "Median ratio", "Highest ratio"], rows)


def serving(stack: ExitStack, server: Any, count: int) -> str:
    folder = Path(stack.enter_context(TemporaryDirectory()))
    fleet = stack.enter_context(Fleet(folder, server and server.new_database()))
    migrating.upgrade(fleet.database, to="0002")
    stored_solves.store(fleet.database, count, document=" " * 1500)
    began = time.perf_counter()
    migrating.upgrade(fleet.database)
    print(f"Migrating {count:,} solves took {time.perf_counter() - began:.1f} s.")
    return str(fleet.serve("--no-worker").ready().url)


def searches(count: int) -> list[Search]:
    middle = stored_solves.solve(count // 2)
    cursor = {"cursor": cursor_at((middle["created_at"], middle["id"]))}
    return [each | more for each in stored_solves.searches(count) for more in ({}, cursor)]


async def measure(urls: list[str], many: int, repeats: int) -> list[tuple[Search, float, float]]:
    """Each search with its fastest seconds at both services, for pages of the same length."""
    connections, times = [Connection(url) for url in urls], []
    for pair in tqdm(list(zip(searches(_FEW), searches(many), strict=True))):
        paths = [f"/solves?{urlencode(search)}" for search in pair]
        asked = list(zip(connections, paths, strict=True))
        lengths = [len((await each.call("GET", path))["items"]) for each, path in asked]
        limit = max(min(lengths), 1)
        turns = [
            [await timed(each.call("GET", f"{path}&limit={limit}")) for each, path in asked]
            for _ in range(repeats)
        ]
        of_few, of_many = map(min, zip(*turns, strict=True))
        times.append((pair[0], of_few, of_many))
    return times


def summary(times: list[tuple[Search, float, float]], keys: tuple[str, ...]) -> list[object]:
    own = [(few, many) for search, few, many in times if search.keys() >= set(keys)]
    ratios = [many / few for few, many in own]
    milliseconds = (f"{1000 * median(each):.1f}" for each in zip(*own, strict=True))
    return [len(own), *milliseconds, f"{median(ratios):.2f}", f"{max(ratios):.2f}"]


if __name__ == "__main__":
    main()
