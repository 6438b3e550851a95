"""A project, as a caller describes it."""

from collections.abc import Iterator
from datetime import datetime
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import Field, PrivateAttr, model_validator

from app.faults import Location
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
    RecordedTime,
    ResourceId,
    Strict,
    Team,
    Weight,
    number_or,
)
from app.schemas.kinds import Moment, Reference, edit, located, values_of
from app.schemas.zones import clock_change, in_zone


class Labelled(Strict):
    name: Name | None = None
    """A name for people to read. Stored and returned untouched."""
    metadata: Metadata | None = None
    """Anything the caller wants to keep here. Stored and returned untouched."""


class Stretch(Strict):
    """A stretch of time."""

    begin: PointInTime | None = Field(None, alias="from")
    """The first period or date of the stretch. Leave it out to begin at the project's start."""
    end: PointInTime | None = Field(None, alias="to")
    """The period after the stretch's last one. A date without a time includes that whole day. Leave
    it out for a stretch that never ends."""


class Window(Stretch):
    """A stretch of time in which a resource has another capacity. Work never pauses over it."""

    capacity: Amount
    """The capacity inside the window."""


class Resource(Labelled, Item):
    """People or machines that activities occupy, or a budget that activities use up."""

    noun = "resource"

    id: ResourceId
    """Unique among the resources. An integer is read as its string."""
    capacity: Amount
    """How many units are available in each period. It may be decimal, and 0."""
    assumed_capacity: Amount | None = None
    """The capacity that Leeway filled in when it read a file, in place of the file's own. It does
    not affect the schedule. As long as `capacity` equals it, the report does not present that
    capacity as the plan's own."""
    availability: list[Window] = Field(default_factory=list)
    """Stretches of time in which the capacity differs from `capacity`. They must not overlap."""
    calendar: CalendarId | None = None
    """The id of the resource's working calendar. Activities that use the resource work only in that
    calendar's working time."""
    leave: list[Stretch] = Field(default_factory=list)
    """The resource's days off. Activities that use the resource pause over them."""
    skills: list[Id] = Field(default_factory=list)
    """The skills that the resource has. Each whole unit of the resource fills one skill of one
    activity at a time."""
    renewable: bool = True
    """False makes the resource a budget: the demands of the whole project must add up to no more
    than its capacity."""


class Mode(Labelled, Item):
    """One way to do an activity. Its fields mean what they do on an activity."""

    noun = "mode"

    id: Id
    """Unique among the activity's modes. An integer is read as its string."""
    duration: Periods
    """How many working periods the activity takes in this mode."""
    demands: dict[ResourceId, Amount] = Field(default_factory=dict)
    """By resource id, the units that the activity occupies in this mode, or takes from a budget."""
    skills: dict[Id, Headcount] = Field(default_factory=dict)
    """By skill, how many resource units with that skill the activity needs in this mode."""
    optimistic: Estimate | None = None
    """For simulations: the shortest duration that this mode could have."""
    pessimistic: Estimate | None = None
    """For simulations: the longest duration that this mode could have."""


class Activity(Labelled, Item):
    """A piece of work. It pauses only when its calendars or its resources are off."""

    noun = "activity"

    id: ActivityId
    """Unique among the activities. An integer is read as its string."""
    duration: Periods = Field(default_factory=int)
    """How many working periods the activity takes. Required, unless it has `modes`. An activity
    with a duration of 0 occupies no resource."""
    demands: dict[ResourceId, Amount] = Field(default_factory=dict)
    """By resource id, the units that the activity occupies while it works, or takes from a budget.
    The amounts may be decimal."""
    skills: dict[Id, Headcount] = Field(default_factory=dict)
    """By skill, how many resource units with that skill the activity needs. Leeway picks the
    resources, and keeps the same ones for the whole activity."""
    modes: list[Mode] = Field(default_factory=list)
    """Alternative ways to do the activity, of which Leeway picks one. They take the place of
    `duration`, `demands`, `skills`, `optimistic` and `pessimistic`."""
    mode: Id | None = None
    """The id of the mode that the activity must use or, if it has started, is using."""
    assigned: Team | None = None
    """The resources that must fill the activity's skills or, if it has started, are filling them.
    For each skill, list one resource id per unit."""
    handover: bool = False
    """True lets Leeway give the remaining work of a started activity to other people with the same
    skills. The remaining work may wait for them."""
    assigned_before: dict[Id, list[ResourceId]] | None = None
    """For a started activity that was handed over: the people who began it. `assigned` names those
    who do the remaining work."""
    priority: Priority = 0
    """For `optimize` and `exact`: between otherwise equal schedules, higher priorities start
    earlier."""
    release: PointInTime | None = None
    """The earliest time at which the activity may start."""
    fixed_start: PointInTime | None = None
    """The exact time at which the activity must start. If that is impossible and any work in the
    project has begun, the activity starts as soon afterwards as it can."""
    actual_start: PointInTime | None = None
    """When the activity really started."""
    actual_finish: PointInTime | None = None
    """When the activity really finished. A date without a time includes that whole day."""
    remaining: Periods | None = None
    """For a started activity: how many periods of work are left, counted from `status_time` if the
    project has one."""
    resume: PointInTime | None = None
    """For a started activity: the earliest time at which its remaining work may continue."""
    planned_start: RecordedTime | None = None
    """When the activity starts in the approved plan, which planners' tools call the baseline. It
    does not affect the schedule."""
    planned_finish: RecordedTime | None = None
    """When the activity finishes in the approved plan. It does not affect the schedule. A date
    without a time includes that whole day."""
    optimistic: Estimate | None = None
    """For simulations: the shortest possible duration. At most `duration`; it may be decimal."""
    pessimistic: Estimate | None = None
    """For simulations: the longest possible duration. At least `duration`; it may be decimal."""
    calendar: CalendarId | None = None
    """The id of a calendar, or `elapsed` for round-the-clock time. The activity works only when
    this calendar and those of its resources all work. If neither the activity nor its resources
    have a calendar, it follows the project's."""
    resource_calendars: bool = True
    """False makes the activity ignore the calendars and the leave of its resources."""
    as_late_as_possible: bool = False
    """True schedules the activity as late as it can go without moving another activity or making
    any milestone later."""
    spanning: bool = False
    """True makes this a level-of-effort activity: it lasts from its predecessors to its successors,
    whatever its `duration`, and delays no other activity."""
    start_milestone: bool = False
    """For an activity of no duration: true dates it at the beginning of its next working period,
    such as Monday morning instead of Friday evening."""
    group: GroupId | None = None
    """The id of the group that the activity belongs to in the outline."""


class Precedence(Labelled, Item):
    """A link that makes one activity wait for another. Repeating one is harmless."""

    noun, named_by = "precedence", ("predecessor", "successor")

    predecessor: ActivityId
    """The id of the activity that comes first."""
    successor: ActivityId
    """The id of the activity that waits for it."""
    type: Literal["FS", "SS", "FF", "SF"] = "FS"
    """Which ends are linked: the first letter is the predecessor's Start or Finish, and the second
    is the successor's. With `FS`, the successor starts once the predecessor has finished."""
    lag: Lag = 0
    """The least number of periods between the two linked ends. It may be negative."""
    lag_calendar: CalendarId | None = None
    """The id of the calendar in which the lag counts, or `elapsed`. The project's by default."""


class Group(Labelled, Item):
    """A heading in the outline (work breakdown structure). It does not affect the schedule."""

    noun = "group"

    id: Annotated[Id, Reference("groups")]
    """Unique among the groups. An integer is read as its string."""
    parent: GroupId | None = None
    """The id of the group that contains this one."""


class Milestone(Labelled, Item):
    """A deadline for a group of activities."""

    noun = "milestone"

    id: Annotated[Id, Reference("milestones")]
    """Unique among the milestones. An integer is read as its string."""
    deadline: PointInTime
    """When all of the milestone's activities should have finished. Finishing exactly then is on
    time, and a date without a time includes that whole day."""
    weight: Weight | None = None
    """How much each period of this milestone's reserve (deadline minus completion) adds to F, the
    score that Leeway maximizes. It counts as 1 if only other milestones have a weight."""
    activities: list[ActivityId] | None = Field(None, min_length=1)
    """The ids of the activities that must finish by the deadline. Leave it out for all of them."""
    firm: bool = False
    """True makes the deadline a promise. `optimize` and `exact` keep the promises before they
    consider any other milestone, whatever the weights are."""
    min_reserve: Periods = 0
    """For a firm milestone: how many periods before its deadline it is to be complete. That comes
    after keeping all promises, and before everything else."""


class Checkpoint(Labelled, Item):
    """A group of activities whose completion you want to know. It has no deadline."""

    noun = "checkpoint"

    id: Annotated[Id, Reference("checkpoints")]
    """Unique among the checkpoints. An integer is read as its string."""
    activities: list[ActivityId] | None = Field(None, min_length=1)
    """The ids of the activities that make it complete. Leave it out for all of them."""
    quote: bool = False
    """True asks for the earliest date that can be offered: `optimize` and `exact` complete it as
    early as the deadlines allow. Without this, a checkpoint does not affect the schedule."""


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
    """An uncertain delay in periods, given as a three-point estimate."""

    optimistic: Estimate
    """The shortest possible delay."""
    likely: Estimate
    """The most likely delay."""
    pessimistic: Estimate
    """The longest possible delay."""


class FactorRange(ThreePoints):
    """An uncertain factor on durations, given as a three-point estimate."""

    optimistic: Factor
    """The smallest possible factor."""
    likely: Factor
    """The most likely factor."""
    pessimistic: Factor
    """The largest possible factor."""


class RiskEvent(Labelled, Item):
    """An event that may lengthen activities. It occurs in simulations, not in the schedule."""

    noun = "risk"

    id: Annotated[Id, Reference("risks")]
    """Unique among the risks. An integer is read as its string."""
    probability: float = Field(ge=0, le=1)
    """The chance that the event happens, from 0 to 1."""
    activities: list[ActivityId]
    """The ids of the activities that the event affects, all together. In a started activity it
    affects only the remaining work."""
    delay: Annotated[Estimate | DelayRange, number_or(Estimate, DelayRange)] | None = None
    """How many periods the event adds to each affected activity."""
    factor: Annotated[Factor | FactorRange, number_or(Factor, FactorRange)] | None = None
    """The factor by which the event multiplies the affected durations, before any delay is
    added."""


class Start(Strict):
    """When an activity starts in a schedule."""

    id: Annotated[Id, Reference("activities", has_own_check=True)]
    """The activity's id."""
    start: PointInTime
    """When the activity starts, as a period number or a date."""
    resume: PointInTime | None = None
    """For a started activity whose remaining work has to wait: when that work continues. By default
    it continues as early as it can."""
    mode: Id | None = None
    """For an activity with modes: the id of its mode."""
    assigned: Team | None = None
    """For an activity that needs skills: the resources that fill each skill, one id per unit."""
    assigned_before: Team | None = None
    """For begun work that was handed over: the people who began it."""


class Completion(Strict):
    """When a milestone is complete in a schedule."""

    id: Annotated[Id, Reference("milestones")]
    """The milestone's id."""
    completion: PointInTime
    """The milestone's `completion` or `completion_at` in that schedule. A date without a time
    includes that whole day."""


class Project(Labelled):
    """Activities, and what constrains them. Time is counted in whole periods from 0."""

    resources: list[Resource] = Field(default_factory=list)
    """The people, machines and budgets that the activities compete for."""
    activities: list[Activity] = Field(default_factory=list)
    """The work to schedule, in any order. Required, unless there are `projects`."""
    precedences: list[Precedence] = Field(default_factory=list)
    """The links that say which activity waits for which. They must not form a cycle."""
    milestones: list[Milestone] = Field(default_factory=list)
    """The deadlines. Without any, Leeway makes the project as short as it can."""
    checkpoints: list[Checkpoint] = Field(default_factory=list)
    """Points in the work that the result is to date, such as the delivery of an order to quote."""
    calendar: Calendar | None = None
    """The project's working calendar. With one, any point in time may be an ISO date or
    date-time, and results have dates."""
    calendars: list[FurtherCalendar] = Field(default_factory=list)
    """Further calendars, which activities, resources and lags can refer to by id."""
    groups: list[Group] = Field(default_factory=list)
    """The headings of the outline (work breakdown structure)."""
    risks: list[RiskEvent] = Field(default_factory=list, max_length=1000)
    """The risk register: events that may make work take longer."""
    out_of_sequence: Literal["override", "retain"] = "override"
    """What happens when an activity has started before its links allowed. With `override`, those
    links are ignored. With `retain`, the activity's remaining work waits for them."""
    status_time: PointInTime | None = None
    """The time as of which progress is reported. No new work starts before it. A date without a
    time means the beginning of that day."""

    _unclear_times: list[tuple[Location, datetime]] = PrivateAttr(default_factory=list)

    @model_validator(mode="after")
    def _in_its_time_zone(self) -> Self:
        """Give each time of day the zone's offset, so that all later code sees local times."""
        if self.calendar is None or (zone := self.calendar.time_zone) is None:
            return self
        start = self.calendar.start
        given = {start}.union(*(times for _, times in values_of([self], type(self), Moment)))
        local = {time: in_zone(time, zone) for time in given if isinstance(time, datetime)}
        if unclear := {time for time in local if not time.tzinfo and clock_change(time, zone)}:
            self._unclear_times = [(at, time) for at, time in self.times() if time in unclear]
        edit(self, type(self), (Moment,), lambda _, time: local.get(time, time))
        if isinstance(start, datetime):
            self.calendar.start = local[start]
        return self

    @property
    def time_zone(self) -> str | None:
        return self.calendar.time_zone if self.calendar else None

    def times(self) -> Iterator[tuple[Location, Any]]:
        """Each point in time, with the calendar's start, after its place in the JSON."""
        if self.calendar:
            yield ("calendar", "start"), self.calendar.start
        yield from ((at, time) for at, _, time in located(self, Moment))

    @property
    def unclear_times(self) -> list[tuple[Location, datetime]]:
        """The times without an offset that the clocks skip or repeat, each after its place."""
        return self._unclear_times

    @property
    def stages(self) -> list[Milestone | Checkpoint]:
        """The milestones and then the checkpoints, in the order that the solver has them."""
        return [*self.milestones, *self.checkpoints]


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
