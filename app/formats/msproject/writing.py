"""A schedule as MS Project XML.

MS Project works out dates anew when it opens a file, and knows nothing of Leeway's levelling. So
each task gets a "start no earlier than" constraint at its levelled start. Fields follow the order
of the format's schema.
"""

import json
from collections import defaultdict
from datetime import date, timedelta
from typing import Any
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from app.formats.msproject.calendars import PUBLIC_HOLIDAY
from app.formats.msproject.links import TYPES
from app.formats.msproject.nodes import NAMESPACE, NOTE_MARK
from app.formats.msproject.tasks import Constraint
from app.formats.xml_text import fit_for_xml
from app.plan.calendar import Calendar
from app.plan.clock import Clock, day_of
from app.plan.faults import BadInputError, fault
from app.plan.fields import read_date
from app.plan.project import Precedence
from app.plan.request import SolveRequest
from app.plan.result import Result
from app.plan.to_solver import Plan
from solver.kernels.arrays import NEVER

_FIRST_MOMENT, _LAST_MOMENT = "1984-01-01T00:00:00", "2149-12-31T23:59:00"
_FORMATS = {"minute": 3, "hour": 5, "day": 7}
_FIXED_DURATION = 1


def write_msproject(request: SolveRequest, result: Result) -> bytes:
    root = _Writer(request, result).project()
    indent(root)
    return (
        b'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
        + tostring(root, "unicode").encode()
    )


class _Writer:
    def __init__(self, request: SolveRequest, result: Result) -> None:
        self._request, self._result, self._plan = request, result, Plan(request, request.weighting)
        self._calendar = request.calendar or Calendar.model_validate(
            {"start": date.today().isoformat()}
        )
        own = Clock(self._calendar)
        self._clock = Clock(
            self._calendar.model_copy(update={"unit": "minute", "start": _first_moment(own)})
        )
        self._size = self._clock.periods_per_day // own.periods_per_day
        self._links: dict[str, list[Precedence]] = defaultdict(list)
        for link in request.precedences:
            self._links[link.successor].append(link)

    def project(self) -> Element:
        request, calendar, end = self._request, self._calendar, self._result.makespan
        root, day = Element("Project", xmlns=NAMESPACE), self._clock.periods_per_day
        status = None if request.status_time is None else self._start(self._plan.timing.status_time)
        _fill(
            root,
            SaveVersion=14,
            Title=request.name,
            ScheduleFromStart=1,
            StartDate=self._start(0),
            FinishDate=self._finish(end),
            CalendarUID=1,
        )
        _fill(
            root,
            DefaultStartTime=_time(calendar.hours[0][0]),
            DefaultFinishTime=_time(calendar.hours[-1][1]),
        )
        _fill(
            root,
            MinutesPerDay=day,
            MinutesPerWeek=day * len(set(calendar.workdays)),
            DaysPerMonth=20,
            StatusDate=status,
            NewTasksAreManual=0,
        )
        self._add_calendar(SubElement(root, "Calendars"))

        tasks = SubElement(root, "Tasks")
        carried = {
            "unit": calendar.unit,
            "country": calendar.country,
            "metadata": request.metadata,
            "undated": None if request.calendar else True,
        }
        _fill(self._task(tasks, 0, request.name, 0, end), Summary=1, Notes=_note(carried))
        for index in range(len(request.activities)):
            self._add_activity(tasks, index)
        for index in range(len(request.milestones)):
            self._add_milestone(tasks, index)
        self._add_resources(SubElement(root, "Resources"))
        self._add_assignments(SubElement(root, "Assignments"))
        return root

    def _start(self, period: int) -> str:
        return _in_range(self._clock.starts_at([period * self._size])[0])

    def _finish(self, period: int) -> str:
        return (
            _in_range(self._clock.finishes_at([period * self._size])[0])
            if period
            else self._start(0)
        )

    def _ends(self, start: int, finish: int) -> tuple[str, str]:
        return self._start(start) if start < finish else self._finish(finish), self._finish(finish)

    def _length(self, periods: float) -> str:
        hours, minutes = divmod(round(periods * self._size), 60)
        return f"PT{hours}H{minutes}M0S"

    def _rest(self, index: int) -> int:
        """The periods of an activity that are still to be worked."""
        got, is_finished = (
            self._result.activities[index],
            self._request.activities[index].actual_finish is not None,
        )
        return 0 if is_finished else got.finish - max(got.start, self._plan.timing.status_time)

    def _add_calendar(self, parent: Element) -> None:
        calendar = self._calendar
        element = _fill(
            SubElement(parent, "Calendar"),
            UID=1,
            Name="Standard",
            IsBaseCalendar=1,
            BaseCalendarUID=-1,
        )
        week = SubElement(element, "WeekDays")
        for number, weekday in enumerate((7, 1, 2, 3, 4, 5, 6), start=1):
            day = _fill(
                SubElement(week, "WeekDay"),
                DayType=number,
                DayWorking=int(weekday in calendar.workdays),
            )
            if weekday in calendar.workdays:
                times = SubElement(day, "WorkingTimes")
                for begin, end in calendar.hours:
                    _fill(
                        SubElement(times, "WorkingTime"), FromTime=_time(begin), ToTime=_time(end)
                    )

        last = date.fromisoformat(self._finish(self._result.makespan)[:10]) + timedelta(
            days=3 * 365
        )
        days_off = {
            day: PUBLIC_HOLIDAY
            for day in self._clock.public_holidays
            if day_of(calendar.start) <= day <= last
        }
        exceptions = SubElement(element, "Exceptions")
        for day_off, name in sorted(
            (days_off | dict.fromkeys(calendar.holidays, "Holiday")).items()
        ):
            exception = _fill(SubElement(exceptions, "Exception"), EnteredByOccurrences=0)
            _fill(
                SubElement(exception, "TimePeriod"),
                FromDate=f"{day_off}T00:00:00",
                ToDate=f"{day_off}T23:59:00",
            )
            _fill(exception, Occurrences=1, Name=name, Type=1, DayWorking=0)

    def _task(
        self, parent: Element, uid: int, name: str | None, start: int, finish: int
    ) -> Element:
        first, last = self._ends(start, finish)
        task = _fill(
            SubElement(parent, "Task"),
            UID=uid,
            ID=uid,
            Name=name,
            Active=1,
            Manual=0,
            Type=_FIXED_DURATION,
            IsNull=0,
        )
        _fill(
            task,
            OutlineNumber=uid,
            OutlineLevel=min(uid, 1),
            Start=first,
            Finish=last,
            Duration=self._length(finish - start),
        )
        return _fill(
            task,
            DurationFormat=_FORMATS[self._calendar.unit],
            EffortDriven=0,
            Estimated=0,
            Milestone=int(start == finish),
        )

    def _add_activity(self, parent: Element, index: int) -> None:
        asked, got, timing = (
            self._request.activities[index],
            self._result.activities[index],
            self._plan.timing,
        )
        task = _fill(
            self._task(parent, index + 1, asked.name or asked.id, got.start, got.finish), Summary=0
        )
        first, last = self._ends(got.start, got.finish)
        carried = asked.model_dump(include={"id", "metadata"})
        for estimate in ("optimistic", "pessimistic"):
            if (periods := getattr(asked, estimate)) is not None:
                carried[f"{estimate}_minutes"] = periods * self._size
        length = got.finish - got.start
        if index in self._plan.begun:
            is_finished = asked.actual_finish is not None
            rest = self._rest(index)
            _fill(
                task,
                PercentComplete=min(100 * (length - rest) // max(length, 1), 99)
                if not is_finished
                else 100,
                ActualStart=first,
            )
            _fill(
                task,
                ActualFinish=last if is_finished else None,
                ActualDuration=self._length(length - rest),
                RemainingDuration=self._length(rest),
            )
            carried["planned_minutes"] = asked.duration * self._size
        else:
            kind = (
                Constraint.START_NO_EARLIER_THAN
                if asked.fixed_start is None
                else Constraint.MUST_START_ON
            )
            _fill(
                task,
                ActualDuration=self._length(0),
                RemainingDuration=self._length(length),
                ConstraintType=int(kind),
                CalendarUID=-1,
                ConstraintDate=first,
            )
            carried |= {
                "levelled": first,
                "release": None
                if asked.release is None
                else self._start(timing.not_before(asked.release)),
            }

        # MS Project allows one link between two tasks.
        links, more = dict[str, Precedence](), []
        for link in self._links[asked.id]:
            if links.setdefault(link.predecessor, link) != link:
                more.append(
                    {
                        "predecessor": link.predecessor,
                        "type": link.type,
                        "lag": link.lag * self._size,
                    }
                )
        _fill(task, Notes=_note(carried | {"more_links": more or None}))
        for link in links.values():
            self._add_link(task, self._plan.index[link.predecessor], link.type, link.lag)

    def _add_milestone(self, parent: Element, index: int) -> None:
        asked, got = self._request.milestones[index], self._result.milestones[index]
        problem, uid = self._plan.problem, len(self._request.activities) + index + 1
        carried = asked.model_dump(include={"id", "metadata", "weight"})
        carried |= {
            "milestone": "listed" if asked.activities else "whole project",
            "position": index,
        }
        task = self._task(parent, uid, asked.name or asked.id, got.completion, got.completion)
        due = _in_range(self._clock.finishes_at([got.deadline * self._size])[0])
        _fill(
            task,
            Summary=0,
            ActualDuration=self._length(0),
            RemainingDuration=self._length(0),
            ConstraintType=0,
            CalendarUID=-1,
            Deadline=due,
            Notes=_note(carried),
        )

        members = problem.milestones[index].activities
        if members is None:  # the activities that no other is sure to outlast
            before, after, offset = problem.links.T
            outlasted = before[offset + problem.durations[after] >= problem.durations[before]]
            members = tuple(sorted(set(range(problem.size)) - set(outlasted.tolist())))
        for member in dict.fromkeys(members):
            self._add_link(task, member, "FS", 0)

    def _add_link(self, task: Element, predecessor: int, kind: str, lag: int) -> None:
        link = _fill(
            SubElement(task, "PredecessorLink"),
            PredecessorUID=predecessor + 1,
            Type=TYPES.index(kind),
            CrossProject=0,
        )
        _fill(link, LinkLag=10 * lag * self._size, LagFormat=_FORMATS[self._calendar.unit])

    def _add_resources(self, parent: Element) -> None:
        for index, asked in enumerate(self._request.resources):
            resource = _fill(
                SubElement(parent, "Resource"),
                UID=index + 1,
                ID=index + 1,
                Name=asked.name or asked.id,
                Type=1,
                IsNull=0,
            )
            _fill(
                resource,
                MaxUnits=asked.capacity,
                Notes=_note(asked.model_dump(include={"id", "metadata"})),
            )
            periods = (
                SubElement(resource, "AvailabilityPeriods") if asked.availability else Element("")
            )
            for begin, end, units in self._plan.capacities[index].spans():
                first = self._start(begin) if begin else _FIRST_MOMENT
                last = self._finish(end) if end < NEVER else _LAST_MOMENT
                _fill(
                    SubElement(periods, "AvailabilityPeriod"),
                    AvailableFrom=first,
                    AvailableTo=last,
                    AvailableUnits=self._plan.amount(units),
                )

    def _add_assignments(self, parent: Element) -> None:
        uids = {resource.id: uid for uid, resource in enumerate(self._request.resources, start=1)}
        for index, (asked, got) in enumerate(
            zip(self._request.activities, self._result.activities, strict=True)
        ):
            first, last = self._ends(got.start, got.finish)
            length, rest = got.finish - got.start, self._rest(index)
            for name, units in asked.demands.items():
                assignment = _fill(
                    SubElement(parent, "Assignment"),
                    UID=len(parent),
                    TaskUID=index + 1,
                    ResourceUID=uids[name],
                )
                _fill(
                    assignment,
                    ActualWork=self._length(units * (length - rest)),
                    Finish=last,
                    RemainingWork=self._length(units * rest),
                    Start=first,
                    Units=units,
                    Work=self._length(units * length),
                )


def _fill(element: Element, **fields: object) -> Element:
    for name, value in fields.items():
        if value is not None:
            text = f"{value:.6f}".rstrip("0") if isinstance(value, float) else str(value)
            SubElement(element, name).text = fit_for_xml(text)
    return element


def _note(carried: dict[str, Any]) -> str:
    return NOTE_MARK + json.dumps(
        {key: value for key, value in carried.items() if value is not None}
    ).replace(NOTE_MARK, "\\u004c" + NOTE_MARK[1:])


def _first_moment(clock: Clock) -> date:
    return read_date(_in_range(clock.starts_at([0])[0]))


def _time(minute: int) -> str:
    return f"{minute // 60 % 24:02}:{minute % 60:02}:00"


def _in_range(moment: str) -> str:
    if not (moment[4] == "-" and _FIRST_MOMENT[:10] <= moment <= _LAST_MOMENT):
        detail = f"MS Project knows the years 1984 to 2149, and this project reaches {moment}."
        raise BadInputError([fault((), detail)])
    return moment
