"""A request and its result, with what the page and the terminal both work out from them."""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from app.calendars.clock import in_order, latest
from app.calendars.working_calendar import periods_in_a_day
from app.report.capacities import Capacities
from app.report.checkpoints import checkpoints
from app.report.deadlines import deadlines
from app.report.links import tight_links
from app.report.often_critical import often_critical
from app.report.warnings import Warnings
from app.report.wording import Name, Wording, label, shortened
from app.results.conflicts import missed_fixed_starts
from app.results.levelling_cost import Bottleneck, Levelling
from app.results.times import activity_times, plan_and_starts
from app.schemas.explanations import ChainStep
from app.schemas.portfolio import plan_of
from app.schemas.replies import Echo
from app.schemas.request import SolveRequest
from app.schemas.result import MilestoneResult, Move, Result, ScheduledActivity, WhatIf
from app.views.levelling import LevellingInView
from app.views.view import View
from solver.facade import ALWAYS, SEARCHES

_MOST_MILESTONES_FOR_F = 20


class Moved(NamedTuple):
    activity: ScheduledActivity
    move: Move
    was: int
    """Its start in the baseline, on the solver's axis."""
    was_at: str
    """The same in words. That date may be one on which nobody in this schedule works."""


def features_f(request: SolveRequest) -> bool:
    """Whether F tells people anything. Protection weights grow with the milestones' count, and
    hundreds of them give an F in the trillions."""
    is_asked_for = request.options.weighting or request.options.method != "optimize"
    is_telling = request.weighting == "given" or len(request.milestones) <= _MOST_MILESTONES_FOR_F
    return bool(request.milestones and (is_asked_for or is_telling))


class Solved:
    def __init__(self, request: SolveRequest, result: Result, group: str | None = None) -> None:
        """With a `group`, `request` and `result` are those of its view."""
        self.view = view = None if group is None else View(request, result, group)
        request, result = (view.request, view.result) if view else (request, result)
        self.request = request
        plan, self.starts = plan_and_starts(request, result)
        self.plan = plan.with_picks({}, unfixed=missed_fixed_starts(plan, self.starts))
        self.times = activity_times(self.plan, self.starts)
        self.capacities = Capacities(request, result, view.whole.request if view else None)
        self.words = Wording(self.plan.timeline, result.makespan)
        self.warnings = Warnings(request, result, self.words)
        self.result = result = _with_distinct_names(result)
        self.features_f = features_f(request)
        self.resources = {each.id: each for each in result.resources}
        self.milestones = {each.id: each for each in result.milestones}
        self.levelling = levelling = (
            LevellingInView(self.plan, self.starts, view.whole)
            if view
            else Levelling(self.plan, self.starts)
        )
        self.deadlines = deadlines(self.plan, result, self.starts, levelling)
        self.checkpoints = checkpoints(self.plan, result, levelling)
        self.was_searched = result.method in SEARCHES
        """Whether the method acts on promises and quotes."""
        self.often_critical = often_critical(self.plan, request.options, result)
        self.moved = self._moved()
        """The furthest first."""
        self._last = self._last_by_date()
        self.chain = self.chain_of(self._last)
        """The unfinished activities that set the end, by index."""
        self.is_just_in_time = request.options.just_in_time is not None
        self.is_put_late = levelling.is_put_late(None)
        """Whether the project ends later on purpose."""
        is_delayed = levelling.delays(None) and not self.is_put_late
        last = None if self.is_just_in_time else self._last
        self.bottlenecks = levelling.bottlenecks(last) if is_delayed else {}
        self._deadlines_given = {each.id: each.deadline for each in request.milestones}
        self._days: dict[tuple[int, ...], int | None] = {}

    @property
    def end(self) -> str:
        """The project's end as text. An instant can be dated a morning after the last work."""
        last = latest(each.finish_at for each in self.result.activities)
        return self.words.date(last or None, self.result.makespan)

    @property
    def status_date(self) -> str:
        """The status time as it was given, even on a day off, or else the project's start."""
        given, now = self.request.status_time, self.plan.timeline.status_time
        if given is None or isinstance(given, int) or not now:
            return self.words.start(now)
        return self.words.date(given.isoformat())

    def chain_of(self, parts: tuple[int, ...] | None) -> list[int]:
        """The unfinished activities that set the last finish among these parts, by index."""
        return self._unfinished(self.levelling.chain(parts))

    def bottlenecks_of(self, parts: tuple[int, ...] | None) -> dict[Bottleneck, float]:
        """The resources and skills that delay the last finish among these parts."""
        return self.levelling.bottlenecks(parts) if self.levelling.delays(parts) else {}

    def unlimited_date(self, stage: int | None = None) -> str:
        """When the project, or the stage at this index, would end without resource limits."""
        names = None if stage is None else self.request.stages[stage].activities
        unlimited = self.levelling.unlimited_activities
        return self.last_date(unlimited[self.plan.index[x]] for x in names or self.plan.index)

    def last_date(self, activities: Iterable[ScheduledActivity]) -> str:
        last = max(activities, key=lambda each: (in_order(each.finish_at), each.finish))
        return self.words.date(last.finish_at, last.finish)

    def deadline_at(self, milestone: MilestoneResult) -> str | None:
        """The deadline on the day that the plan gives, and not on the last working day before it.

        An instant on Monday morning is in time for Friday evening, so it moves the date shown.
        """
        last_in_time, completion = milestone.deadline_at, milestone.completion_at
        if last_in_time is None or completion is None:
            return None
        given = self._deadlines_given[milestone.id]
        shown = last_in_time if isinstance(given, int) else given.isoformat()
        if milestone.reserve >= 0:
            return max(last_in_time, shown, completion, key=_day)
        return (
            max(last_in_time, shown, key=_day) if _day(shown) < _day(completion) else last_in_time
        )

    @property
    def begins_at_a_kept_start(self) -> bool:
        """Whether only the baseline holds back the chain that sets the end."""
        return bool(self.chain) and self.is_kept(self.chain[0])

    @property
    def is_finished(self) -> bool:
        return all(each.actual_finish is not None for each in self.request.activities)

    @property
    def delay(self) -> int:
        """The periods by which it has to end later than links and dates alone would have it."""
        number = self.plan.timeline.number
        return number(self.levelling.early.end) - number(self.levelling.unlimited_end)

    @property
    def risky(self) -> list[MilestoneResult]:
        """The milestones with simulated chances. Those that the plan itself misses come last."""
        ordered = sorted(self.deadlines, key=lambda each: (each.is_done, each.is_late))
        return [each.milestone for each in ordered if each.milestone.risk]

    @property
    def tied_with_the_chain(self) -> set[int]:
        """The other unfinished activities that set the end, by index."""
        return set(self._unfinished(self.levelling.with_ties(self._last))) - set(self.chain)

    @cached_property
    def tight_links(self) -> dict[tuple[int, int], int]:
        """The places of the links that have no time to spare, by their activities' indices."""
        places = np.flatnonzero(tight_links(self.plan, self.starts, self.times))
        pairs = self.plan.links[places, :2].tolist()
        return {(a, b): place for (a, b), place in zip(pairs, places.tolist(), strict=True)}

    @cached_property
    def has_float(self) -> bool:
        """Whether the result has floats. Those of releases 1.0 and 1.1 have none."""
        return any(each.total_float is not None for each in self.result.activities)

    @cached_property
    def steps_to_the_end(self) -> list[tuple[ChainStep, int, str]]:
        """The steps that set the end, each with its gap and its link from the step before."""
        steps = self.levelling.steps(self._last)
        gaps = (max(after.start - before.finish, 0) for before, after in pairwise(steps))
        pairs = pairwise(self.plan.index[each.id] for each in steps)
        kinds = (
            self.link_kind(self.tight_links[p]) if p in self.tight_links else "" for p in pairs
        )
        return list(zip(steps, [0, *gaps], ["", *kinds], strict=False))

    @cached_property
    def has_choices(self) -> bool:
        return any(each.mode or each.assigned for each in self.result.activities)

    @cached_property
    def these_choices(self) -> str:
        """The words "these modes and people", or only the one of the two that the plan has."""
        activities = self.result.activities
        kinds = {
            "modes": any(a.mode for a in activities),
            "people": any(a.assigned for a in activities),
        }
        return "these " + " and ".join(kind for kind, is_there in kinds.items() if is_there)

    def link_kind(self, place: int) -> str:
        """The type and the lag of one of the request's links, as "SS+2d". Empty for a plain one."""
        link, calendar = self.request.precedences[place], int(self.plan.links[place, 5])
        if link.lag:
            return link.type + self.words.brief(link.lag, "+", self.day_in((calendar,)))
        return link.type * (link.type != "FS")

    def work_left(self, index: int) -> int:
        """The periods that an activity still works, without its pauses and its waiting."""
        begun = self.plan.begun.get(index)
        return begun.rest or 0 if begun else self.plan.project.activities[index].duration

    def day_of(self, index: int) -> int | None:
        """The periods in an activity's own working day. None stands for the project's day."""
        return self.day_in(self.plan.working.of_activities[index])

    def day_in(self, calendars: tuple[int, ...]) -> int | None:
        """The periods in the shortest day of these calendars of the solver."""
        if calendars not in self._days and (own := self.plan.timeline.calendar):
            working = self.plan.working
            names = (working.followed[each].calendar for each in calendars if each != ALWAYS)
            days = (working.days[name] for name in names if name in working.days)
            self._days[calendars] = min((periods_in_a_day(d, own.unit) for d in days), default=None)
        return self._days.get(calendars)

    def resource_label(self, name: str) -> Name:
        """Name a resource for people. One that the baseline names may no longer exist."""
        return label(self.resources[name]) if name in self.resources else shortened(name)

    def is_kept(self, index: int) -> bool:
        """Whether nothing but the baseline holds an activity until its start."""
        activity = self.request.activities[index]
        is_unmoved = activity.id in self._unmoved and not activity.as_late_as_possible
        return is_unmoved and self.levelling.is_idle(index)

    def is_frozen(self, index: int) -> bool:
        until = self.plan.timeline.not_before(self.request.options.frozen_until)
        return self.is_kept(index) and bool(self.starts[index] < until)

    def gain(self, what_if: WhatIf) -> int:
        """Return how much earlier a what-if ends. Results of release 1.0 lack `makespan_gain`."""
        return self.result.makespan - what_if.makespan

    @cached_property
    def _unmoved(self) -> set[str]:
        shifted = {each.id for each in self.result.moved or () if each.shift}
        return {each.id for each in self.request.baseline} - shifted

    def _last_by_date(self) -> tuple[int, ...] | None:
        """The activities with the last date. An instant can be a morning later than other work."""
        activities = self.result.activities
        last = np.flatnonzero(self.times.finish == self.levelling.end).tolist()
        dates = {i: in_order(activities[i].finish_at) for i in last if i not in self.plan.spanning}
        end = max(dates.values(), default="")
        found = tuple(index for index, date in dates.items() if date == end)
        return found if len(found) < len(dates) else None

    def _unfinished(self, parts: Iterable[int]) -> list[int]:
        """The activities of these parts, by index and in the same order."""
        owners = dict.fromkeys(self.plan.parts.owner[list(parts)].tolist())
        return [each for each in owners if self.request.activities[each].actual_finish is None]

    def _moved(self) -> list[Moved]:
        timeline, index = self.plan.timeline, self.plan.index
        before = {each.id: each.start for each in self.request.baseline}
        timeline.learn(before.values())
        moved = []
        for move in sorted(self.result.moved or (), key=lambda each: -abs(each.shift)):
            was = timeline.not_before(given := before[move.id])
            written = timeline.shown(was) if isinstance(given, int) else given.isoformat()
            activity = self.result.activities[index[move.id]]
            moved.append(Moved(activity, move, was, self.words.date(written)))
        return moved


def _day(written: str) -> str:
    return written.partition("T")[0]


def _with_distinct_names(result: Result) -> Result:
    """Add the id to each name that several items share, such as "Pour slab" on every floor.

    A milestone or a checkpoint of a plan that has a name gets that name instead.
    """
    plans = {x.id: x.name for x in result.groups or () if x.name and x.name != x.id}
    changes = {
        "activities": _distinct(result.activities),
        "milestones": _distinct(_with_their_plans(result.milestones, plans)),
        "checkpoints": _distinct(_with_their_plans(result.checkpoints or (), plans)),
    }
    return result.model_copy(update=changes)


def _with_their_plans(stages: Sequence[Echo], plans: dict[str, str]) -> list[Echo]:
    uses = Counter(each.name for each in stages)

    def named(stage: Echo) -> Echo:
        plan = plan_of(stage.id, plans)
        if plan is None or (stage.name and uses[stage.name] == 1):
            return stage
        own = stage.name or stage.id.removeprefix(f"{plan}/")
        return stage.model_copy(update={"name": f"{own} ({plans[plan]})"})

    return list(map(named, stages))


def _distinct(items: Sequence[Echo]) -> list[Echo]:
    uses = Counter(each.name for each in items)
    return [
        each.model_copy(update={"name": f"{each.name} ({each.id})"})
        if each.name and uses[each.name] > 1
        else each
        for each in items
    ]
