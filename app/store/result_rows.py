"""A result as the rows that store it. They are plain, and so cheap to pass between processes."""

from typing import Any, NamedTuple

from app.schemas.result import Result
from app.store.solves import Status

_FIGURES = {"method", "weighting", "makespan", "deadlines_met"}
_OF_MILESTONES = ("name", "deadline", "completion", "reserve", "work", "protection")


class ResultRows(NamedTuple):
    schedule: dict[str, Any]
    milestones: list[dict[str, Any]]
    stats: dict[str, Any]

    @classmethod
    def of(cls, result: Result) -> "ResultRows":
        schedule = result.model_dump(include=_FIGURES)
        schedule |= {"f": float(result.F), "document": result.model_dump_json()}
        milestones = [
            {name: getattr(milestone, name) for name in _OF_MILESTONES}
            | {"weight": float(milestone.weight), "contribution": float(milestone.contribution)}
            | {"position": position, "milestone_id": milestone.id}
            for position, milestone in enumerate(result.milestones)
        ]
        return cls(schedule, milestones, result.stats.model_dump())

    @property
    def status(self) -> Status:
        return "cancelled" if self.stats["stopped_by"] == "cancelled" else "succeeded"
