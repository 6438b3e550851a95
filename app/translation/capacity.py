"""A resource's capacity over time, in whole units of the project's smallest amount."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from math import lcm
from typing import NamedTuple

import numpy as np

from app.calendars.timeline import Timeline
from app.schemas.fields import exact
from app.schemas.project import Project, Resource
from app.translation.picks import ways
from solver.facade import NEVER, Ints, ints

Span = tuple[int, int, int]
"""From, to, and an amount."""


class Steps(NamedTuple):
    """A step function: `value[i]` holds from `time[i]` up to `time[i + 1]`, from 0 to `NEVER`."""

    time: Ints
    value: Ints

    def at(self, times: Ints) -> Ints:
        return self.value[np.searchsorted(self.time, times, "right") - 1]

    def merged(self) -> "Steps":
        changes = np.append(True, self.value[1:] != self.value[:-1])
        return Steps(self.time[np.append(changes, True)], self.value[changes])

    def spans(self) -> Iterator[Span]:
        return zip(
            self.time[:-1].tolist(), self.time[1:].tolist(), self.value.tolist(), strict=True
        )


def amount_scale(project: Project) -> int:
    """What every demand and capacity has to be multiplied by to be whole."""
    demands = [each.demands for each in project.activities]
    demands += [mode.demands for each in project.activities for mode in each.modes]
    amounts = {amount for each in demands for amount in each.values()}
    for resource in project.resources:
        amounts |= {resource.capacity, *(window.capacity for window in resource.availability)}
    return lcm(*(exact(amount).denominator for amount in amounts))


def all_work_at_once(project: Project) -> dict[str, float]:
    """By each resource's id, the sum of all that could be asked of it, in every mode and skill.

    A capacity of that size can hold no work back.
    """
    demands, skills = defaultdict[str, float](float), Counter[str]()
    for way in (way for activity in project.activities for way in ways(activity)):
        skills.update(way.skills)
        for name, units in way.demands.items():
            demands[name] += units
    return {
        each.id: round(demands[each.id], 6) + sum(skills[skill] for skill in each.skills)
        for each in project.resources
    }


def scaled(amount: float, scale: int) -> int:
    return amount * scale if isinstance(amount, int) else int(exact(amount) * scale)


def capacity_steps(resource: Resource, timeline: Timeline, scale: int) -> Steps:
    """Return a resource's capacity over time. A partly covered period gets the lower capacity."""
    usual = resource.capacity
    windows = sorted(resource.availability, key=lambda window: -window.capacity)
    spans = ints([timeline.window(each, widest=each.capacity < usual) for each in windows])
    time = np.unique(np.append(spans, ints([0, NEVER])))
    value = np.full(len(time) - 1, scaled(usual, scale))
    for window, (begin, end) in zip(windows, np.searchsorted(time, spans).tolist(), strict=True):
        value[begin:end] = scaled(window.capacity, scale)
    return Steps(time, value)


def with_room_for(
    facts: Ints, demands: Ints, capacities: list[Steps]
) -> tuple[list[int], Ints, list[tuple[int, Span]]]:
    """Return capacities and absences that are raised to fit begun work, and those overloads.

    `facts` are those of `Parts.facts`.
    """
    largest = np.zeros(len(capacities), dtype=np.int64)
    np.maximum.at(largest, demands[:, 1], demands[:, 2])
    used, times, loads = _loads(facts)
    first = np.searchsorted(used, np.arange(len(capacities) + 1))
    most_needed = largest.copy()
    np.maximum.at(most_needed, used, loads)
    peaks, absences, overloads = [], [ints([]).reshape(0, 4)], []
    for resource, capacity in enumerate(capacities):
        if len(capacity.value) == 1 and capacity.value[0] >= most_needed[resource]:
            peaks.append(int(capacity.value[0]))
            continue
        own = slice(first[resource], first[resource + 1])
        if len(loads[own]):
            load = Steps(np.concatenate([[0], times[own], [NEVER]]), np.append(0, loads[own]))
            over = _excess(load, capacity)
            overloads += [(resource, span) for span in over.merged().spans() if span[2]]
            capacity = Steps(over.time, capacity.at(over.time[:-1]) + over.value).merged()
        peaks.append(peak := max(int(capacity.value.max()), int(largest[resource])))
        time, away = capacity.time, peak - capacity.value
        absences.append(
            np.column_stack([np.full(len(away), resource), time[:-1], time[1:], away])[away > 0]
        )
    return peaks, np.concatenate(absences), overloads


def _loads(facts: Ints) -> tuple[Ints, Ints, Ints]:
    """Each change of a resource's load: the resource, the time, and its load from then on.

    They are sorted by resource and time. Of several at one time, the last has the load that holds.
    """
    _, resource, begin, end, amount = facts.T
    resource, time = np.tile(resource, 2), np.concatenate([begin, end])
    change = np.concatenate([amount, -amount])
    order = np.lexsort((change, time, resource))
    return resource[order], time[order], np.cumsum(change[order])


def _excess(load: Steps, capacity: Steps) -> Steps:
    """By how much the load is above the capacity."""
    time = np.union1d(load.time, capacity.time)
    return Steps(time, np.maximum(load.at(time[:-1]) - capacity.at(time[:-1]), 0))
