"""Who works when on what, as a caller asks for it and gets it."""

import re
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field, PlainValidator

from app.schemas.fields import Time, read_date
from app.schemas.load import is_period
from app.schemas.replies import Reply, if_present
from solver.facade import MAX_TIME


def _time_in_a_query(text: str) -> Time:
    """A plus sign that was not escaped arrives as a space, also the one that begins an offset."""
    if is_period(text):
        return int(text)
    if re.fullmatch("-?[0-9]+", text):
        raise ValueError(f"it must be a date, or a period from 0 to {MAX_TIME:,}")
    try:
        return read_date(re.sub("(:[0-9.]+) (?=[0-9])", r"\1+", text))
    except ValueError as error:
        raise ValueError(f"it {error}") from None


_Time = Annotated[Time, PlainValidator(_time_in_a_query, json_schema_input_type=int | str)]


class AgendaQuery(BaseModel):
    model_config = ConfigDict(use_attribute_docstrings=True, frozen=True)

    resource: list[str] = Field(default_factory=list)
    """Only this resource's work. Repeat the parameter for several."""
    begin: _Time | None = Field(None, alias="from")
    """Only the items that have work from this period, date or time on. Items are never cut."""
    end: _Time | None = Field(None, alias="to")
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
