"""Who works when on what, as a caller asks for it and gets it."""

from typing import Literal

from pydantic import BaseModel, ConfigDict, Field

from app.schemas.queries import QueryTime
from app.schemas.replies import Reply, if_present


class AgendaQuery(BaseModel):
    model_config = ConfigDict(use_attribute_docstrings=True, frozen=True)

    resource: list[str] = Field(default_factory=list)
    """Only this resource's work. Repeat the parameter for several."""
    begin: QueryTime | None = Field(None, alias="from")
    """Only the items that have work from this period, date or time on. Items are never cut."""
    end: QueryTime | None = Field(None, alias="to")
    """Only the items that have work before this period or time, or up to the end of this date."""
    group: str | None = None
    """A group's id. The agenda then has only that group's work."""
    split: bool = False
    """True ends an item at every break, such as lunch, a night or a weekend, so that all the time
    from its `start_at` to its `finish_at` is work. iCalendar events are always split so."""
    format: Literal["json", "ics"] = "json"
    """`ics` gives an iCalendar file, whose events keep their ids over revisions."""
    replaces: str | None = None
    """With `format=ics`: the id of an earlier solve in the same chain of revisions. Its events that
    no longer exist are added as cancelled, so that importing the file removes them."""


class AgendaItem(Reply):
    """A run of consecutive periods in which one resource works on one activity."""

    activity: str
    """The activity's id."""
    name: str | None
    """The activity's name, or null if it has none."""
    resource: str
    """The resource's id."""
    units: int | float
    """How many units of the resource are at work."""
    start: int
    """The first period of the run. Period numbers count the project's calendar."""
    finish: int
    """The period after the last one of the run."""
    duration: int
    """How many periods of work the run has. That is more than `finish` minus `start` for work
    outside the project's working time, such as a night shift."""
    start_at: str | None = if_present()
    """With a calendar: the date, or the date and time, at which the run starts."""
    finish_at: str | None = if_present()
    """With a calendar: when the run finishes, on the last day worked."""


class AgendaTable(Reply):
    """The work of people and other resources, past work included."""

    items: list[AgendaItem]
    """In the order of the request's resources, and then by time."""
