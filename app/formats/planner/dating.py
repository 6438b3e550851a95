"""A result's times with a time of day, which the tools always want."""

from datetime import date, datetime
from functools import cache
from typing import NamedTuple

from app.calendars.clock import on_the_wall
from app.calendars.working_days import Hours
from app.faults import BadInputError, fault
from app.formats.planner.calendars import at
from app.formats.planner.tools import Tool, fit_shifts
from app.results.times import activity_times, plan_and_starts
from app.schemas.calendar import DAY, Calendar
from app.schemas.fields import Time, read_date
from app.schemas.request import SolveRequest
from app.schemas.result import Result

_DAY_SHIFT: Hours = ((9 * 60, 17 * 60),)


class Placement(NamedTuple):
    start: datetime
    finish: datetime
    rest: datetime
    """When the work that is still to do begins."""


class Dating:
    """Dates a result's times. A project without a calendar starts on `start`, or else today."""

    def __init__(self, request: SolveRequest, result: Result, start: date | None = None) -> None:
        first_day = str(start or date.today())
        self.calendar = request.calendar or Calendar.model_validate({"start": first_day})
        dated = request.model_copy(update={"calendar": self.calendar, "baseline": []})
        if request.calendar is None:
            dated = _without_calendars(dated)
        self.plan, self.starts = plan_and_starts(dated, result)
        self.timeline, self._result = self.plan.timeline, result
        usual = self.plan.working.days[None].usual_hours
        self.day_hours = fit_shifts(usual) if usual[-1][1] <= DAY else _DAY_SHIFT
        """What every day is taken to have, where a period is a day."""
        day = sum(end - begin for begin, end in self.day_hours)
        self.size = {"day": day, "hour": 60, "minute": 1}[self.calendar.unit]
        """The minutes in a period."""
        self.start, self.finish = cache(self._start), cache(self._finish)

    def placements(self) -> list[Placement]:
        """Return each activity's start and finish and when its rest begins, by its index."""
        times, found = activity_times(self.plan, self.starts), []
        for index, (first, last) in enumerate(
            zip(times.start.tolist(), times.finish.tolist(), strict=True)
        ):
            start, finish = self.start(first), self.finish(last)
            if first == last:
                start = finish = self._instant(index, first)
            begun, rest = self.plan.begun.get(index), start
            if begun is not None:
                rest = self.start(times.resume.get(index, begun.resumes)) if begun.rest else finish
            # In the hour that comes twice, the wall clock can have an end before its beginning.
            found.append(Placement(start, max(start, finish), rest))
        return found

    def recorded(self, time: Time | None, *, as_finish: bool) -> datetime | None:
        """Date a time that steers nothing, and so may lie anywhere. None beyond the year 8990."""
        if isinstance(time, int) and (own := self.timeline.calendar):
            shown = (own.finishes_at if as_finish and time else own.starts_at)([time])[0]
            time = read_date(shown) if shown[4] == "-" else None
        if not isinstance(time, date) or time.year > 8990:
            return None
        edge = self.day_hours[-1][1] if as_finish else self.day_hours[0][0]
        return (
            time.replace(second=0, microsecond=0, tzinfo=None)
            if isinstance(time, datetime)
            else at(time, edge)
        )

    def about_clock_changes(self, tool: Tool) -> str | None:
        """A warning for the tool's user, if the clocks change in working time."""
        end = int(self.plan.problem.network.finishes(self.starts).max())
        if not (days := self.timeline.worked_clock_changes(end)):
            return None
        more = f", and {len(days) - 1:,} more times" * (len(days) > 1)
        return (
            f"The clocks change in working time on {days[0]}{more}. {tool.name} knows no time "
            "zones, so it counts work and lags across a change by the wall clock, and can't tell "
            "the two hours apart where one is repeated."
        )

    def _instant(self, index: int, time: int) -> datetime:
        """Date an activity of no duration in the evening or the morning, as the result does."""
        shown = on_the_wall(self._result.activities[index].start_at or "")
        is_marked = self.plan.project.activities[index].start_milestone
        may_be_evening = time > 0 and (not is_marked or index in self.plan.begun)
        if may_be_evening and self.finish(time).isoformat().startswith(shown):
            return self.finish(time)
        return self._moment(shown, self.day_hours[0][0]) if shown else self.start(time)

    def _start(self, time: int) -> datetime:
        return self._moment(self.timeline.shown(time), self.day_hours[0][0])

    def _finish(self, time: int) -> datetime:
        return self._moment(self.timeline.shown(time, as_finish=True), self.day_hours[-1][1])

    def _moment(self, shown: str, minute: int) -> datetime:
        if not (shown[4] == "-" and "1902" < shown < "8990"):
            raise BadInputError([fault((), f"No planner's file can hold the date {shown}.")])
        moment = datetime.fromisoformat(on_the_wall(shown))
        return at(moment, minute) if self.calendar.unit == "day" else moment


def _without_calendars(request: SolveRequest) -> SolveRequest:
    """Clear all references to calendars. Without dates, elapsed time is the project's."""
    cleared = {"activities": "calendar", "resources": "calendar", "precedences": "lag_calendar"}
    return request.model_copy(
        update={
            part: [each.model_copy(update={field: None}) for each in getattr(request, part)]
            for part, field in cleared.items()
        }
    )
