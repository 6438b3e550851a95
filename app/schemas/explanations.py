"""The parts of a result that say why, and how safe."""

from typing import Literal

from app.schemas.replies import Echo, Reply, if_present
from app.schemas.request import Model

HeldBy = Literal[
    "link", "resource", "availability", "release", "status_time", "project_start",
    "fixed_start", "actual_start", "baseline", "nothing", "resume", "as_late_as_possible",
]  # fmt: skip


class ChainStep(Reply):
    """An activity on a critical chain, and what kept it from starting earlier."""

    id: str
    """The activity's id."""
    start: int
    """Its start."""
    finish: int
    """Its finish."""
    held_by: HeldBy
    """`link`: a link from the step before. `resource`: the step before had the resource. The others
    begin a chain: `availability` is a rise in capacity, and `nothing` is idle time."""
    resource: str | None = if_present()
    """The resource that it waited for."""
    calendar: str | None = if_present()
    """The calendar that cost it the most of the project's periods, in waiting or in pauses."""
    leave: str | None = if_present()
    """The resource whose leave cost it the most of them."""


class Missed(Reply):
    """Why a deadline is missed."""

    proved: bool
    """False if no better schedule was found, but one may exist."""
    cause: Literal[
        "links", "resource", "competition", "search", "availability", "leave", "calendar"
    ]
    """`links`: a chain is too long. `resource`: one has too much work, or fixed or begun work has
    it first. `competition`: no schedule has less total lateness. `search`: no proof either way.
    `availability`, `leave`, `calendar`: a chain is too long for the time that they take from it."""
    earliest_completion: int
    """No schedule completes the milestone before this."""
    activities: list[str] | None = if_present()
    """The chain that is too long, from first to last."""
    resource: str | None = if_present()
    """For `resource`, `availability` and `leave`: the resource's id."""
    calendar: str | None = if_present()
    """For `calendar`: its id."""
    window: int | None = if_present()
    """For `availability` and `leave`: the place in the resource's list of the one most at fault."""
    detail: str
    """The same in a sentence."""


class Completions(Reply):
    """When a milestone or the project completes, if the durations vary."""

    p50: int | None
    """Half of the runs completed by then. Null if the others no longer fit a resource's windows."""
    p80: int | None
    """The same for 80% of the runs."""
    p95: int | None
    """The same for 95% of the runs."""
    p50_at: str | None = if_present()
    """With a calendar: p50 as a date."""
    p80_at: str | None = if_present()
    """With a calendar: p80 as a date."""
    p95_at: str | None = if_present()
    """With a calendar: p95 as a date."""
    runs: int
    """How many runs were made."""


class Risk(Completions):
    """How a milestone fares when the durations vary."""

    on_time: float
    """The share of the runs that met its deadline, from 0 to 1."""


class CurvePoint(Reply):
    """A point of the curve of the project's end."""

    probability: float
    """The share of the runs, from 0.05 to 0.95."""
    end: int | None
    """That share ended by then. Null if the others no longer fit a resource's windows."""
    end_at: str | None = if_present()
    """With a calendar: the same as a date."""


class RiskDriver(Reply):
    """One uncertainty, and what it adds to the end's p80."""

    activity: str | None = if_present()
    """The id of an activity whose duration varies."""
    risk: str | None = if_present()
    """Or else the id of a risk."""
    gain: float
    """How many periods earlier the p80 would be without this one uncertainty."""


class Percentiles(Completions):
    """When the project ends, if the durations vary. Release 1.1 stored only the percentiles."""

    uncertainty: Model | None = if_present()
    """The model that was used."""
    on_schedule: float | None = if_present()
    """The share of the runs that ended by the schedule's own end."""
    curve: list[CurvePoint] | None = if_present()
    """The end at every fifth per cent."""
    drivers: list[RiskDriver] | None = if_present()
    """With the option `drivers`: the ten largest at most, with the largest first."""


class ResourceUse(Echo):
    """How much of a resource the schedule uses."""

    peak: int | float
    """The most in any period. Of a budget: what is spent."""
    mean: float
    """The mean over its working periods up to the makespan."""
    utilization: float
    """The work done, as a share of what the capacity allowed up to the makespan. Of a budget: the
    share that is spent."""
