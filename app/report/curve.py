"""The chart of the chance of ending by each date. Positions are percentages of its size."""

from typing import NamedTuple

from app.report.axis import Axis, Tick
from app.report.solved import Solved


class Curve(NamedTuple):
    points: str
    ticks: list[Tick]
    planned: float
    p80: float | None


def curve(solved: Solved) -> Curve | None:
    risk, timeline = solved.result.risk, solved.plan.timeline
    if risk is None or solved.is_finished:
        return None
    ends = {
        round(100 * each.probability): timeline.deadline(each.end)
        for each in risk.curve or ()
        if each.end is not None
    }
    if not ends:
        return None
    planned = timeline.deadline(solved.result.makespan)
    first, last = min(planned, *ends.values()), max(planned, *ends.values())
    margin = (last - first) // 20 + 1
    axis = Axis(timeline, max(first - margin, 0), last + margin, [])
    xs = dict(zip(ends, axis.finishes(list(ends.values())).tolist(), strict=True))
    points = " ".join(f"{x},{100 - chance}" for chance, x in xs.items())
    return Curve(points, axis.ticks, float(axis.finishes([planned])[0]), xs.get(80))
