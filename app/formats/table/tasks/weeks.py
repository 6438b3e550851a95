"""Which days a table's tasks work on, as its calendars say or as its dates show."""

from contextlib import suppress
from datetime import date, timedelta
from fractions import Fraction
from itertools import product

from pydantic import ValidationError

from app.calendars.working_days import WorkingDays
from app.formats.table.draft import Draft, Task
from app.formats.table.finding.layouts import DAYS
from app.formats.table.notation.times import checked_calendar
from app.formats.table.tasks.day_count import DayCount
from app.schemas.calendar import FurtherCalendar

_OTHER_WEEKS = {
    "every day": list(DAYS),
    "Monday to Saturday": list(DAYS[:6]),
    "Sunday to Thursday": [DAYS[6], *DAYS[:4]],
}


class Weeks:
    def __init__(self, draft: Draft) -> None:
        self._draft, self._calendar = draft, draft.project["calendar"]
        self.is_assumed = not {"workdays", "hours"} & self._calendar.keys()
        """Whether the file leaves open which days are worked."""
        self.usual = self._counted({})
        self._further: dict[str, DayCount] = {}
        self._of_resource = {
            each["id"]: each.get("calendar") for each in draft.project.get("resources", [])
        }

    def of(self, task: Task) -> DayCount:
        """By its own calendar, or else by the first that one of its resources has."""
        others = map(self._of_resource.get, task.fields.get("demands", ()))
        name = task.fields.get("calendar") or next(filter(None, others), None)
        if not isinstance(name, str):
            return self.usual
        if name not in self._further:
            self._further[name] = self._named(name)
        return self._further[name]

    def fit_to_the_durations(self) -> None:
        """Takes the week under which most durations are what their dates say. A finish may also
        be the day after the last, as where it is the start plus the duration."""
        spans = self._stated_spans()
        weeks = {"": self.usual}
        if self.is_assumed and spans:
            weeks |= {name: self._counted({"workdays": x}) for name, x in _OTHER_WEEKS.items()}
        fits = {
            (name, is_after): sum(_fits(weeks[name], *span[1:], is_after) for span in spans)
            for is_after, name in product((False, True), weeks)
        }
        usual = max(fits["", False], fits["", True])
        name, is_after = max(fits, key=lambda each: (fits[each], each[0] == ""))
        if name and (2 * fits[name, is_after] <= len(spans) or fits[name, is_after] == usual):
            name, is_after = "", fits["", True] > fits["", False]
        if name:
            self._calendar["workdays"], self.usual = _OTHER_WEEKS[name], weeks[name]
            self._draft.notice("workdays", f"The dates show work {name}, so that was taken.")
        for task, start, finish, days in spans:
            if not _fits(self.usual, start, finish, days, is_after):
                sentence = "Where a duration does not fit its dates, the duration was kept."
                self._draft.notice("duration_kept", sentence, task)
            elif is_after and finish > date.min:
                task.finish = finish - timedelta(1)

    def _stated_spans(self) -> list[tuple[Task, date, date, Fraction]]:
        """Of the tasks on the project's calendar that have dates and a duration."""
        day = self._draft.times.notation.minutes_per["day"]
        return [
            (task, task.start, task.finish, length.minutes / day)
            for task in self._draft.activities
            if task.start and task.finish and (length := task.fields.get("duration"))
            if length.minutes and self.of(task) is self.usual
        ]

    def _counted(self, changes: dict[str, list[str]]) -> DayCount:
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


def _fits(count: DayCount, start: date, finish: date, days: Fraction, is_after: bool) -> bool:
    """Work that is not whole days can touch one more."""
    counted = (count.before if is_after else count.through)(finish) - count.before(start)
    return counted == days if days.denominator == 1 else days < counted < days + 2
