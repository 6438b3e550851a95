"""Which of the request's links have no time to spare in a schedule."""

import numpy as np
from numpy.typing import NDArray

from app.results.times import Times
from app.translation.plan import Plan
from solver.facade import Ints


def tight_links(plan: Plan, starts: Ints, times: Times) -> NDArray[np.bool_]:
    """For each of the request's links, whether its successor could start no earlier by it.

    Of several links between the same two activities, only one with the least room counts. A link
    into begun work counts only if the rest of that work waits for it.
    """
    network, owner, count = plan.problem.network, plan.parts.owner, len(times.start)
    is_met = network.ready_times(starts[network.before]) == starts[network.after]
    is_met &= (network.after < count) & ~np.isin(
        network.after, [index for index in plan.begun if index not in times.resume]
    )
    met = owner[network.before[is_met]] * count + network.after[is_met]

    before, after, lag, from_finish, to_finish, calendar = plan.links.T
    pair = before * count + after
    earliest = np.where(from_finish, times.finish[before], times.start[before])
    if calendars := plan.problem.calendars:
        for each in np.unique(calendar).tolist():
            own = calendar == each
            earliest[own] = calendars.shifted(each, earliest[own], lag[own])
    else:
        earliest += lag
    room = np.where(to_finish, times.finish[after], starts[after]) - earliest
    by_room = np.lexsort((room, pair))
    is_tight = np.zeros(len(pair), dtype=bool)
    is_tight[by_room[np.unique(pair[by_room], return_index=True)[1]]] = True
    return is_tight & np.isin(pair, met)
