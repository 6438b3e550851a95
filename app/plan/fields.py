"""The kinds of value that requests and results are made of."""

from fractions import Fraction
from typing import Annotated, Any

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    StringConstraints,
)

from solver.problem import MAX_TIME


class Strict(BaseModel):
    """Input is never coerced or ignored: "3" is no duration, and an unknown field is an error."""

    model_config = ConfigDict(
        strict=True, extra="forbid", allow_inf_nan=False, use_attribute_docstrings=True
    )


def _integer_as_text(value: Any) -> Any:
    return str(value) if type(value) is int else value


def _whole_float_as_integer(value: Any) -> Any:
    return int(value) if type(value) is float and value.is_integer() else value


def _storable(text: str) -> str:
    if "\0" in text:
        raise ValueError("must not hold the character U+0000")
    return text


_IdText = Annotated[str, StringConstraints(min_length=1, max_length=200)]

Id = Annotated[
    _IdText,
    AfterValidator(_storable),
    BeforeValidator(_integer_as_text, json_schema_input_type=_IdText | int),
]
Name = Annotated[str, StringConstraints(max_length=2000), AfterValidator(_storable)]
Metadata = dict[str, Any]

WHOLE = BeforeValidator(_whole_float_as_integer)
"""JSON does not tell 3.0 from 3."""

Periods = Annotated[int, Field(ge=0, le=MAX_TIME), WHOLE]
Amount = Annotated[int, Field(ge=0, le=10**9), WHOLE]
Weight = Annotated[float, Field(ge=1e-9, le=1e9)]


def exact(number: float) -> Fraction:
    """The decimal that the caller wrote, rather than the nearest binary float."""
    return Fraction(repr(number))


def plain(number: Fraction) -> int | float:
    return int(number) if number.denominator == 1 else float(number)
