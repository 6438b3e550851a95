"""The activities that drive the risk: those that are often critical, and can run over by much."""

import math
from typing import NamedTuple

from app.schemas.request import Options
from app.schemas.result import Result, ScheduledActivity
from app.translation.plan import Plan
from app.translation.uncertainty import uncertainty

_MOST = 10


class RiskDriver(NamedTuple):
    activity: ScheduledActivity
    criticality: float
    overrun: int
    """The most periods by which it can take longer than planned."""


def risk_drivers(plan: Plan, options: Options, result: Result) -> list[RiskDriver]:
    if result.risk is None:
        return []
    overruns = (uncertainty(plan, options).pessimistic - plan.problem.durations).round(6).tolist()
    found = [
        (each, each.criticality, overrun)
        for each, overrun in zip(result.activities, overruns, strict=False)
        if each.criticality and overrun > 0
    ]
    found.sort(key=lambda each: -each[1] * each[2])
    return [RiskDriver(each, share, math.ceil(overrun)) for each, share, overrun in found[:_MOST]]
