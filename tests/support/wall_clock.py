"""A plan's calendars and dates, read period by period. It shares no code with the product.

A time is a whole number. It counts every day, hour or minute since `MONDAY`, worked or not. In a
plan without a calendar it is the period number, and a day is one period. With a time zone, hours
and minutes are real ones, counted from when `MONDAY` would begin in summer time.
"""

from bisect import bisect_left
from collections import Counter
from datetime import date, datetime, timedelta, timezone
from functools import cache
from itertools import count, islice
from math import ceil, floor, inf
from zoneinfo import ZoneInfo

import holidays

MONDAY = datetime(2027, 3, 1)
WEEKDAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
_MINUTES = {"period": 1440, "day": 1440, "hour": 60, "minute": 1}
_USUAL_HOURS = ("09:00-17:00",)


@cache
def day(number):
    """The date that is so many days after `MONDAY`."""
    return (MONDAY + timedelta(number)).date().isoformat()


@cache
def _public_holidays(code):
    country, _, region = code.upper().partition("-")
    return holidays.country_holidays(country, subdiv=region or None)


def _week(inherited, fields):
    """The shifts of each weekday, where a calendar has these fields and inherits the rest."""
    hours, workdays = fields.get("hours"), fields.get("workdays")
    if workdays is None:
        named = hours if isinstance(hours, dict) else inherited
        workdays = [name for name, shifts in named.items() if shifts]
    workdays = [WEEKDAYS[each - 1] if isinstance(each, int) else each for each in workdays]
    usual = Counter(filter(None, inherited.values())).most_common(1)[0][0]
    by_day = hours if isinstance(hours, dict) else dict.fromkeys(WEEKDAYS, hours)
    return {
        name: tuple(by_day.get(name) or inherited[name] or usual) if name in workdays else ()
        for name in WEEKDAYS
    }


class WallClock:
    """A calendar is named by its id, and the project's own by None."""

    def __init__(self, plan):
        own = plan.get("calendar")
        self.unit = own.get("unit", "day") if own else "period"
        self.per_day = 1440 // _MINUTES[self.unit]
        self.zone = ZoneInfo(own["time_zone"]) if own and "time_zone" in own else None
        self._origin = MONDAY
        if self.zone and self.unit != "day":
            summer = max(self.zone.utcoffset(MONDAY + timedelta(days)) for days in (0, 150))
            self._origin = MONDAY.replace(tzinfo=timezone(summer))
        self.resources = {each["id"]: each for each in plan.get("resources", ())}
        for method in ("periods_on", "_open_on", "day_of", "shifted", "time", "is_on_leave"):
            setattr(self, method, cache(getattr(self, method)))
        self._before_day, self._calendars, self.begin, self._first_day = [0], {}, 0, 0
        if own:
            week = _week({name: _USUAL_HOURS * (name[0] != "s") for name in WEEKDAYS}, own)
            self._calendars = {None: own | {"week": week}} | {
                each["id"]: own | each | {"week": _week(week, each)}
                for each in plan.get("calendars", ())
            }
            self.begin = self.time(own["start"])
            self._first_day = self.begin // self.per_day

    # Calendars

    def _periods_until(self, moment):
        if self._origin.tzinfo:
            moment = moment if moment.tzinfo else moment.replace(tzinfo=self.zone)
        elif moment.tzinfo:
            moment = moment.astimezone(self.zone).replace(tzinfo=None)
        return (moment - self._origin) / timedelta(minutes=_MINUTES[self.unit])

    def _at(self, number, minute=0):
        """The period in which the wall clock shows this minute of the day with this number."""
        return floor(self._periods_until(MONDAY + timedelta(number, minutes=minute)))

    def periods_on(self, calendar, number):
        """The periods of the shifts that begin on the day with this number."""
        if calendar == "elapsed" or self.unit == "period":
            return range(self._at(number), self._at(number + 1))
        fields, today = self._calendars[calendar], day(number)
        shifts = fields["week"][WEEKDAYS[number % 7]]
        if today in fields.get("holidays", ()):
            shifts = ()
        if fields.get("country") and today in _public_holidays(fields["country"]):
            shifts = ()
        for each in fields.get("exceptions", ()):
            if each["from"] <= today <= each.get("to", each["from"]):
                shifts = each["hours"]
        if self.unit == "day":
            return [number] if shifts else []
        periods = []
        for shift in shifts:
            begin, end = (60 * int(at[:2]) + int(at[3:]) for at in shift.split("-"))
            periods += range(self._at(number, begin), self._at(number + (end < begin), end))
        return periods

    def _open_on(self, calendar, number):
        """Those of a day's periods that are not before the project's start."""
        periods = self.periods_on(calendar, number) if number >= self._first_day else []
        return periods if number > self._first_day else [t for t in periods if t >= self.begin]

    def day_of(self, calendar, time):
        """The number of the day whose shift has this period, or None if it is not worked."""
        for number in (time // self.per_day, time // self.per_day - 1):
            if time in self._open_on(calendar, number):
                return number
        return None

    def is_open(self, calendar, time):
        return self.day_of(calendar, time) is not None

    def open_times(self, calendar, since):
        """The working periods from a time on, without end."""
        for number in count(since // self.per_day - 1):
            periods = self._open_on(calendar, number)
            yield from periods[bisect_left(periods, since) :]

    def shifted(self, calendar, time, periods):
        """The time that is so many working periods later, or earlier if they are negative."""
        if periods > 0:
            return next(islice(self.open_times(calendar, time), periods - 1, None)) + 1
        if periods == 0:
            return time
        days = (self._open_on(calendar, each) for each in range(time // self.per_day, -1, -1))
        earlier = (t for each in days for t in reversed(each[: bisect_left(each, time)]))
        return next(islice(earlier, -periods - 1, None), self.begin - 1)

    def number(self, time):
        """The period number of a time, which is how many periods the project works before it."""
        yesterday = max(time // self.per_day - 1, 0)
        while (number := len(self._before_day) - 1) < yesterday:
            self._before_day.append(self._before_day[-1] + self._worked_before(inf, number))
        recent = (self._worked_before(time, number) for number in (yesterday, yesterday + 1))
        return self._before_day[yesterday] + sum(recent)

    def _worked_before(self, time, number):
        return bisect_left(self._open_on(None, number), time)

    # Times as a request writes them

    def time(self, written, *, is_end=False, rounding=ceil, calendar=None):
        """A bare date or a period number stands for its beginning, or with `is_end` for an end."""
        if isinstance(written, int):
            if is_end:
                return self.shifted(None, self.begin, written)
            return self.shifted(None, self.begin, written + 1) - 1
        if len(written) > len("2027-03-01"):
            return rounding(self._periods_until(datetime.fromisoformat(written)))
        number = (date.fromisoformat(written) - MONDAY.date()).days + is_end
        night_shift = self.periods_on(calendar, number - 1)[-1:]
        return max([self._at(number), *(time + 1 for time in night_shift)])

    def written(self, time, *, is_end=False):
        if self.unit == "period":
            return time
        if self.unit == "day":
            return day(time - is_end)
        moment = self._origin + time * timedelta(minutes=_MINUTES[self.unit])
        return (moment.astimezone(self.zone) if self.zone else moment).isoformat(timespec="minutes")

    def has_period(self, stretch, time, *, partly, calendar=None):
        """Whether a period lies between `from` and `to`, wholly or else at least `partly`."""
        begin, end = -inf, inf
        down, up = (floor, ceil) if partly else (ceil, floor)
        if "from" in stretch:
            begin = self.time(stretch["from"], rounding=down, calendar=calendar)
        if "to" in stretch:
            end = self.time(stretch["to"], is_end=True, rounding=up, calendar=calendar)
        return begin <= time < end

    # Work

    def is_on_leave(self, resource, time, calendar):
        """A day of leave takes the whole shifts that begin on it in this calendar."""
        leave = self.resources[resource].get("leave", ())
        return any(self.has_period(each, time, partly=True, calendar=calendar) for each in leave)

    def calendars_of(self, activity, held):
        """The calendars that an activity follows while it holds these resources."""
        bound = [self.resources[each] for each in held if activity.get("resource_calendars", True)]
        return [each["calendar"] for each in (activity, *bound) if "calendar" in each] or [None]

    def working_times(self, activity, held, since, until):
        """The periods between two times in which it works while it holds these resources."""
        first, *others = self.calendars_of(activity, held)
        away = [
            (each, self.resources[each].get("calendar", activity.get("calendar")))
            for each in held
            if activity.get("resource_calendars", True) and "leave" in self.resources[each]
        ]
        for time in self.open_times(first, since):
            if time >= until:
                return
            if all(self.is_open(each, time) for each in others) and not any(
                self.is_on_leave(each, time, calendar) for each, calendar in away
            ):
                yield time
