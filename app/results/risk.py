"""How safe each deadline is, when the project ends, and which activities decide that."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from threading import Event
from typing import Any

import numpy as np

from app.results.notices import notice
from app.schemas.explanations import Percentiles, Risk
from app.schemas.notice import Notice
from app.schemas.request import Options
from app.translation.picks import Way
from app.translation.plan import Plan
from solver.facade import Choices, Outcome, Schedule, Uncertainty, simulate, warm_up_runs

DEFAULT_SPREAD = 0.3

_LEAST_SECONDS = 10


@dataclass(frozen=True)
class Risks:
    """Empty without simulations."""

    milestones: Sequence[Risk] = ()
    end: Percentiles | None = None
    criticality: Sequence[float] = ()
    notices: Sequence[Notice] = ()


def risks(
    plan: Plan, schedule: Schedule, choices: Choices | None, options: Options, cancel: Event | None
) -> Risks:
    """The plan has the schedule's modes and teams, which were picked among `choices`."""
    if not options.runs:
        return Risks()
    warm_up_runs(choices)
    until = time.perf_counter() + max(options.time_limit, _LEAST_SECONDS)
    while True:
        if choices and (calendars := plan.problem.calendars):
            choices = replace(choices, weeks=plan.working.weeks(plan.timeline, calendars.extent))
        found = simulate(
            plan.problem,
            schedule.starts,
            replace(uncertainty(plan, options), choices=choices, selection=schedule.selection),
            options.runs,
            seed=options.seed,
            seconds=until - time.perf_counter(),
            cancel=cancel,
        )
        last = max(at or 0 for each in (*found.milestones, found.end) for at in each.percentiles)
        if not (further := plan.laid_out_beyond(last)):
            break
        plan = further

    milestones = []
    for milestone, outcome in zip(plan.problem.milestones, found.milestones, strict=True):
        period = partial(plan.problem.completion_period, deadline=milestone.deadline)
        times = _percentiles(plan, outcome, period)
        milestones.append(Risk(**times, runs=found.runs, on_time=outcome.on_time))
    criticality = np.zeros(len(plan.project.activities))
    np.maximum.at(criticality, plan.parts.owner, found.criticality)
    cut_short = f"The simulations were cut short after {found.runs:,} runs."
    return Risks(
        milestones,
        Percentiles(**_percentiles(plan, found.end, plan.timeline.number), runs=found.runs),
        criticality.tolist(),
        [notice("simulations_cut_short", cut_short)] * (found.runs < options.runs),
    )


def _percentiles(plan: Plan, outcome: Outcome, period: Callable[[int], int]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for name, at in zip(("p50", "p80", "p95"), outcome.percentiles, strict=True):
        fields[name] = at and period(at)
        if plan.timeline.axis and at is not None:
            fields[f"{name}_at"] = plan.timeline.shown(at, as_finish=at > 0)
    return fields


def spread_of(options: Options) -> float:
    return DEFAULT_SPREAD if options.spread is None else options.spread


def uncertainty(plan: Plan, options: Options) -> Uncertainty:
    spread = spread_of(options)
    planned, now = plan.problem.durations, plan.timeline.status_time
    ranges = [(0, 0) if each.spanning else _range(each, spread) for each in plan.project.activities]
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
    of_modes = {
        index: [(low[index], high[index])]
        if index in plan.begun
        else [_range(each, spread) for each in own]
        for index, own in plan.choices.ways.items()
    }
    correlation, choices = options.correlation or 0, plan.problem.choices
    return Uncertainty(low, high, done, correlation, of_modes, choices, {}, _preference(plan))


def _preference(plan: Plan) -> list[int]:
    """Rank people with fewer skills first, and then by id, so that their order does not matter."""
    keys = [(len(set(each.skills)), each.id) for each in plan.project.resources]
    rank = {key: place for place, key in enumerate(sorted(keys))}
    return [rank[key] for key in keys]


def _range(way: Way, spread: float) -> tuple[float, float]:
    """Work runs late more than early, so the default range is twice as wide above as below."""
    low, high = way.optimistic, way.pessimistic
    return (
        way.duration * (1 - spread / 2) if low is None else low,
        way.duration * (1 + spread) if high is None else high,
    )
