"""The one translation in: from ids, dates and decimals to indices and whole numbers."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from copy import copy
from dataclasses import fields, replace
from fractions import Fraction
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np

from app.calendars.timeline import Timeline
from app.faults import BadInputError, fault, listing, quoted
from app.schemas.fields import exact, plain
from app.schemas.project import Activity, Checkpoint, Milestone, Project, Start
from app.schemas.request import Options, SolveRequest
from app.translation.baseline_completions import (
    BaselineCompletions,
    as_given,
    from_finishes,
    planned_finishes,
)
from app.translation.capacity import amount_scale, capacity_steps, scaled, with_room_for
from app.translation.choices import OpenChoices
from app.translation.extent import BeyondExtentError, Extent, within_reach
from app.translation.given_starts import given_starts
from app.translation.handover import as_begun, with_open_rests
from app.translation.known_picks import known_picks
from app.translation.late_ends import why_so_late
from app.translation.parts import Parts
from app.translation.picks import Pick, differs, with_picks
from app.translation.progress import begun_work, is_under_way
from app.translation.spanning import anchors
from app.translation.turns import rests_in_turn
from app.translation.working_time import WorkingTimes, next_periods
from solver import facade
from solver.facade import MAX_TIME, NEVER, Calendars, Ints, Weighting, ints

_MARGIN = 1.05


class Plan:
    """A checked project as the solver's problem, with the maps that translate results back.

    Work that has begun is fixed at its real length, and whatever it breaks gives way: a link into
    it is loosened or dropped, and a capacity is raised. Only its rest may have to wait.
    """

    scale: int
    working: WorkingTimes
    timeline: Timeline
    _baseline_starts: Ints | None
    _baseline_finishes: Ints | None

    def __init__(
        self,
        project: Project,
        weighting: Weighting,
        baseline: Sequence[Start] = (),
        *,
        schedule: Sequence[Start] = (),
        timeline: Timeline | None = None,
        options: Options | None = None,
        like: "Plan | None" = None,
    ) -> None:
        """`schedule` has further starts that the calendars must reach. A `timeline` of the project
        spares converting its dates again. Times mean the same as in a plan that it is `like`."""
        picks, self.assumed = known_picks(project, [*schedule, *baseline])
        """`assumed` has the ids of begun work whose mode or people were not given."""
        self.asked, self.scale = project, like.scale if like else amount_scale(project)
        self._picked = with_picks(project, picks)
        self._known = with_open_rests(project, self._picked)
        self.choices = OpenChoices(self._known, self.scale, {x.id: x for x in baseline} | picks)
        self.project = project = self.choices.with_stand_ins()
        self.index = {activity.id: place for place, activity in enumerate(project.activities)}
        self.resource_index = {each.id: place for place, each in enumerate(project.resources)}
        self.baseline = [each for each in baseline if each.id in self.index]
        self.unknown_in_baseline = [each.id for each in baseline if each.id not in self.index]
        self._weighting, self._named = weighting, [*self.baseline, *schedule]
        self.options = options or Options()
        self._baseline_starts = like._baseline_starts if like else None
        self._baseline_finishes = like._baseline_finishes if like else None
        known = like.working.followed if like else ()
        self.working = WorkingTimes(project, known, has_choices=bool(self.choices.ways))
        self.choices.follow(self.working)
        self.spanning = anchors(project, self.index, self.working.of_lags)
        self.links: Ints = like.links if like else self._links()
        """The rows of `Problem.precedences` for all of the request's, between whole activities."""
        so_far = {
            index: as_begun(each, self.resource_index)
            for index, each in enumerate(self._picked.activities)
            if each.actual_start is not None
        }
        self._followed_so_far = {i: self.working.of_activity(each) for i, each in so_far.items()}
        self._followed_now = {
            i: self.working.of_activity(self._picked.activities[i]) for i in so_far
        }
        self._demands = (
            self._demand_rows(enumerate(project.activities)),
            self._demand_rows(so_far.items()),
        )
        if like is None and project.calendar and self.working.other_days:
            timeline = Timeline(project, self.extent.merged_calendar())
        self._translate(like.timeline if like else timeline or Timeline(project))

    @classmethod
    def of(cls, request: SolveRequest) -> "Plan":
        """The plan that a solve of the request begins with."""
        return cls(request, request.weighting, request.baseline, options=request.options)

    @cached_property
    def extent(self) -> Extent:
        """Only a plan with several calendars has one."""
        return Extent(self.project, self.working, self._named)

    def with_picks(self, picks: Mapping[str, Pick], unfixed: Collection[int] = ()) -> "Plan":
        """The plan with its choices made, and with these activities' fixed starts as releases."""
        if not (self.choices.modes or unfixed):
            return self
        project = with_picks(self._known, picks)
        activities = [
            each.model_copy(update={"fixed_start": None, "release": each.fixed_start})
            if index in unfixed
            else each
            for index, each in enumerate(project.activities)
        ]
        project = project.model_copy(update={"activities": activities})
        plan = Plan(
            project,
            self._weighting,
            self.baseline,
            schedule=self._named,
            options=self.options,
            like=self,
        )
        plan.asked, plan.assumed = self.asked, self.assumed
        plan.unknown_in_baseline = self.unknown_in_baseline
        return plan

    def laid_out_beyond(self, time: int) -> "Plan | None":
        """The plan with its calendars laid out further, if they end before this time.

        Times that they covered before keep their meaning. Raises `BeyondExtentError` if they can't
        be laid out any further.
        """
        if (further := self._laid_out_towards(time)) is None and not self._covers(time):
            raise BeyondExtentError([self.extent.fault(("calendars",), "The work would end")])
        return further

    def covering(
        self,
        finishes: Callable[["Plan"], Ints],
        margin: float = 1,
        why: Callable[["Plan", int], str] = lambda *_: "",
    ) -> "Plan":
        """Return the plan with its calendars laid out far enough to cover the parts' finishes.

        The margin is added only as far as the limit allows. `why` explains a part beyond the limit.
        """
        plan = self
        while merged := plan.timeline.merged:
            last = plan._last(ends := finishes(plan))
            if further := plan._laid_out_towards(int(margin * last)):
                plan = further
            elif plan._covers(last):
                break
            else:
                first = int(np.argmin(np.where(ends > merged.extent, ends, NEVER)))
                at = "activities", int(plan.parts.owner[first])
                what = f"Activity {plan.activity_names([first])} would end"
                raise BeyondExtentError([plan.extent.fault(at, what, why(plan, first))])
        return plan

    def covering_starts(self, listed: Sequence[Start]) -> tuple["Plan", Ints]:
        """The plan with its calendars laid out to the end of a given schedule, and its starts."""
        plan = self.covering(lambda plan: plan.problem.network.finishes(plan.starts(listed)))
        return plan, plan.starts(listed)

    def for_solving(self) -> "Plan":
        """Return the plan with its calendars laid out well beyond the end of a quick schedule."""
        return self.covering(
            lambda plan: facade.rough_finishes(plan.problem), _MARGIN, Plan.why_late
        )

    def why_late(self, part: int) -> str:
        activity = self.project.activities[int(self.parts.owner[part])]
        return why_so_late(activity, part, self.problem, self.timeline)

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

    def _covers(self, time: int) -> bool:
        return self.timeline.merged is None or time <= self.timeline.merged.extent

    def _laid_out_towards(self, time: int) -> "Plan | None":
        """The plan with longer calendars, or None if they cover the time or are at their limit."""
        merged = self.timeline.merged
        if merged is None or self._covers(time) or self.extent.is_used_up_by(merged):
            return None
        further, merged = copy(self), self.extent.merged_calendar(self.timeline.number(time))
        further._translate(Timeline(self.project, merged))
        return further

    def _last(self, finishes: Ints) -> int:
        """Return the last finish, or 0 if calendars have ended so that more days won't help."""
        calendars = self.problem.calendars
        is_stuck = calendars and (finishes[calendars.ending] > calendars.extent).any()
        return 0 if is_stuck else int(finishes.max())

    def _translate(self, timeline: Timeline) -> None:
        project, self.timeline = self.project, timeline
        calendars = self.working.calendars(timeline)
        self.begun = begun_work(self._picked, timeline, calendars, self._followed_so_far)
        self.capacities = [capacity_steps(each, timeline, self.scale) for each in project.resources]
        demands, facts, peaks, absences = self._split_into_parts(calendars)
        self.in_turn = rests_in_turn(
            project, self.begun, self.parts, facts, self.overloads, self.capacities
        )
        """By resource, the begun activities whose rests take turns on it."""
        if self.in_turn:
            for index in chain.from_iterable(self.in_turn.values()):
                self.begun[index] = replace(self.begun[index], may_wait=True)
            demands, _, peaks, absences = self._split_into_parts(calendars)
        parts, (fixed, yielding) = self.parts, self._fixed()
        rests = {i: each.rest or 0 for i, each in self.begun.items() if i in self.choices.modes}
        weeks = []
        if calendars and self.choices.modes:
            weeks = self.working.weeks(timeline, calendars.extent)
        self.problem = facade.Problem(
            parts.durations,
            capacities=peaks,
            demands=demands,
            absences=within_reach(absences),
            links=parts.loosened(self.links),
            precedences=np.concatenate([parts.precedences(self.links), self._to_spanning()]),
            releases=parts.releases,
            fixed=fixed,
            milestones=list(map(self._milestone, project.milestones)),
            checkpoints=[
                facade.Checkpoint(self._parts_of(each), each.quote) for each in project.checkpoints
            ],
            weighting=self._weighting,
            calendars=parts.calendars,
            late=parts.late if self.options.just_in_time is None else parts.movable,
            just_in_time=self.options.just_in_time,
            priorities=self._priorities(),
            yielding=yielding,
            choices=self.choices.for_the_solver(weeks, rests),
        )
        given = as_given(project, self.problem, timeline)
        unknown = BaselineCompletions([None] * len(project.milestones), None)
        self.baseline_completions = given or unknown
        if self.baseline:
            self.problem = self.problem.but(**self._staying_close(needs_finishes=not given))
        if self.baseline and not given:
            self.baseline_completions = self._completions_in_the_baseline()
        if self.options.slip_cost:
            self.problem = self.problem.but(**self._slipping())
        if rests:
            self.problem = self.problem.but(baseline=self._with_rests_going_on(list(rests)))

    def _with_rests_going_on(self, rests: list[int]) -> Ints:
        """Return the baseline with these rests going on at once, so that a handover is a change."""
        starts, calendars = self.parts.releases[rests], self.parts.calendars
        if calendars:
            own = [self._followed_now[each] for each in rests]
            starts = next_periods(calendars.followed_by(own), np.arange(len(rests)), starts)
        return np.concatenate([self.problem.baseline, np.column_stack([rests, starts])])

    def _split_into_parts(self, calendars: Calendars | None) -> tuple[Ints, Ints, list[int], Ints]:
        """Return the parts' demands, the load of begun work, and capacities that fit that load."""
        self.parts = parts = Parts(self.project, self.timeline, self.begun, calendars)
        facts = parts.facts(demands := parts.demands(*self._demands))
        lasting = demands[parts.durations[demands[:, 0]] > 0]
        peaks, absences, self.overloads = with_room_for(
            facts, np.concatenate([lasting, self.choices.largest_demands()]), self.capacities
        )
        """`overloads` has where begun work exceeds a resource's capacity, and by how much."""
        return demands, facts, peaks, absences

    def _fixed(self) -> tuple[Ints, Ints]:
        """Return the fixed starts, and those of them that may slip because work has begun."""
        fixed, calendars, timeline = self.parts.fixed.copy(), self.parts.calendars, self.timeline
        is_planned = ~np.isin(self.parts.owner[fixed[:, 0]], [*self.begun, *self.spanning])
        for row, part in enumerate(fixed[:, 0].tolist()):
            if calendars and part in self.choices.modes:
                time = timeline.earliest_start(self.project.activities[part].fixed_start)
                fixed[row, 1] = self.choices.first_start(part, time, calendars)
        return fixed, fixed[is_planned & is_under_way(self.project), 0]

    def _priorities(self) -> Ints:
        priorities = ints([each.priority for each in self.project.activities])[self.parts.owner]
        return priorities[: len(priorities) * (np.ptp(priorities) > 0)]

    def _staying_close(self, *, needs_finishes: bool) -> dict[str, Any]:
        """The problem's arguments that come from the baseline."""
        listed = {self.index[each.id]: each for each in self.baseline}
        listed = {index: each for index, each in listed.items() if index not in self.spanning}
        kept, activities = self.parts.first[list(listed)], self.project.activities
        if self._baseline_starts is None:
            then = self._as_in_the_baseline(kept, needs_finishes=needs_finishes)
            self._baseline_starts = starts = then.starts(self.baseline)[kept]
            if needs_finishes:
                calendars = then.working.calendars(then.timeline)
                self._baseline_finishes = np.full(len(activities), NEVER)
                self._baseline_finishes[list(listed)] = planned_finishes(
                    self._known.activities, listed, starts, calendars
                )
        horizon = self.options.move_horizon
        frozen_until = self.timeline.not_before(self.options.frozen_until)
        return {
            "baseline": np.column_stack([kept, self._baseline_starts]),
            "move_cost": exact(self.options.move_cost),
            "reassign_cost": exact(self.options.reassign_cost),
            "move_horizon": NEVER if horizon is None else self.timeline.not_before(horizon),
            "frozen": kept[self._baseline_starts < frozen_until],
            "reassigned": [
                self.parts.first[index]
                for index, before in listed.items()
                if index not in self.choices.modes and differs(activities[index], before)
            ],
        }

    def _slipping(self) -> dict[str, Any]:
        """The problem's arguments that come from `slip_cost`."""
        milestones = self.problem.milestones
        deadlines = self.problem.counted([each.deadline for each in milestones]).tolist()
        rows = zip(milestones, deadlines, self.baseline_completions.milestones, strict=True)
        known = [
            each if before is None else replace(each, baseline_reserve=deadline - before)
            for each, deadline, before in rows
        ]
        is_used = any(each.baseline_reserve is not None for each in known)
        return {"milestones": known, "slip_cost": exact(self.options.slip_cost) * is_used}

    def _completions_in_the_baseline(self) -> BaselineCompletions:
        """Work them out from the planned durations. Spanning work counts only if it has links."""
        assert self._baseline_finishes is not None
        finishes = self._baseline_finishes[self.parts.owner]
        finishes[np.setdiff1d(ints(list(self.spanning)), self.problem.links[:, 1])] = 0
        return from_finishes(finishes, self.problem, self.timeline)

    def _as_in_the_baseline(self, kept: Ints, *, needs_finishes: bool) -> "Plan":
        """The plan in which to read the dates of these parts in the baseline.

        With several calendars, what a date means depends on whose calendar an activity followed.
        For an activity of no duration, it depends on when the work before it ended.
        """
        is_in_doubt = self.timeline.merged or not self.problem.durations[kept].all()
        depends_on_people = needs_finishes and self.parts.calendars
        if not (
            self.choices.modes and (depends_on_people or (self.project.calendar and is_in_doubt))
        ):
            return self
        known = {each.id for each in self.project.resources if each.renewable}
        picks = {}
        for each in self.baseline:
            teams = (each.assigned or {}).items()
            remaining = {skill: [name for name in ids if name in known] for skill, ids in teams}
            picks[each.id] = Pick(each.mode, remaining)
        return Plan(with_picks(self._known, picks), self._weighting, like=self)

    def _links(self) -> Ints:
        rows = []
        for link, calendar in zip(self.project.precedences, self.working.of_lags, strict=True):
            ends = self.index[link.predecessor], self.index[link.successor]
            rows.append((*ends, link.lag, link.type[0] == "F", link.type[1] == "F", calendar))
        return ints(rows).reshape(-1, 6)

    def _demand_rows(self, activities: Iterable[tuple[int, Activity]]) -> Ints:
        """The demands of these activities, as rows of (activity, resource, amount)."""
        return ints(
            [
                (place, self.resource_index[name], scaled(amount, self.scale))
                for place, activity in activities
                for name, amount in activity.demands.items()
                if not activity.spanning and name not in self.choices.budgets
            ]
        ).reshape(-1, 3)

    def _to_spanning(self) -> Ints:
        """Return the links into spanning work, which the solver sees as only its finish."""
        stages = self.project.stages if self.spanning else ()
        listed = {name for each in stages for name in each.activities or ()}
        rows = [
            (other if is_finish else self.parts.first[other], index, lag, is_finish, 0, calendar)
            for index, own in self.spanning.items()
            for other, is_finish, lag, calendar in own.of_finish
            if (lag > 0 or self.activity_id(index) in listed)
            and self.project.activities[index].actual_finish is None
        ]
        return ints(rows).reshape(-1, 6)

    def _milestone(self, milestone: Milestone) -> facade.Milestone:
        if (deadline := self.timeline.deadline(milestone.deadline)) > MAX_TIME:
            at = ("milestones", self.project.milestones.index(milestone), "deadline")
            detail = (
                f"The deadline of {quoted(milestone.id)} is over {MAX_TIME:,} periods away, "
                "counting those in which any of the calendars works. Give it an earlier one."
            )
            raise BadInputError([fault(at, detail)])
        return facade.Milestone(
            deadline,
            self._parts_of(milestone),
            exact(milestone.weight or 1),
            firm=milestone.firm,
            min_reserve=milestone.min_reserve,
        )

    def _parts_of(self, stage: Milestone | Checkpoint) -> tuple[int, ...] | None:
        """Return the parts that a stage waits for, or None if it waits for the project's end."""
        listed, activities = (
            [self.index[x] for x in stage.activities or ()],
            self.project.activities,
        )
        lasts_to_the_end = any(
            not self.spanning[index].of_finish and activities[index].actual_finish is None
            for index in self.spanning.keys() & listed
        )
        done = [int(self.parts.first[i]) for i in listed if self.parts.first[i] != i]
        return (*listed, *done) if listed and not lasts_to_the_end else None


def to_options(options: Options) -> facade.Options:
    names = {field.name for field in fields(facade.Options)}
    return facade.Options(**options.model_dump(include=names, exclude_none=True))
