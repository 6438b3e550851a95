"""Counting a calendar's working time between a table's dates."""

from datetime import date, datetime
from functools import cache

from app.calendars.working_calendar import WorkingCalendar
from app.calendars.working_days import WorkingDays, day_of
from app.formats.planner.calendars import minute_of_day


class DayCount:
    def __init__(self, days: WorkingDays, start: date) -> None:
        self.days, self._start = days, day_of(start)
        self._in_days = WorkingCalendar(days, self._start, "day")
        self._in_minutes: WorkingCalendar | None = None
        self._boundary = cache(self._in_days.period)

    def before(self, day: date) -> int:
        return self._boundary(day_of(day), up=True)

    def through(self, day: date) -> int:
        """Count working days through a day, or the day before if its time is before work begins."""
        is_early = isinstance(day, datetime) and minute_of_day(day) <= self.days.usual_hours[0][0]
        return self._boundary(day_of(day), up=True, whole_day=not is_early)

    def day_after(self, boundary: int) -> date:
        """The working day that follows it, within the dates that there are."""
        boundary = min(max(boundary, self.before(date.min)), self.before(date.max) - 1)
        return date.fromordinal(int(self._in_days.locate([boundary])[0][0]) + 1)

    def between(self, first: date, last: date) -> int:
        return self.through(last) - self.before(first)

    def is_off(self, day: date) -> bool:
        """Whether a day's weekday is not worked."""
        return not self.days.week[day.weekday()]

    def minutes(self, start: datetime, finish: datetime) -> int:
        self._in_minutes = self._in_minutes or WorkingCalendar(self.days, self._start, "minute")
        return self._in_minutes.period(finish, up=True) - self._in_minutes.period(start, up=True)
