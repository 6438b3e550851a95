"""A plan's calendars as the fields of a project."""

import zlib
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime
from functools import cache

from app.calendars.public_holidays import public_holidays
from app.calendars.working_days import Hours, WorkingDays, day_number
from app.formats.planner.calendars import ALL_THE_TIME, ONE_DAY, Calendar, at, dates
from app.formats.planner.model import FilePlan, Resource, Task, unique
from app.formats.planner.units import Scale
from app.schemas.calendar import ELAPSED, WEEKDAYS, written_shift
from app.schemas.kinds import Document

Leave = list[tuple[datetime, datetime | None]]


class CalendarsInUse:
    """Names a calendar only where it makes a difference, so that most plans keep just one."""

    def __init__(self, plan: FilePlan) -> None:
        self._plan = plan
        self._is_other = cache(lambda each: not (each is None or each.is_like(plan.calendar)))
        known = plan.note.calendar_ids if plan.note else {}
        self._by_id = {known[each.name]: each for each in plan.calendars if known.get(each.name)}
        self.of_resources: dict[Resource, Calendar | None] = {}
        self.leave: dict[Resource, Leave] = {}
        followers = [task for task in plan.tasks if task.follows_resources]
        followed = {each.resource for task in followers for each in task.assignments}
        for each in plan.resources:
            if each in followed or each.note:
                self.of_resources[each], self.leave[each] = self._own_time(each)
            elif each.calendar:
                self.leave[each] = self._days_off(each.calendar)
        for task in followers:
            self._make_explicit(task)

        self._has_others = any(self._is_other(task.calendar) for task in plan.tasks)
        used = [*map(self.of_task, plan.tasks), *self.of_resources.values()]
        used += [link.calendar for link in plan.links if link.lag and self._is_other(link.calendar)]
        kept = [each for each in plan.calendars if each is not plan.calendar]
        self.further = [
            each for each in dict.fromkeys([*kept, *used]) if each and each is not ALL_THE_TIME
        ]
        names = [known.get(each.name) or each.name for each in self.further]
        ids = unique(names, range(1, len(names) + 1), [] if known else [ELAPSED])
        self.ids = dict(zip(self.further, ids, strict=True)) | {ALL_THE_TIME: ELAPSED}

    def of_task(self, task: Task) -> Calendar | None:
        if self._is_other(task.calendar) or (task.note and task.note.calendar):
            return task.calendar
        if not task.duration:
            return task.calendar if self._has_others else None
        return task.calendar if any(map(self._is_other, self._followed_by(task))) else None

    def of_lag(self, calendar: Calendar | None) -> str | None:
        return self.ids[calendar] if calendar and self._is_other(calendar) else None

    def ignores_something(self, task: Task) -> bool:
        resources = (each.resource for each in task.assignments)
        has_own_time = any(self.of_resources.get(r) or self.leave.get(r) for r in resources)
        is_said = task.note is not None and not task.note.resource_calendars
        return not task.follows_resources and (has_own_time or is_said)

    def as_fields(self, scale: Scale) -> Document:
        plan, note = self._plan, self._plan.note
        if not scale.is_dated:
            return {}
        head = {"start": scale.start(plan.start), "unit": scale.unit}
        if note and note.time_zone:
            head["time_zone"] = note.time_zone
        if note and note.start and note.written_start == plan.start:
            head["start"] = note.start
        is_unchanged = note and (
            note.true_hours
            or (note.unit == scale.unit and note.checksum == checksum(plan.calendars))
        )
        if note and note.calendar is not None and is_unchanged:
            written = set(plan.calendars)
            added = (each for each in self.further if each not in written)
            further = [{"id": self.ids[c], "country": None, **fields(c.days)} for c in added]
            return {"calendar": head | note.calendar, "calendars": note.calendars + further}
        if (stand_in := self._by_id.get(ELAPSED)) and not stand_in.is_like(ALL_THE_TIME):
            self.ids[stand_in] = stand_in.name
        own = _with_country(plan.calendar, note.country if note else None, plan.start.year)
        further = [
            {"id": self.ids[each], **fields(each.days, own)}
            for each in self.further
            if self.ids[each] != ELAPSED
        ]
        listed = {key: value for key, value in fields(own).items() if value}
        return {"calendar": head | listed, "calendars": further}

    def _followed_by(self, task: Task) -> list[Calendar | None]:
        listed = task.assignments if task.follows_resources else []
        return [self.of_resources.get(each.resource) for each in listed]

    def _own_time(self, resource: Resource) -> tuple[Calendar | None, Leave]:
        """Return a resource's calendar and leave. Days off added to a shared calendar are leave."""
        own, note = resource.calendar, resource.note
        if own is None:
            return None, []
        base = own.base or self._plan.calendar
        if note and note.checksum == own.checksum:
            return self._by_id.get(note.calendar or ""), note.leave
        differences = own.differences(base) if own.week == base.week else None
        if differences is None or any(differences.values()):
            return own if self._is_other(own) else None, []
        return base if self._is_other(base) else None, _as_leave(list(differences), base)

    def _days_off(self, own: Calendar) -> Leave:
        """List the days off of a resource that no task waits for, so that results can warn."""
        base = own.base or self._plan.calendar
        days = [day for day, hours in own.exceptions.items() if not hours and base.on(day)]
        return _as_leave(days, base)

    def _make_explicit(self, task: Task) -> None:
        """Name the project's calendar on resources, as beside another it counts only if named."""
        if task.note is None and any(
            map(self._is_other, [task.calendar, *self._followed_by(task)])
        ):
            for each in task.assignments:
                if each.resource.calendar and not self.of_resources[each.resource]:
                    self.of_resources[each.resource] = self._plan.calendar


def fields(days: WorkingDays, inherited: WorkingDays | None = None) -> Document:
    """Return a calendar's fields or, with `inherited`, only those that differ from it."""
    found: Document = {}
    if inherited is None or days.week != inherited.week:
        worked = {name[:3]: _written(own) for name, own in zip(WEEKDAYS, days.week) if own}  # noqa: B905
        is_even = len(set(filter(None, days.week))) <= 1
        found = {
            "workdays": list(worked),
            "hours": _written(days.usual_hours) if is_even else worked,
        }
    if inherited is None or days.holidays != inherited.holidays:
        found["holidays"] = [_day(each) for each in sorted(days.holidays)]
    if days.country != (inherited.country if inherited else None):
        found["country"] = days.country
    if inherited is None or days.exceptions != inherited.exceptions:
        found["exceptions"] = [
            {"from": _day(first), "to": _day(end - 1), "hours": _written(hours)}
            for first, end, hours in days.exceptions
        ]
    return found


def checksum(calendars: Iterable[Calendar]) -> int:
    return zlib.crc32(repr(sorted((each.name, each.checksum) for each in calendars)).encode())


def _as_leave(days_off: list[date], base: Calendar) -> Leave:
    """Join days off into stretches of leave, each of which goes on over weekends."""
    stretches: list[tuple[date, date]] = []
    for day in days_off:
        goes_on = stretches and not any(map(base.on, dates(stretches[-1][1], day - ONE_DAY)))
        stretches.append((stretches.pop()[0] if goes_on else day, day + ONE_DAY))
    return [(at(begin), at(end)) for begin, end in stretches]


def _with_country(calendar: Calendar, country: str | None, year: int) -> WorkingDays:
    """Replace public holidays with their country, unless somebody has struck one out."""
    with suppress(NotImplementedError):
        if country:
            last = max(calendar.exceptions, default=date.min)
            public = [day for day in public_holidays(country, year).days if day <= last]
            first = next(iter(calendar.exceptions), date.max)
            if not any(calendar.on(day) for day in public if day >= first):
                others = calendar.days.holidays.difference(map(day_number, public))
                return replace(calendar.days, holidays=others, country=country)
    return calendar.days


def _written(hours: Hours) -> list[str]:
    return list(map(written_shift, hours))


def _day(number: int) -> str:
    return date.fromordinal(number + 1).isoformat()
