"""Which days a table's tasks work on."""

from contextlib import suppress
from datetime import date
from functools import cache
from math import ceil

from pydantic import ValidationError

from app.calendars.working_days import WorkingDays, day_of
from app.formats.table.draft import Draft, Task
from app.formats.table.notation.times import checked_calendar
from app.formats.table.tasks.day_count import DayCount
from app.schemas.calendar import FurtherCalendar


class Weeks:
    def __init__(self, draft: Draft) -> None:
        self._draft, self._calendar = draft, draft.project.get("calendar", {})
        self.is_assumed = not {"workdays", "hours"} & self._calendar.keys()
        """Whether the file leaves open which days are worked."""
        self.usual = self.counted({})
        self._further = cache(self._named)
        self._of_resource = {
            each["id"]: each.get("calendar") for each in draft.project.get("resources", [])
        }

    def of(self, task: Task) -> DayCount:
        """Return a task's day count, by its own calendar or else its resources' first."""
        others = map(self._of_resource.get, task.fields.get("demands", ()))
        name = task.fields.get("calendar") or next(filter(None, others), None)
        return self._further(name) if isinstance(name, str) else self.usual

    def is_on_a_weekend(self, task: Task) -> bool:
        """Whether it starts or ends on a day that was only assumed to be off."""
        is_off = any(self.usual.is_off(day) for day in (task.start, task.finish) if day)
        return is_off and self.is_assumed and self.of(task) is self.usual

    def first_day(self, task: Task, finish: date) -> date:
        """Return the day on which a task has to start, in order to end on `finish`."""
        count, days = self.of(task), ceil(self._draft.days(task.fields.get("duration")))
        return count.day_after(count.through(finish) - days) if days > 1 else day_of(finish)

    def counted(self, changes: dict[str, list[str]]) -> DayCount:
        calendar = checked_calendar(self._calendar | changes)
        return DayCount(WorkingDays.of(calendar), calendar.start)

    def _named(self, name: str) -> DayCount:
        days = self.usual.days.without_days_off()
        for each in self._draft.project.get("calendars", []):
            with suppress(ValidationError):  # it is reported with the project's other faults
                if each["id"] == name:
                    days = self.usual.days.changed_by(FurtherCalendar.model_validate(each))
        start = checked_calendar(self._calendar).start
        return DayCount(days if any(days.week) else self.usual.days, start)
