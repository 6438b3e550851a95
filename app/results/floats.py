"""The total and the free float of the request's activities."""

import numpy as np

from app.translation.plan import Plan
from solver.facade import NEVER, Ints, floats, ints


def activity_floats(plan: Plan, starts: Ints) -> dict[int, dict[str, int]]:
    """Return total and free float by activity index. Finished and spanning work has neither."""
    activities, problem = plan.asked.activities, plan.problem
    fixed = {
        index: plan.timeline.not_before(each.fixed_start)
        for index, each in enumerate(activities)
        if each.fixed_start is not None and not each.spanning and index not in plan.begun
    }
    # A fixed start counts as it was asked for, also where it has had to give way.
    latest, parts = np.full(problem.size, NEVER), ints(list(fixed))
    latest[parts] = problem.network.first_starts(ints(list(fixed.values())), parts)
    found = floats(problem, starts, latest, np.isin(plan.parts.owner, list(plan.begun)))
    rows = zip(activities, found.total.tolist(), found.free.tolist(), strict=False)
    return {
        index: {"total_float": total, "free_float": free}
        for index, (each, total, free) in enumerate(rows)
        if each.actual_finish is None and not each.spanning
    }
