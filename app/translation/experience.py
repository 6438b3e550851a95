"""What finished projects, and a project's own progress, say of the work that is left."""

import math
from typing import NamedTuple

import numpy as np

from app.schemas.experience import Experience
from app.translation.plan import Plan
from solver.facade import Floats, Trend

_WIDEST_RATIO, _FURTHEST_FROM_MEDIAN = math.log(5), math.log(2)
_DRAGGING_ON, _MOST_LATENESS = 0.75, 5
"""Late starts shrink more slowly than the time that is left, since projects drag on at the end."""


class Overruns(NamedTuple):
    """The logarithms of actual over planned duration in a project's activities, with weights."""

    ratios: Floats
    weights: Floats

    @property
    def median(self) -> float:
        return weighted_median(self.ratios, self.weights)

    @property
    def mean(self) -> float:
        """The weighted mean, with each ratio limited to between half and twice the median."""
        near = self.ratios.clip(*self.median + _FURTHEST_FROM_MEDIAN * np.array([-1, 1]))
        return float(near @ self.weights)

    @property
    def sample_size(self) -> float:
        """The effective sample size: how many equally long activities would say as much."""
        return float(1 / (self.weights @ self.weights))


def weighted_median(values: Floats, weights: Floats) -> float:
    order = np.argsort(values)
    total = np.cumsum(weights[order])
    return float(values[order][np.searchsorted(total, total[-1] / 2)])


def overruns(plan: Plan) -> Overruns | None:
    """Measure the overruns of finished work, and of running work with `remaining` or overdue."""
    pairs = []
    for index, begun in plan.begun.items():
        activity = plan.project.activities[index]
        if activity.duration and (not begun.rest or activity.remaining is not None):
            pairs.append((begun.done + (begun.rest or 0), activity.duration))
    if not pairs:
        return None
    actual, planned = np.array(pairs, dtype=float).T
    ratios = np.log(np.maximum(actual, 0.1) / planned).clip(-_WIDEST_RATIO, _WIDEST_RATIO)
    return Overruns(ratios, planned / planned.sum())


def trend(plan: Plan, experience: Experience, end: int) -> Trend:
    """Estimate the overrun to come, weighing the project's own against the usual by Bayes' rule.

    `end` is about when the schedule ends.
    """
    mean, spread = math.log1p(experience.overrun), experience.project_spread
    if spread and (own := overruns(plan)):
        scatter = float((own.ratios - own.mean) ** 2 @ own.weights)
        noise = max(scatter, experience.activity_spread**2) / own.sample_size
        trust = spread**2 / (spread**2 + noise)
        mean, spread = mean + trust * (own.mean - mean), spread * math.sqrt(1 - trust)
    waiting = math.log1p(experience.wait), experience.wait_tail, lateness(plan, end)
    return Trend(mean, spread, experience.activity_spread, *waiting)


def lateness(plan: Plan, end: int) -> float:
    """How many times as much as at its start the project now loses to late starts."""
    began = min([now(plan), *(each.start for each in plan.begun.values())])
    first, present, last = plan.problem.counted([began, now(plan), end]).tolist()
    whole = max((last - first) / max(last - present, 1), 1)
    return float(min(whole**_DRAGGING_ON, _MOST_LATENESS))


def now(plan: Plan) -> int:
    """The status time, or else the latest time that progress speaks of."""
    reached = (each.resumes for each in plan.begun.values() if not each.may_wait)
    return plan.timeline.status_time or max(reached, default=0)
