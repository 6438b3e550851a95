"""The fault test at full length: solves of every kind, while processes and the database fail."""

from contextlib import nullcontext
from dataclasses import astuple
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks.common import arguments, print_table
from tests.support import chaos
from tests.support.postgres import Postgres
from tests.support.processes import Fleet


def main() -> None:
    parser = arguments(__doc__, data=False)
    parser.add_argument("--solves", type=int, default=2000)
    parser.add_argument("--rounds", type=int, default=10, help="of every kind of fault")
    parser.add_argument("--only", choices=["SQLite", "PostgreSQL"])
    args, rows = parser.parse_args(), []
    for name in [args.only] if args.only else ["SQLite", "PostgreSQL"]:
        with Postgres() if name == "PostgreSQL" else nullcontext() as server:
            rows.append([name, *survive(server, args.solves, args.rounds)])
    heading = ["Database", "Ended once, as it should", "Faults", "Retried requests"]
    heading += ["Solves taken over", "Their kinds", "Second results dropped"]
    print_table([*heading, "Callbacks refused", "Callbacks taken twice"], rows)


def survive(server: Any, solves: int, rounds: int) -> tuple[int, ...]:
    url = server and server.new_database()
    with TemporaryDirectory() as folder, Fleet(Path(folder), url, worker_timeout=2) as fleet:
        return astuple(chaos.run(fleet, server, solves, rounds, time_limit=0.2))


if __name__ == "__main__":
    main()
