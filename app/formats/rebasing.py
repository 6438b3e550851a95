"""Restating a file's project in a portfolio's time: another start, unit or calendar."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any

from app.calendars.working_calendar import WorkingCalendar
from app.calendars.working_days import WorkingDays
from app.schemas.calendar import (
    DAY,
    ELAPSED,
    WEEKDAYS,
    Calendar,
    FurtherCalendar,
    Unit,
    written_shift,
)
from app.schemas.kinds import ENDS, Document, LengthOfTime, Moment, edit, located
from app.schemas.project import Activity, Mode, Precedence, Project
from app.schemas.request import SolveRequest

USUAL_DAYS = WorkingDays.of(Calendar.model_validate({"start": "2000-01-01"}))


@dataclass(frozen=True)
class TimeBase:
    """What a project's period numbers count."""

    start: date | None
    unit: Unit
    days: WorkingDays

    def minutes(self, days: WorkingDays | None = None) -> int:
        """The length of a period, on the project's calendar or on another."""
        if self.unit != "day":
            return 60 if self.unit == "hour" else 1
        return (days or self.days).usual_minutes

    @cached_property
    def _calendar(self) -> WorkingCalendar:
        assert self.start
        return WorkingCalendar(self.days, self.start, self.unit)

    def dated(self, period: int, *, is_end: bool) -> str:
        """A period number as the time at which something ends or begins. It needs a `start`."""
        calendar = self._calendar
        if is_end and not period:
            return _morning(str(self.start))
        return (calendar.finishes_at if is_end else calendar.starts_at)([period])[0]

    def sorting_key(self, time: str | int, *, is_end: bool) -> str | int:
        """Make dates and period numbers comparable. A bare date as an end includes that day."""
        if self.start is None:
            return time
        written = self.dated(time, is_end=is_end) if isinstance(time, int) else time
        return _evening(written) if is_end else _morning(written)


def date_the_periods(document: Document, request: SolveRequest, own: TimeBase) -> None:
    """Replace period numbers with dates, which mean the same under any start and unit."""
    if own.start is None:
        return
    for (*path, field), _, time in located(request, Moment):
        if isinstance(time, int):
            holder: Any = document
            for step in path:
                holder = holder[step]
            holder[field] = own.dated(time, is_end=field in ENDS)
    # A period boundary is both an evening and the next morning, so what takes no time can now
    # seem to end before it begins.
    for item, activity in zip(document.get("activities", ()), request.activities, strict=True):
        for start, end in (("actual_start", "actual_finish"), ("planned_start", "planned_finish")):
            if isinstance(getattr(activity, end), int) and getattr(activity, start) is not None:
                item[end] = max(item[end], _morning(item[start]), key=_evening)
    for resource in document.get("resources", ()):
        for name in resource.keys() & {"leave", "availability"}:
            resource[name] = list(filter(_takes_time, resource[name]))


def recount_periods(
    document: Document, request: SolveRequest, own: TimeBase, new: TimeBase
) -> None:
    """Count lengths in a finer unit. A day is as long as the calendar that it is worked on says."""
    calendars = {each.id: own.days.changed_by(each) for each in request.calendars}
    calendars[ELAPSED] = WorkingDays((((0, DAY),),) * 7)
    of_resources = {each.id: each.calendar for each in request.resources}

    def recount(item: Document, model: Any, calendar: str | None) -> None:
        def counted(kind: LengthOfTime | Moment, value: Any) -> Any:
            days = None if isinstance(kind, Moment) else calendars.get(calendar or "")
            factor = own.minutes(days) // new.minutes()
            return value * factor if isinstance(value, int | float) else value

        edit(item, model, (LengthOfTime, Moment), counted)

    for item, activity in zip(document.get("activities", ()), request.activities, strict=True):
        used = [x for way in _ways(activity) for x in way.demands]
        theirs = (of_resources[x] for x in used if activity.resource_calendars)
        recount(item, Activity, activity.calendar or next(filter(None, theirs), None))
    for item, link in zip(document.get("precedences", ()), request.precedences, strict=True):
        recount(item, Precedence, link.lag_calendar)
    rest = {x: document[x] for x in document if x not in ("activities", "precedences")}
    recount(rest, SolveRequest, None)
    document |= rest


def keep_own_calendar(document: Document, project: Project, name: str) -> None:
    """Make the project's calendar a further one, for all that follows it."""
    usual = {"workdays": None, "hours": ["09:00-17:00"], "holidays": [], "exceptions": []}
    own = {k: v for k, v in document["calendar"].items() if k not in ("start", "unit", "time_zone")}
    days = WorkingDays.of(Calendar.model_validate(document["calendar"]))
    own = usual | {"country": None} | own | {"workdays": _workdays(days)}
    calendars = document.setdefault("calendars", [])
    for each in calendars:
        worked = days.changed_by(FurtherCalendar.model_validate(each))
        given = {k: v for k, v in each.items() if v is not None or k == "country"}
        each |= own | given | {"workdays": _workdays(worked)}
        each["hours"] = _hours(worked) or each["hours"]
    calendars.append({"id": name} | own)

    with_calendar = [each for each in project.resources if each.calendar]
    ids, skills = {x.id for x in with_calendar}, {s for x in with_calendar for s in x.skills}
    for item, activity in zip(document.get("activities", ()), project.activities, strict=True):
        follows_resources = activity.resource_calendars and any(
            ids.intersection(way.demands) or skills.intersection(way.skills)
            for way in _ways(activity)
        )
        if not (activity.calendar or follows_resources):
            item["calendar"] = name
    for item, link in zip(document.get("precedences", ()), project.precedences, strict=True):
        if link.lag and not link.lag_calendar:
            item["lag_calendar"] = name


def hold_back(document: Document, project: Project, start: date) -> None:
    """Keep a project's new work from beginning before its own start."""
    spanning = {each.id for each in project.activities if each.spanning}
    unbegun = {each.id for each in project.activities if each.actual_start is None} - spanning
    waiting = {
        each.successor
        for each in project.precedences
        if each.type in ("FS", "SS") and each.lag >= 0 and each.predecessor in unbegun
    }
    for item, activity in zip(document.get("activities", ()), project.activities, strict=True):
        if activity.id in unbegun and activity.id not in waiting and activity.fixed_start is None:
            item["release"] = max(start.isoformat(), (item.get("release") or "").replace(" ", "T"))


def _morning(time: str) -> str:
    """An ISO time, or the beginning of an ISO date. Such texts sort by time."""
    return f"{time.replace(' ', 'T')}T00:00"[:16]


def _evening(time: str) -> str:
    return f"{time.replace(' ', 'T')}T24:00"[:16]


def _takes_time(stretch: Document) -> bool:
    begin, end = stretch.get("from"), stretch.get("to")
    return begin is None or end is None or _morning(begin) < _evening(end)


def _ways(activity: Activity) -> list[Activity | Mode]:
    return [activity, *activity.modes]


def _workdays(days: WorkingDays) -> list[int]:
    return [number for number, hours in enumerate(days.week, start=1) if hours]


def _hours(days: WorkingDays) -> dict[str, list[str]]:
    return {
        name[:3]: list(map(written_shift, hours))
        for name, hours in zip(WEEKDAYS, days.week, strict=True)
        if hours
    }
