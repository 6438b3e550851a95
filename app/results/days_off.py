"""Whose leave, or which calendar, keeps an activity from working at some time."""

from functools import cache, partial

import numpy as np

from app.schemas.project import Activity
from app.translation.plan import Plan
from solver.facade import Spans


class DaysOff:
    def __init__(self, plan: Plan) -> None:
        self._timeline, self._working = plan.timeline, plan.working
        self._leave = cache(partial(plan.working.leave, plan.timeline))
        self._spans = cache(self._spans_of)

    def on_leave(self, activity: Activity, begin: int, end: int) -> list[str]:
        """The ids of its resources that have leave between these times."""
        return [
            each.id
            for index, each in self._working.resources_followed(activity)
            if each.leave
            for off in [self._leave(index, each.calendar or activity.calendar)]
            if (np.maximum(off[:, 0], begin) < np.minimum(off[:, 1], end)).any()
        ]

    def closed(self, activity: Activity, time: int) -> tuple[str | None, str | None]:
        """A resource and its calendar that is off then, or else the activity's own calendar."""
        for _, each in self._working.resources_followed(activity):
            if each.calendar and not self._works(each.calendar, time):
                return each.id, each.calendar
        return None, activity.calendar

    def _works(self, calendar: str, time: int) -> bool:
        if (spans := self._spans(calendar)) is None:
            return True
        return bool(spans[0].searchsorted(time, "right") > spans[1].searchsorted(time, "right"))

    def _spans_of(self, calendar: str) -> Spans | None:
        merged = self._timeline.merged
        return merged.spans(self._working.days[calendar]) if merged else None
