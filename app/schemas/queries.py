"""Points in time, as the parameters of a query give them."""

import re
from datetime import date
from typing import Annotated

from pydantic import PlainValidator

from app.schemas.fields import Time, read_date
from solver.facade import MAX_TIME


def read_query_date(text: str) -> date:
    """A plus sign that was not escaped arrives as a space, also the one that begins an offset."""
    return read_date(re.sub("(:[0-9.]+) (?=[0-9])", r"\1+", text.upper()))


def _period_or_date(given: object) -> Time:
    if not re.fullmatch("-?[0-9]+", text := str(given)):
        return read_query_date(text)
    if len(text) > 20 or not 0 <= int(text) <= MAX_TIME:
        raise ValueError(f"must be a date, or a period from 0 to {MAX_TIME:,}")
    return int(text)


QueryTime = Annotated[Time, PlainValidator(_period_or_date, json_schema_input_type=int | str)]
