"""A request's estimates, risks and model of uncertainty, in the solver's terms."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from app.schemas.experience import Experience
from app.schemas.project import Project, ThreePoints
from app.schemas.request import Model, Options
from app.translation.experience import now, trend
from app.translation.picks import Way, ways
from app.translation.plan import Plan
from solver import facade
from solver.facade import Range, Uncertainty, ints

DEFAULT_SPREAD = 0.3


def spread_of(options: Options) -> float:
    return DEFAULT_SPREAD if options.spread is None else options.spread


def model_of(project: Project, options: Options) -> Model:
    """Choose the model. `estimates` is the default only if the caller says how all work varies."""
    if options.uncertainty or options.experience:
        return options.uncertainty or "experience"
    open_work = (x for x in project.activities if x.actual_finish is None and not x.spanning)
    has_all = all(_is_estimated(way) or not way.duration for x in open_work for way in ways(x))
    is_given = options.spread is not None or options.correlation is not None
    return "estimates" if is_given or has_all else "experience"


def uncertainty(plan: Plan, options: Options, end: int | None = None) -> Uncertainty:
    """Describe how the durations vary. `end` is the schedule's end, if there is one yet."""
    spread, planned = spread_of(options), plan.problem.durations
    ranges = [(0, 0) if each.spanning else _range(each, spread) for each in plan.project.activities]
    low, high = np.array(ranges, float)[plan.parts.owner].T
    done, settled = np.zeros_like(planned), set()

    # Of begun work only the rest varies, in proportion, and none on a resource that it overloads.
    resources, status_time = plan.project.resources, plan.timeline.status_time
    overloaded = {resources[at].id for at, (_, until, _) in plan.overloads if until > status_time}
    for index, begun in plan.begun.items():
        activity, first = plan.project.activities[index], plan.parts.first[index]
        rest = 0 if overloaded & activity.demands.keys() and not begun.may_wait else begun.rest or 0
        done[index] = planned[index] - rest if rest else 0
        settled |= set() if rest else {index}
        for limit in (low, high):
            share = limit[index] / activity.duration - 1 if activity.duration else 0
            limit[first] = planned[first]
            limit[index] = planned[index] + rest * share
    of_modes = {
        index: [(low[index], high[index])]
        if index in plan.begun
        else [_range(each, spread) for each in own]
        for index, own in plan.choices.ways.items()
    }
    found = Uncertainty(
        low,
        high,
        done,
        options.correlation or 0,
        of_modes,
        plan.problem.choices,
        preference=_preference(plan),
        risks=list(_risks(plan, settled)),
    )
    if model_of(plan.asked, options) == "estimates":
        return found
    end = int(facade.rough_finishes(plan.problem).max()) if end is None else end
    lacking = np.array([not any(map(_is_estimated, ways(x))) for x in plan.asked.activities])
    unassessed = np.zeros_like(planned)
    for index, begun in plan.begun.items():
        unassessed[index] = begun.done * (plan.project.activities[index].remaining is None)
    return replace(
        found,
        trend=trend(plan, options.experience or Experience(), end),
        lacks_estimates=lacking[plan.parts.owner],
        unassessed=unassessed,
        now=now(plan),
    )


def _risks(plan: Plan, settled: set[int]) -> Iterator[facade.Risk]:
    """Convert the risks, leaving out the `settled` activities, whose durations can't change."""
    for risk in plan.asked.risks:
        struck = ints(sorted({plan.index[name] for name in risk.activities} - settled))
        yield facade.Risk(risk.probability, struck, _points(risk.factor, 1), _points(risk.delay, 0))


def _points(value: float | ThreePoints | None, default: float) -> Range:
    if isinstance(value, ThreePoints):
        return Range(value.optimistic, value.likely, value.pessimistic)
    return Range(*[default if value is None else value] * 3)


def _preference(plan: Plan) -> list[int]:
    """Rank people with fewer skills first, and then by id, so that their order does not matter."""
    keys = [(len(set(each.skills)), each.id) for each in plan.project.resources]
    rank = {key: place for place, key in enumerate(sorted(keys))}
    return [rank[key] for key in keys]


def _is_estimated(way: Way) -> bool:
    return way.optimistic is not None or way.pessimistic is not None


def _range(way: Way, spread: float) -> tuple[float, float]:
    """Return a duration's range. The default is twice as wide above, as work often runs late."""
    low, high = way.optimistic, way.pessimistic
    return (
        way.duration * (1 - spread / 2) if low is None else low,
        way.duration * (1 + spread) if high is None else high,
    )
