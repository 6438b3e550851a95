"""MS Project's calendars: a week, exceptions to it, and a base calendar that fills in the rest."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, datetime
from itertools import islice
from typing import Any

from dateutil import rrule

from app.faults import TooLargeError, UnreadableError
from app.formats.msproject.nodes import Node

Shifts = tuple[tuple[int, int], ...]
"""A day's working hours, in minutes of the day."""

STANDARD: Shifts = ((8 * 60, 12 * 60), (13 * 60, 17 * 60))
PUBLIC_HOLIDAY = "Public holiday"

_MOST_EXCEPTIONS = 200_000
"""In days, over all calendars that are used."""


@dataclass
class WorkingTime:
    week: dict[int, Shifts] = field(default_factory=lambda: dict.fromkeys(range(1, 6), STANDARD))
    """By ISO weekday."""
    exceptions: dict[date, Shifts] = field(default_factory=dict)
    public: set[date] = field(default_factory=set)
    """The exceptions that Leeway wrote for a country's holidays."""

    @property
    def workdays(self) -> list[int]:
        return sorted(day for day, shifts in self.week.items() if shifts)

    @property
    def hours(self) -> Shifts:
        """Those of most workdays."""
        return Counter(filter(None, self.week.values())).most_common(1)[0][0]

    def on(self, day: date) -> Shifts:
        return self.exceptions.get(day, self.week.get(day.isoweekday(), ()))


class Calendars:
    def __init__(self, root: Node) -> None:
        self._nodes = {node.text("UID"): node for node in root.all("Calendars", "Calendar")}
        self._resolved: dict[str, WorkingTime] = {}
        self._days_left = _MOST_EXCEPTIONS
        self.of_the_project = (
            self.get(root.text("CalendarUID") or next(iter(self._nodes), "")) or WorkingTime()
        )
        if not self.of_the_project.workdays:
            raise UnreadableError("The project's calendar has no working day in its week.")

    def get(self, uid: str, depth: int = 0) -> WorkingTime | None:
        if uid not in self._resolved and uid in self._nodes and depth < 10:
            node = self._nodes[uid]
            base = self.get(node.text("BaseCalendarUID"), depth + 1) or WorkingTime()
            self._resolved[uid] = self._derived(node, base)
        return self._resolved.get(uid)

    def _derived(self, node: Node, base: WorkingTime) -> WorkingTime:
        days = list(node.all("WeekDays", "WeekDay"))
        # Older files list exceptions among the weekdays. Newer ones repeat them there.
        exceptions = list(node.all("Exceptions", "Exception")) or [
            each for each in days if not each.integer("DayType")
        ]
        weeks = list(node.all("WorkWeeks", "WorkWeek"))
        if not (days or exceptions or weeks):
            return base
        own = WorkingTime(base.week | _week(days), dict(base.exceptions), set(base.public))
        for special in weeks:
            week = _week(list(special.all("WeekDays", "WeekDay")))
            own.exceptions |= {
                day: week[day.isoweekday()]
                for day in self._days(special)
                if day.isoweekday() in week
            }
        for exception in exceptions:
            dates = self._days(exception)
            own.exceptions |= dict.fromkeys(dates, _shifts(exception))
            own.public |= set(dates) if exception.text("Name") == PUBLIC_HOLIDAY else set()
        return own

    def _days(self, exception: Node) -> list[date]:
        days = [each.date() for each in islice(occurrences(exception), self._days_left + 1)]
        self._days_left -= len(days) + 10
        if self._days_left < 0:
            raise TooLargeError(f"The calendars' exceptions cover over {_MOST_EXCEPTIONS:,} days.")
        return days


def occurrences(exception: Node) -> Iterator[datetime]:
    period = next(exception.all("TimePeriod"), exception)
    first, last = period.moment("FromDate"), period.moment("ToDate")
    if first is None or last is None:
        raise period.error("ToDate" if first else "FromDate", "a date")
    kind, month = exception.integer("Type", 1), exception.integer("Month") % 12 + 1
    rule: dict[str, Any] = {"interval": max(exception.integer("Period", 1), 1)}
    if kind in (2, 3):
        rule = {"freq": rrule.YEARLY, "bymonth": month}
    if kind in (2, 4):  # a day that the month lacks falls on its last
        day = min(max(exception.integer("MonthDay", 1), 1), 31)
        rule = {"freq": rrule.MONTHLY, "bymonthday": (day, -1), "bysetpos": 1} | rule
    elif kind in (3, 5):
        item, position = exception.integer("MonthItem") % 10, exception.integer("MonthPosition") % 5
        weekdays = [range(7), range(5), (5, 6)][item] if item < 3 else (item - 4) % 7
        which = (1, 2, 3, 4, -1)[position]
        rule = {"freq": rrule.MONTHLY, "byweekday": weekdays, "bysetpos": which} | rule
    elif kind == 6:
        chosen = [(bit - 1) % 7 for bit in range(7) if exception.integer("DaysOfWeek") >> bit & 1]
        rule |= {"freq": rrule.WEEKLY, "byweekday": chosen or None, "wkst": rrule.SU}
    else:
        rule |= {"freq": rrule.DAILY, "byweekday": range(5) if kind == 8 else None}
        rule["interval"] = rule["interval"] if kind == 7 else 1
    return iter(rrule.rrule(dtstart=first, until=last, **rule))


def _week(days: list[Node]) -> dict[int, Shifts]:
    """MS Project counts from Sunday."""
    return {(kind - 2) % 7 + 1: _shifts(each) for each in days if (kind := each.integer("DayType"))}


def _shifts(day: Node) -> Shifts:
    if not day.flag("DayWorking"):
        return ()
    times = day.all("WorkingTimes", "WorkingTime")
    shifts = [
        (_minute(each, "FromTime"), _minute(each, "ToTime") or 24 * 60)
        for each in times
        if each.text("FromTime")
    ]
    return tuple(sorted(shifts)) or STANDARD


def _minute(node: Node, name: str) -> int:
    if not (match := re.match("([0-9]{1,2}):([0-9]{2})", node.text(name))):
        raise node.error(name, "a time such as 08:00:00")
    return 60 * int(match[1]) + int(match[2])
