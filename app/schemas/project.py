"""A project, as a caller describes it."""

from typing import Annotated, Literal, Self, get_args

from pydantic import Field, model_validator

from app.schemas.calendar import ELAPSED, Calendar, FurtherCalendar
from app.schemas.fields import (
    ActivityId,
    Amount,
    CalendarId,
    Estimate,
    Factor,
    GroupId,
    Headcount,
    Id,
    Item,
    Lag,
    Metadata,
    Name,
    Periods,
    PointInTime,
    Priority,
    ResourceId,
    Strict,
    Team,
    Weight,
    number_or,
)
from app.schemas.kinds import Reference


class Labelled(Strict):
    name: Name | None = None
    """A name for people to read. Stored and returned untouched."""
    metadata: Metadata | None = None
    """Anything the caller wants to keep here. Stored and returned untouched."""


class Stretch(Strict):
    """A stretch of time."""

    begin: PointInTime | None = Field(None, alias="from")
    """Its first period. Leave it out for the project's start."""
    end: PointInTime | None = Field(None, alias="to")
    """The period after its last one; a bare date includes that whole day. Leave it out for ever."""


class Window(Stretch):
    """A stretch of time in which a resource has another capacity. Work never pauses over it."""

    capacity: Amount
    """The capacity inside the window."""


class Resource(Labelled, Item):
    """People or machines that are free again once an activity ends, or else a budget."""

    noun = "resource"

    id: ResourceId
    """Unique among the resources. An integer is read as its string."""
    capacity: Amount
    """How many units are available in each period. It may be decimal, and 0."""
    assumed_capacity: Amount | None = None
    """The capacity that Leeway filled in when it read a file, in place of the file's own. It steers
    nothing. As long as `capacity` equals it, a report does not present that as the plan's own."""
    availability: list[Window] = Field(default_factory=list)
    """Other capacities at certain times. The windows must not overlap."""
    calendar: CalendarId | None = None
    """The id of the calendar in which it works. Its activities work only then."""
    leave: list[Stretch] = Field(default_factory=list)
    """Its days off. Its activities pause over them."""
    skills: list[Id] = Field(default_factory=list)
    """What it can do. Each whole unit of it fills one skill of one activity at a time."""
    renewable: bool = True
    """False makes it a budget: the demands of the whole project add up to its capacity at most."""


class Mode(Labelled, Item):
    """One way to do an activity. Its fields mean what they do on an activity."""

    noun = "mode"

    id: Id
    """Unique among the activity's modes. An integer is read as its string."""
    duration: Periods
    """How many periods it works."""
    demands: dict[ResourceId, Amount] = Field(default_factory=dict)
    """The units that it holds while it works, or takes from a budget, by resource id."""
    skills: dict[Id, Headcount] = Field(default_factory=dict)
    """How many units with each skill it needs."""
    optimistic: Estimate | None = None
    """For risk runs: the least that it could take."""
    pessimistic: Estimate | None = None
    """For risk runs: the most that it could take."""


class Activity(Labelled, Item):
    """A piece of work. It pauses only when its calendars or its resources are off."""

    noun = "activity"

    id: ActivityId
    """Unique among the activities. An integer is read as its string."""
    duration: Periods = Field(default_factory=int)
    """How many periods it works. Required, unless it has `modes`. With 0 it holds no resource."""
    demands: dict[ResourceId, Amount] = Field(default_factory=dict)
    """The units that it holds while it works, or takes from a budget, by resource id. They may be
    decimal."""
    skills: dict[Id, Headcount] = Field(default_factory=dict)
    """How many units with each skill it needs. Leeway picks them, the same ones throughout."""
    modes: list[Mode] = Field(default_factory=list)
    """Ways to do it, of which Leeway picks one. They take the place of `duration`, `demands`,
    `skills`, `optimistic` and `pessimistic`."""
    mode: Id | None = None
    """The id of the mode that it has to have, or that begun work has."""
    assigned: Team | None = None
    """The people that it has to have, or that begun work has: by skill, an id for each unit."""
    handover: bool = False
    """Once it has begun, its rest may go to other people with the skills, and may wait for them."""
    assigned_before: dict[Id, list[ResourceId]] | None = None
    """For begun work that was handed over: the people who began it. `assigned` has the rest."""
    priority: Priority = 0
    """For `optimize` and `exact`: between otherwise equal schedules, higher priorities start
    earlier."""
    release: PointInTime | None = None
    """It does not start before this time."""
    fixed_start: PointInTime | None = None
    """It starts exactly at this time. Once any work has begun, it starts as soon after as it can,
    if it can't start then."""
    actual_start: PointInTime | None = None
    """When it really started."""
    actual_finish: PointInTime | None = None
    """When it really finished. A bare date includes that whole day."""
    remaining: Periods | None = None
    """For started work: the periods that it still takes, from `status_time` on if there is one."""
    resume: PointInTime | None = None
    """For started work: when the remaining part goes on, at the earliest."""
    optimistic: Estimate | None = None
    """For risk runs: the least that it could take. At most `duration`; it may be decimal."""
    pessimistic: Estimate | None = None
    """For risk runs: the most that it could take. At least `duration`; it may be decimal."""
    calendar: CalendarId | None = None
    """The id of a calendar, or `elapsed`. It works when this and its resources' calendars all do,
    and if none of them has one, when the project's does."""
    resource_calendars: bool = True
    """False makes it ignore its resources' calendars and leave."""
    as_late_as_possible: bool = False
    """Put it as late as it goes without moving anything else or making any milestone later."""
    spanning: bool = False
    """Level of effort: it lasts from its predecessors to its successors, whatever its `duration`,
    and holds nothing back."""
    start_milestone: bool = False
    """For an activity of no duration: it happens as its next working period begins, on Monday
    morning and not on Friday evening."""
    group: GroupId | None = None
    """The id of its group in the outline."""


class Precedence(Labelled, Item):
    """A link that makes one activity wait for another. Repeating one is harmless."""

    noun, named_by = "precedence", ("predecessor", "successor")

    predecessor: ActivityId
    """The id of the activity that comes first."""
    successor: ActivityId
    """The id of the activity that waits for it."""
    type: Literal["FS", "SS", "FF", "SF"] = "FS"
    """Which end of the predecessor, Start or Finish, holds back which end of the successor."""
    lag: Lag = 0
    """The least number of periods between those two ends. It may be negative."""
    lag_calendar: CalendarId | None = None
    """The id of the calendar in which the lag counts, or `elapsed`. The project's by default."""


class Group(Labelled, Item):
    """A heading of the outline. It constrains nothing."""

    noun = "group"

    id: Annotated[Id, Reference("groups")]
    """Unique among the groups. An integer is read as its string."""
    parent: GroupId | None = None
    """The id of the group that it is a part of."""


class Milestone(Labelled, Item):
    """A deadline for a group of activities."""

    noun = "milestone"

    id: Annotated[Id, Reference("milestones")]
    """Unique among the milestones. An integer is read as its string."""
    deadline: PointInTime
    """When its activities should all have finished. Finishing exactly then is on time, and a bare
    date includes that whole day."""
    weight: Weight | None = None
    """What one period of its reserve adds to F. 1 if only other milestones have a weight."""
    activities: list[ActivityId] | None = Field(None, min_length=1)
    """The ids of the activities that it waits for. Leave it out to stand for the whole project."""


class ThreePoints(Strict):
    """A value that is not known for sure. It follows a PERT distribution."""

    optimistic: float
    likely: float
    pessimistic: float

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if not self.optimistic <= self.likely <= self.pessimistic:
            raise ValueError('must have "optimistic", "likely" and "pessimistic" in rising order')
        return self


class DelayRange(ThreePoints):
    """A delay that is not known for sure."""

    optimistic: Estimate
    """The shortest."""
    likely: Estimate
    """The most likely."""
    pessimistic: Estimate
    """The longest."""


class FactorRange(ThreePoints):
    """A factor that is not known for sure."""

    optimistic: Factor
    """The smallest."""
    likely: Factor
    """The most likely."""
    pessimistic: Factor
    """The largest."""


class RiskEvent(Labelled, Item):
    """Something that may happen. It counts in `simulations`, and is not part of the schedule."""

    noun = "risk"

    id: Annotated[Id, Reference("risks")]
    """Unique among the risks. An integer is read as its string."""
    probability: float = Field(ge=0, le=1)
    """The chance that it happens, from 0 to 1."""
    activities: list[ActivityId]
    """The ids of the activities that it strikes, all at once. Of begun work it strikes the rest."""
    delay: Annotated[Estimate | DelayRange, number_or(Estimate, DelayRange)] | None = None
    """The periods that it adds to each of them."""
    factor: Annotated[Factor | FactorRange, number_or(Factor, FactorRange)] | None = None
    """What it multiplies their durations by, before any delay is added."""


class Start(Strict):
    """When an activity starts in a schedule."""

    id: Annotated[Id, Reference("activities", has_own_check=True)]
    """The activity's id."""
    start: PointInTime
    """Its start."""
    resume: PointInTime | None = None
    """For begun work whose rest has to wait: when that goes on. As early as it can by default."""
    mode: Id | None = None
    """For an activity with modes: the id of its mode."""
    assigned: Team | None = None
    """For an activity that needs skills: by skill, a resource's id for each unit."""
    assigned_before: Team | None = None
    """For begun work that was handed over: the people who began it."""


class Completion(Strict):
    """When a milestone is complete in a schedule."""

    id: Annotated[Id, Reference("milestones")]
    """The milestone's id."""
    completion: PointInTime
    """Its `completion` or `completion_at` in that schedule. A bare date includes that whole day."""


class Project(Labelled):
    """Activities, and what constrains them. Time is counted in whole periods from 0."""

    resources: list[Resource] = Field(default_factory=list)
    """What the activities compete for."""
    activities: list[Activity] = Field(min_length=1)
    """The work to schedule, in any order."""
    precedences: list[Precedence] = Field(default_factory=list)
    """Which activity waits for which. They must not form a cycle."""
    milestones: list[Milestone] = Field(default_factory=list)
    """The deadlines. With none, a shorter project is a better one."""
    calendar: Calendar | None = None
    """With one, any point in time may be an ISO date or local date-time, and results have dates."""
    calendars: list[FurtherCalendar] = Field(default_factory=list)
    """Further calendars, for activities, resources and lags to name."""
    groups: list[Group] = Field(default_factory=list)
    """The outline."""
    risks: list[RiskEvent] = Field(default_factory=list, max_length=1000)
    """The risk register: events that may make work take longer."""
    out_of_sequence: Literal["override", "retain"] = "override"
    """`override`: a link into begun work holds nothing. `retain`: the rest of the work waits."""
    status_time: PointInTime | None = None
    """The time as of which progress is reported. No new work starts before it. A bare date means
    the beginning of that day."""


LISTS: dict[str, type[Item]] = {
    name: item
    for name, field in Project.model_fields.items()
    for item in get_args(field.annotation)
    if isinstance(item, type) and issubclass(item, Item)
}
"""The project's lists, each with the model of its items."""
LISTS_WITH_IDS = {name: item for name, item in LISTS.items() if item.named_by == ("id",)}
BUILT_IN = {"calendars": (ELAPSED,)}
"""The ids that a list has without an item."""
MODE_FIELDS = tuple(
    name for name in Mode.model_fields if name not in ("id", *Labelled.model_fields)
)
"""The fields of an activity that its modes give in its place."""
