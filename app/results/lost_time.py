"""The project's periods that an activity loses to calendars, leave and windows of availability."""

from collections import Counter
from collections.abc import Iterator
from functools import cache, partial
from typing import Literal, NamedTuple

import numpy as np

from app.translation.capacity import scaled
from app.translation.handover import as_begun
from app.translation.plan import Plan
from app.translation.working_time import OWN
from solver.facade import ALWAYS, Ints, ints


class Culprit(NamedTuple):
    kind: Literal["availability", "leave", "calendar", "resource"]
    """`resource` is one that fixed or begun work holds."""
    owner: str
    """The id of the resource or the calendar."""
    window: int | None = None
    """Its place in the resource's list."""


def ready_times(plan: Plan, starts: Ints) -> Ints:
    """When links and releases would let each part start, if it worked at all times."""
    releases, timeline = plan.problem.releases.copy(), plan.timeline
    # The solver has a fixed start, and the rest of begun work, after any time off in their way.
    for part in np.union1d(plan.problem.fixed[:, 0], ints(list(plan.begun))).tolist():
        activity = plan.project.activities[index := int(plan.parts.owner[part])]
        if index not in plan.begun and activity.fixed_start is not None:
            releases[part] = min(releases[part], timeline.earliest_start(activity.fixed_start))
        elif part != plan.parts.first[index]:
            releases[part] = min(releases[part], timeline.earliest_start(activity.resume))
    return np.maximum(releases, ready_by_links(plan, starts))


def ready_by_links(plan: Plan, starts: Ints) -> Ints:
    """When links alone would let each part start, if it worked at all times."""
    links, network = plan.problem.all_precedences, plan.problem.network
    times = required_times(plan, starts)
    to_finish = np.flatnonzero(links.to_finish)
    # The network lists the same links in the order of their successors.
    places = np.argsort(np.argsort(links.after, kind="stable"))[to_finish]
    if plan.problem.calendars:
        times[to_finish] = network.ready_times(starts[links.before[to_finish]], places)
    else:
        times[to_finish] -= plan.problem.durations[links.after[to_finish]]
    ready = np.zeros_like(starts)
    np.maximum.at(ready, links.after, times)
    return ready


def required_times(plan: Plan, starts: Ints) -> Ints:
    """For each of the problem's `all_precedences`, the time that its lag runs to."""
    problem, links = plan.problem, plan.problem.all_precedences
    finishes = problem.network.finishes(starts)
    since = np.where(links.from_finish, finishes[links.before], starts[links.before])
    return ints(since + problem.lags_in_periods(starts))


class LostTime:
    def __init__(self, plan: Plan) -> None:
        self._plan, self._timeline = plan, plan.timeline
        self._leave = cache(partial(plan.working.leave, plan.timeline))

    def to_time_off(self, part: int, begin: int, end: int) -> Counter[Culprit]:
        """Count the periods lost to each calendar and leave between two times.

        A period that several of them take from the part counts for each.
        """
        calendars, lost = self._plan.problem.calendars, Counter[Culprit]()
        for number in calendars.followed[part] if calendars else ():
            if number in (OWN, ALWAYS):
                continue
            calendar, resource = self._plan.working.followed[number]
            off = self._periods(begin, end) - self._periods_worked(number, begin, end)
            if off and resource is not None:
                taken = self._periods(*np.clip(self._leave(resource, calendar), begin, end).T)
                name = self._plan.project.resources[resource].id
                lost.update(
                    {
                        Culprit("leave", name, int(i)): int(taken[i])
                        for i in np.flatnonzero(taken > 0)
                    }
                )
                off -= taken.clip(0).sum()
            if off > 0 and calendar:
                lost[Culprit("calendar", self._given_name(part, calendar))] += int(off)
        return lost

    def beside_the_project(self, part: int, begin: int, end: int) -> tuple[int, int]:
        """Count the periods between two times that only the project works, and only the part."""
        if (calendars := self._plan.problem.calendars) is None:
            return 0, 0
        _, begins, ends = calendars.pieces([part], [begin], [end]).T
        both = int(self._periods(begins, ends).sum())
        return int(self._periods(begin, end)) - both, int((ends - begins).sum()) - both

    def to_windows(self, part: int, begin: int, start: int) -> Iterator[tuple[Culprit, int]]:
        """Each resource with too little capacity at some time in a wait, and for how many periods.

        The window is the last such one, which is what the activity had to wait out.
        """
        plan = self._plan
        for name, amount in plan.project.activities[plan.parts.owner[part]].demands.items():
            index = plan.resource_index[name]
            resource, steps = plan.project.resources[index], plan.capacities[index]
            times = np.clip(steps.time, begin, start)
            lacking = (steps.value < scaled(amount, plan.scale)) & (times[:-1] < times[1:])
            if lacking.any():
                last = times[1:][lacking][-1] - 1
                spans = (self._timeline.window(each, widest=True) for each in resource.availability)
                window = next(
                    (
                        i
                        for i, (a, b) in enumerate(spans)
                        if a <= last < b and resource.availability[i].capacity < amount
                    ),
                    None,
                )
                yield (
                    Culprit("availability", name, window),
                    int(self._periods(times[:-1], times[1:])[lacking].sum()),
                )

    def _periods(self, begin: Ints | int, end: Ints | int) -> Ints:
        return self._plan.problem.counted(end) - self._plan.problem.counted(begin)

    def _periods_worked(self, calendar: int, begin: int, end: int) -> int:
        """Count the project's periods between two times in which this calendar works."""
        calendars = self._plan.problem.calendars
        assert calendars is not None
        return int(self._periods(*calendars.spans(calendar, begin, end)).sum())

    def _given_name(self, part: int, calendar: str) -> str:
        """Return the id by which the activity names a calendar, as the solver merges equal ones.

        Work that was handed over has followed the calendars of those who began it too.
        """
        plan, days = self._plan, self._plan.working.days
        activity = plan.project.activities[plan.parts.owner[part]]
        begun = as_begun(activity, plan.resource_index)
        names = (*plan.working.names(activity), *plan.working.names(begun))
        return next(each for each in names if days[each] == days[calendar])
