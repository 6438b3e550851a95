"""The kinds of value that requests and results are made of."""

import re
from datetime import date, datetime
from fractions import Fraction
from typing import Annotated, Any, ClassVar

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainSerializer,
    PlainValidator,
    StringConstraints,
    TypeAdapter,
)

from app.schemas.kinds import LengthOfTime, Moment, Reference
from solver.facade import LARGEST_TEAM, MAX_TIME

_DATE = re.compile(
    r"\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d(\.\d+)?)?([Zz]|[+-]\d\d(:?[0-5]\d)?)?)?", re.ASCII
)


class Strict(BaseModel):
    """Input is never coerced or ignored: "3" is no duration, and an unknown field is an error."""

    model_config = ConfigDict(
        strict=True, extra="forbid", allow_inf_nan=False, use_attribute_docstrings=True
    )


class Item(Strict):
    """An entry of one of a project's lists."""

    noun: ClassVar[str]
    """What messages call it."""
    named_by: ClassVar[tuple[str, ...]] = ("id",)
    """The fields that tell it from the others."""


def _integer_as_text(value: Any) -> Any:
    return str(value) if type(value) is int else value


def _whole_float_as_integer(value: Any) -> Any:
    return int(value) if type(value) is float and value.is_integer() else value


def _storable(text: str) -> str:
    if "\0" in text:
        raise ValueError("must not hold the character U+0000")
    return text


def _few_decimals(amount: float) -> int | float:
    if amount.is_integer():
        return int(amount)
    if 10**6 % exact(amount).denominator:
        raise ValueError("must have at most 6 decimal places")
    return amount


def read_date(value: Any) -> date:
    """A `datetime` if it has a time of day, which may have an offset."""
    if not (match := isinstance(value, str) and _DATE.fullmatch(value)):
        raise ValueError(
            'must be written like "2027-03-01", "2027-03-01T08:00" or "2027-03-01T08:00+01:00"'
        )
    try:
        return datetime.fromisoformat(value.upper()) if match[1] else date.fromisoformat(value)
    except ValueError:
        raise ValueError("must be a date and time that exist") from None


def _time(value: Any) -> int | date:
    if isinstance(value, str):
        return read_date(value)
    if type(value := _whole_float_as_integer(value)) is not int or not 0 <= value <= MAX_TIME:
        raise ValueError(f"must be a date, or a whole number from 0 to {MAX_TIME}")
    return value


LONGEST_ID = 200
_IdText = Annotated[str, StringConstraints(min_length=1, max_length=LONGEST_ID)]

Id = Annotated[
    _IdText,
    AfterValidator(_storable),
    BeforeValidator(_integer_as_text, json_schema_input_type=_IdText | int),
]
ActivityId = Annotated[Id, Reference("activities")]
ResourceId = Annotated[Id, Reference("resources")]
CalendarId = Annotated[Id, Reference("calendars", on_removal="keep")]
GroupId = Annotated[Id, Reference("groups", on_removal="parent")]
Team = dict[Id, list[Annotated[Id, Reference("resources", "keep", has_own_check=True)]]]
"""By skill, a resource's id for each unit."""
Name = Annotated[str, StringConstraints(max_length=2000), AfterValidator(_storable)]
Metadata = dict[str, Any]

WHOLE = BeforeValidator(_whole_float_as_integer)
"""JSON does not tell 3.0 from 3."""

Periods = Annotated[int, Field(ge=0, le=MAX_TIME), WHOLE, LengthOfTime()]
Estimate = Annotated[float, Field(ge=0, le=MAX_TIME), LengthOfTime(is_whole=False)]
Factor = Annotated[float, Field(ge=0, le=100)]
Lag = Annotated[int, Field(ge=-MAX_TIME, le=MAX_TIME), WHOLE, LengthOfTime()]
Amount = Annotated[float, Field(ge=0, le=10**9), AfterValidator(_few_decimals)]
Time = int | date
"""A period, a date, or a date with a time of day."""
PointInTime = Annotated[
    Time,
    PlainValidator(_time, json_schema_input_type=Periods | str),
    PlainSerializer(lambda time: time if isinstance(time, int) else time.isoformat()),
    Moment(),
]
RecordedTime = Annotated[PointInTime, Moment(steers=False)]
Headcount = Annotated[int, Field(ge=0, le=LARGEST_TEAM), WHOLE]
Priority = Annotated[int, Field(ge=-(10**9), le=10**9), WHOLE]
Weight = Annotated[float, Field(ge=1e-9, le=1e9)]


def number_or(number: Any, model: type[Strict]) -> BeforeValidator:
    """For a union of the two. A fault is then told of the one that was meant, and not of both."""
    as_number = TypeAdapter(number, config=ConfigDict(strict=True, allow_inf_nan=False))

    def read(value: Any) -> Any:
        is_object = isinstance(value, dict | model)
        return model.model_validate(value) if is_object else as_number.validate_python(value)

    return BeforeValidator(read)


def exact(number: float) -> Fraction:
    """The decimal that the caller wrote, rather than the nearest binary float."""
    return Fraction(repr(number))


def plain(number: Fraction | int) -> int | float:
    return int(number) if number.denominator == 1 else float(number)
