"""What the descriptions of planners' files share. Their times are minutes on the wall clock."""

from collections.abc import Callable
from datetime import datetime, timedelta
from typing import overload

from app.calendars.clock import on_the_wall
from app.formats.planner.calendars import LAST_YEAR, Calendar
from app.schemas.calendar import DAY

_MINUTE = timedelta(minutes=1)


@overload
def minute(moment: datetime) -> int: ...
@overload
def minute(moment: datetime | None) -> int | None: ...
def minute(moment: datetime | None) -> int | None:
    return None if moment is None else (moment - datetime.min) // _MINUTE


def working_time(calendar: Calendar) -> Callable[[int, int], int]:
    return lambda *ends: calendar.between(*(datetime.min + each * _MINUTE for each in ends))


def minute_at(text: str, *, whole_day: bool = False) -> int:
    """Read a date of a result. A bare one means its beginning, or with `whole_day` its end."""
    moment = (
        datetime.fromisoformat(on_the_wall(text)) if text[4] == "-" else datetime(LAST_YEAR, 1, 1)
    )
    return minute(moment) + DAY * (whole_day and "T" not in text)
