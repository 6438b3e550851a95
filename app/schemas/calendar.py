"""Working calendars, as a caller describes them."""

import re
from datetime import date, datetime
from itertools import pairwise
from typing import Annotated, Any, Literal

from holidays import list_supported_countries
from pydantic import AfterValidator, Field, PlainSerializer, PlainValidator, TypeAdapter

from app.schemas.fields import Id, Item, Name, Strict, read_date
from app.schemas.kinds import Reference
from app.schemas.zones import TimeZone

WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
DAY = 24 * 60

ELAPSED = "elapsed"
"""The id of the built-in calendar that works all the time."""

Unit = Literal["day", "hour", "minute"]
Shift = tuple[int, int]
"""In minutes from the midnight that begins its day. A night shift ends after `DAY`."""


def _weekday(value: Any) -> int:
    if type(value) is int and 1 <= value <= 7:
        return value
    for number, name in enumerate(WEEKDAYS, start=1):
        if isinstance(value, str) and len(value) >= 3 and name.startswith(value.lower()):
            return number
    raise ValueError('must be a day such as "mon", or a number from 1 (Monday) to 7 (Sunday)')


def _shift(value: Any) -> Shift:
    if isinstance(value, dict) and set(value) == {"from", "to"}:
        value = [value["from"], value["to"]]
    text = "-".join(map(str, value)) if isinstance(value, list) else str(value)
    clock = r"\s*([0-9]{1,2}):([0-5][0-9])(?::00)?\s*"
    if not (match := re.fullmatch(f"{clock}[-–]{clock}", text)):
        raise ValueError('must be a stretch of the day such as "08:00-12:00"')
    begin, end = (60 * int(match[at]) + int(match[at + 1]) for at in (1, 3))
    if begin >= DAY or end > DAY or begin == end:
        raise ValueError('must be two different times of day; a whole day is "00:00-24:00"')
    return begin, end + DAY * (end < begin)


def _apart(shifts: list[Shift]) -> list[Shift]:
    shifts = sorted(shifts)
    if any(end > begin for (_, end), (begin, _) in pairwise(shifts)):
        raise ValueError("must not overlap")
    return shifts


def _hours(value: Any) -> list[Shift] | dict[int, list[Shift]]:
    if not isinstance(value, dict):
        return _EVERY_WORKDAY.validate_python(value, strict=True)
    named = _BY_WEEKDAY.validate_python(value, strict=True)
    try:
        week = {_weekday(int(day) if day.isdigit() else day): own for day, own in named.items()}
    except ValueError:
        raise ValueError('must be a list, or have weekdays such as "mon" for its keys') from None
    if len(week) < len(named):
        raise ValueError("must name each weekday once")
    return week


def _day(value: Any) -> date:
    if isinstance(day := read_date(value), datetime):
        raise ValueError("must be a date without a time of day")
    return day


def _country(code: str) -> str:
    country, _, region = code.partition("-")
    regions = list_supported_countries().get(country.upper())
    if regions is None:
        raise ValueError('must be a country code such as "PL", or with a region "DE-BY"')
    spelling = {each.casefold(): f"-{each}" for each in regions} | {"": ""}
    if region.casefold() not in spelling:
        raise ValueError(f"must name no region or one of: {', '.join(regions) or '(none)'}")
    return country.upper() + spelling[region.casefold()]


def written_shift(shift: Shift) -> str:
    begin, end = shift[0], shift[1] - DAY * (shift[1] > DAY)
    return f"{begin // 60:02}:{begin % 60:02}-{end // 60:02}:{end % 60:02}"


def _written_day(number: int) -> str:
    return WEEKDAYS[number - 1][:3]


def _written_hours(hours: list[Shift] | dict[int, list[Shift]]) -> Any:
    if isinstance(hours, dict):
        return {_written_day(day): _written_hours(own) for day, own in hours.items()}
    return list(map(written_shift, hours))


_ISO = PlainSerializer(lambda day: day.isoformat())
_WrittenShift = str | list[str] | dict[str, str]
_Start = Annotated[date, PlainValidator(read_date, json_schema_input_type=str), _ISO]
_Weekday = Annotated[
    int, PlainValidator(_weekday, json_schema_input_type=str | int), PlainSerializer(_written_day)
]
_Shift = Annotated[
    Shift,
    PlainValidator(_shift, json_schema_input_type=_WrittenShift),
    PlainSerializer(written_shift),
]
_Shifts = Annotated[list[_Shift], AfterValidator(_apart)]
_Day = Annotated[date, PlainValidator(_day, json_schema_input_type=str), _ISO]
_Country = Annotated[str, AfterValidator(_country)]
_Hours = Annotated[
    list[Shift] | dict[int, list[Shift]],
    PlainValidator(
        _hours,
        json_schema_input_type=Annotated[list[_WrittenShift], Field(min_length=1)]
        | dict[str, list[_WrittenShift]],
    ),
    PlainSerializer(_written_hours),
]
_EVERY_WORKDAY: TypeAdapter[list[Shift]] = TypeAdapter(Annotated[_Shifts, Field(min_length=1)])
_BY_WEEKDAY = TypeAdapter(dict[str, _Shifts])


class SpecialDays(Strict):
    """Other hours on some dates, whatever their weekdays: a worked Saturday, or a short day."""

    first: _Day = Field(alias="from")
    """The first date on which these hours apply."""
    last: _Day | None = Field(None, alias="to")
    """The last date on which these hours apply. Leave it out for a single day."""
    hours: _Shifts
    """The working hours on each of the dates, or `[]` for none. They apply on holidays too."""


class Calendar(Strict):
    """Ties periods to dates. Work pauses outside working time."""

    start: _Start
    """A date or a date-time. Period 0 is the first working period from then on."""
    unit: Unit = "day"
    """How much working time one period is."""
    time_zone: TimeZone | None = None
    """An IANA name, such as `"Europe/Warsaw"`. With it, the request's times may have an offset or a
    `Z`, and the result's times have one. Shifts follow the wall clock, and `elapsed` real time.
    Without it, all times are local, and the clocks never change."""
    workdays: list[_Weekday] = Field(default_factory=lambda: [1, 2, 3, 4, 5], min_length=1)
    """The weekdays that are worked, such as `"mon"`, or 1 (Monday) to 7 (Sunday). The default is
    Monday to Friday or, if `hours` is a map by weekday, the days in that map."""
    hours: _Hours = Field(default_factory=lambda: [(9 * 60, 17 * 60)])
    """The working hours of each workday, such as `["08:00-12:00", "13:00-17:00"]`, or a map of such
    lists by weekday. 09:00 to 17:00 by default. `"22:00-06:00"` belongs to the day it begins on."""
    holidays: list[_Day] = Field(default_factory=list)
    """Dates on which nobody works."""
    country: _Country | None = None
    """Adds a country's public holidays: `"PL"`, or with a region `"DE-BY"`."""
    exceptions: list[SpecialDays] = Field(default_factory=list)
    """Other hours on certain dates. They must not overlap."""


class FurtherCalendar(Item):
    """A calendar for some activities, resources or lags.

    A field that is left out is taken from the project's `calendar`.
    """

    noun = "calendar"

    id: Annotated[Id, Reference("calendars")]
    """Unique among the calendars, and not `elapsed`, which is built in."""
    name: Name | None = None
    """A name for people to read."""
    workdays: list[_Weekday] | None = None
    """The weekdays that are worked, such as `"mon"`. If the list is empty, only the dates in
    `exceptions` are worked."""
    hours: _Hours | None = None
    """The working hours of each workday, such as `["08:00-16:00"]`, or a map of them by weekday."""
    holidays: list[_Day] | None = None
    """Dates that are not worked. They replace the holidays of the project's `calendar`."""
    country: _Country | None = None
    """The country whose public holidays are off, such as `"PL"`. Null means no public holidays."""
    exceptions: list[SpecialDays] | None = None
    """Other hours on certain dates. They replace the exceptions of the project's `calendar`."""
