"""The one translation in: from ids, dates and decimals to indices and whole numbers."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import fields
from fractions import Fraction

import numpy as np

from app.calendars.timeline import Timeline
from app.faults import listing, quoted
from app.schemas.fields import exact, plain
from app.schemas.project import Precedence, Project, Start
from app.schemas.request import Options
from app.translation.capacity import (
    Span,
    Steps,
    amount_scale,
    capacity_steps,
    excess,
    load_steps,
    scaled,
)
from solver import facade
from solver.facade import NEVER, Ints, Weighting, ints


class Plan:
    """A checked project as the solver's problem, with what it takes to speak of it again.

    Work that has begun is a fact. It becomes a fixed activity of its real length, and whatever it
    breaks gives way: a link into it is loosened or dropped, and a capacity is raised.
    """

    def __init__(
        self, project: Project, weighting: Weighting, baseline: Sequence[Start] = ()
    ) -> None:
        self.project, self.timeline, self.scale = (
            project,
            Timeline.of(project),
            amount_scale(project),
        )
        activities, timeline = project.activities, self.timeline
        self.index = {activity.id: place for place, activity in enumerate(activities)}
        self.begun = {
            i: span for i, each in enumerate(activities) if (span := timeline.actual(each))
        }
        self._durations = [activity.duration for activity in activities]
        for place, (start, finish) in self.begun.items():
            self._durations[place] = finish - start
        self.capacities = [capacity_steps(each, timeline, self.scale) for each in project.resources]
        self.overloads: list[tuple[int, Span]] = []
        """Where begun work exceeds a resource's capacity, and by how much."""

        demands = self._demands()
        peaks, absences = self._peaks_and_absences(demands)
        self.problem = facade.Problem(
            self._durations,
            capacities=peaks,
            demands=demands,
            absences=absences,
            links=list(self._links()),
            releases=[
                max(timeline.not_before(a.release), timeline.status_time) for a in activities
            ],
            fixed=list(self._fixed()),
            milestones=[
                facade.Milestone(
                    timeline.deadline(each.deadline),
                    tuple(self.index[name] for name in each.activities)
                    if each.activities
                    else None,
                    exact(each.weight or 1),
                )
                for each in project.milestones
            ],
            weighting=weighting,
        )
        if baseline:
            self.problem = self.problem.but(baseline=self.starts(baseline))

    def starts(self, listed: Sequence[Start]) -> Ints:
        """Rows of (activity, start).

        An activity of no duration on a bare date is at that day's end, as results write it,
        unless the morning is just when its links and its release let it be.
        """
        timeline, problem = self.timeline, self.problem
        times = {self.index[each.id]: each.start for each in listed}
        start = np.full(problem.size, -NEVER)
        start[list(times)] = [timeline.period(time, up=True) for time in times.values()]
        links = problem.predecessors
        for index in problem.order[problem.durations[problem.order] == 0].tolist():
            own = slice(*links.first[index : index + 2])
            ready = np.max(
                start[links.item[own]] + links.value[own], initial=problem.releases[index]
            )
            if index in times and start[index] != ready:
                start[index] = timeline.period(times[index], up=True, whole_day=True)
        return ints([(index, start[index]) for index in times]).reshape(-1, 2)

    def link(self, precedence: Precedence) -> tuple[int, int, int]:
        """(predecessor, successor, the least distance between their starts)."""
        before, after = self.index[precedence.predecessor], self.index[precedence.successor]
        offset = precedence.lag + self._durations[before] * (precedence.type[0] == "F")
        return before, after, offset - self._durations[after] * (precedence.type[1] == "F")

    def amount(self, units: int) -> int | float:
        return plain(Fraction(units, self.scale))

    def activity_names(self, indices: Sequence[int]) -> str:
        return listing([self.project.activities[index].id for index in indices])

    def resource_name(self, index: int) -> str:
        return quoted(self.project.resources[index].id)

    def _demands(self) -> list[tuple[int, int, int]]:
        resource = {each.id: place for place, each in enumerate(self.project.resources)}
        return [
            (place, resource[name], scaled(amount, self.scale))
            for place, activity in enumerate(self.project.activities)
            for name, amount in activity.demands.items()
        ]

    def _links(self) -> Iterator[tuple[int, int, int]]:
        for before, after, offset in map(self.link, self.project.precedences):
            if after not in self.begun:
                yield before, after, offset
            elif before in self.begun:
                yield before, after, min(offset, self.begun[after][0] - self.begun[before][0])

    def _fixed(self) -> Iterator[tuple[int, int]]:
        for place, activity in enumerate(self.project.activities):
            if place in self.begun:
                yield place, self.begun[place][0]
            elif activity.fixed_start is not None:
                yield place, self.timeline.not_before(activity.fixed_start)

    def _peaks_and_absences(
        self, demands: list[tuple[int, int, int]]
    ) -> tuple[list[int], list[tuple[int, int, int, int]]]:
        facts, largest = defaultdict(list), [0] * len(self.capacities)
        for activity, resource, amount in demands:
            if self._durations[activity]:
                largest[resource] = max(largest[resource], amount)
            if activity in self.begun:
                facts[resource].append((*self.begun[activity], amount))

        peaks, absences = [], []
        for resource, capacity in enumerate(self.capacities):
            if resource in facts:
                over = excess(load_steps(facts[resource]), capacity)
                self.overloads += [(resource, span) for span in over.spans() if span[2]]
                capacity = Steps(over.time, capacity.at(over.time[:-1]) + over.value)
            peak = max(int(capacity.value.max()), largest[resource])
            peaks.append(peak)
            absences += [
                (resource, a, b, peak - left) for a, b, left in capacity.spans() if left < peak
            ]
        return peaks, absences


def to_options(options: Options) -> facade.Options:
    names = {field.name for field in fields(facade.Options)}
    return facade.Options(**options.model_dump(include=names, exclude_none=True))
