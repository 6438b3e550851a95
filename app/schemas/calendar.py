"""A working calendar, as a caller describes it."""

import re
from datetime import date, datetime
from itertools import pairwise
from typing import Annotated, Any, Literal

from holidays import list_supported_countries
from pydantic import AfterValidator, Field, PlainValidator, ValidationInfo, field_validator

from app.schemas.fields import Strict, read_date

WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")


def _weekday(value: Any) -> int:
    if type(value) is int and 1 <= value <= 7:
        return value
    for number, name in enumerate(WEEKDAYS, start=1):
        if isinstance(value, str) and len(value) >= 3 and name.startswith(value.lower()):
            return number
    raise ValueError('must be a day such as "mon", or a number from 1 (Monday) to 7 (Sunday)')


def _shift(value: Any) -> tuple[int, int]:
    """As minutes of the day."""
    if isinstance(value, dict) and set(value) == {"from", "to"}:
        value = [value["from"], value["to"]]
    text = "-".join(map(str, value)) if isinstance(value, list) else str(value)
    clock = r"\s*([0-9]{1,2}):([0-5][0-9])(?::00)?\s*"
    if not (match := re.fullmatch(f"{clock}[-–]{clock}", text)):
        raise ValueError('must be a stretch of the day such as "08:00-12:00"')
    begin, end = (60 * int(match[at]) + int(match[at + 1]) for at in (1, 3))
    if not begin < end <= 24 * 60:
        raise ValueError("must end after it begins and by 24:00; split a night shift at midnight")
    return begin, end


def _day(value: Any) -> date:
    if isinstance(day := read_date(value), datetime):
        raise ValueError("must be a date without a time of day")
    return day


def _country(code: str) -> str:
    country, _, region = code.upper().partition("-")
    regions = list_supported_countries().get(country)
    if regions is None:
        raise ValueError('must be a country code such as "PL", or with a region "DE-BY"')
    if region and region not in regions:
        raise ValueError(f"must name no region or one of: {', '.join(regions) or '(none)'}")
    return code.upper()


_Start = Annotated[date, PlainValidator(read_date, json_schema_input_type=str)]
_Weekday = Annotated[int, PlainValidator(_weekday, json_schema_input_type=str | int)]
_Shift = Annotated[
    tuple[int, int], PlainValidator(_shift, json_schema_input_type=str | list[str] | dict[str, str])
]
_Day = Annotated[date, PlainValidator(_day, json_schema_input_type=str)]


class Calendar(Strict):
    """Ties periods to dates. Work pauses outside working time. All times are local wall-clock."""

    start: _Start
    """A date or a date-time. Period 0 is the first working period from then on."""
    unit: Literal["day", "hour", "minute"] = "day"
    """How much working time one period is."""
    workdays: list[_Weekday] = Field(default_factory=lambda: [1, 2, 3, 4, 5], min_length=1)
    """Such as `"mon"`, or 1 (Monday) to 7 (Sunday). Monday to Friday by default."""
    hours: list[_Shift] = Field(default_factory=lambda: [(9 * 60, 17 * 60)], min_length=1)
    """The working hours of each workday, such as `["08:00-12:00", "13:00-17:00"]`. 09:00 to 17:00
    by default."""
    holidays: list[_Day] = Field(default_factory=list)
    """Dates on which nobody works."""
    country: Annotated[str, AfterValidator(_country)] | None = None
    """Adds a country's public holidays: `"PL"`, or with a region `"DE-BY"`."""

    @field_validator("hours")
    @classmethod
    def _fit_together(cls, hours: list[tuple[int, int]], info: ValidationInfo) -> Any:
        hours = sorted(hours)
        if any(end > begin for (_, end), (begin, _) in pairwise(hours)):
            raise ValueError("must not overlap")
        if info.data.get("unit") == "hour" and any((end - begin) % 60 for begin, end in hours):
            raise ValueError('must each last whole hours, or the unit must be "minute"')
        return hours
