"""What one more unit of each bottleneck resource would gain."""

from threading import Event
from typing import NamedTuple

from app.results.breakdown import figures
from app.results.notices import notice
from app.scheduling.one_more import with_one_more
from app.scheduling.scenarios import compare
from app.schemas.fields import plain
from app.schemas.notice import Notice
from app.schemas.request import SolveRequest
from app.schemas.result import WhatIf
from app.translation.plan import Plan
from solver.facade import Solution

MAIN_SHARE = 0.5
"""Of the time limit, for the solve itself."""

_MOST_RESOURCES = 5


class Gains(NamedTuple):
    solution: Solution
    """With the schedule that the gains are measured from. It may be better than the solve's."""
    answers: list[WhatIf]
    notices: list[Notice]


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
