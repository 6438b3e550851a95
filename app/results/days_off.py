"""Whose leave, or which calendar, keeps an activity from working at some time."""

from functools import cache

import numpy as np

from app.schemas.project import Activity, Resource
from app.translation.plan import Plan
from solver.facade import Ints, Spans


class DaysOff:
    def __init__(self, plan: Plan) -> None:
        self._timeline, self._days = plan.timeline, plan.working.days
        self._resources = {each.id: each for each in plan.project.resources}
        self._leave, self._spans = cache(self._leave_of), cache(self._spans_of)

    def on_leave(self, activity: Activity, begin: int, end: int) -> list[str]:
        """The ids of its resources that have leave between these times."""
        return [
            each.id
            for each in self._binding(activity)
            if each.leave
            for off in [self._leave(each.id, each.calendar or activity.calendar)]
            if (np.maximum(off[:, 0], begin) < np.minimum(off[:, 1], end)).any()
        ]

    def closed(self, activity: Activity, time: int) -> tuple[str | None, str | None]:
        """A resource and its calendar that is off then, or else the activity's own calendar."""
        for each in self._binding(activity):
            if each.calendar and not self._works(each.calendar, time):
                return each.id, each.calendar
        return None, activity.calendar

    def _binding(self, activity: Activity) -> list[Resource]:
        is_bound = activity.duration and activity.resource_calendars
        return [self._resources[name] for name, n in activity.demands.items() if n and is_bound]

    def _works(self, calendar: str, time: int) -> bool:
        if (spans := self._spans(calendar)) is None:
            return True
        return bool(spans[0].searchsorted(time, "right") > spans[1].searchsorted(time, "right"))

    def _leave_of(self, resource: str, calendar: str | None) -> Ints:
        return self._timeline.days_off(self._resources[resource].leave, self._days.get(calendar))

    def _spans_of(self, calendar: str) -> Spans | None:
        merged = self._timeline.merged
        return merged.spans(self._days[calendar]) if merged else None
