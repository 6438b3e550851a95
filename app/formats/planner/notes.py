"""What a planner's tool has no field for, carried as a line of JSON in an item's notes.

Where the file shows a stand-in, the note also has what was written. The true value comes back only
as long as nobody has changed that.
"""

import json
from contextlib import suppress
from datetime import datetime
from typing import Annotated, Any, Literal, TypeVar

from pydantic import BaseModel, Field, NaiveDatetime, ValidationError, model_validator

from app.formats.choices import Choices
from app.schemas.calendar import DAY, Unit
from app.schemas.fields import Amount
from app.schemas.kinds import Document
from app.schemas.project import Resource
from app.schemas.zones import TimeZone

MARK = "Leeway: "

_Minutes = Annotated[int, Field(ge=0, lt=10**13)]
_Position = Annotated[int, Field(ge=0, lt=10**9)]
_Lag = Annotated[int, Field(gt=-(10**13), lt=10**13)]
_Moment = Annotated[NaiveDatetime, Field(gt=datetime(1901, 1, 1), lt=datetime(9000, 1, 1))]
_Clock = Annotated[int, Field(ge=0, le=DAY)]
_Hours = Annotated[tuple[tuple[_Clock, _Clock], ...], Field(min_length=1)]
AnyNote = TypeVar("AnyNote", bound="Note")


class Note(BaseModel):
    id: str | None = None
    name: str | None = None
    written_name: str | None = None
    more: Document = Field(default_factory=dict)
    """The fields that the carrier has packed."""
    period_minutes: _Minutes = 1
    """The minutes in a period, for the lengths in `more` and those of a task's modes."""
    position: int | None = None
    """In the request's list."""
    is_group: bool = False
    remark: str = Field("", exclude=True)
    """For people to read, before the JSON."""

    @model_validator(mode="before")
    @classmethod
    def _from_earlier_releases(cls, note: Any) -> Any:
        """Upgrade a note of release 1.1 or before, which had own keys for five fields of `more`."""
        if not isinstance(note, dict) or "more" in note:
            return note
        more = {key: note[key] for key in ("metadata", "skills", "weight") if key in note}
        for key in ("optimistic", "pessimistic"):
            with suppress(KeyError, TypeError, ArithmeticError):
                more[key] = note[f"{key}_minutes"] / note.get("period_minutes", 1)
        return note | {"more": more}

    def line(self) -> str:
        """Write the note as JSON in ASCII and without HTML's signs, since P6's notes are HTML."""
        text = json.dumps(self.model_dump(mode="json", exclude_defaults=True))
        for sign in (MARK, "<", ">", "&", "\x7f"):
            text = text.replace(sign, f"\\u{ord(sign[0]):04x}{sign[1:]}")
        return self.remark + MARK + text


class ProjectNote(Note):
    unit: Unit = "day"
    undated: bool = False
    country: str | None = None
    time_zone: TimeZone | None = None
    without_status_time: bool = False
    calendar_ids: dict[str, str] = Field(default_factory=dict)
    """By their names in the file."""
    start: str | None = None
    written_start: _Moment | None = None
    """A bare date leaves out the night shift that runs into it, and a tool's start can't."""
    calendar: dict[str, Any] | None = None
    calendars: list[dict[str, Any]] = Field(default_factory=list)
    checksum: int | None = None
    """A checksum of the calendars as they were written."""
    true_hours: list[_Hours] = Field(default_factory=list)
    """Each set of hours that some day has, if the file shows any of them with fewer shifts."""
    budgets: dict[_Position, Resource] = Field(default_factory=dict)
    """By their places among the resources."""


class ResourceNote(Note):
    capacity: float | None = None
    calendar: str | None = None
    leave: list[tuple[_Moment, _Moment | None]] = Field(default_factory=list)
    checksum: int | None = None
    """A checksum of the resource's calendar as it was written."""


class CarriedLink(BaseModel):
    predecessor: str
    type: Literal["FS", "SS", "FF", "SF"]
    lag: _Lag
    calendar: str | None = None
    written_lag: _Lag | None = None
    """None if the file has no link that stands for it."""


class TaskNote(Note):
    levelled: _Moment | None = None
    """The constraint, or the resumption, that was written to keep the levelled date."""
    release: _Moment | None = None
    resume: _Moment | None = None
    written_baseline: tuple[_Moment | None, _Moment | None] = (None, None)
    """As long as the file shows these, the request's own form of them in `more` counts."""
    missed_start: _Moment | None = None
    """A fixed start that is not the start in the schedule."""
    planned_minutes: _Minutes | None = None
    remaining_minutes: _Minutes | None = None
    written_minutes: _Minutes | None = None
    is_rest_assumed: bool = False
    """Begun work with neither `remaining` nor a status time, which never waits for its turn."""
    calendar: str | None = None
    resource_calendars: bool = True
    written_calendar: str | None = None
    as_late_as_possible: bool = False
    spanning: bool = False
    start_milestone: bool = False
    priority: int | None = None
    written_priority: int | None = None
    choices: Choices | None = None
    spent: dict[str, Amount] = Field(default_factory=dict)
    """How much the task spends of each budget."""
    more_links: list[CarriedLink] = Field(default_factory=list)
    milestone: Literal["listed", "whole project", "end"] | None = None
    """For a task that only shows a milestone, or the end that several of them wait for."""


def read_note(kind: type[AnyNote], text: str) -> AnyNote | None:
    """Read Leeway's note from a text. None if it has none, or a damaged one."""
    _, mark, rest = text.rpartition(MARK)
    try:
        return kind.model_validate_json(rest.partition("\n")[0]) if mark else None
    except ValidationError:
        return None
