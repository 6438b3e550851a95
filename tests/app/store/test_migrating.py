import sqlite3
import subprocess
from collections import Counter
from contextlib import closing

import psycopg
import pytest
import sqlalchemy as sa
from alembic import command

from app.jobs.dispatcher import migrate
from app.store import solves
from app.store.database import DatabaseSetupError
from app.store.migrating import alembic_config
from app.store.tables import projects
from tests.promises.releases import every_release
from tests.support.processes import LEEWAY, environment

_FAILED = {"owner": "", "status": "failed", "cancel_requested": False, "crashes": 0}
_FAILED |= {"created_at": sa.text("'2026-01-01 00:00:00.000000'")}


def alembic(fleet, action, *args):
    with fleet.database.write() as connection:
        config = alembic_config()
        config.attributes["connection"] = connection
        action(config, *args)


def store_as_release_1_1(fleet, parents):
    """A solve for each id, named after it, with that id's parent."""
    table = sa.table("solves", *map(sa.column, ("id", "name", "parent_id", *_FAILED)))
    with fleet.database.write() as connection:
        rows = [{"id": own, "name": own, "parent_id": parent} for own, parent in parents.items()]
        connection.execute(table.insert().values([row | _FAILED for row in rows]))
    with fleet.database.write() as connection:
        rows = [{"solve_id": own, "document": "{}"} for own in parents]
        connection.execute(projects.insert(), rows)


def test_the_migrations_build_exactly_the_declared_tables(fleet):
    migrate(fleet.database)
    alembic(fleet, command.check)

    assert fleet.query("SELECT count(*) FROM solves") == [(0,)]


def restore(fleet, release):
    if fleet.database.is_postgres:
        with psycopg.connect(fleet.url) as connection:
            connection.execute((release / "postgres.sql").read_text(encoding="utf-8"))
    else:
        with closing(sqlite3.connect(fleet.database.url.database)) as connection:
            connection.executescript((release / "sqlite.sql").read_text(encoding="utf-8"))


def layout(fleet):
    inspector = sa.inspect(fleet.database.engine)
    parts = [*inspector.get_columns("solves"), *inspector.get_indexes("solves")]
    return [each["name"] for each in parts], fleet.query("SELECT * FROM alembic_version")


@every_release
def test_a_releases_database_keeps_every_value_and_learns_its_sizes(fleet, release):
    restore(fleet, release)
    inspector, old_layout = sa.inspect(fleet.database.engine), layout(fleet)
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

    alembic(fleet, command.downgrade, old_layout[1][0][0])
    assert layout(fleet) == old_layout
    assert [Counter(fleet.query(query)) for query in queries] == before


@every_release
def test_a_migration_that_is_cut_off_at_its_end_changes_nothing(fleet, release):
    def cut_off(_connection, cursor, statement, *_):
        if statement.startswith("UPDATE alembic_version SET version_num='0003'"):
            cursor.connection.close()  # as when the process dies

    restore(fleet, release)
    before = layout(fleet), fleet.query("SELECT * FROM solves ORDER BY id")
    sa.event.listen(fleet.database.engine, "before_cursor_execute", cut_off)
    with pytest.raises(sa.exc.DBAPIError, match="closed"):
        migrate(fleet.database)
    sa.event.remove(fleet.database.engine, "before_cursor_execute", cut_off)

    assert (layout(fleet), fleet.query("SELECT * FROM solves ORDER BY id")) == before
    migrate(fleet.database)
    assert not fleet.query("SELECT 1 FROM solves WHERE root_id IS NULL")


def test_stored_revisions_learn_their_places_in_their_chains(fleet):
    alembic(fleet, command.upgrade, "0002")
    parents = {"c": "b", "b": "a", "a": None, "b2": "a", "x": "gone", "x2": "gone", "y": "x"}
    store_as_release_1_1(fleet, parents)
    migrate(fleet.database)

    assert fleet.query("SELECT id, root_id, revision FROM solves ORDER BY id") == [
        ("a", "a", 0),
        ("b", "a", 1),
        ("b2", "a", 1),
        ("c", "a", 2),
        ("x", "gone", 1),
        ("x2", "gone", 1),
        ("y", "gone", 2),
    ]


def test_what_release_1_1_stores_during_an_upgrade_is_whole(fleet):
    migrate(fleet.database)
    store_as_release_1_1(fleet, {"a": None, "b": "a"})
    records = [solves.get(fleet.database, "", each) for each in "ab"]

    assert [(each.root_id, each.revision) for each in records] == [("a", 0), ("a", 1)]
    assert solves.newest(fleet.database, "", 5, solves.Filters(name="b")) == records[1:]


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
