"""A request and its result, with what the page and the terminal both work out from them."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from app.report.deadlines import deadlines
from app.report.risk_drivers import risk_drivers
from app.report.warnings import Warnings
from app.report.wording import Name, Wording, label, shortened
from app.results.conflicts import missed_fixed_starts
from app.results.levelling_cost import Levelling
from app.results.times import plan_and_starts
from app.schemas.explanations import ChainStep
from app.schemas.replies import Echo
from app.schemas.request import SolveRequest
from app.schemas.result import MilestoneResult, Move, Result, ScheduledActivity, WhatIf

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
    def __init__(self, request: SolveRequest, result: Result) -> None:
        self.request = request
        plan, self.starts = plan_and_starts(request, result)
        self.plan = plan.with_picks({}, unfixed=missed_fixed_starts(plan, self.starts))
        self.words = Wording(self.plan.timeline, result.makespan)
        self.warnings = Warnings(request, result, self.words)
        self.result = result = _with_distinct_names(result)
        self.features_f = features_f(request)
        self.resources = {each.id: each for each in result.resources}
        self.milestones = {each.id: each for each in result.milestones}
        self.levelling = levelling = Levelling(self.plan, self.starts)
        self.deadlines = deadlines(self.plan, result, self.starts, levelling)
        self.risk_drivers = risk_drivers(self.plan, request.options, result)
        self.moved = self._moved()
        """The furthest first."""
        chain = dict.fromkeys(self.plan.parts.owner[levelling.chain()].tolist())
        self.chain = [each for each in chain if request.activities[each].actual_finish is None]
        """The unfinished activities that set the end, by index."""
        is_delayed = levelling.end > levelling.unlimited_end
        self.bottlenecks = levelling.bottlenecks() if is_delayed else {}

    @property
    def end(self) -> str:
        """An instant can be shown a morning later than the work before it."""
        last = max(each.finish_at or "" for each in self.result.activities)
        return self.words.date(last or None, self.result.makespan)

    @property
    def delay(self) -> int:
        """The periods by which it ends later than links and dates alone would have it."""
        return self.result.makespan - self.plan.timeline.number(self.levelling.unlimited_end)

    @property
    def risky(self) -> list[MilestoneResult]:
        """The milestones with simulated chances. Those that the plan itself misses come last."""
        ordered = sorted(self.deadlines, key=lambda each: (each.is_done, each.is_late))
        return [each.milestone for each in ordered if each.milestone.risk]

    @property
    def steps_to_the_end(self) -> list[tuple[ChainStep, int]]:
        """Each with the periods between the step before and its start."""
        steps = self.levelling.steps()
        gaps = (max(after.start - before.finish, 0) for before, after in pairwise(steps))
        return list(zip(steps, [0, *gaps], strict=False))

    @cached_property
    def has_choices(self) -> bool:
        return any(each.mode or each.assigned for each in self.result.activities)

    def resource_label(self, name: str) -> Name:
        """One that the baseline names may be gone."""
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
        """Its `makespan_gain`, which results of 1.0 lack."""
        return self.result.makespan - what_if.makespan

    @cached_property
    def _unmoved(self) -> set[str]:
        shifted = {each.id for each in self.result.moved or () if each.shift}
        return {each.id for each in self.request.baseline} - shifted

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


def _with_distinct_names(result: Result) -> Result:
    """A real plan has "Pour slab" on every floor, so a name that several share gets the id."""
    activities, milestones = _distinct(result.activities), _distinct(result.milestones)
    return result.model_copy(update={"activities": activities, "milestones": milestones})


def _distinct(items: Sequence[Echo]) -> list[Echo]:
    uses = Counter(each.name for each in items)
    return [
        each.model_copy(update={"name": f"{each.name} ({each.id})"})
        if each.name and uses[each.name] > 1
        else each
        for each in items
    ]
