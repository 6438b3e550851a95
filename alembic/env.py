"""Runs the migrations, for `leeway migrate` or for the `alembic` command."""

from alembic import context
from sqlalchemy import Connection

from app.settings import Settings
from app.store.database import Database
from app.store.tables import metadata


def run(connection: Connection) -> None:
    context.configure(
        connection,
        target_metadata=metadata,
        render_as_batch=True,
        # On SQLite the queue's tables share our namespace.
        include_name=lambda name, kind, _: kind != "table" or name in metadata.tables,
    )
    with context.begin_transaction():
        context.run_migrations()


if given := context.config.attributes.get("connection"):
    run(given)
else:
    with Database(Settings().database_url.get_secret_value()).write(lock="migration") as opened:
        run(opened)
