"""Converts a request's times to the solver's periods. Times inside a period round cautiously.

With one calendar, a time on that axis is a period number. With several, the axis has every period
that any of them works, and period numbers count only those of the project's own.
"""

from collections.abc import Iterable
from datetime import date, datetime
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from app.calendars.merged_calendar import MergedCalendar
from app.calendars.working_calendar import WorkingCalendar, minutes
from app.calendars.working_days import WorkingDays
from app.schemas.calendar import DAY
from app.schemas.fields import Time
from app.schemas.kinds import times_in
from app.schemas.project import Project, Stretch
from app.schemas.zones import in_zone
from solver.facade import NEVER, Calendars, Ints, ints


class Timeline:
    def __init__(self, project: Project, merged: MergedCalendar | None = None) -> None:
        self.merged, self.calendar = merged, merged.own if merged else None
        if merged is None and project.calendar:
            self.calendar = WorkingCalendar.of(project.calendar)
        self.axis = merged or self.calendar
        """None without dates."""
        self._own = (
            Calendars([merged.spans(merged.own.days)], merged.extent, [], 0) if merged else None
        )
        self._zone = project.time_zone
        self._known: dict[date, list[int]] = {}
        """Rounded down and up, as a beginning and then as an end."""
        self.learn(times_in([project], Project))
        self._status_time = project.status_time

    @cached_property
    def status_time(self) -> int:
        return self.not_before(self._status_time)

    def learn(self, times: Iterable[Time | None]) -> None:
        """Convert dates in bulk, which costs a hundredth of converting them one by one."""
        if self.axis is None or self.calendar is None:
            return
        new = [time for time in set(times).difference(self._known) if isinstance(time, date)]
        zone = self._zone
        local = [in_zone(x, zone) if zone and isinstance(x, datetime) else x for x in new]
        columns = [
            self.axis.periods_before(
                minutes(local, self.calendar.days, up=up, whole_day=end), up=up
            )
            for end in (False, True)
            for up in (False, True)
        ]
        self._known.update(zip(new, np.column_stack(columns).tolist(), strict=True))

    def further_than(self, periods: int) -> set[date]:
        """Return the dates converted so far that are more than `periods` away from the start."""
        return {time for time, known in self._known.items() if abs(known[2]) > periods}

    def period(self, time: Time, *, up: bool, whole_day: bool = False) -> int:
        """Convert a time to a period on the solver's axis.

        A date without a time, or a number, means its beginning, or with `whole_day` its end.
        """
        if isinstance(time, int):
            if self._own is None or (whole_day and time == 0):
                return time
            return int(self._own.shifted(0, 0, time + (not whole_day))) - (not whole_day)
        if time not in self._known:
            self.learn([time])
        return self._known[time][2 * whole_day + up]

    def not_before(self, time: Time | None) -> int:
        return 0 if time is None else max(self.period(time, up=True), 0)

    def earliest_start(self, time: Time | None) -> int:
        """Return the earliest start of new work: not before this time, nor the status time."""
        return max(self.not_before(time), self.status_time)

    def deadline(self, time: Time) -> int:
        return self.period(time, up=False, whole_day=True)

    def window(self, stretch: Stretch, *, widest: bool) -> tuple[int, int]:
        """Convert a stretch to the periods that it touches if `widest`, or else fully covers."""
        begin, end = stretch.begin, stretch.end
        first = 0 if begin is None else max(self.period(begin, up=not widest), 0)
        last = NEVER if end is None else self.period(end, up=widest, whole_day=True)
        return first, max(last, 0)

    def days_off(self, leave: list[Stretch], days: WorkingDays | None) -> Ints:
        """Convert leave to rows of (begin, end). A date covers the shifts that begin on it."""
        spans = ints([self.window(each, widest=True) for each in leave])
        if self.merged and days and (days.has_night_shift or self.merged.own.days.has_night_shift):
            for is_end, times in enumerate(
                zip(*((each.begin, each.end) for each in leave), strict=True)
            ):
                dated = [index for index, time in enumerate(times) if isinstance(time, date)]
                moments = minutes(
                    [times[i] for i in dated], days, up=bool(is_end), whole_day=bool(is_end)
                )
                spans[dated, is_end] = self.merged.periods_before(moments, up=bool(is_end))
        return np.maximum(spans, 0)

    def worked_clock_changes(self, until: int) -> list[date]:
        """The days on which the clocks change in working time, up to a time on the axis."""
        if self.axis is None or self.calendar is None:
            return []
        ends, behind, _ = self.calendar.days.clock.seasons
        steps = np.abs(np.diff(behind))
        first = self.axis.periods_before(ends - steps, up=False).clip(0, until)
        last = self.axis.periods_before(ends + steps, up=True).clip(0, until)
        return [date.fromordinal(each // DAY + 1) for each in ends[first < last].tolist()]

    def numbers(self, times: ArrayLike) -> Ints:
        """Convert times on the solver's axis to the project's period numbers."""
        return self._own.work_before(0, times) if self._own else ints(times)

    def number(self, time: int) -> int:
        return int(self.numbers(time)) if self._own else int(time)

    def shown(self, time: int, *, as_finish: bool = False) -> str:
        """Format a time on the solver's axis for a message, as a date or a period number."""
        if self.axis is None:
            return str(time)
        return (self.axis.finishes_at if as_finish else self.axis.starts_at)([time])[0]

    def shown_span(self, begin: int, end: int) -> str:
        """For a message: "from … to …", "from … on", or "on …" if it is a single day."""
        first = self.shown(begin)
        if end >= NEVER:
            return f"from {first} on"
        last = self.shown(end, as_finish=True)
        return f"on {first}" if self.axis and first == last else f"from {first} to {last}"
