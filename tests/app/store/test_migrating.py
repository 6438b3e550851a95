import sqlite3
import subprocess
from collections import Counter
from contextlib import closing

import psycopg
import pytest
import sqlalchemy as sa
from alembic import command

from app.jobs.dispatcher import migrate
from app.store.database import DatabaseSetupError
from app.store.migrating import alembic_config
from tests.promises.releases import every_release
from tests.support.processes import LEEWAY, environment


def test_the_migrations_build_exactly_the_declared_tables(fleet):
    migrate(fleet.database)
    with fleet.database.write() as connection:
        config = alembic_config()
        config.attributes["connection"] = connection
        command.check(config)

    assert fleet.query("SELECT count(*) FROM solves") == [(0,)]


@every_release
def test_a_releases_database_keeps_every_value_and_learns_its_sizes(fleet, release):
    if fleet.database.is_postgres:
        with psycopg.connect(fleet.url) as connection:
            connection.execute((release / "postgres.sql").read_text(encoding="utf-8"))
    else:
        with closing(sqlite3.connect(fleet.database.url.database)) as connection:
            connection.executescript((release / "sqlite.sql").read_text(encoding="utf-8"))
    inspector = sa.inspect(fleet.database.engine)
    queries = [
        f"SELECT {', '.join(each['name'] for each in inspector.get_columns(table))} FROM {table}"
        for table in ("solves", "projects", "schedules", "milestone_results", "tallies")
    ]
    before = [Counter(fleet.query(query)) for query in queries]
    migrate(fleet.database)

    assert all(before)
    assert [Counter(fleet.query(query)) for query in queries] == before
    assert not fleet.query(
        "SELECT 1 FROM solves JOIN projects AS p ON p.solve_id = id "
        "JOIN schedules AS s ON s.solve_id = id "
        "WHERE request_size < length(p.document) OR reply_size < length(s.document)"
    )


def test_processes_that_start_together_migrate_safely(fleet):
    settings = environment(database_url=fleet.url)
    processes = [subprocess.Popen([*LEEWAY, "migrate"], env=settings) for _ in range(3)]

    assert [process.wait(120) for process in processes] == [0, 0, 0]
    assert len(fleet.query("SELECT * FROM alembic_version")) == 1


def test_a_database_of_a_newer_version_is_left_alone(sqlite_fleet):
    migrate(sqlite_fleet.database)
    sqlite_fleet.query("UPDATE alembic_version SET version_num = '9999'")

    with pytest.raises(DatabaseSetupError, match="newer Leeway"):
        migrate(sqlite_fleet.database)
