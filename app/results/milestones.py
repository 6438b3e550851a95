"""How each milestone comes out."""

from collections.abc import Mapping, Sequence

import numpy as np

from app.schemas.explanations import ChainStep, Missed, Risk
from app.schemas.fields import plain
from app.schemas.replies import echo
from app.schemas.result import MilestoneResult, ScheduledActivity
from app.translation.plan import Plan
from solver.facade import Schedule, completions


def milestone_results(
    plan: Plan,
    schedule: Schedule,
    activities: list[ScheduledActivity],
    chains: Mapping[int, list[ChainStep]],
    misses: Mapping[int, Missed],
    risks: Sequence[Risk],
    delays: Sequence[int],
) -> list[MilestoneResult]:
    axis, deadlines = plan.timeline.axis, [each.deadline for each in plan.problem.milestones]
    due = axis and axis.finishes_at(deadlines)
    completed = axis and _completion_dates(plan, schedule, activities)
    return [
        MilestoneResult(
            **echo(plan.project.milestones[index]),
            deadline=outcome.deadline,
            completion=outcome.completion,
            deadline_at=due[index] if due else None,
            completion_at=completed[index] if completed else None,
            shift=shift(outcome.completion, plan.baseline_completions.milestones[index]),
            levelling_delay=delays[index] if delays else None,
            reserve=outcome.reserve,
            work=outcome.work,
            protection=float(outcome.protection),
            weight=plain(outcome.weight),
            contribution=plain(outcome.contribution),
            critical_chain=chains.get(index),
            missed=misses.get(index),
            risk=risks[index] if risks else None,
        )
        for index, outcome in enumerate(schedule.milestones)
    ]


def shift(now: int, before: int | None) -> int | None:
    """Return how much later a period is than the baseline's, if that one is known."""
    return None if before is None else now - before


def _completion_dates(
    plan: Plan, schedule: Schedule, activities: list[ScheduledActivity]
) -> list[str]:
    """Date each milestone by its last activities, since an instant may be shown in the morning."""
    finishes, dates = plan.problem.network.finishes(schedule.starts), []
    for milestone, time in zip(
        plan.problem.milestones, completions(plan.problem, finishes), strict=True
    ):
        last = np.flatnonzero(finishes == time)
        last = np.intersect1d(last, milestone.activities) if milestone.activities else last
        dates.append(max(activities[index].finish_at or "" for index in plan.parts.owner[last]))
    return dates
