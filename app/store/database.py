"""Connections and transactions, and all that differs between the two databases."""

import re
import sqlite3
import time
import zlib
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from pathlib import Path
from threading import Lock
from typing import Any
from urllib.parse import unquote

import psycopg
import sqlalchemy as sa
from sqlalchemy.dialects import postgresql, sqlite

OUTAGES = (
    sa.exc.OperationalError,
    sa.exc.InterfaceError,
    sa.exc.InternalError,
    sa.exc.TimeoutError,
)
"""What SQLAlchemy raises while the database is down, full, locked or read-only."""

_PATIENCE_SECONDS = 10
_LOCK = sa.select(sa.func.pg_advisory_xact_lock(sa.bindparam("key", type_=sa.BigInteger)))


class DatabaseSetupError(Exception):
    """The database can't be used as it is configured."""


class Database:
    def __init__(self, url: str) -> None:
        self.url = _parse(url)
        self.is_postgres = self.url.get_backend_name() == "postgresql"
        self.engine, self._reader = self.new_engine(), self.new_engine(isolation_level="AUTOCOMMIT")
        # SQLite lets waiting writers sleep and retry. Queueing them here is quicker and fairer.
        self._turn: AbstractContextManager[Any] = nullcontext() if self.is_postgres else Lock()

    def new_engine(self, **options: Any) -> sa.Engine:
        options |= {"pool_size": 8, "max_overflow": 0, "hide_parameters": True}
        if self.is_postgres:
            engine = sa.create_engine(self.url, pool_use_lifo=True, pool_timeout=5, **options)
            sa.event.listen(engine, "connect", _prepare_postgres)
            sa.event.listen(engine, "checkout", _ping_if_rested)
        else:
            engine = sa.create_engine(self.url, **options)
            sa.event.listen(engine, "connect", _prepare_sqlite)
        return engine

    def connect_directly(self) -> psycopg.Connection:
        """Connect to PostgreSQL outside the pools, with the URL as SQLAlchemy reads it."""
        args, options = self.engine.dialect.create_connect_args(self.url)
        return psycopg.connect(*args, autocommit=True, **options)

    def read(self) -> sa.Connection:
        """Open a connection for single queries, which need no transaction."""
        return self._reader.connect()

    @contextmanager
    def write(self, lock: str | None = None) -> Iterator[sa.Connection]:
        """A transaction. Those that name the same `lock` run one after another, in any process."""
        with self._turn, self.engine.begin() as connection:
            if not self.is_postgres:
                connection.exec_driver_sql("BEGIN IMMEDIATE")
            elif lock is not None:
                connection.execute(_LOCK, {"key": zlib.crc32(f"leeway {lock}".encode())})
            yield connection

    def upsert(self, table: sa.Table) -> postgresql.Insert | sqlite.Insert:
        return postgresql.insert(table) if self.is_postgres else sqlite.insert(table)

    def clock(self) -> sa.ColumnElement[float]:
        """Seconds since 1970 on a clock that all processes share."""
        if self.is_postgres:
            return sa.cast(sa.extract("epoch", sa.func.clock_timestamp()), sa.Double)
        return sa.literal(time.time())

    def close(self) -> None:
        self.engine.dispose()
        self._reader.dispose()


def cause(error: Exception) -> str:
    """The driver's own words for an outage, on one line."""
    return " ".join(str(getattr(error, "orig", error)).split())


def _parse(text: str) -> sa.URL:
    try:
        url = _with_several_hosts(text) or sa.make_url(text)
    except (sa.exc.ArgumentError, ValueError):
        url = sa.URL.create("unreadable")
    if url.get_backend_name() in ("postgres", "postgresql"):
        defaults = {"connect_timeout": "3", "tcp_user_timeout": f"{_PATIENCE_SECONDS}000"}
        query = {**defaults, **url.query, "client_encoding": "utf8"}
        return url.set(drivername="postgresql+psycopg", query=query)
    if url.get_backend_name() == "sqlite" and url.database and url.database != ":memory:":
        return url.set(drivername="sqlite", database=str(Path(url.database).absolute()))
    raise DatabaseSetupError(
        "LEEWAY_DATABASE_URL must be sqlite:///FILE or postgresql://USER:PASSWORD@HOST/DATABASE."
    )


def _with_several_hosts(text: str) -> sa.URL | None:
    """SQLAlchemy takes PostgreSQL's `one:5432,other:5432` only as parameters."""
    match = re.fullmatch(r"(postgres[^:]*://(?:[^/]*@)?)([^/?@]*,[^/?@]*)([/?][^@]*)?", text)
    if match is None:
        return None
    url, hosts, ports = sa.make_url(match[1] + (match[3] or "")), [], []
    for entry in match[2].split(","):
        host, _, port = entry.rpartition(":") if re.search(r":\d+$", entry) else (entry, "", "")
        hosts.append(unquote(host).strip("[]"))
        ports.append(port or "5432")
    servers = {"host": ",".join(hosts), "port": ",".join(ports)}
    return url.set(query={"target_session_attrs": "read-write", **url.query, **servers})


def _prepare_postgres(connection: Any, _: Any) -> None:
    if (encoding := connection.info.parameter_status("server_encoding")) != "UTF8":
        raise DatabaseSetupError(
            f"The database has the encoding {encoding}, which can't hold every name. Use one made "
            "with CREATE DATABASE ... ENCODING 'UTF8' TEMPLATE template0, and move any data there "
            "with pg_dump."
        )
    # A process that freezes inside a transaction must not keep its locks.
    connection.execute(f"SET idle_in_transaction_session_timeout = '{_PATIENCE_SECONDS}s'")
    connection.commit()


def _ping_if_rested(connection: Any, record: Any, _: Any) -> None:
    """Test a connection that has been idle, since a restart of the server may have cut it."""
    now = time.monotonic()
    if now - record.info.get("last_taken", now) > 0.5:
        try:
            connection.execute("")
            connection.rollback()
        except psycopg.OperationalError:
            raise sa.exc.InvalidatePoolError from None
    record.info["last_taken"] = now


def _prepare_sqlite(connection: sqlite3.Connection, _: Any) -> None:
    connection.isolation_level = "IMMEDIATE"
    connection.execute(f"PRAGMA busy_timeout = {_PATIENCE_SECONDS}000")
    connection.execute("PRAGMA foreign_keys = ON")
    connection.execute("PRAGMA synchronous = FULL")
    # The switch to WAL ignores the busy timeout, which shows when processes start together.
    for attempts_left in reversed(range(100)):
        try:
            connection.execute("PRAGMA journal_mode = WAL")
            return
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY or not attempts_left:
                raise
            time.sleep(0.05)
