"""Points and lengths of time in a table, and the one unit that can count them all."""

import math
import re
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from itertools import dropwhile
from typing import Any

from pydantic import ValidationError

from app.calendars.working_days import WorkingDays
from app.faults import quoted
from app.formats.imported import Imported
from app.formats.table.grid import Cell, CellError
from app.formats.table.notation.cells import Length, Notation, Unit, is_nothing
from app.formats.table.notation.dates import Dates
from app.schemas.calendar import DAY, Calendar
from app.schemas.calendar import Unit as PeriodUnit
from app.schemas.fields import plain
from app.schemas.kinds import Document, LengthOfTime, Moment, edit
from app.schemas.project import Project
from app.validation.calendar_checks import calendar_faults

_DATE_SERIALS = range(36_526, 73_051)
"""How spreadsheets number the days from 2000 to 2099."""
_SERIAL_ZERO = datetime(1899, 12, 30)
_UNITS: list[PeriodUnit] = ["day", "hour", "minute"]
_ESTIMATE = LengthOfTime(is_whole=False)


@dataclass
class Times:
    dates: Dates
    notation: Notation
    is_export: bool
    """Whether Leeway wrote the file, which leaves fewer doubts."""
    is_dated: bool
    """Whether the file has a calendar."""
    needs_calendar: bool = False
    parts_of_days: set[Length] = field(default_factory=set)
    """What the unit has to count besides the project's lengths, as for an hour of leave."""

    def day(self, value: Cell) -> date:
        """Read a cell of a column of dates, where a serial number can only be a date."""
        self.needs_calendar = True
        day = self.dates.read(_serial(value) or value)
        if not (self.is_export or 1970 < day.year < 2999):
            raise CellError(f"{day:%Y-%m-%d} is how programs write a missing date.")
        return day

    def point(self, value: Cell) -> str | Length | None:
        """A date, or the working time from the project's start."""
        if is_nothing(value):
            return None
        if not self.is_number(value):
            if _serial(value):
                raise CellError(
                    f"{quoted(value)} may be a date that has lost its format. Write the date like "
                    f'2027-03-01, or a number of working days like "{value}d".'
                )
            day = self.day(value)
            return (self.dates.instant(value) or day).isoformat()
        return self.notation.length(value, Unit())

    def is_number(self, value: Cell) -> bool:
        may_lose_formats = not self.is_export or (self.is_dated and self.notation.unit == "day")
        if may_lose_formats and (_serial(value) or re.fullmatch("20[0-9]{6}", str(value))):
            return False
        return bool(re.fullmatch(r"[0-9]{1,15}([.,][0-9]+)?\s*[^\W\d]*", str(value)))

    def moment(self, value: Cell) -> datetime:
        found = self.dates.read((_serial(value) if self.is_dated else None) or value)
        return found if isinstance(found, datetime) else datetime(*found.timetuple()[:3])


def checked_calendar(calendar: Document | None) -> Calendar:
    """Return the calendar, or the usual one if it is bad. A bad one is reported later."""
    usual = {"start": "2000-01-01"}
    with suppress(ValidationError):
        checked = Calendar.model_validate(usual | (calendar or {}))
        if any(WorkingDays.of(checked).week):
            return checked
    return Calendar.model_validate(usual)


def notation_for(calendar: Document | None, decimal_point: bool, language: str) -> Notation:
    checked = checked_calendar(calendar)
    day = WorkingDays.of(checked).usual_minutes
    minutes = {"minute": 1, "hour": 60, "day": day, "week": 5 * day, "month": 20 * day}
    return Notation(minutes, checked.unit, decimal_point, language)


def settle_unit(imported: Imported, times: Times) -> None:
    """Count all lengths in the table's own unit, or in a finer one if some is not whole in it."""
    notation, project = times.notation, imported.project
    lengths = _whole_lengths(project) | times.parts_of_days
    units = list(dropwhile(notation.unit.__ne__, _UNITS))
    unit = next(x for x in units if x == "minute" or _are_whole(lengths, x, notation))
    if unit == "hour" != notation.unit and not _suits_hours(deepcopy(project), notation):
        unit = "minute"
    if any(each.minutes.denominator != 1 for each in lengths):
        imported.notices.add("rounded", "Lengths of time were rounded to whole minutes.")
    _count_in(unit, project, notation)
    imported.unit = unit
    if unit != notation.unit and "calendar" in project:
        project["calendar"]["unit"] = unit
    elif unit != notation.unit:
        imported.notices.add(
            "finer_unit",
            f"Not all lengths are whole days, so a period is one {unit}, at 8 hours a day.",
        )


def _suits_hours(project: Document, notation: Notation) -> bool:
    """Whether its calendars' shifts can be counted in hours."""
    with suppress(ValidationError, KeyError):
        project["calendar"]["unit"] = "hour"
        _count_in("hour", project, notation)
        return not any(calendar_faults(Project.model_validate(project)))
    return True


def _serial(value: Cell) -> datetime | None:
    """Read a spreadsheet's serial number as a date. Its fraction is the time of day."""
    match = re.fullmatch(r"([0-9]{5})([.,][0-9]+)?", str(value))
    if not (match and int(match[1]) in _DATE_SERIALS):
        return None
    return _SERIAL_ZERO + timedelta(minutes=round(DAY * float(match[0].replace(",", "."))))


def _are_whole(lengths: set[Length], unit: str, notation: Notation) -> bool:
    fits_the_day = notation.minutes_per["day"] % notation.minutes_per[unit] == 0
    return fits_the_day and all(notation.periods(each, unit).denominator == 1 for each in lengths)


def _whole_lengths(project: Document) -> set[Length]:
    """Collect the lengths that have to be a whole number of periods."""
    found: set[Length] = set()

    def note(kind: LengthOfTime | Moment, value: Any) -> Any:
        if isinstance(value, Length) and kind != _ESTIMATE and not value.rounds_up:
            found.add(value)
        return value

    edit(project, Project, (LengthOfTime, Moment), note)
    return found


def _count_in(unit: str, project: Document, notation: Notation) -> None:
    def counted(kind: LengthOfTime | Moment, value: Any) -> Any:
        if not isinstance(value, Length):
            return value
        fit = plain if kind == _ESTIMATE else math.ceil if value.rounds_up else round
        return fit(notation.periods(value, unit))

    edit(project, Project, (LengthOfTime, Moment), counted)
