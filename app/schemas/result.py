"""A schedule, as the caller gets it."""

from typing import Literal

from app.schemas.explanations import ChainStep, Missed, Percentiles, ResourceUse, Risk
from app.schemas.notice import Notice
from app.schemas.replies import Echo, Reply, if_present
from solver.facade import Method, StoppedBy, Weighting


class ScheduledActivity(Echo):
    """When an activity runs. Period numbers count the project's calendar, and dates are exact."""

    start: int
    """The first period in which it runs."""
    finish: int
    """The period after its last one."""
    start_at: str | None = if_present()
    """With a calendar: the date, or the local date and time, at which it starts."""
    finish_at: str | None = if_present()
    """With a calendar: when it finishes, on the last day worked."""
    resume: int | None = if_present()
    """For begun work whose rest has to wait: the period in which that goes on."""
    resume_at: str | None = if_present()
    """With a calendar: `resume` as a date, or a date and time."""
    mode: str | None = if_present()
    """For an activity with modes: the id of the one that it has."""
    assigned: dict[str, list[str]] | None = if_present()
    """For an activity that needs skills: by skill, a resource's id for each unit."""
    assigned_before: dict[str, list[str]] | None = if_present()
    """For begun work that was handed over: the people who began it. `assigned` has the rest."""
    slack: int | None = if_present()
    """How far it can slip, pushing other work along and overloading no resource, before a milestone
    misses its deadline or gets later still; if it feeds no milestone, before the makespan grows."""
    total_float: int | None = if_present()
    """How many of its own working periods it can slip, without regard to resources, before a
    deadline, a fixed start or the project's end is passed. It is negative where one is missed
    already. Begun work has that of its rest. Finished and spanning work has none."""
    free_float: int | None = if_present()
    """How many of its own working periods it can slip before a successor has to move or the project
    ends later. It is never negative."""
    critical: bool | None = if_present()
    """Whether it sets a milestone's completion or the project's end, alone or in a tie."""
    criticality: float | None = if_present()
    """With `simulations`: the share of the runs in which it was critical, from 0 to 1."""


class ScheduledGroup(Echo):
    """From the first start to the last finish under a group. An empty one has neither."""

    parent: str | None = if_present()
    """As in the request, if it had one."""
    start: int | None = if_present()
    """As a period."""
    finish: int | None = if_present()
    """As a period."""
    start_at: str | None = if_present()
    """With a calendar: as a date, or a date and time."""
    finish_at: str | None = if_present()
    """With a calendar: on the last day worked."""


class MilestoneResult(Echo):
    """How a milestone comes out, and its share of F."""

    deadline: int
    """As a period."""
    completion: int
    """The latest finish of its activities. A late one outside the project's calendar rounds up."""
    deadline_at: str | None = if_present()
    """With a calendar: the end of the last working period that is in time."""
    completion_at: str | None = if_present()
    """With a calendar: when its last activity finishes."""
    shift: int | None = if_present()
    """How many periods later than in the baseline it completes, if that is known. It is negative
    if the milestone is earlier."""
    levelling_delay: int | None = if_present()
    """How many periods later it completes than links, dates and calendars alone would allow, with
    the same modes and people. Resource limits cause that, or starts that were kept or given."""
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
    critical_chain: list[ChainStep] | None = if_present()
    """One chain of activities that sets its completion, from first to last."""
    missed: Missed | None = if_present()
    """If its reserve is negative: whether that could have been avoided."""
    risk: Risk | None = if_present()
    """With `simulations`: its chance of being on time."""


MovedFor = Literal[
    "actual_start", "fixed_start", "choice", "release", "status_time", "link", "leave", "calendar",
    "availability", "resource", "budget", "successor", "milestone", "end", "as_late_as_possible",
    "handover", "pull_forward",
]  # fmt: skip


class Move(Reply):
    """An activity that has another start, mode or team than in the baseline."""

    id: str
    """The activity's id."""
    baseline_start: int
    """Its start in the baseline."""
    start: int
    """Its start now."""
    shift: int
    """How many periods later that is; negative if earlier."""
    baseline_mode: str | None = if_present()
    """Its mode in the baseline, if it has another now."""
    baseline_assigned: dict[str, list[str]] | None = if_present()
    """Its people in the baseline, if it has others now."""
    cause: MovedFor | None = if_present()
    """If it is known: what rules out its start, mode or people of the baseline, with all other work
    where it is now. `link` is one from a predecessor. `availability` is a lower capacity. `choice`:
    that mode or team is no longer allowed. `milestone`, `end`: it is earlier, and critical.
    `handover`: the rest of begun work went to other people."""
    activity: str | None = if_present()
    """For `link` and `successor`: the other end. For `resource`: one that has the resource then."""
    resource: str | None = if_present()
    """The resource, the person or the budget that the cause concerns."""
    calendar: str | None = if_present()
    """For `calendar`: the id of the one that is off, unless that is the project's."""
    milestone: str | None = if_present()
    """For `milestone`: its id."""
    detail: str | None = if_present()
    """The cause in a sentence."""


class MethodStats(Reply):
    """What one method of the search was given and found."""

    name: str
    """The method. Later versions may have other ones."""
    seconds: float
    """The time that it ran. That of `decomposition` and `replanning` includes the methods that they
    call on."""
    improvements: int
    """How often it found a better schedule, of the project or of the part that it was given."""
    skipped: str | None = None
    """Why it did not run, if it did not."""


class Stats(Reply):
    """What the solve took."""

    seconds: float
    """Time spent solving, without the wait in the queue."""
    schedules: int
    """Decoder passes, forward or backward."""
    stopped_by: StoppedBy
    """Why it ended. `completed`: the method ran to its end. `converged`: the search had stopped
    finding anything better, though without a proof."""
    methods: list[MethodStats] | None = None
    """For `optimize` and `exact`: each method of the search."""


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


class WhatIf(Figures):
    """The schedule that one more unit of a resource would allow."""

    resource: str
    """The resource's id."""
    gain: int | float
    """By how much F is higher."""
    makespan_gain: int | None = if_present()
    """By how many periods the project ends earlier."""


class Breakdown(Figures):
    """A schedule, with F broken down by milestone."""

    weighting: Weighting
    """Where the weights come from."""
    activities: list[ScheduledActivity]
    """In the order of the request."""
    milestones: list[MilestoneResult]
    """In the order of the request."""
    resources: list[ResourceUse]
    """In the order of the request."""
    end_shift: int | None = if_present()
    """How many periods later than in the baseline the project ends, if that is known. It is
    negative if the project ends earlier."""
    groups: list[ScheduledGroup] | None = if_present()
    """With an outline: in the order of the request."""
    critical_chain: list[ChainStep] | None = if_present()
    """Without milestones: one chain of activities that sets the makespan, from first to last."""
    warnings: list[str]
    """What was accepted although it is odd, and what had to be assumed."""
    notices: list[Notice] | None = if_present()
    """The same warnings in the same order, each with its code. Only the results that releases 1.0
    and 1.1 stored lack this field."""


class Result(Breakdown):
    """A checked schedule, and how it was found."""

    method: Method
    """The method that made it."""
    optimal: bool
    """True only on proof that no schedule is better in lateness, then F less what its moves cost,
    then makespan. Never with the objective `on_time`, since chances are estimates."""
    bounds: Bounds
    """How much better a schedule could be at most."""
    moved: list[Move] | None = if_present()
    """With a baseline: the activities that have another start, mode or team than there."""
    risk: Percentiles | None = if_present()
    """With `simulations`: when the project ends."""
    what_if: list[WhatIf] | None = if_present()
    """On request: for five resources at most that critical activities wait for."""
    stats: Stats
    """The time and the passes that it took, and why it ended."""
