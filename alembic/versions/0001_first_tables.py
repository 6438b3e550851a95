"""Create the first tables."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    moment = sa.DateTime(timezone=True)
    op.create_table(
        "solves",
        sa.Column("id", sa.Text, primary_key=True),
        _required("owner", sa.Text),
        sa.Column("name", sa.Text),
        _required("status", sa.Text),
        _required("created_at", moment),
        sa.Column("started_at", moment),
        sa.Column("finished_at", moment),
        sa.Column("error", sa.Text),
        sa.Column("progress", sa.Text),
        _required("cancel_requested", sa.Boolean),
        _required("crashes", sa.Integer),
        *(sa.Column(name, sa.Text) for name in ("request_id", "idempotency_key", "fingerprint")),
    )
    _index("owner", "created_at", "id")
    _index("status", "owner", "created_at", "id")
    _index("owner", "idempotency_key", unique=True)
    _index("finished_at")
    op.create_table(
        "projects", _solve_id(), sa.Column("metadata", sa.Text), _required("document", sa.Text)
    )
    op.create_table(
        "schedules",
        _solve_id(),
        *(_required(name, sa.Text) for name in ("method", "weighting")),
        _required("f", sa.Double),
        _required("makespan", sa.BigInteger),
        _required("deadlines_met", sa.Boolean),
        _required("document", sa.Text),
    )
    op.create_table(
        "milestone_results",
        _solve_id(),
        sa.Column("position", sa.Integer, primary_key=True),
        _required("milestone_id", sa.Text),
        sa.Column("name", sa.Text),
        *(_required(name, sa.BigInteger) for name in ("deadline", "completion", "reserve", "work")),
        *(_required(name, sa.Double) for name in ("protection", "weight", "contribution")),
    )
    op.create_table(
        "workers",
        sa.Column("id", sa.Text, primary_key=True),
        _required("host", sa.Text),
        _required("pid", sa.Integer),
        _required("alive_until", sa.Double),
    )
    op.create_table(
        "tallies",
        *(sa.Column(name, sa.Text, primary_key=True) for name in ("status", "measure")),
        sa.Column("at_most", sa.Double, primary_key=True),
        _required("count", sa.BigInteger),
        _required("seconds", sa.Double),
    )


def downgrade() -> None:
    for table in ("tallies", "workers", "milestone_results", "schedules", "projects", "solves"):
        op.drop_table(table)


def _required(name: str, kind: Any) -> sa.Column[Any]:
    return sa.Column(name, kind, nullable=False)


def _solve_id() -> sa.Column[str]:
    parent = sa.ForeignKey("solves.id", ondelete="CASCADE")
    return sa.Column("solve_id", sa.Text, parent, primary_key=True)


def _index(*columns: str, unique: bool = False) -> None:
    op.create_index(f"ix_solves_{'_'.join(columns)}", "solves", list(columns), unique=unique)
