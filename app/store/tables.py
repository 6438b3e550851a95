"""The tables. A change here needs a migration in `alembic/versions`."""

from datetime import UTC, datetime
from typing import Any

import sqlalchemy as sa
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.sql.compiler import SQLCompiler
from sqlalchemy.sql.functions import FunctionElement

metadata = sa.MetaData(naming_convention={"ix": "ix_%(table_name)s_%(column_0_N_name)s"})


class Moment(sa.TypeDecorator[datetime]):
    """A time in UTC. SQLite forgets the zone."""

    impl = sa.DateTime(timezone=True)
    cache_ok = True

    def process_result_value(self, value: datetime | None, dialect: sa.Dialect) -> datetime | None:
        return value and (value.astimezone(UTC) if value.tzinfo else value.replace(tzinfo=UTC))


class NameKey(FunctionElement[bytes]):
    """What a name is looked up by. A long name does not fit into an index of PostgreSQL."""

    type = sa.LargeBinary()
    inherit_cache = True


@compiles(NameKey)
def _name_key(key: NameKey, compiler: SQLCompiler, **options: Any) -> str:
    name = compiler.process(key.clauses, **options)
    if compiler.dialect.name == "postgresql":  # a generated column may not call `convert_to`
        return f"sha256(decode(replace({name}, chr(92), repeat(chr(92), 2)), 'escape'))"
    return f"CAST({name} AS BLOB)"


def _listing_indexes(*columns: str) -> list[sa.Index]:
    """Indexes that hold the solves with given values in a page's order, with any status or one."""
    known = sa.and_(*(sa.column(each).is_not(None) for each in columns))
    return [
        sa.Index(
            None, *first, "owner", "created_at", "id", sqlite_where=known, postgresql_where=known
        )
        for first in (columns, (*columns, "status"))
    ]


def _solve_id() -> sa.Column[str]:
    parent = sa.ForeignKey("solves.id", ondelete="CASCADE")
    return sa.Column("solve_id", sa.Text, parent, primary_key=True)


solves = sa.Table(
    "solves",
    metadata,
    sa.Column("id", sa.Text, primary_key=True),
    sa.Column("owner", sa.Text, nullable=False),  # the API key's name; empty without keys
    sa.Column("name", sa.Text),
    sa.Column("status", sa.Text, nullable=False),
    sa.Column("created_at", Moment, nullable=False),
    sa.Column("started_at", Moment),
    sa.Column("finished_at", Moment),
    sa.Column("error", sa.Text),
    sa.Column("progress", sa.Text),  # JSON, while it runs
    sa.Column("cancel_requested", sa.Boolean, nullable=False, default=False),
    sa.Column("crashes", sa.Integer, nullable=False, default=0),
    sa.Column("request_id", sa.Text),
    sa.Column("idempotency_key", sa.Text),
    sa.Column("fingerprint", sa.Text),  # of the request, where it has an idempotency key
    sa.Column("parent_id", sa.Text),  # no foreign key, since a revision outlives its parent
    sa.Column("callback_url", sa.Text),
    # In characters: what it takes to load the request, and the metadata with the result.
    sa.Column("request_size", sa.BigInteger, nullable=False, server_default="0"),
    sa.Column("reply_size", sa.BigInteger, nullable=False, server_default="0"),
    # Both are null only if an older version, which ran on during an upgrade, stored the solve.
    sa.Column("root_id", sa.Text),  # the first solve of its chain of revisions, which may be gone
    sa.Column("revision", sa.Integer),  # 0 for a first solve, or else the parent's plus one
    sa.Column("name_key", sa.LargeBinary, sa.Computed(NameKey(sa.column("name")))),
    # Each mix of filters has an index, so that no page has to pass over solves that it leaves out.
    sa.Index(None, "owner", "created_at", "id"),
    sa.Index(None, "status", "owner", "created_at", "id"),
    *_listing_indexes("name_key"),
    *_listing_indexes("parent_id"),
    *_listing_indexes("parent_id", "name_key"),
    sa.Index(None, "owner", "idempotency_key", unique=True),
    sa.Index(None, "finished_at"),
)

projects = sa.Table(
    "projects",
    metadata,
    _solve_id(),
    sa.Column("metadata", sa.Text),  # JSON; apart, so that a status read need not parse the rest
    sa.Column("document", sa.Text, nullable=False),  # the request's JSON, as it came
)

schedules = sa.Table(
    "schedules",
    metadata,
    _solve_id(),
    sa.Column("method", sa.Text, nullable=False),
    sa.Column("weighting", sa.Text, nullable=False),
    sa.Column("f", sa.Double, nullable=False),
    sa.Column("makespan", sa.BigInteger, nullable=False),
    sa.Column("deadlines_met", sa.Boolean, nullable=False),
    sa.Column("document", sa.Text, nullable=False),  # the result's JSON
)

milestone_results = sa.Table(
    "milestone_results",
    metadata,
    _solve_id(),
    sa.Column("position", sa.Integer, primary_key=True),
    sa.Column("milestone_id", sa.Text, nullable=False),
    sa.Column("name", sa.Text),
    sa.Column("deadline", sa.BigInteger, nullable=False),
    sa.Column("completion", sa.BigInteger, nullable=False),
    sa.Column("reserve", sa.BigInteger, nullable=False),
    sa.Column("work", sa.BigInteger, nullable=False),
    sa.Column("protection", sa.Double, nullable=False),
    sa.Column("weight", sa.Double, nullable=False),
    sa.Column("contribution", sa.Double, nullable=False),
)

# A row is made in the transaction that ends its solve. Times are on `Database.clock`.
callbacks = sa.Table(
    "callbacks",
    metadata,
    _solve_id(),
    sa.Column("receiver", sa.Text, nullable=False),  # the owner with the host and port
    sa.Column("status", sa.Text, nullable=False),
    sa.Column("attempts", sa.Integer, nullable=False),
    sa.Column("due_at", sa.Double),  # null once it is delivered or given up
    sa.Column("error", sa.Text),
    sa.Index(None, "due_at"),
)

workers = sa.Table(
    "workers",
    metadata,
    sa.Column("id", sa.Text, primary_key=True),
    sa.Column("host", sa.Text, nullable=False),  # where `pid` has its meaning
    sa.Column("pid", sa.Integer, nullable=False),
    sa.Column("alive_until", sa.Double, nullable=False),  # on `Database.clock`
)

# Ended solves, counted for the metrics. The counts outlive the solves and the processes.
tallies = sa.Table(
    "tallies",
    metadata,
    sa.Column("status", sa.Text, primary_key=True),
    sa.Column("measure", sa.Text, primary_key=True),
    sa.Column("at_most", sa.Double, primary_key=True),
    sa.Column("count", sa.BigInteger, nullable=False),
    sa.Column("seconds", sa.Double, nullable=False),
)
