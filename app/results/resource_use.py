"""How much of each resource a schedule uses."""

import numpy as np

from app.schemas.explanations import ResourceUse
from app.schemas.replies import echo
from app.translation.capacity import Steps, load_steps
from app.translation.plan import Plan
from solver.facade import Ints, Schedule


def loads(plan: Plan, starts: Ints) -> list[Steps]:
    """For each resource."""
    problem = plan.problem
    user, resource, amount = problem.demands.T
    spans = np.column_stack([starts[user], starts[user] + problem.durations[user], amount])
    ends = np.cumsum(np.bincount(resource, minlength=len(problem.capacities)))
    return [load_steps(own) for own in np.split(spans[np.argsort(resource)], ends)[:-1]]


def resource_use(plan: Plan, schedule: Schedule) -> list[ResourceUse]:
    uses = []
    for resource, load, capacity in zip(
        plan.project.resources, loads(plan, schedule.starts), plan.capacities, strict=True
    ):
        work, offered = load.area(schedule.makespan), capacity.area(schedule.makespan)
        uses.append(
            ResourceUse(
                **echo(resource),
                peak=plan.amount(int(load.value.max())),
                mean=work / plan.scale / max(schedule.makespan, 1),
                utilization=work / offered if offered else 0,
            )
        )
    return uses
