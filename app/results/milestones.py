"""How each milestone comes out."""

from collections.abc import Mapping

import numpy as np

from app.schemas.explanations import ChainStep, Missed, Risk
from app.schemas.fields import plain
from app.schemas.replies import echo
from app.schemas.result import MilestoneResult, ScheduledActivity
from app.translation.plan import Plan
from solver.facade import Schedule


def milestone_results(
    plan: Plan,
    schedule: Schedule,
    activities: list[ScheduledActivity],
    chains: Mapping[int, list[ChainStep]],
    misses: Mapping[int, Missed],
    risks: Mapping[int, Risk],
) -> list[MilestoneResult]:
    is_dated = plan.timeline.calendar is not None
    return [
        MilestoneResult(
            **echo(plan.project.milestones[index]),
            deadline=outcome.deadline,
            completion=outcome.completion,
            deadline_at=plan.timeline.shown(outcome.deadline, as_finish=True) if is_dated else None,
            completion_at=_completion_at(plan, schedule, activities, index) if is_dated else None,
            reserve=outcome.reserve,
            work=outcome.work,
            protection=float(outcome.protection),
            weight=plain(outcome.weight),
            contribution=plain(outcome.contribution),
            critical_chain=chains.get(index),
            missed=misses.get(index),
            risk=risks.get(index),
        )
        for index, outcome in enumerate(schedule.milestones)
    ]


def _completion_at(
    plan: Plan, schedule: Schedule, activities: list[ScheduledActivity], milestone: int
) -> str:
    finishes = schedule.starts + plan.problem.durations
    last = np.flatnonzero(finishes == schedule.milestones[milestone].completion)
    listed = plan.problem.milestones[milestone].activities
    last = np.intersect1d(last, listed) if listed else last
    return max(activities[index].finish_at or "" for index in last)
