"""The one translation in: from ids, dates and decimals to indices and whole numbers."""

from collections.abc import Callable, Iterator, Sequence
from copy import copy
from dataclasses import fields
from fractions import Fraction

import numpy as np

from app.calendars.timeline import Timeline
from app.faults import listing, quoted
from app.schemas.fields import exact, plain
from app.schemas.project import Project, Start
from app.schemas.request import Options
from app.translation.capacity import amount_scale, capacity_steps, scaled, with_room_for
from app.translation.extent import merged_calendar
from app.translation.given_starts import given_starts
from app.translation.parts import Parts
from app.translation.progress import begun_work
from app.translation.spanning import anchors
from app.translation.working_time import WorkingTimes
from solver import facade
from solver.facade import Ints, Weighting, ints

_MARGIN = 1.05


class Plan:
    """A checked project as the solver's problem, with what it takes to speak of it again.

    Work that has begun is a fact. It is fixed at its real length, and whatever it breaks gives way:
    a link into it is loosened or dropped, and a capacity is raised.
    """

    def __init__(
        self,
        project: Project,
        weighting: Weighting,
        baseline: Sequence[Start] = (),
        *,
        schedule: Sequence[Start] = (),
        timeline: Timeline | None = None,
    ) -> None:
        """`schedule` has further starts that the calendars must reach. A `timeline` of the project
        spares converting its dates again."""
        self.project, self.scale = project, amount_scale(project)
        self._weighting, self._baseline, self._named = weighting, baseline, [*baseline, *schedule]
        self.index = {activity.id: place for place, activity in enumerate(project.activities)}
        self.working = WorkingTimes(project)
        self.spanning = anchors(project, self.index, self.working.of_lags)
        self.links = self._links()
        """The rows of `Problem.precedences` for all of the request's, between whole activities."""
        self._demands = self._all_demands()
        merged = merged_calendar(project, self.working, self._named)
        self._translate(Timeline(project, merged) if merged or not timeline else timeline)

    def laid_out_beyond(self, time: int) -> "Plan | None":
        """The plan with its calendars laid out further, if they end before this time.

        Times that they covered before keep their meaning.
        """
        if (merged := self.timeline.merged) is None or time <= merged.extent:
            return None
        further, periods = copy(self), self.timeline.number(time)
        merged = merged_calendar(self.project, self.working, self._named, periods)
        further._translate(Timeline(self.project, merged))
        return further

    def covering(self, finishes: Callable[["Plan"], Ints], margin: float = 1) -> "Plan":
        """With its calendars laid out so far that they cover the parts' finishes."""
        plan = self
        while plan.timeline.merged and (
            further := plan.laid_out_beyond(int(margin * plan._last(finishes(plan))))
        ):
            plan = further
        return plan

    def for_solving(self) -> "Plan":
        """With its calendars laid out well beyond the end of a quick schedule."""
        return self.covering(lambda plan: facade.rough_finishes(plan.problem), _MARGIN)

    def starts(self, listed: Sequence[Start]) -> Ints:
        """The solver's starts, from one for each activity that is not spanning."""
        marked = {i for i, each in enumerate(self.project.activities) if each.start_milestone}
        return given_starts(listed, self.index, self.parts, self.problem, self.timeline, marked)

    def amount(self, units: int) -> int | float:
        return plain(Fraction(units, self.scale))

    def activity_id(self, part: int) -> str:
        return self.project.activities[int(self.parts.owner[part])].id

    def activity_ids(self, parts: Sequence[int]) -> list[str]:
        return list(dict.fromkeys(map(self.activity_id, parts)))

    def activity_names(self, parts: Sequence[int]) -> str:
        return listing(self.activity_ids(parts))

    def resource_name(self, index: int) -> str:
        return quoted(self.project.resources[index].id)

    def _last(self, finishes: Ints) -> int:
        """Work whose calendars have ended gains nothing from more days."""
        calendars = self.problem.calendars
        is_stuck = calendars and (finishes[calendars.ending] > calendars.extent).any()
        return 0 if is_stuck else int(finishes.max())

    def _translate(self, timeline: Timeline) -> None:
        project, self.timeline = self.project, timeline
        calendars = self.working.calendars(timeline)
        self.begun = begun_work(project, timeline, calendars)
        self.parts = parts = Parts(project, timeline, self.begun, calendars)
        self.capacities = [capacity_steps(each, timeline, self.scale) for each in project.resources]
        demands = parts.demands(self._demands)
        peaks, absences, self.overloads = with_room_for(
            parts.facts(demands), demands[parts.durations[demands[:, 0]] > 0], self.capacities
        )
        """`overloads` has where begun work exceeds a resource's capacity, and by how much."""
        self.problem = facade.Problem(
            parts.durations,
            capacities=peaks,
            demands=demands,
            absences=absences,
            links=parts.loosened(self.links),
            precedences=np.concatenate([parts.precedences(self.links), self._to_spanning()]),
            releases=parts.releases,
            fixed=parts.fixed,
            milestones=list(self._milestones()),
            weighting=self._weighting,
            calendars=parts.calendars,
            late=parts.late,
        )
        if self._baseline:
            listed = [self.index[each.id] for each in self._baseline]
            kept = parts.first[[each for each in listed if each not in self.spanning]]
            starts = self.starts(self._baseline)[kept]
            self.problem = self.problem.but(baseline=np.column_stack([kept, starts]))

    def _links(self) -> Ints:
        index = self.index
        return ints(
            [
                (
                    index[each.predecessor],
                    index[each.successor],
                    each.lag,
                    each.type[0] == "F",
                    each.type[1] == "F",
                    calendar,
                )
                for each, calendar in zip(
                    self.project.precedences, self.working.of_lags, strict=True
                )
            ]
        ).reshape(-1, 6)

    def _all_demands(self) -> Ints:
        resource = {each.id: place for place, each in enumerate(self.project.resources)}
        return ints(
            [
                (place, resource[name], scaled(amount, self.scale))
                for place, activity in enumerate(self.project.activities)
                for name, amount in activity.demands.items()
                if not activity.spanning
            ]
        ).reshape(-1, 3)

    def _to_spanning(self) -> Ints:
        """To the solver, spanning work is the instant of its finish, where that can matter."""
        listed = (
            {name for each in self.project.milestones for name in each.activities or ()}
            if self.spanning
            else set()
        )
        return ints(
            [
                (
                    other if is_finish else self.parts.first[other],
                    index,
                    lag,
                    is_finish,
                    0,
                    calendar,
                )
                for index, own in self.spanning.items()
                for other, is_finish, lag, calendar in own.of_finish
                if (lag > 0 or self.activity_id(index) in listed)
                and self.project.activities[index].actual_finish is None
            ]
        ).reshape(-1, 6)

    def _milestones(self) -> Iterator[facade.Milestone]:
        activities = self.project.activities
        to_the_end = {
            index
            for index, own in self.spanning.items()
            if not own.of_finish and activities[index].actual_finish is None
        }
        for each in self.project.milestones:
            listed = [self.index[name] for name in each.activities or ()]
            done_parts = [int(self.parts.first[i]) for i in listed if self.parts.first[i] != i]
            members = (*listed, *done_parts) if listed and to_the_end.isdisjoint(listed) else None
            yield facade.Milestone(
                self.timeline.deadline(each.deadline), members, exact(each.weight or 1)
            )


def to_options(options: Options) -> facade.Options:
    names = {field.name for field in fields(facade.Options)}
    return facade.Options(**options.model_dump(include=names, exclude_none=True))
