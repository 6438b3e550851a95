"""A caller's own schedule, scored."""

from typing import Literal

from pydantic import Field

from app.schemas.replies import Reply, if_present
from app.schemas.result import Breakdown, Move

MOST_NAMED = 200


class Violation(Reply):
    """A rule of the project that the schedule breaks."""

    kind: Literal[
        "precedence", "capacity", "release", "fixed_start", "calendar", "budget", "choice"
    ]
    """The kind of rule that is broken. `release` also covers the status time, and `fixed_start`
    also covers an actual start. `calendar` is a start at a time when the activity does not work.
    `choice` is a mode or a team that the activity can't have."""
    activities: list[str] = Field(description=f"The ids of up to {MOST_NAMED} activities involved.")
    resource: str | None = if_present()
    """For `capacity` and `budget`: the resource."""
    begin: int | None = if_present()
    """For `capacity`: the first period of the overload."""
    end: int | None = if_present()
    """For `capacity`: the period after the last one of the overload."""
    detail: str
    """The violation in a sentence."""


class Evaluation(Breakdown):
    """A caller's schedule, scored. Slack and critical chains are given only if it is feasible."""

    feasible: bool
    """Whether the schedule breaks no rule. A missed deadline is not a broken rule."""
    violations: list[Violation]
    """Every rule that the schedule breaks."""
    moved: list[Move] | None = if_present()
    """With a baseline: the activities that have another start, mode or team than there."""
