"""The event that a solve's `callback_url` receives."""

from datetime import datetime
from typing import Literal

from app.schemas.replies import Reply


class EndedSolve(Reply):
    """Which solve has ended, and how."""

    id: str
    """The solve's id. `GET /solves/{id}` has its result."""
    status: Literal["succeeded", "failed", "cancelled"]
    """How the solve ended."""


class SolveEnded(Reply):
    """The event that tells of a solve's end."""

    type: Literal["solve.ended"]
    """The kind of event."""
    timestamp: datetime
    """When the solve ended."""
    data: EndedSolve
    """The solve."""
