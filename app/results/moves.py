"""What moved from the baseline."""

import numpy as np

from app.schemas.result import Move
from app.translation.plan import Plan
from solver.facade import Schedule


def moves(plan: Plan, schedule: Schedule) -> list[Move]:
    part, before = plan.problem.baseline[
        np.argsort(plan.parts.owner[plan.problem.baseline[:, 0]])
    ].T
    moved = (schedule.starts[part] != before) | np.isin(part, plan.problem.reassigned)
    old, new = plan.timeline.numbers([before[moved], schedule.starts[part[moved]]]).tolist()
    return [
        Move(id=plan.activity_id(each), baseline_start=was, start=now, shift=now - was)
        for each, was, now in zip(part[moved], old, new, strict=True)
    ]
