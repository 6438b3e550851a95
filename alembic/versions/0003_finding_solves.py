"""Add each solve's place in its chain of revisions."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"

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
    op.execute(_FILL_CHAINS)


def downgrade() -> None:
    for name in ("root_id", "revision"):
        op.drop_column("solves", name)
