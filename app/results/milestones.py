"""How each milestone comes out."""

import numpy as np

from app.schemas.fields import plain
from app.schemas.replies import echo
from app.schemas.result import MilestoneResult, ScheduledActivity
from app.translation.plan import Plan
from solver.schedule import Schedule


def milestone_results(
    plan: Plan, schedule: Schedule, activities: list[ScheduledActivity]
) -> list[MilestoneResult]:
    results = []
    for asked, own, outcome in zip(
        plan.project.milestones, plan.problem.milestones, schedule.milestones, strict=True
    ):
        result = MilestoneResult(
            **echo(asked),
            deadline=outcome.deadline,
            completion=outcome.completion,
            reserve=outcome.reserve,
            work=outcome.work,
            protection=float(outcome.protection),
            weight=plain(outcome.weight),
            contribution=plain(outcome.contribution),
        )
        if plan.timeline.calendar:
            last = np.flatnonzero(schedule.starts + plan.problem.durations == outcome.completion)
            last = np.intersect1d(last, own.activities) if own.activities else last
            result.completion_at = max(activities[index].finish_at or "" for index in last)
            result.deadline_at = plan.timeline.shown(outcome.deadline, as_finish=True)
        results.append(result)
    return results
