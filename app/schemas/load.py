"""Load against capacity over time, as a caller asks for it and gets it."""

from typing import Literal

from pydantic import BaseModel, ConfigDict, Field

from app.schemas.queries import QueryTime
from app.schemas.replies import Reply, if_present


class LoadQuery(BaseModel):
    model_config = ConfigDict(use_attribute_docstrings=True, frozen=True)

    by: Literal["resource", "skill"] = "resource"
    """Whether each item is about a resource or about a skill."""
    bucket: Literal["day", "week", "month"] = "week"
    """How much time an item covers. Without a calendar, these are 1, 5 and 20 periods."""
    only: list[str] = Field(default_factory=list)
    """Only this resource or skill. Repeat the parameter for several."""
    group: str | None = None
    """A group's id. The load is then that group's own, on the resources that it uses."""
    begin: QueryTime | None = Field(None, alias="from")
    """Only the buckets from the one that has this period, date or time."""
    end: QueryTime | None = Field(None, alias="to")
    """Only the buckets up to the one that has this date, or else the last one that begins before
    this period or time."""


class LoadItem(Reply):
    """One resource or skill in one bucket of time. Amounts are units times working periods."""

    id: str
    """The resource's id, or the skill."""
    begin: int | str = Field(serialization_alias="from")
    """The bucket's first day, or without a calendar its first period."""
    end: int | str = Field(serialization_alias="to")
    """The bucket's last day, or without a calendar the period after its last one."""
    capacity: int | float
    """The work that the resource could do in its own working time, without its leave. For a skill,
    it is the sum over the whole units of all who have it, even if they have other skills too."""
    load: int | float
    """The work that the schedule has in this bucket."""
    unlevelled: int | float
    """The load if no resource limited the work, so that all of it started as early as its links,
    dates and calendars allow, with the same modes and people."""
    other_load: int | float | None = if_present()
    """For a skill: all other work that the schedule gives to those who have the skill. In a
    group's view, that includes the work outside the group, which a resource then has here too."""


class LoadTable(Reply):
    """Load against capacity, from the project's start to its end."""

    items: list[LoadItem]
    """In the order of the request's resources, and then by time."""
