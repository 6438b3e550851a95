"""How much of each resource a schedule uses."""

import numpy as np

from app.schemas.explanations import ResourceUse
from app.schemas.fields import plain
from app.schemas.replies import echo
from app.translation.budgets import spending
from app.translation.plan import Plan
from app.translation.working_time import OWN
from solver.facade import Ints, Load, Schedule


def resource_use(plan: Plan, schedule: Schedule, load: Load) -> list[ResourceUse]:
    user, used, amount = plan.problem.demands.T
    work = np.bincount(
        used, plan.problem.durations[user] * amount.astype(float), len(plan.capacities)
    )
    uses, spent = [], spending(plan.project)
    for index, (resource, capacity) in enumerate(
        zip(plan.project.resources, plan.capacities, strict=True)
    ):
        if (total := spent.get(resource.id)) is not None:
            mean = float(total) / max(plan.timeline.number(schedule.makespan), 1)
            share = float(total) / resource.capacity if resource.capacity else 0
            uses.append(
                ResourceUse(**echo(resource), peak=plain(total), mean=mean, utilization=share)
            )
            continue
        periods = np.diff(_working_time(plan, index, np.minimum(capacity.time, schedule.makespan)))
        offered = float(periods @ capacity.value.astype(float))
        uses.append(
            ResourceUse(
                **echo(resource),
                peak=plan.amount(int(load.of(index)[1].max())),
                mean=work[index] / plan.scale / max(periods.sum(), 1),
                utilization=work[index] / offered if offered else 0,
            )
        )
    return uses


def _working_time(plan: Plan, resource: int, times: Ints) -> Ints:
    """Count a resource's working periods before these times, or its users' if they work more."""
    calendars, demands = plan.problem.calendars, plan.problem.demands
    if calendars is None:
        return times
    own = plan.working.of_resource(resource)
    candidates = [OWN if own is None else own]
    if len(users := demands[demands[:, 1] == resource, 0]):
        candidates.append(calendars.covering(users, int(times[-1])))
    return max(
        (calendars.work_before(each, times) for each in set(candidates)),
        key=lambda work: int(work[-1]),
    )
