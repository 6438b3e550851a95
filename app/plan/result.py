"""A schedule, as the caller gets it."""

from typing import Any

from pydantic import BaseModel, ConfigDict, Field

from app.plan.fields import Metadata
from solver.budget import StoppedBy
from solver.options import Method
from solver.problem import Weighting


class Reply(BaseModel):
    model_config = ConfigDict(use_attribute_docstrings=True)


def if_present() -> Any:
    """A field that is left out where it has no value."""
    return Field(None, exclude_if=lambda value: value is None)


class Echo(Reply):
    id: str
    """As in the request."""
    name: str | None = if_present()
    """As in the request, if it had one."""
    metadata: Metadata | None = if_present()
    """As in the request, if it had any."""


class ScheduledActivity(Echo):
    """When an activity runs."""

    start: int
    """The first period in which it runs."""
    finish: int
    """Its start plus its duration."""


class MilestoneResult(Echo):
    """How a milestone comes out, and its share of F."""

    deadline: int
    """As in the request."""
    completion: int
    """The latest finish of its activities."""
    reserve: int
    """Deadline minus completion. 0 is on time, and a negative reserve is a missed deadline."""
    work: int
    """The total duration of the activities that belong to it."""
    protection: float
    """Reserve divided by work, or by 1 if there is no work."""
    weight: int | float
    """Its weight in F: the given one, or the one that its protection earns."""
    contribution: int | float
    """Weight times reserve."""


class Stats(Reply):
    """What the solve took."""

    seconds: float
    """Time spent solving, without the wait in the queue."""
    schedules: int
    """Decoder passes, forward or backward."""
    stopped_by: StoppedBy
    """Why it ended. `completed`: the method ran to its end. `converged`: the search had stopped
    finding anything better, though without a proof."""


class Bounds(Reply):
    """What no schedule can beat. Each figure is proved."""

    F: int | float
    """A ceiling for the schedules that meet every deadline, or that come closest to it."""
    makespan: int
    """A floor."""
    lateness: int | float
    """A floor. Above 0, it proves that the deadlines can't all be met."""


class Figures(Reply):
    """A schedule in a few figures."""

    F: int | float
    """The weighted sum of the milestones' reserves."""
    makespan: int
    """When the last activity finishes."""
    deadlines_met: bool
    """Whether every reserve is 0 or more."""
    lateness: int | float
    """The total delay of the missed milestones, weighted where the weights are given."""


class Progress(Figures):
    """The best schedule that a running solve has found."""

    seconds: float
    """Time spent solving so far."""
    schedules: int
    """Decoder passes so far."""


class Result(Figures):
    """A checked schedule, with F broken down by milestone."""

    method: Method
    """The method that made it."""
    weighting: Weighting
    """Where the weights come from."""
    optimal: bool
    """True only on proof that no schedule is better in lateness, then F, then makespan."""
    bounds: Bounds
    """How much better a schedule could be at most."""
    activities: list[ScheduledActivity]
    """In the order of the request."""
    milestones: list[MilestoneResult]
    """In the order of the request."""
    stats: Stats
    """The time and the passes that it took, and why it ended."""
