"""When each resource works on which activity."""

from collections import Counter, defaultdict
from typing import NamedTuple

import numpy as np

from app.translation.plan import Plan
from solver.facade import Ints, ints


class Stretches(NamedTuple):
    """Stretches of work without a pause. Times are on the solver's axis."""

    part: Ints
    """`Plan.parts.owner` has each part's activity."""
    resource: Ints
    begin: Ints
    end: Ints
    amount: Ints
    """The units that it holds, times `Plan.scale`."""


def stretches_of_work(plan: Plan, starts: Ints, resource: int) -> Stretches:
    demands = plan.problem.demands
    return stretches_of(plan, starts, demands[demands[:, 1] == resource])


def stretches_of(plan: Plan, starts: Ints, demands: Ints) -> Stretches:
    """Cut the work of some rows of `Problem.demands` at every pause, and keep their order.

    Spanning work holds no resource, and has no stretches. Of work that was handed over, each
    person has the part that they do.
    """
    part, resource, amount = demands.T
    row, begin, end = plan.problem.network.pieces(starts[part], part).T
    is_work = (begin < end) & (amount[row] > 0)
    row = row[is_work]
    return Stretches(part[row], resource[row], begin[is_work], end[is_work], amount[row])


def by_skill(plan: Plan, resource: int, stretches: Stretches) -> dict[str, Stretches]:
    """Split a resource's work by the skills that it fills. A demand by its id fills none."""
    name = plan.project.resources[resource].id
    parts, place = np.unique(stretches.part, return_inverse=True)
    units = defaultdict[str, Counter[int]](Counter)
    for part in parts.tolist():
        for skill, ids in _team(plan, part).items():
            units[skill][part] = ids.count(name)
    return {
        skill: stretches._replace(amount=plan.scale * ints([own[each] for each in parts])[place])
        for skill, own in units.items()
        if own.total()
    }


def _team(plan: Plan, part: int) -> dict[str, list[str]]:
    index = int(plan.parts.owner[part])
    activity, is_beginning = plan.project.activities[index], plan.parts.first[index] == part
    return (activity.assigned_before if is_beginning else None) or activity.assigned or {}
