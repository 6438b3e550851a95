"""Values and calendars as MS Project writes them."""

from datetime import date, datetime

from app.calendars.working_days import Hours
from app.formats.planner.calendars import Calendar, runs
from app.formats.planner.model import FilePlan, Task
from app.schemas.kinds import Document

_SUNDAY_FIRST = (6, 0, 1, 2, 3, 4, 5)


def moment(time: datetime | None) -> str | None:
    return None if time is None else time.isoformat()


def length(minutes: float) -> str:
    """Write a duration to the second, since the tool divides work by units to find one."""
    whole, seconds = divmod(round(60 * minutes), 60)
    return f"PT{whole // 60}H{whole % 60}M{seconds}S"


def clock_time(minute: int) -> str:
    return f"{minute // 60 % 24:02}:{minute % 60:02}:00"


def pause(plan: FilePlan, task: Task) -> Document:
    """Where the done part of work under way ends, and where its rest begins."""
    stop = task.resume and task.start and plan.calendar_of(task).shifted(task.start, task.done)
    return {"Stop": moment(stop), "Resume": moment(task.resume)}


def base_calendar(uid: int, calendar: Calendar) -> Document:
    days = [
        {"DayType": number, **_working(calendar.week[day])}
        for number, day in enumerate(_SUNDAY_FIRST, start=1)
    ]
    head = {"UID": uid, "Name": calendar.name, "IsBaseCalendar": 1, "BaseCalendarUID": -1}
    return head | {"WeekDays": {"WeekDay": days}} | _exceptions(dict(calendar.exceptions))


def resource_calendar(uid: int, name: str | None, calendar: Calendar, base_uid: int) -> Document:
    head = {"UID": uid, "Name": name, "IsBaseCalendar": 0, "BaseCalendarUID": base_uid}
    return head | _exceptions(calendar.differences(calendar.base) if calendar.base else {})


def _exceptions(hours_on: dict[date, Hours]) -> Document:
    listed = [
        {
            "EnteredByOccurrences": 0,
            "TimePeriod": {"FromDate": f"{first}T00:00:00", "ToDate": f"{last}T23:59:00"},
            "Occurrences": (last - first).days + 1,
            "Name": "Other hours" if hours else "Day off",
            "Type": 1,
            **_working(hours),
        }
        for first, last, hours in runs(hours_on)
    ]
    return {"Exceptions": {"Exception": listed}} if listed else {}


def _working(hours: Hours) -> Document:
    shifts = [{"FromTime": clock_time(begin), "ToTime": clock_time(end)} for begin, end in hours]
    return {
        "DayWorking": int(bool(hours)),
        "WorkingTimes": {"WorkingTime": shifts} if hours else None,
    }
