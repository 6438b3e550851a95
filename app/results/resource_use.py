"""How much of each resource a schedule uses."""

import numpy as np

from app.schemas.explanations import ResourceUse
from app.schemas.replies import echo
from app.translation.capacity import Steps, load_steps
from app.translation.plan import Plan
from solver.kernels.arrays import Ints, rows
from solver.schedule import Schedule


def loads(plan: Plan, starts: Ints) -> list[Steps]:
    """For each resource."""
    problem = plan.problem
    user, resource, amount = problem.demands.T
    by_resource = rows(len(problem.capacities), resource, user, amount)
    begin = starts[by_resource.item]
    spans = np.column_stack([begin, begin + problem.durations[by_resource.item], by_resource.value])
    return [
        load_steps(spans[first:end])
        for first, end in zip(by_resource.first, by_resource.first[1:], strict=False)
    ]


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
