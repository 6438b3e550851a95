"""How each milestone and each checkpoint comes out."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from app.calendars.clock import latest
from app.schemas.explanations import ChainStep, Completions, Missed, Risk
from app.schemas.fields import plain
from app.schemas.replies import echo
from app.schemas.result import CheckpointResult, MilestoneResult, ScheduledActivity
from app.schemas.scenarios import ReserveLost
from app.translation.plan import Plan
from solver.facade import Schedule, completions


class StageResults:
    """`chains` and `delays` go by stage: first the milestones, and then the checkpoints."""

    def __init__(
        self,
        plan: Plan,
        schedule: Schedule,
        activities: list[ScheduledActivity],
        chains: Mapping[int, list[ChainStep]],
        delays: Sequence[int],
    ) -> None:
        self._plan, self._schedule, self._chains, self._delays = plan, schedule, chains, delays
        self._finishes = plan.problem.network.finishes(schedule.starts)
        self._completions = completions(plan.problem, self._finishes).tolist()
        self._activities = activities

    def milestones(
        self, misses: Mapping[int, Missed], risks: Sequence[Risk]
    ) -> list[MilestoneResult]:
        plan, axis = self._plan, self._plan.timeline.axis
        due = axis and axis.finishes_at([each.deadline for each in plan.problem.milestones])
        return [
            MilestoneResult(
                **echo(plan.project.milestones[index]),
                **self._of_any_stage(index),
                deadline=outcome.deadline,
                completion=outcome.completion,
                deadline_at=due[index] if due else None,
                shift=shift(outcome.completion, plan.baseline_completions.milestones[index]),
                reserve=outcome.reserve,
                work=outcome.work,
                protection=float(outcome.protection),
                weight=plain(outcome.weight),
                contribution=plain(outcome.contribution),
                missed=misses.get(index),
                risk=risks[index] if risks else None,
            )
            for index, outcome in enumerate(self._schedule.milestones)
        ]

    def checkpoints(
        self, risks: Sequence[Completions], reserve_lost: Mapping[str, list[ReserveLost]]
    ) -> list[CheckpointResult]:
        project, first = self._plan.project, len(self._plan.project.milestones)
        return [
            CheckpointResult(
                **echo(checkpoint),
                **self._of_any_stage(first + index),
                completion=self._plan.timeline.number(self._completions[first + index]),
                risk=risks[index] if risks else None,
                reserve_lost=reserve_lost.get(checkpoint.id),
            )
            for index, checkpoint in enumerate(project.checkpoints)
        ]

    def _of_any_stage(self, stage: int) -> dict[str, Any]:
        return {
            "completion_at": self._completion_date(stage) if self._plan.timeline.axis else None,
            "levelling_delay": self._delays[stage] if self._delays else None,
            "critical_chain": self._chains.get(stage),
        }

    def _completion_date(self, stage: int) -> str:
        """Date a stage by its last activities, since an instant may be shown in the morning."""
        last = np.flatnonzero(self._finishes == self._completions[stage])
        if listed := self._plan.problem.stages[stage].activities:
            last = np.intersect1d(last, listed)
        return latest(self._activities[index].finish_at for index in self._plan.parts.owner[last])


def shift(now: int, before: int | None) -> int | None:
    """Return how much later a period is than the baseline's, if that one is known."""
    return None if before is None else now - before
