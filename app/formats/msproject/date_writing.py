"""Periods and calendars as MS Project writes them."""

from datetime import date, timedelta

from app.calendars.public_holidays import public_holidays
from app.calendars.working_calendar import WorkingCalendar
from app.calendars.working_days import day_of
from app.faults import BadInputError, fault
from app.formats.msproject.calendars import PUBLIC_HOLIDAY
from app.formats.msproject.draft import Document
from app.schemas.calendar import Calendar
from app.schemas.fields import read_date

FIRST_MOMENT, LAST_MOMENT = "1984-01-01T00:00:00", "2149-12-31T23:59:00"

_SUNDAY_FIRST = (7, 1, 2, 3, 4, 5, 6)
_HOLIDAYS_BEYOND_THE_END = timedelta(days=3 * 365)


class DateWriter:
    """MS Project always wants a time of day, so this counts in minutes whatever the unit."""

    def __init__(self, calendar: Calendar) -> None:
        self.calendar, own = calendar, WorkingCalendar.of(calendar)
        start = read_date(_in_range(own.starts_at([0])[0]))
        self._minutes = WorkingCalendar.of(
            calendar.model_copy(update={"unit": "minute", "start": start})
        )
        self.hours = own.days.usual_hours
        self.minutes_per_day = self._minutes.periods_per_day
        self.minutes_per_period = self.minutes_per_day // own.periods_per_day
        self.format = {"minute": 3, "hour": 5, "day": 7}[calendar.unit]

    def start(self, period: int) -> str:
        return _in_range(self._minutes.starts_at([period * self.minutes_per_period])[0])

    def deadline(self, period: int) -> str:
        return _in_range(self._minutes.finishes_at([period * self.minutes_per_period])[0])

    def finish(self, period: int) -> str:
        return self.deadline(period) if period else self.start(0)

    def ends(self, start: int, finish: int) -> tuple[str, str]:
        return self.start(start) if start < finish else self.finish(finish), self.finish(finish)

    def length(self, periods: float) -> str:
        hours, minutes = divmod(round(periods * self.minutes_per_period), 60)
        return f"PT{hours}H{minutes}M0S"

    def as_calendar(self, makespan: int) -> Document:
        first = day_of(self.calendar.start)
        last = date.fromisoformat(self.finish(makespan)[:10]) + _HOLIDAYS_BEYOND_THE_END
        country = self.calendar.country
        known = public_holidays(country, first.year).days if country else ()
        public = (day for day in known if first <= day <= last)
        days_off = dict.fromkeys(public, PUBLIC_HOLIDAY)
        days_off |= dict.fromkeys(self.calendar.holidays, "Holiday")
        return {
            "UID": 1,
            "Name": "Standard",
            "IsBaseCalendar": 1,
            "BaseCalendarUID": -1,
            "WeekDays": {"WeekDay": [self._weekday(day) for day in _SUNDAY_FIRST]},
            "Exceptions": {"Exception": [_day_off(*each) for each in sorted(days_off.items())]},
        }

    def _weekday(self, day: int) -> Document:
        works = day in self.calendar.workdays
        shifts = [{"FromTime": clock_time(a), "ToTime": clock_time(b)} for a, b in self.hours]
        return {
            "DayType": _SUNDAY_FIRST.index(day) + 1,
            "DayWorking": int(works),
            "WorkingTimes": {"WorkingTime": shifts} if works else None,
        }


def clock_time(minute: int) -> str:
    return f"{minute // 60 % 24:02}:{minute % 60:02}:00"


def _day_off(day: date, name: str) -> Document:
    return {
        "EnteredByOccurrences": 0,
        "TimePeriod": {"FromDate": f"{day}T00:00:00", "ToDate": f"{day}T23:59:00"},
        "Occurrences": 1,
        "Name": name,
        "Type": 1,
        "DayWorking": 0,
    }


def _in_range(moment: str) -> str:
    if not (moment[4] == "-" and FIRST_MOMENT[:10] <= moment <= LAST_MOMENT):
        detail = f"MS Project knows the years 1984 to 2149, and this project reaches {moment}."
        raise BadInputError([fault((), detail)])
    return moment
