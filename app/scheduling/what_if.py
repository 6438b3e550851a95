"""What one more unit of each bottleneck resource would gain."""

from collections import Counter
from threading import Event
from typing import NamedTuple

import numpy as np

from app.results.breakdown import figures
from app.results.critical_chains import Criticality
from app.results.levelling_cost import worth_one_more
from app.results.lost_time import LostTime, ready_times
from app.results.notices import notice
from app.scheduling.one_more import with_one_more
from app.scheduling.scenarios import compare
from app.schemas.fields import plain
from app.schemas.notice import Notice
from app.schemas.request import SolveRequest
from app.schemas.result import WhatIf
from app.translation.plan import Plan
from solver.facade import Ints, Solution

MAIN_SHARE = 0.5
"""Of the time limit, for the solve itself."""

_MOST_RESOURCES = 5


class Gains(NamedTuple):
    solution: Solution
    """With the schedule that the gains are measured from. It may be better than the solve's."""
    answers: list[WhatIf]
    notices: list[Notice]


def resources_to_try(plan: Plan, starts: Ints, critical: Criticality) -> list[int]:
    """List those that critical work waits for, and then those whose leave costs it the most."""
    awaited, on_leave = worth_one_more(plan, starts, critical.bottlenecks), Counter[int]()
    if len(awaited) < _MOST_RESOURCES and plan.problem.calendars:
        ready = np.maximum(ready_times(plan, starts), plan.timeline.status_time)
        finishes, lost = plan.problem.network.finishes(starts), LostTime(plan)
        for part in sorted(critical.critical):
            begin, end = int(min(ready[part], finishes[part])), int(finishes[part])
            for culprit, periods in lost.to_time_off(part, begin, end).items():
                if culprit.kind == "leave":
                    on_leave[plan.resource_index[culprit.owner]] += periods
    return list(dict.fromkeys([*awaited, *(each for each, _ in on_leave.most_common())]))


def what_if(
    request: SolveRequest,
    plan: Plan,
    solution: Solution,
    bottlenecks: list[int],
    until: float,
    cancel: Event | None,
) -> Gains:
    """Compare the request with a scenario for each of the first bottlenecks, before `until`."""
    resources, number = bottlenecks[:_MOST_RESOURCES], plan.timeline.number
    scenarios = [with_one_more(request, each) for each in resources]
    solution, schedules = compare(plan, solution, scenarios, request.options, until, cancel)
    best, answers = solution.schedule, []
    for resource, found in zip(resources, schedules, strict=False):
        other = found or best
        answers.append(
            WhatIf(
                **figures(plan, other),
                resource=request.resources[resource].id,
                gain=plain(other.f - best.f),
                makespan_gain=number(best.makespan) - number(other.makespan),
            )
        )
    message = f"Time ran out after {len(answers)} of {len(resources)} what-if solves."
    notices = [notice("what_if_cut_short", message)] * (len(answers) < len(resources))
    return Gains(solution, answers, notices)
