"""Which deadlines need attention, the worst first."""

from dataclasses import dataclass

from app.results.levelling_cost import Levelling
from app.schemas.result import MilestoneResult, Result
from app.translation.plan import Plan
from solver.facade import completions

_LITTLE_RESERVE, _AMPLE_RESERVE = 0.05, 0.5
"""As shares of the time that the work still takes."""
_LEAST_SAFE_CHANCE = 0.8


@dataclass(frozen=True)
class Deadline:
    """A milestone's outcome. The times are on the solver's axis."""

    milestone: MilestoneResult
    index: int
    due: int
    completion: int
    unlimited: int
    """Its completion without resource limits."""
    periods_left: int
    """Until its completion."""
    is_done: bool
    origin: int | None
    """The first unfinished activity of its critical chain, by index."""

    @property
    def is_late(self) -> bool:
        return self.milestone.reserve < 0

    @property
    def is_late_anyway(self) -> bool:
        return self.unlimited > self.due

    @property
    def is_delayed(self) -> bool:
        return self.completion > self.unlimited

    @property
    def is_tight(self) -> bool:
        if self.is_late or self.is_done:
            return False
        if risk := self.milestone.risk:
            return risk.on_time < _LEAST_SAFE_CHANCE
        return self.milestone.reserve <= _LITTLE_RESERVE * self.periods_left

    @property
    def has_plenty(self) -> bool:
        is_ample = self.milestone.reserve >= _AMPLE_RESERVE * self.periods_left
        return is_ample and not (self.is_late or self.is_tight or self.is_done)

    @property
    def urgency(self) -> tuple[bool, bool, float, int]:
        risk = None if self.is_late else self.milestone.risk
        return self.is_done, not self.is_late, risk.on_time if risk else 1, self.milestone.reserve


def deadlines(plan: Plan, result: Result, levelling: Levelling) -> list[Deadline]:
    problem, now = plan.problem, plan.timeline.number(plan.timeline.status_time)
    completed = completions(problem, levelling.finishes).tolist()
    unlimited = completions(problem, levelling.unlimited_finishes).tolist()
    unfinished = {each.id for each in plan.project.activities if each.actual_finish is None}
    found = [
        Deadline(
            milestone,
            index,
            problem.milestones[index].deadline,
            completed[index],
            unlimited[index],
            max(milestone.completion - now, 0),
            unfinished.isdisjoint(plan.project.milestones[index].activities or unfinished),
            next(
                (plan.index[s.id] for s in milestone.critical_chain or () if s.id in unfinished),
                None,
            ),
        )
        for index, milestone in enumerate(result.milestones)
    ]
    return sorted(found, key=lambda each: each.urgency)
