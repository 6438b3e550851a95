"""Bringing a database up to this version's tables."""

from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.util import CommandError

from app.store.database import Database, DatabaseSetupError


def upgrade(database: Database, to: str = "head") -> None:
    """Migrate the database. Several processes may do so at once: each waits for the others."""
    with database.write(lock="migration") as connection:
        config = alembic_config()
        config.attributes["connection"] = connection
        try:
            command.upgrade(config, to)
        except CommandError as error:
            raise DatabaseSetupError(
                f"The database belongs to a newer Leeway or to another application: {error}."
            ) from None


def alembic_config() -> Config:
    in_wheel = Path(__file__).with_name("migrations")
    scripts = in_wheel if in_wheel.exists() else Path(__file__).parents[2] / "alembic"
    config = Config()
    config.set_main_option("script_location", str(scripts).replace("%", "%%"))
    return config
