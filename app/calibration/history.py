"""A finished project, and what was known of it at earlier times."""

from functools import cached_property
from typing import Any

import numpy as np

from app.results.risk import simulated
from app.scheduling.solving import scheduled
from app.schemas.experience import Experience
from app.schemas.project import Activity, Project
from app.schemas.request import Options, SolveRequest
from app.translation.experience import lateness, overruns
from app.translation.plan import Plan
from app.translation.progress import actual_times
from solver.facade import Floats

STAGES = (0, 0.25, 0.5, 0.75)
"""The shares of the planned time at which forecasts are made."""

_BY_A_RULE = Options(method="priority", max_schedules=200, time_limit=60)
_UNFINISHED = dict.fromkeys(("actual_finish", "remaining", "resume"))


class History:
    """A finished project. Times are shares of its planned length, counted from its start."""

    def __init__(self, request: SolveRequest) -> None:
        over = Plan(request, "given")
        self.overruns = overruns(over)
        # Who did the work, and how, is taken as planned.
        self._request = over.project
        self._actual = {
            each.id: over.timeline.numbers(actual_times(each, over.timeline)).tolist()
            for each in over.project.activities
            if not each.spanning
        }
        at_first = self._as_of(None)
        self.planned = max(at_first.planned_end, 1)
        self.actual = max(finish for _, finish in self._actual.values()) / self.planned
        self.outlooks = {0.0: at_first}
        """By stage, for those at which it was still running."""
        for stage in (each for each in STAGES[1:] if each < self.actual):
            self.outlooks[stage] = self._as_of(round(stage * self.planned))

    def _as_of(self, time: int | None) -> "Outlook":
        """Return the project with its progress up to this period, or with no progress."""

        def as_known(activity: Activity) -> Activity:
            start, finish = self._actual.get(activity.id, (np.inf, np.inf))
            if time is not None and finish <= time:
                return activity
            changes: dict[str, Any] = {} if time and start < time else {"actual_start": None}
            return activity.model_copy(update=_UNFINISHED | changes)

        project = {name: getattr(self._request, name) for name in Project.model_fields}
        project |= {"activities": list(map(as_known, self._request.activities))}
        project |= {"status_time": time, "milestones": [], "risks": [], "options": _BY_A_RULE}
        return Outlook(SolveRequest.model_construct(**project))


class Outlook:
    """A project at one time, scheduled by a priority rule. Times are its period numbers."""

    def __init__(self, request: SolveRequest) -> None:
        self._plan, self._schedule, self._choices = scheduled(request)
        self.now = self._plan.timeline.number(self._plan.timeline.status_time)
        self.planned_end = self._plan.timeline.number(self._schedule.makespan)

    def ends(self, experience: Experience, runs: int) -> Floats:
        """The ends of simulated runs, just as a solve would make them."""
        options = Options(simulations=runs, experience=experience, time_limit=60)
        plan, found = simulated(self._plan, self._schedule, self._choices, options)
        last = float(np.quantile(found.ends, 0.95, method="inverted_cdf"))
        # Calendars may not be laid out beyond the p95.
        ends = np.minimum(found.ends, last if last < np.inf else self._schedule.makespan)
        whole = np.floor(ends).astype(np.int64)
        before, after = plan.timeline.numbers([whole, whole + 1])
        return np.asarray(before + (after - before) * (ends - whole))

    @cached_property
    def lateness(self) -> float:
        return lateness(self._plan, self._schedule.makespan)
