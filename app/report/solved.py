"""A request and its result, with what the page and the terminal both work out from them."""

from typing import NamedTuple

from app.report.deadlines import deadlines
from app.report.risk_drivers import risk_drivers
from app.report.wording import Wording
from app.results.levelling_cost import WARNING_BEGINS, Levelling
from app.results.times import plan_and_starts
from app.schemas.request import SolveRequest
from app.schemas.result import Move, Result, ScheduledActivity, WhatIf

_MOST_MILESTONES_FOR_F = 20


class Moved(NamedTuple):
    activity: ScheduledActivity
    move: Move
    was: int
    """Its start in the baseline, on the solver's axis."""


class Solved:
    def __init__(self, request: SolveRequest, result: Result) -> None:
        self.request, self.result = request, result
        self.plan, self.starts = plan_and_starts(request, result)
        self.words = Wording(self.plan.timeline, result.makespan)
        self.levelling = levelling = Levelling(self.plan, self.starts)
        self.deadlines = deadlines(self.plan, result, levelling)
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
    def features_f(self) -> bool:
        """Protection weights grow with the square of the milestones' count, and F with them."""
        options, milestones = self.request.options, self.result.milestones
        is_chosen = options.weighting or options.method != "optimize"
        is_telling = self.result.weighting == "given" or len(milestones) <= _MOST_MILESTONES_FOR_F
        return bool(milestones and (is_chosen or is_telling))

    @property
    def warnings(self) -> list[str]:
        """Less the one that the summary says in full."""
        return [each for each in self.result.warnings if not each.startswith(WARNING_BEGINS)]

    def gain(self, what_if: WhatIf) -> int:
        """Its `makespan_gain`, which results of 1.0 lack."""
        return self.result.makespan - what_if.makespan

    def _moved(self) -> list[Moved]:
        timeline, index = self.plan.timeline, self.plan.index
        before = {each.id: each.start for each in self.request.baseline}
        timeline.learn(before.values())
        return [
            Moved(
                self.result.activities[index[move.id]], move, timeline.not_before(before[move.id])
            )
            for move in sorted(self.result.moved or (), key=lambda each: -abs(each.shift))
        ]
