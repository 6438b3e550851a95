"""Add the indexes that solves are found by, and each solve's place in its chain of revisions."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"

_NAME_KEY = {
    "postgresql": "sha256(decode(replace(name, chr(92), repeat(chr(92), 2)), 'escape'))",
    "sqlite": "CAST(name AS BLOB)",
}
_INDEXES = [
    (filters, [*filters, *status, "owner", "created_at", "id"])
    for filters in (["name_key"], ["parent_id"], ["parent_id", "name_key"])
    for status in ([], ["status"])
]

# A chain whose earlier solves are deleted begins with the last of those, whose id is still known.
_FILL_CHAINS = """
WITH RECURSIVE chains (id, root_id, revision) AS (
    SELECT id, coalesce(parent_id, id), CASE WHEN parent_id IS NULL THEN 0 ELSE 1 END
    FROM solves
    WHERE NOT EXISTS (SELECT 1 FROM solves AS parent WHERE parent.id = solves.parent_id)
    UNION ALL
    SELECT solves.id, chains.root_id, chains.revision + 1
    FROM chains JOIN solves ON solves.parent_id = chains.id
)
UPDATE solves SET root_id = chains.root_id, revision = chains.revision
FROM chains WHERE chains.id = solves.id
"""


def upgrade() -> None:
    # Not as a batch: SQLite would drop the table to make it anew, and delete all that refers to it.
    op.add_column("solves", sa.Column("root_id", sa.Text))
    op.add_column("solves", sa.Column("revision", sa.Integer))
    dialect = op.get_bind().dialect.name
    _fill_chains(dialect)
    # PostgreSQL can index only a stored column, and SQLite can add only one that is not stored.
    name_key = sa.Computed(_NAME_KEY[dialect], persisted=dialect == "postgresql")
    op.add_column("solves", sa.Column("name_key", sa.LargeBinary, name_key))
    for filters, columns in _INDEXES:
        known = sa.and_(*(sa.column(each).is_not(None) for each in filters))
        op.create_index(
            _index_name(columns), "solves", columns, sqlite_where=known, postgresql_where=known
        )


def downgrade() -> None:
    for _, columns in _INDEXES:
        op.drop_index(_index_name(columns), "solves")
    for name in ("name_key", "root_id", "revision"):
        op.drop_column("solves", name)


def _fill_chains(dialect: str) -> None:
    """Look up each solve's revisions, or else PostgreSQL reads all solves once for each step."""
    joins = ("enable_hashjoin", "enable_mergejoin") if dialect == "postgresql" else ()
    op.create_index("ix_solves_parent_id", "solves", ["parent_id"])
    for setting in joins:
        op.execute(f"SET LOCAL {setting} = off")
    op.execute(_FILL_CHAINS)
    for setting in joins:
        op.execute(f"SET LOCAL {setting} = DEFAULT")
    op.drop_index("ix_solves_parent_id", "solves")


def _index_name(columns: list[str]) -> str:
    return f"ix_solves_{'_'.join(columns)}"
