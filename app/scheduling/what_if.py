"""What one more unit of each bottleneck resource would gain."""

import time
from dataclasses import replace
from threading import Event

from app.results.breakdown import figures
from app.results.notices import notice
from app.results.risk import uncertainty
from app.schemas.fields import plain
from app.schemas.notice import Notice
from app.schemas.request import Options
from app.schemas.result import WhatIf
from app.translation.plan import Plan, to_options
from solver import facade
from solver.facade import Schedule

MAIN_SHARE = 0.5
"""Of the time limit, for the solve itself."""

_MOST_RESOURCES = 5


def what_if(
    plan: Plan,
    best: Schedule,
    bottlenecks: list[int],
    asked: Options,
    until: float,
    cancel: Event | None,
) -> tuple[list[WhatIf], list[Notice]]:
    """Solves again from the best schedule, sharing the time `until` among the resources.

    Also gives a notice if the time runs out.
    """
    resources, number = bottlenecks[:_MOST_RESOURCES], plan.timeline.number
    ranges = uncertainty(plan, asked) if asked.objective == "on_time" else None
    answers: list[WhatIf] = []
    for done, resource in enumerate(resources):
        seconds = (until - time.perf_counter()) / (len(resources) - done)
        if seconds <= 0 or (cancel and cancel.is_set()):
            message = f"Time ran out after {done} of {len(resources)} what-if solves."
            return answers, [notice("what_if_cut_short", message)]
        problem = _with_one_more(plan, resource)
        options = replace(to_options(asked), time_limit=seconds)
        other = facade.solve(
            problem, options, cancel=cancel, uncertainty=ranges, first=best.draft
        ).schedule
        answers.append(
            WhatIf(
                **figures(plan, other),
                resource=plan.project.resources[resource].id,
                gain=plain(other.f - best.f),
                makespan_gain=number(best.makespan) - number(other.makespan),
            )
        )
    return answers, []


def _with_one_more(plan: Plan, resource: int) -> facade.Problem:
    """Wherever the resource is there at all: a shutdown stays a shutdown."""
    capacities, absences = plan.problem.capacities.copy(), plan.problem.absences.copy()
    closed = (absences[:, 0] == resource) & (absences[:, 3] == capacities[resource])
    capacities[resource] += plan.scale
    absences[closed, 3] += plan.scale
    return plan.problem.but(capacities=capacities, absences=absences)
