"""Running totals of the solves that have ended, by outcome, wait and time taken."""

from bisect import bisect_left
from typing import Any

import sqlalchemy as sa

from app.store.database import Database
from app.store.tables import tallies

BUCKETS = (0.01, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 300, 900, 3600, float("inf"))

# As text, because SQLAlchemy compiles its own upserts anew each time. Both databases read it.
_ADD = sa.text(
    "INSERT INTO tallies (status, measure, at_most, count, seconds)"
    " VALUES (:status, :measure, :at_most, 1, :seconds)"
    " ON CONFLICT (status, measure, at_most)"
    " DO UPDATE SET count = tallies.count + 1, seconds = tallies.seconds + excluded.seconds"
)


def add(connection: sa.Connection, ended: Any) -> None:
    """Count an ended solve's row. Every solve has a wait; one that ran has a solve time too."""
    spans = {"wait": (ended.started_at or ended.finished_at) - ended.created_at}
    if ended.started_at:
        spans["solve"] = ended.finished_at - ended.started_at
    rows = [
        {"status": ended.status, "measure": measure, "seconds": seconds}
        | {"at_most": BUCKETS[bisect_left(BUCKETS, seconds)]}
        for measure, span in spans.items()
        for seconds in [max(span.total_seconds(), 0)]
    ]
    connection.execute(_ADD, rows)


def read(database: Database) -> list[sa.RowMapping]:
    with database.read() as connection:
        return list(connection.execute(tallies.select()).mappings())
