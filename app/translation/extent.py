"""How many days of several calendars to lay out, as no bound on the end is tight enough.

So they first cover the dates that the request names, and are laid out further whenever a schedule
goes beyond them. That ends at a limit, which is the nearer the more calendars there are.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from functools import reduce
from itertools import islice
from operator import and_

from app.calendars.merged_calendar import MergedCalendar
from app.calendars.working_calendar import WorkingCalendar
from app.calendars.working_days import WorkingDays, calendars_of, day_number
from app.faults import BadInputError, Fault, Location, fault, quoted
from app.schemas.calendar import DAY, Unit
from app.schemas.fields import Time
from app.schemas.kinds import Moment, located, times_in
from app.schemas.project import Activity, Project, Start
from app.schemas.request import SolveRequest
from app.translation.working_time import ANY_TIME, WorkingTimes, week_as_bits
from solver.facade import MAX_TIME, NEVER, Ints

_MOST_SPANS = 12_000_000
_MOST_SPANS_FOR_DEADLINES = 4_000_000
_MARGIN_DAYS = 28
_GROWTH = 1.5
_ROOM_FOR_HOLIDAYS = 2
_MOST_NAMED = 20


class BeyondExtentError(BadInputError):
    """Something happens later than the calendars can be laid out."""


class Extent:
    """How far the calendars of a project that has several must be laid out, and can be."""

    def __init__(self, project: Project, working: WorkingTimes, starts: Sequence[Start]) -> None:
        """Raises `BeyondExtentError` if the work or these starts have a date beyond the limit."""
        assert project.calendar
        self._project, self._working = project, working
        self._own = WorkingCalendar(
            working.days[None], project.calendar.start, project.calendar.unit
        )
        self._first = day_number(self._own.start)
        followed = (each.calendar for each in working.followed if each.calendar != ANY_TIME)
        self._per_day = sum(_shifts_per_day(working.days[each]) for each in followed)
        self._most = _most_days(self._per_day)

        named = {project.status_time, *times_in(project.activities, Activity)}
        named |= times_in(starts, Start)
        if isinstance(project, SolveRequest):
            before = [project.baseline_end, *(x.completion for x in project.baseline_milestones)]
            named |= {time for time in before if isinstance(time, date)}
        irregular = working.last_irregular_day() - self._first + 1
        self._needed = max(_days_until(named, self._own), irregular)
        if irregular > self._most:
            what = "A calendar has an exception with working hours"
            why = "Some calendars work together only on such days, so all of those count."
            raise BeyondExtentError([self.fault(("calendars",), what, why)])
        if self._needed > self._most:
            far = list(islice(self._far_dates(named), _MOST_NAMED))
            raise BeyondExtentError(far or [self.fault(("calendars",), "Work would start")])

    def merged_calendar(self, periods: int = 0) -> MergedCalendar:
        """Merge the calendars up to well beyond `periods`, or else up to the limit."""
        # Slack is counted and late work is put up to the deadlines, as far as they are laid out.
        due = _days_until((each.deadline for each in self._project.milestones), self._own)
        wanted = max(
            self._needed,
            int(_GROWTH * _days_until([periods], self._own)),
            min(due, _MOST_SPANS_FOR_DEADLINES // self._per_day),
        )
        return MergedCalendar(self._own, self._working.other_days, self._end_day(wanted))

    def is_used_up_by(self, merged: MergedCalendar) -> bool:
        return merged.end_day >= self._end_day(self._most)

    def is_beyond(self, time: Time) -> bool:
        return _days_until([time], self._own) > self._most

    def fault(self, location: Location, what: str, why: str = "") -> Fault:
        """`what` begins the sentence, as in "The work would end"."""
        count, years = len(self._working.followed), self._most // 365
        sentences = (
            f"{what} more than {years:,} years after the start.",
            why,
            f"With {count:,} calendars and kinds of leave, that is the most that a plan can span.",
        )
        return fault(location, " ".join(filter(None, sentences)))

    def _end_day(self, days: int) -> int:
        return self._first + min(days, self._most) + _MARGIN_DAYS

    def _far_dates(self, named: set[Time | None]) -> Iterator[Fault]:
        for location, marker, time in located(self._project, Moment):
            is_of_work = location[0] not in ("milestones", "resources", "options")
            if is_of_work and marker.steers and time in named and self.is_beyond(time):
                yield self.fault(location, f"The {quoted(location[-1])} {time} is")


def may_reach_the_limit(project: SolveRequest) -> bool:
    """Tell cheaply whether a schedule could come near the limit. Few real plans do.

    It supposes the worst: the work begins after the last date in the request, runs one activity
    after another, and gets only the time that any of the calendars are sure to have in common.
    """
    of_work = {each.calendar for each in project.activities}
    names = of_work | {each.calendar for each in project.resources}
    names |= {None, *(each.lag_calendar for each in project.precedences)}
    if project.calendar is None or len(names) == 1:
        return False
    known, own = calendars_of(project), WorkingCalendar.of(project.calendar)
    used = {known[name] for name in names}
    of_leave = sum(1 if x.calendar else len(of_work) + 1 for x in project.resources if x.leave)
    most = _most_days((len(used) + of_leave) * max(map(_shifts_per_day, used)))

    lengths = [link.lag for link in project.precedences if link.lag > 0]
    for each in project.activities:
        lengths += [each.duration, each.remaining or 0, *(mode.duration for mode in each.modes)]
    weekly = _fewest_periods_in_a_week(used, own.unit)
    weeks = sum(-(-length // weekly) for length in lengths)
    irregular = (day for x in used for day in (*x.holidays, *(end for _, end, _ in x.exceptions)))
    last_date = max(
        _days_until(times_in([project], type(project)), own),
        max(irregular, default=0) - day_number(own.start),
    )
    return _ROOM_FOR_HOLIDAYS * (last_date + 7 * weeks) > most


def within_reach(absences: Ints) -> Ints:
    """Fit the solver's absences into `MAX_TIME`, which is about as far as any calendars reach.

    A request's times do fit, but grow when the periods of several calendars are counted.
    """
    kept = absences[absences[:, 1] <= MAX_TIME]
    kept[kept[:, 2] > MAX_TIME, 2] = NEVER
    return kept


def _fewest_periods_in_a_week(calendars: set[WorkingDays], unit: Unit) -> int:
    """The least that any of these calendars have in common, if they have anything."""
    weeks = {each.week for each in calendars}
    of_all = reduce(and_, (week_as_bits(week, unit == "day") for week in weeks)).bit_count()
    if unit == "minute":
        shifts = (shift for week in weeks for hours in week for shift in hours)
        return of_all or math.gcd(DAY, *(minute for shift in shifts for minute in shift))
    return max(of_all // (60 if unit == "hour" else 1), 1)


def _days_until(times: Iterable[Time | None], own: WorkingCalendar) -> int:
    """Count the days from the calendar's start to the last of these times."""
    times = list(times)
    dates = [day_number(time) for time in times if isinstance(time, date)]
    last = max([0, *(time for time in times if isinstance(time, int))])
    return max([int(own.locate([last])[0][0]), *dates]) - day_number(own.start) + 1


def _shifts_per_day(days: WorkingDays) -> int:
    return max(map(len, days.all_hours))


def _most_days(shifts_per_day: int) -> int:
    return min(_MOST_SPANS // shifts_per_day, MAX_TIME // DAY)
