"""A resource's capacity over time, in whole units of the project's smallest amount."""

from collections.abc import Iterator, Sequence
from math import lcm
from typing import NamedTuple

import numpy as np

from app.calendars.timeline import Timeline
from app.schemas.fields import exact
from app.schemas.project import Project, Resource
from solver.facade import NEVER, Ints, ints

Span = tuple[int, int, int]
"""From, to, and an amount."""


class Steps(NamedTuple):
    """`value[i]` holds from `time[i]` up to `time[i + 1]`. The times run from 0 to `NEVER`."""

    time: Ints
    value: Ints

    def at(self, times: Ints) -> Ints:
        return self.value[np.searchsorted(self.time, times, "right") - 1]

    def area(self, until: int) -> float:
        return float(np.diff(np.minimum(self.time, until)) @ self.value.astype(float))

    def spans(self) -> Iterator[Span]:
        return zip(
            self.time[:-1].tolist(), self.time[1:].tolist(), self.value.tolist(), strict=True
        )


def amount_scale(project: Project) -> int:
    """What every demand and capacity has to be multiplied by to be whole."""
    amounts = {amount for each in project.activities for amount in each.demands.values()}
    for resource in project.resources:
        amounts |= {resource.capacity, *(window.capacity for window in resource.availability)}
    return lcm(*(exact(amount).denominator for amount in amounts))


def scaled(amount: float, scale: int) -> int:
    return amount * scale if isinstance(amount, int) else int(exact(amount) * scale)


def capacity_steps(resource: Resource, timeline: Timeline, scale: int) -> Steps:
    """A period that a window covers in part gets the lower of the capacities."""
    windows = sorted(resource.availability, key=lambda window: -window.capacity)
    spans = [timeline.window(each, widest=each.capacity < resource.capacity) for each in windows]
    time = np.unique(ints([0, NEVER, *(moment for span in spans for moment in span)]))
    value = np.full(len(time) - 1, scaled(resource.capacity, scale))
    for window, span in zip(windows, spans, strict=True):
        value[slice(*np.searchsorted(time, span))] = scaled(window.capacity, scale)
    return Steps(time, value)


def load_steps(spans: Sequence[Span] | Ints) -> Steps:
    begin, end, amount = ints(spans).reshape(-1, 3).T
    time = np.unique(np.concatenate([[0, NEVER], begin, end]))
    change = np.zeros(len(time), dtype=np.int64)
    np.add.at(change, np.searchsorted(time, begin), amount)
    np.subtract.at(change, np.searchsorted(time, end), amount)
    return Steps(time, np.cumsum(change)[:-1])


def excess(load: Steps, capacity: Steps) -> Steps:
    """By how much the load is above the capacity."""
    time = np.union1d(load.time, capacity.time)
    return Steps(time, np.maximum(load.at(time[:-1]) - capacity.at(time[:-1]), 0))
