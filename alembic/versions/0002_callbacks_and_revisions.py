"""Add callbacks, revisions, and the sizes of solves."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"

_TEXTS, _SIZES = ("parent_id", "callback_url"), ("request_size", "reply_size")


def upgrade() -> None:
    # Not as a batch: SQLite would drop the table to make it anew, and delete all that refers to it.
    for name in _TEXTS:
        op.add_column("solves", sa.Column(name, sa.Text))
    for name in _SIZES:
        op.add_column("solves", sa.Column(name, sa.BigInteger, nullable=False, server_default="0"))
    op.execute(
        f"UPDATE solves SET request_size = {_size('projects', 'document')}, "
        f"reply_size = {_size('projects', 'metadata')} + {_size('schedules', 'document')}"
    )
    op.create_table(
        "callbacks",
        sa.Column(
            "solve_id", sa.Text, sa.ForeignKey("solves.id", ondelete="CASCADE"), primary_key=True
        ),
        sa.Column("receiver", sa.Text, nullable=False),
        sa.Column("status", sa.Text, nullable=False),
        sa.Column("attempts", sa.Integer, nullable=False),
        sa.Column("due_at", sa.Double),
        sa.Column("error", sa.Text),
    )
    op.create_index("ix_callbacks_due_at", "callbacks", ["due_at"])


def downgrade() -> None:
    op.drop_table("callbacks")
    for name in (*_TEXTS, *_SIZES):
        op.drop_column("solves", name)


def _size(table: str, column: str) -> str:
    """PostgreSQL knows a text's bytes without reading it, and they are near enough."""
    length = "octet_length" if op.get_bind().dialect.name == "postgresql" else "length"
    return f"coalesce((SELECT {length}({column}) FROM {table} WHERE solve_id = solves.id), 0)"
