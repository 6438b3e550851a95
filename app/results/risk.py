"""How safe each deadline is."""

from threading import Event

import numpy as np

from app.schemas.explanations import Risk
from app.schemas.project import Activity
from app.schemas.request import Options
from app.translation.plan import Plan
from solver.facade import Ints, Uncertainty, ints, simulate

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
    outcomes = simulate(
        plan.problem,
        starts,
        uncertainty(plan, spread),
        options.simulations,
        seed=options.seed,
        seconds=max(options.time_limit, _LEAST_SECONDS),
        cancel=cancel,
    )
    runs, risks = outcomes[0].runs, {}
    for index, outcome in enumerate(outcomes):
        fields: dict[str, object] = {"on_time": outcome.on_time, "runs": runs}
        for name, period in zip(("p50", "p80", "p95"), outcome.percentiles, strict=True):
            fields[name] = period
            if plan.timeline.calendar and period is not None:
                fields[f"{name}_at"] = plan.timeline.shown(period, as_finish=period > 0)
        risks[index] = Risk.model_validate(fields)
    cut_short = f"The simulations were cut short after {runs:,} runs."
    return risks, [cut_short] * (runs < options.simulations)


def uncertainty(plan: Plan, spread: float) -> Uncertainty:
    planned, now = plan.problem.durations, plan.timeline.status_time
    low, high = np.array([_range(each, spread) for each in plan.project.activities], float).T
    done = np.zeros_like(planned)

    # Of begun work only the rest varies, in proportion, and none on a resource that it overloads.
    resources = plan.project.resources
    overloaded = {resources[index].id for index, (_, end, _) in plan.overloads if end > now}
    for index, (start, finish) in plan.begun.items():
        activity, rest = plan.project.activities[index], finish - max(start, now)
        if activity.actual_finish is not None or overloaded & activity.demands.keys():
            rest = 0
        done[index] = planned[index] - rest if rest else 0
        for limit in (low, high):
            share = limit[index] / activity.duration - 1 if activity.duration else 0
            limit[index] = planned[index] + rest * share

    links = [
        (*plan.link(each)[:2], each.lag, each.type[0] == "F", each.type[1] == "F")
        for each in plan.project.precedences
        if plan.index[each.successor] not in plan.begun
    ]
    return Uncertainty(low, high, done, ints(links).reshape(-1, 5))


def _range(activity: Activity, spread: float) -> tuple[float, float]:
    """Work runs late more than early, so the default range is twice as wide above as below."""
    low, high = activity.optimistic, activity.pessimistic
    return (
        activity.duration * (1 - spread / 2) if low is None else low,
        activity.duration * (1 + spread) if high is None else high,
    )
