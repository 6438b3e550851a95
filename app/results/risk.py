"""How safe each deadline is."""

import time
from threading import Event

import numpy as np

from app.schemas.explanations import Risk
from app.schemas.project import Activity
from app.schemas.request import Options
from app.translation.plan import Plan
from solver.facade import Ints, Outcome, Uncertainty, simulate

DEFAULT_SPREAD = 0.3

_LEAST_SECONDS = 10


def milestone_risks(
    plan: Plan, starts: Ints, options: Options, cancel: Event | None
) -> tuple[dict[int, Risk], list[str]]:
    """By the milestone's index, with any warning."""
    if not options.simulations:
        return {}, []
    if not plan.project.milestones:
        return {}, ["No simulations were run, since the project has no milestones."]
    spread = DEFAULT_SPREAD if options.spread is None else options.spread
    until, outcomes = time.perf_counter() + max(options.time_limit, _LEAST_SECONDS), list[Outcome]()

    def run(plan: Plan) -> int:
        seconds, ranges = until - time.perf_counter(), uncertainty(plan, spread)
        outcomes[:] = simulate(
            plan.problem,
            starts,
            ranges,
            options.simulations,
            seed=options.seed,
            seconds=seconds,
            cancel=cancel,
        )
        return max(at or 0 for each in outcomes for at in each.percentiles)

    while further := plan.laid_out_beyond(run(plan)):
        plan = further
    runs, risks = outcomes[0].runs, {}
    for index, (milestone, outcome) in enumerate(
        zip(plan.problem.milestones, outcomes, strict=True)
    ):
        fields: dict[str, object] = {"on_time": outcome.on_time, "runs": runs}
        for name, at in zip(("p50", "p80", "p95"), outcome.percentiles, strict=True):
            fields[name] = at and plan.problem.completion_period(at, milestone.deadline)
            if plan.timeline.axis and at is not None:
                fields[f"{name}_at"] = plan.timeline.shown(at, as_finish=at > 0)
        risks[index] = Risk.model_validate(fields)
    cut_short = f"The simulations were cut short after {runs:,} runs."
    return risks, [cut_short] * (runs < options.simulations)


def uncertainty(plan: Plan, spread: float) -> Uncertainty:
    planned, now = plan.problem.durations, plan.timeline.status_time
    ranges = [_range(each, spread) for each in plan.project.activities]
    low, high = np.array(ranges, float)[plan.parts.owner].T
    done = np.zeros_like(planned)

    # Of begun work only the rest varies, in proportion, and none on a resource that it overloads.
    resources = plan.project.resources
    overloaded = {resources[index].id for index, (_, end, _) in plan.overloads if end > now}
    for index, begun in plan.begun.items():
        activity, first = plan.project.activities[index], plan.parts.first[index]
        rest = 0 if overloaded & activity.demands.keys() and not begun.may_wait else begun.rest or 0
        done[index] = planned[index] - rest if rest else 0
        for limit in (low, high):
            share = limit[index] / activity.duration - 1 if activity.duration else 0
            limit[first] = planned[first]
            limit[index] = planned[index] + rest * share
    return Uncertainty(low, high, done)


def _range(activity: Activity, spread: float) -> tuple[float, float]:
    """Work runs late more than early, so the default range is twice as wide above as below."""
    if activity.spanning:
        return 0, 0
    low, high = activity.optimistic, activity.pessimistic
    return (
        activity.duration * (1 - spread / 2) if low is None else low,
        activity.duration * (1 + spread) if high is None else high,
    )
