"""A project, as a caller describes it."""

from pydantic import Field

from app.plan.fields import Amount, Id, Metadata, Name, Periods, Strict, Weight


class Labelled(Strict):
    name: Name | None = None
    """A name for people to read. Stored and returned untouched."""
    metadata: Metadata | None = None
    """Anything the caller wants to keep here. Stored and returned untouched."""


class Resource(Labelled):
    """A renewable resource: people or machines that are free again once an activity ends."""

    id: Id
    """Unique among the resources. An integer is read as its string."""
    capacity: Amount
    """How many units are available in each period."""


class Activity(Labelled):
    """A piece of work that runs without interruption."""

    id: Id
    """Unique among the activities. An integer is read as its string."""
    duration: Periods
    """How many periods it takes. An activity of duration 0 uses no resource."""
    demands: dict[Id, Amount] = Field(default_factory=dict)
    """The units that it holds while it runs, by resource id."""
    release: Periods | None = None
    """It does not start before this time."""


class Precedence(Labelled):
    """The successor starts no earlier than the predecessor finishes. Repeating one is harmless."""

    predecessor: Id
    """The id of the activity that comes first."""
    successor: Id
    """The id of the activity that waits for it."""


class Milestone(Labelled):
    """A deadline for a group of activities."""

    id: Id
    """Unique among the milestones. An integer is read as its string."""
    deadline: Periods
    """When its activities should all have finished. Finishing exactly then is on time."""
    weight: Weight | None = None
    """What one period of its reserve adds to F. 1 if only other milestones have a weight."""
    activities: list[Id] | None = Field(None, min_length=1)
    """The ids of the activities that it waits for. Leave it out to stand for the whole project."""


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
