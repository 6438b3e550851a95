"""A project in the making. Times stay in working minutes until the coarsest unit is known."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime
from typing import Any, Literal

from pydantic import ValidationError

from app.calendars.working_calendar import WorkingCalendar
from app.faults import UnreadableError, listing
from app.formats.msproject.calendars import WorkingTime
from app.schemas.calendar import WEEKDAYS, Calendar

Document = dict[str, Any]
Role = Literal["length", "estimate", "start", "finish"]


@dataclass(frozen=True)
class Timed:
    """Stands in the project for a number of periods or a date."""

    minutes: float
    role: Role


class Draft:
    def __init__(self, working: WorkingTime, start: datetime, carried: Document) -> None:
        self.working, self._start, self._carried = working, start, carried
        self._concerned: dict[str, dict[str, None]] = defaultdict(dict)
        self._all: set[int] = set()
        skipped = working.public if carried.get("country") else set()
        self._calendar: Document = {
            "workdays": [WEEKDAYS[day - 1][:3] for day in working.workdays],
            "hours": [
                "-".join(f"{at // 60:02}:{at % 60:02}" for at in shift) for shift in working.hours
            ],
            "holidays": [
                day.isoformat()
                for day, shifts in sorted(working.exceptions.items())
                if not shifts and day not in skipped
            ],
        }
        if carried.get("country"):
            self._calendar["country"] = carried["country"]
        self._minutes = self._calendar_in("minute", start.isoformat())

    def minute(self, moment: datetime) -> int:
        """Working minutes from the start."""
        return self._minutes.period(moment, up=False)

    def moment(self, minute: int, *, as_finish: bool) -> datetime:
        write = self._minutes.finishes_at if as_finish else self._minutes.starts_at
        try:
            return datetime.fromisoformat(write([minute])[0])
        except ValueError:
            raise UnreadableError("A task lies outside the years 1 to 9999.") from None

    def time(self, count: int, role: Role = "length") -> Timed:
        self._all.add(count)
        return Timed(count, role)

    def warn(self, remark: str, *tasks: str) -> None:
        self._concerned[remark].update(dict.fromkeys(tasks))

    def warnings(self) -> list[str]:
        return [
            remark + f" Tasks: {listing(list(tasks), longest=len(tasks))}." * bool(tasks)
            for remark, tasks in self._concerned.items()
        ]

    def finished(self, project: Document) -> Document:
        """With its calendar, and its times as periods and dates."""
        hours, start = self.working.hours, self.moment(0, as_finish=False)
        sizes = {"day": self._minutes.periods_per_day, "hour": 60, "minute": 1}
        into_the_day = self.minute(start) - self.minute(start.replace(hour=0, minute=0))
        units = [
            unit
            for unit, size in sizes.items()
            if all(each % size == 0 for each in (*self._all, into_the_day))
        ]
        if any((end - begin) % 60 for begin, end in hours) and "hour" in units:
            units.remove("hour")
        unit = str(self._carried["unit"]) if self._carried.get("unit") in units else units[0]
        first = start.date().isoformat() if unit == "day" else start.isoformat()
        counted = self._calendar_in(unit, first)
        is_dated = not (self._carried.get("undated") and unit == "day")

        def written(value: Any) -> Any:
            if isinstance(value, dict):
                return {
                    key: each if key == "metadata" else written(each) for key, each in value.items()
                }
            if isinstance(value, list):
                return list(map(written, value))
            if not isinstance(value, Timed):
                return value
            if value.role == "estimate":
                return round(value.minutes / sizes[unit], 9)
            period = int(value.minutes) // sizes[unit]
            if value.role == "length" or not is_dated:
                return period
            return (counted.starts_at if value.role == "start" else counted.finishes_at)([period])[
                0
            ]

        calendar = (
            {"calendar": {"start": first, "unit": unit, **self._calendar}} if is_dated else {}
        )
        return calendar | {key: value for key, value in written(project).items() if value != []}

    def _calendar_in(self, unit: str, start: str) -> WorkingCalendar:
        try:
            return WorkingCalendar.of(
                Calendar.model_validate({"start": start, "unit": unit, **self._calendar})
            )
        except ValidationError as error:
            first = error.errors()[0]
            cause = first["msg"].removeprefix("Value error, ")
            raise UnreadableError(f"The project calendar's {first['loc'][0]} {cause}.") from None
