"""The activities that are often critical and can run over by much, for a result without drivers."""

import math
from typing import NamedTuple

from app.schemas.request import Options
from app.schemas.result import Result, ScheduledActivity
from app.translation.plan import Plan
from app.translation.uncertainty import uncertainty

_MOST = 10


class OftenCritical(NamedTuple):
    activity: ScheduledActivity
    criticality: float
    overrun: int | None
    """The most periods by which it can take longer than planned. None if the estimates set no such
    limit, as under `experience` or with risks."""


def often_critical(plan: Plan, options: Options, result: Result) -> list[OftenCritical]:
    if result.risk is None or result.risk.drivers is not None:
        return []
    ranges = uncertainty(plan, options.model_copy(update={"uncertainty": "estimates"}))
    overruns = (ranges.pessimistic - plan.problem.durations).round(6).tolist()
    found = [
        (each, each.criticality, overrun)
        for each, overrun in zip(result.activities, overruns, strict=False)
        if each.criticality and overrun > 0
    ]
    found.sort(key=lambda each: -each[1] * each[2])
    is_limit = result.risk.uncertainty != "experience" and not ranges.risks
    return [
        OftenCritical(each, share, math.ceil(overrun) if is_limit else None)
        for each, share, overrun in found[:_MOST]
    ]
