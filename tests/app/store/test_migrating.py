import subprocess

import pytest
from alembic import command

from app.jobs.dispatcher import migrate
from app.store.database import DatabaseSetupError
from app.store.migrating import alembic_config
from tests.support.processes import LEEWAY, environment


def test_the_migrations_build_exactly_the_declared_tables(fleet):
    migrate(fleet.database)
    with fleet.database.write() as connection:
        config = alembic_config()
        config.attributes["connection"] = connection
        command.check(config)

    assert fleet.query("SELECT count(*) FROM solves") == [(0,)]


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
