"""The fault test at full length: 2 API processes and 2 workers, killed, frozen and cut off."""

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
    parser.add_argument("--solves", type=int, default=1000)
    parser.add_argument("--rounds", type=int, default=5, help="of every kind of fault")
    args = parser.parse_args()
    with Postgres() as server:
        rows = [["PostgreSQL", *survive(server, args.solves, args.rounds)]]
    rows.append(["SQLite", *survive(None, args.solves, args.rounds)])
    heading = ["Database", "One valid result and a callback", "Faults", "Retried requests"]
    heading += ["Solves taken over", "Second results dropped"]
    print_table([*heading, "Callbacks refused", "Callbacks taken twice"], rows)


def survive(server: Any, solves: int, rounds: int) -> tuple[int, ...]:
    url = server and server.new_database()
    with TemporaryDirectory() as folder, Fleet(Path(folder), url, worker_timeout=2) as fleet:
        return astuple(chaos.run(fleet, server, solves, rounds))


if __name__ == "__main__":
    main()
