"""Each kind of time in a request as a period. Where a time falls inside one, the safe side wins."""

from dataclasses import dataclass

from app.calendars.working_calendar import WorkingCalendar
from app.schemas.fields import Time
from app.schemas.project import Activity, Project, Window
from solver.facade import NEVER


@dataclass(frozen=True)
class Timeline:
    calendar: WorkingCalendar | None
    status_time: int

    @classmethod
    def of(cls, project: Project) -> "Timeline":
        calendar = WorkingCalendar(project.calendar) if project.calendar else None
        return cls(calendar, cls(calendar, 0).not_before(project.status_time))

    def period(self, time: Time, *, up: bool, whole_day: bool = False) -> int:
        if isinstance(time, int):
            return time
        assert self.calendar is not None, "a date needs a calendar"
        return self.calendar.period(time, up=up, whole_day=whole_day)

    def not_before(self, time: Time | None) -> int:
        return 0 if time is None else max(self.period(time, up=True), 0)

    def deadline(self, time: Time) -> int:
        return self.period(time, up=False, whole_day=True)

    def window(self, window: Window, *, widest: bool) -> tuple[int, int]:
        """With the periods that it touches, or only with those that it covers."""
        begin = 0 if window.begin is None else self.period(window.begin, up=not widest)
        end = NEVER if window.end is None else self.period(window.end, up=widest, whole_day=True)
        return max(begin, 0), max(end, 0)

    def actual(self, activity: Activity) -> tuple[int, int] | None:
        """The start and the finish of work that has begun."""
        if activity.actual_start is None:
            return None
        start = self.period(activity.actual_start, up=False)
        if activity.actual_finish is None:
            resumes, planned = max(start, self.status_time), start + activity.duration
            if activity.remaining is None:
                return start, max(resumes, planned)
            return start, resumes + activity.remaining
        if activity.duration == 0 and activity.actual_start == activity.actual_finish:
            # It may follow or precede that day's other work. After is the more usual.
            is_first = start == 0 or activity.actual_start in (
                activity.release,
                activity.fixed_start,
            )
            instant = self.period(activity.actual_start, up=True, whole_day=not is_first)
            return instant, instant
        return start, self.period(activity.actual_finish, up=True, whole_day=True)

    def shown(self, period: int, *, as_finish: bool = False) -> str:
        """For a message."""
        if self.calendar is None:
            return str(period)
        return (self.calendar.finishes_at if as_finish else self.calendar.starts_at)([period])[0]

    def shown_span(self, begin: int, end: int) -> str:
        return f"from {self.shown(begin)} to {self.shown(end, as_finish=True)}"
