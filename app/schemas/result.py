"""A schedule, as the caller gets it."""

from typing import Literal

from app.schemas.explanations import ChainStep, Completions, Missed, Percentiles, ResourceUse, Risk
from app.schemas.notice import Notice
from app.schemas.replies import Echo, Reply, if_present
from app.schemas.scenarios import ReserveLost, ScenarioResult, Verdict
from solver.facade import Method, StoppedBy, Weighting


class ScheduledActivity(Echo):
    """When an activity runs. Period numbers count the project's calendar, and dates are exact."""

    start: int
    """The first period in which the activity runs."""
    finish: int
    """The period after the last one in which the activity runs."""
    start_at: str | None = if_present()
    """With a calendar: the date, or the local date and time, at which it starts."""
    finish_at: str | None = if_present()
    """With a calendar: when it finishes, on the last day worked."""
    resume: int | None = if_present()
    """For a started activity whose remaining work has to wait: the period in which it continues."""
    resume_at: str | None = if_present()
    """With a calendar: `resume` as a date, or a date and time."""
    mode: str | None = if_present()
    """For an activity with modes: the id of the mode that it uses."""
    assigned: dict[str, list[str]] | None = if_present()
    """For an activity that needs skills: the resources that fill each skill, one id per unit."""
    assigned_before: dict[str, list[str]] | None = if_present()
    """For a started activity that was handed over: the people who began it. `assigned` names those
    who do the remaining work."""
    slack: int | None = if_present()
    """How many periods the activity can slip before a milestone misses its deadline, or a late one
    gets later. Other work may be pushed along, but no resource is overloaded. For an activity that
    leads to no milestone, it is how far it can slip before the project ends later."""
    total_float: int | None = if_present()
    """How many of its own working periods the activity can slip, ignoring resource limits, before a
    deadline, a fixed start or the project's end is passed. It is negative where one is missed
    already. For a started activity it is the float of the remaining work. Finished and spanning
    activities have none."""
    free_float: int | None = if_present()
    """How many of its own working periods it can slip before a successor has to move or the project
    ends later. It is never negative."""
    critical: bool | None = if_present()
    """Whether the activity determines the completion of a milestone or a checkpoint, or the
    project's end, alone or in a tie with others."""
    criticality: float | None = if_present()
    """With `simulations`: the share of the runs in which the activity was critical, from 0 to 1."""


class ScheduledGroup(Echo):
    """When the activities of a group run. An empty group has no start and no finish."""

    parent: str | None = if_present()
    """The id of the group that contains this one, if there is one."""
    start: int | None = if_present()
    """The earliest start of the group's activities, as a period number."""
    finish: int | None = if_present()
    """The latest finish of the group's activities, as a period number."""
    start_at: str | None = if_present()
    """With a calendar: the date, or the local date and time, at which the group starts."""
    finish_at: str | None = if_present()
    """With a calendar: when the group finishes, on the last day worked."""


class MilestoneResult(Echo):
    """When a milestone completes, and what it adds to the score F."""

    deadline: int
    """The milestone's deadline, as a period number."""
    completion: int
    """The latest finish of the milestone's activities, as a period number. If that is after the
    deadline and outside the working time of the project's calendar, it is rounded up."""
    deadline_at: str | None = if_present()
    """With a calendar: the end of the last working period that still meets the deadline."""
    completion_at: str | None = if_present()
    """With a calendar: when its last activity finishes."""
    shift: int | None = if_present()
    """How many periods later than in the baseline it completes, if that is known. It is negative
    if the milestone is earlier."""
    levelling_delay: int | None = if_present()
    """How many periods later it completes than links, dates and calendars alone would allow, with
    the same modes and people. Resource limits cause that, or starts that were kept or given.
    The time by which `just_in_time` puts it late on purpose does not count."""
    reserve: int
    """Deadline minus completion. 0 is on time, and a negative reserve is a missed deadline."""
    work: int
    """The total duration of the activities that belong to the milestone."""
    protection: float
    """The milestone's `reserve` divided by its `work`, or by 1 if there is no work."""
    weight: int | float
    """The milestone's weight in F. It is the one in the request or, with the weighting
    `protection`, one that is higher the less protected the milestone is."""
    contribution: int | float
    """What the milestone adds to F: its weight times its reserve."""
    critical_chain: list[ChainStep] | None = if_present()
    """One chain of activities that sets its completion, from first to last."""
    missed: Missed | None = if_present()
    """If the deadline is missed: why, and whether another schedule might meet it."""
    risk: Risk | None = if_present()
    """With `simulations`: the milestone's chance of being on time, and its likely completions."""


class CheckpointResult(Echo):
    """When a checkpoint completes."""

    completion: int
    """The latest finish of the checkpoint's activities, as a period number."""
    completion_at: str | None = if_present()
    """With a calendar: when its last activity finishes."""
    levelling_delay: int | None = if_present()
    """How many periods later it completes than links, dates and calendars alone would allow."""
    critical_chain: list[ChainStep] | None = if_present()
    """One chain of activities that sets its completion, from first to last."""
    risk: Completions | None = if_present()
    """With `simulations`: its likely completions. Of a quote, `p80` is the date to promise."""
    reserve_lost: list[ReserveLost] | None = if_present()
    """For a quote: the milestones that would complete earlier without it and the work that only it
    waits for. The largest loss comes first. It is left out where it was not worked out."""


MovedFor = Literal[
    "actual_start", "fixed_start", "choice", "release", "status_time", "link", "leave", "calendar",
    "availability", "resource", "budget", "successor", "milestone", "end", "as_late_as_possible",
    "handover", "pull_forward", "checkpoint",
]  # fmt: skip


class Move(Reply):
    """An activity that has another start, mode or team than in the baseline."""

    id: str
    """The activity's id."""
    baseline_start: int
    """Its start in the baseline."""
    start: int
    """The activity's start in the new schedule."""
    shift: int
    """How many periods later than in the baseline the activity starts; negative if earlier."""
    baseline_mode: str | None = if_present()
    """Its mode in the baseline, if it has another now."""
    baseline_assigned: dict[str, list[str]] | None = if_present()
    """Its people in the baseline, if it has others now."""
    cause: MovedFor | None = if_present()
    """Why the activity could not keep its start, mode or people of the baseline, with all other
    work where it is now. It is left out if unknown. `link` is a link from a predecessor.
    `availability` is a lower capacity. `choice` means that the old mode or team is no longer
    allowed. `milestone`, `checkpoint` and `end` mean that the activity moved earlier, and is
    critical for one of those. `handover` means that its remaining work went to other people."""
    activity: str | None = if_present()
    """For the causes `link` and `successor`: the id of the activity at the link's other end. For
    `resource`: the id of an activity that occupies the resource at the old time."""
    resource: str | None = if_present()
    """The resource, the person or the budget that the cause concerns."""
    calendar: str | None = if_present()
    """For the cause `calendar`: the id of the calendar that is not working at the old time. It is
    left out for the project's own calendar."""
    milestone: str | None = if_present()
    """For the cause `milestone`: the milestone's id."""
    checkpoint: str | None = if_present()
    """For the cause `checkpoint`: the checkpoint's id."""
    detail: str | None = if_present()
    """The cause in a sentence."""


class MethodStats(Reply):
    """How long one method of the search ran, and how often it improved the schedule."""

    name: str
    """The method's name. Later versions may have other methods."""
    seconds: float
    """How many seconds the method ran. The times of `decomposition` and `replanning` include the
    methods that they call."""
    improvements: int
    """How often it found a better schedule, of the project or of the part that it was given."""
    skipped: str | None
    """Why it did not run, if it did not."""


class Stats(Reply):
    """How much work the solve took, and why it ended."""

    seconds: float
    """Time spent solving, without the wait in the queue."""
    schedules: int
    """How many schedules were built, counting each forward or backward pass."""
    stopped_by: StoppedBy
    """Why it ended. `completed`: the method ran to its end. `converged`: the search had stopped
    finding anything better, though without a proof."""
    methods: list[MethodStats] | None = None
    """For `optimize` and `exact`: the time and the success of each method of the search."""


class Bounds(Reply):
    """Proved limits on how good any schedule of this project can be."""

    F: int | float
    """An upper bound on F for the schedules that meet every deadline or come closest to doing
    so, and that have the earliest quotes."""
    makespan: int
    """A lower bound on the makespan: no schedule ends earlier."""
    lateness: int | float
    """A lower bound on the lateness. Above 0, it proves that the deadlines can't all be met."""


class Figures(Reply):
    """A schedule in a few figures."""

    F: int | float
    """The score that Leeway maximizes: the sum, over the milestones, of weight times reserve. A
    reserve is the number of periods from a milestone's completion to its deadline."""
    makespan: int
    """The project's length in periods, which is when the last activity finishes."""
    deadlines_met: bool
    """Whether every milestone completes by its deadline."""
    lateness: int | float
    """The total delay of the missed milestones, weighted where the weights are given."""


class Progress(Figures):
    """The best schedule that a running solve has found."""

    seconds: float
    """Time spent solving so far."""
    schedules: int
    """How many schedules have been built so far, counting each forward or backward pass."""


class WhatIf(Figures):
    """The schedule that one more unit of a resource would allow."""

    resource: str
    """The resource's id."""
    gain: int | float
    """How much the additional unit raises F."""
    makespan_gain: int | None = if_present()
    """By how many periods the project ends earlier."""
    noise: int | float | None = if_present()
    """How far F differs between searches of the unchanged project."""
    verdict: Verdict | None = if_present()
    """Whether the unit makes a difference that is larger than the noise, as for a scenario."""
    detail: str | None = if_present()
    """The verdict and its reason, in sentences."""


class Breakdown(Figures):
    """A schedule, with F broken down by milestone."""

    weighting: Weighting
    """Where the milestones' weights come from: `given` in the request, or worked out from each
    milestone's `protection`."""
    activities: list[ScheduledActivity]
    """When each activity runs, in the order of the request."""
    milestones: list[MilestoneResult]
    """When each milestone completes and what reserve it has, in the order of the request."""
    checkpoints: list[CheckpointResult] | None = if_present()
    """When each checkpoint completes, in the order of the request."""
    resources: list[ResourceUse]
    """How much each resource is used, in the order of the request."""
    end_shift: int | None = if_present()
    """How many periods later than in the baseline the project ends, if that is known. It is
    negative if the project ends earlier."""
    groups: list[ScheduledGroup] | None = if_present()
    """When each group of the outline starts and finishes, in the order of the request."""
    critical_chain: list[ChainStep] | None = if_present()
    """Without milestones: one chain of activities that sets the makespan, from first to last."""
    warnings: list[str]
    """Sentences about input that was accepted although it is odd, and about what was assumed."""
    notices: list[Notice] | None = if_present()
    """The same warnings in the same order, each with its code. Only the results that releases 1.0
    and 1.1 stored lack this field."""


class Result(Breakdown):
    """A checked schedule, and how it was found."""

    group: str | None = if_present()
    """In a group's view: the group's id. The figures and the bounds are then the group's own, and
    `optimal` is false, since the search was for the whole project."""
    method: Method
    """The method that made the schedule."""
    optimal: bool
    """True only if it is proved that no better schedule exists. Schedules are compared by their
    promises, then by lateness, then by their quotes, then by F minus the cost of moves, then by
    makespan. It is never true with the objective `on_time`, because chances are only estimated."""
    bounds: Bounds
    """Proved limits, which show how much better than this one any schedule could be."""
    moved: list[Move] | None = if_present()
    """With a baseline: the activities that have another start, mode or team than there."""
    risk: Percentiles | None = if_present()
    """With `simulations`: the forecast of when the project ends."""
    what_if: list[WhatIf] | None = if_present()
    """With the option `what_if`: what one more unit would gain, for up to five resources that
    critical activities wait for."""
    scenarios: list[ScenarioResult] | None = if_present()
    """How each of the request's `scenarios` compares with this schedule."""
    stats: Stats
    """How long the solve took, how many schedules it built, and why it ended."""
