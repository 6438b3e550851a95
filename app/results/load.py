"""Load against capacity in each bucket of time, by resource and by skill."""

from collections.abc import Callable, Iterable
from functools import cache, partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from app.calendars.merged_calendar import MergedCalendar
from app.calendars.timeline import Timeline
from app.results.buckets import Buckets
from app.results.levelling_cost import Levelling
from app.results.work import by_skill, stretches_of_work
from app.schemas.project import Project
from app.translation.capacity import Steps, capacity_steps
from app.translation.plan import Plan
from solver.facade import NEVER, Calendars, Ints, ints

Amounts = NDArray[np.float64]
"""Unit-periods in each bucket."""


class Row(NamedTuple):
    capacity: Amounts
    load: Amounts
    unlevelled: Amounts
    """The load if no resource limited the work."""
    other_load: Amounts
    """Of a skill: all other work of those who have it."""


def holders(project: Project) -> dict[str, list[int]]:
    """Map each skill to the indices of the resources that have it."""
    found: dict[str, list[int]] = {}
    for index, resource in enumerate(project.resources):
        for skill in dict.fromkeys(resource.skills):
            found.setdefault(skill, []).append(index)
    return found


class Loads:
    """Adds up a schedule's work and its resources' capacities in the same buckets."""

    def __init__(self, plan: Plan, starts: Ints, levelling: Levelling, buckets: Buckets) -> None:
        self._plan, self._both = plan, (starts, levelling.unlimited_starts)
        self._holders, self._count = holders(plan.project), len(buckets)
        self._timeline = _with_all_calendars(plan, buckets)
        self._edges = cache(lambda on, name: buckets.times(on, plan.working.days.get(name)))
        self._clock = cache(self._clock_of)
        self._work, self._capacity = cache(self._work_of), cache(self._capacity_of)

    def of_resource(self, index: int) -> Row:
        load, unlevelled = self._work(index)[None]
        return self._row([self._capacity(index, False), load, unlevelled, 0 * load])

    def of_skill(self, skill: str) -> Row:
        """Somebody with several skills counts in full for the capacity of each."""
        totals = np.zeros((len(Row._fields), self._count))
        for index in self._holders[skill]:
            work = self._work(index)
            load, unlevelled = work.get(skill, 0 * work[None])
            totals += [self._capacity(index, True), load, unlevelled, work[None][0] - load]
        return self._row(totals)

    def working_time(self, index: int) -> Amounts:
        """Count a resource's working periods in each bucket."""
        return self._while_present(index, Steps(ints([0, NEVER]), ints([1])))

    def _row(self, scaled: Iterable[Amounts]) -> Row:
        return Row(*(each / self._plan.scale for each in scaled))

    def _work_of(self, index: int) -> dict[str | None, Amounts]:
        """A resource's levelled and unlevelled work for each skill, and under None all of it."""
        plan, resource = self._plan, self._plan.project.resources[index]
        edges = self._edges(plan.timeline, resource.calendar)
        found: dict[str | None, Amounts] = {}
        for place, starts in enumerate(self._both):
            work = stretches_of_work(plan, starts, index)
            for kind, own in (None, work), *by_skill(plan, index, work).items():
                totals = found.setdefault(kind, np.zeros((len(self._both), self._count)))
                totals[place] = _totals(_stacked(own.begin, own.end, own.amount), edges)
        return found

    def _capacity_of(self, index: int, in_whole_units: bool) -> Amounts:
        resource, scale = self._plan.project.resources[index], self._plan.scale
        time, units = capacity_steps(resource, self._timeline, scale)
        return self._while_present(index, Steps(time, units - units % scale * in_whole_units))

    def _while_present(self, index: int, capacity: Steps) -> Amounts:
        """Sum a capacity over a resource's working periods, without its leave."""
        plan, timeline, resource = self._plan, self._timeline, self._plan.project.resources[index]
        if resource.leave:
            begin, end = timeline.days_off(
                resource.leave, plan.working.days.get(resource.calendar)
            ).T
            away = _stacked(begin, end, ints(begin < end))
            time = np.union1d(capacity.time, away.time)
            capacity = Steps(time, capacity.at(time[:-1]) * (away.at(time[:-1]) == 0))
        edges = self._edges(timeline, resource.calendar)
        return _totals(capacity, edges, self._clock(resource.calendar))

    def _clock_of(self, calendar: str | None) -> Callable[[Ints], Ints]:
        """Return a function that counts a calendar's working periods before some times."""
        if (merged := self._timeline.merged) is None:
            return ints
        spans = merged.spans(self._plan.working.days[calendar])
        return partial(Calendars([spans], merged.extent, [], 0).work_before, 0)


def _with_all_calendars(plan: Plan, buckets: Buckets) -> Timeline:
    """Return a timeline that has every resource's working time in all the buckets.

    The plan's own has only the calendars that some work follows, and may end within a bucket.
    """
    own, days = plan.timeline.calendar, plan.working.days
    if own is None:
        return plan.timeline
    others = {days[each.calendar] for each in plan.project.resources}
    last = buckets.edges[-1:]
    last_day = int((own.locate(last)[0] if buckets.length.unit == "period" else last)[0])
    return Timeline(plan.project, MergedCalendar(own, others, last_day + 2))


def _stacked(begin: Ints, end: Ints, amount: Ints) -> Steps:
    """Add up amounts that each hold from a begin up to an end."""
    time, place = np.unique(np.concatenate([begin, end, [0, NEVER]]), return_inverse=True)
    change = np.zeros(len(time), dtype=np.int64)
    np.add.at(change, place[:-2], np.concatenate([amount, -amount]))
    return Steps(time, np.cumsum(change)[:-1])


def _totals(steps: Steps, edges: Ints, clock: Callable[[Ints], Ints] = ints) -> Amounts:
    """Sum a step function between each two edges, over the periods that the clock counts."""
    time = np.union1d(steps.time.clip(edges[0], edges[-1]), edges)
    amounts = steps.at(time[:-1]) * np.diff(clock(time)).astype(float)
    bucket = np.searchsorted(edges, time[:-1], "right") - 1
    return np.bincount(bucket, amounts, len(edges) - 1).astype(float)
