"""The checks on calendars: that they exist, and that their hours fit together."""

from collections.abc import Iterator
from datetime import date
from itertools import pairwise
from typing import get_args

import numpy as np

from app.calendars.clock import Clock
from app.calendars.working_days import WorkingDays, calendars_of, day_number
from app.faults import Fault, Location, fault, quoted
from app.schemas.calendar import DAY, ELAPSED, WEEKDAYS, Calendar, FurtherCalendar, written_shift
from app.schemas.fields import CalendarId
from app.schemas.kinds import Reference, located, values_of
from app.schemas.project import Project
from app.validation.reference_checks import unknown_references


def calendar_faults(project: Project) -> Iterator[Fault]:
    yield from unknown_references(project, ["calendars"])
    if project.calendar is None:
        if project.calendars:
            yield fault(
                ("calendars",),
                'The list "calendars" needs a "calendar" on the project too. Add one, '
                'with a "start".',
            )
        return
    days, in_hours = calendars_of(project), project.calendar.unit == "hour"
    if not any(days[None].week):
        yield fault(("calendar", "hours"), 'The "calendar" has no working day in its week.')
    yield from _zone_faults(days[None].clock, in_hours)
    yield from _own_faults(("calendar",), 'The "calendar"', project.calendar, days[None], in_hours)
    for index, each in enumerate(project.calendars):
        location, who = ("calendars", index), f"Calendar {quoted(each.id)}"
        if each.id == ELAPSED:
            yield fault((*location, "id"), f"{who} is built in. Give yours another id.")
        yield from _own_faults(location, who, each, days[each.id], in_hours)
    if in_hours:
        yield from _hours_out_of_step(project, days)


def _zone_faults(clock: Clock, in_hours: bool) -> Iterator[Fault]:
    steps = np.abs(np.diff(clock.seasons.behind))
    for is_wrong, advice in (
        (steps >= DAY // 2, 'Leeway can\'t count across that. Leave out "time_zone".'),
        (steps % 60 * in_hours, 'That is no whole number of hours, so set "unit" to "minute".'),
    ):
        for change in np.flatnonzero(is_wrong)[:1]:
            day = date.fromordinal(int(clock.changes[change]) // DAY + 1)
            detail = f"The clocks of {clock.zone} change by {steps[change]:,} minutes on {day}."
            yield fault(("calendar", "time_zone"), f"{detail} {advice}")


def _own_faults(
    location: Location,
    who: str,
    given: Calendar | FurtherCalendar,
    days: WorkingDays,
    in_hours: bool,
) -> Iterator[Fault]:
    by_weekday = given.hours if isinstance(given.hours, dict) else {}
    for day, shifts in by_weekday.items():
        if shifts and not days.week[day - 1]:
            detail = (
                f"{who} has hours for {WEEKDAYS[day - 1].title()}, which is not among its "
                '"workdays".'
            )
            yield fault((*location, "hours"), detail)

    listed: list[tuple[Location, object]] = [
        (("hours",), own) for own in by_weekday.values() or [given.hours]
    ]
    listed += [
        (("exceptions", i, "hours"), each.hours) for i, each in enumerate(given.exceptions or ())
    ]
    for place, hours in listed if in_hours else ():
        if isinstance(hours, list) and any((end - begin) % 60 for begin, end in hours):
            yield fault(
                (*location, *place),
                f'{who}: "hours" must each last whole hours. Change them, or set "unit" to '
                '"minute".',
            )

    exceptions = sorted(
        (each.first, each.last or each.first, i) for i, each in enumerate(given.exceptions or ())
    )
    for first, last, index in exceptions:
        if last < first:
            yield fault(
                (*location, "exceptions", index, "to"),
                f'{who}: "to" {last} is before "from" {first}.',
            )
    for (_, until, earlier), (first, _, index) in pairwise(exceptions):
        if first <= until:
            yield fault(
                (*location, "exceptions", index),
                f"{who}: exceptions {earlier} and {index} both set the hours of {first}.",
            )
    if days.has_night_shift and (when := _overlapping_night(days)):
        yield fault(
            (*location, "hours"),
            f"{who}: a night shift runs into the hours of {when}. End it earlier, or "
            "begin that day later.",
        )


def _overlapping_night(days: WorkingDays) -> str | None:
    """The first weekday, or else date, on which work begins before the night shift has ended."""
    begins = np.array([hours[0][0] if hours else DAY for hours in days.all_hours])
    for day, (before, hours) in enumerate(pairwise((days.week[-1], *days.week))):
        if before and hours and before[-1][1] - DAY > hours[0][0]:
            return WEEKDAYS[day].title()
    edges = np.array(
        [day for first, end, _ in days.exceptions for day in (first, first + 1, end)], dtype=int
    )
    clashes = edges[days.day_begins(edges) > DAY * edges + begins[days.stretches.on(edges)]]
    return (
        str(date.fromordinal(min(int(clashes[0]), day_number(date.max)) + 1))
        if len(clashes)
        else None
    )


def _hours_out_of_step(project: Project, days: dict[str | None, WorkingDays]) -> Iterator[Fault]:
    """Check that hours which two calendars share are cut into the same periods in both."""

    def is_use(reference: Reference) -> bool:
        return reference in get_args(CalendarId)

    found = values_of([project], Project, Reference)
    used = {name for reference, names in found if is_use(reference) for name in names}
    if all(days[name] == days[None] for name in used & days.keys()):
        return
    owners: list[tuple[str | None, tuple[int, int]]] = []
    owner = np.full(DAY, -1)
    for name in [each for each in days if each is None or each in used]:
        for shift in {shift for hours in days[name].all_hours for shift in hours}:
            minutes = np.arange(*shift) % DAY
            for other, theirs in (owners[each] for each in np.unique(owner[minutes]) if each >= 0):
                if (theirs[0] - shift[0]) % 60:
                    uses = (
                        at
                        for at, x, id_ in located(project, Reference)
                        if is_use(x) and id_ == name
                    )
                    yield fault(
                        next(uses, ("calendar", "hours")),
                        f"The hours {written_shift(shift)} of {_called(name)} do not begin on the "
                        "same minute as "
                        f"{written_shift(theirs)} of {_called(other)}, so the unit must be "
                        '"minute".',
                    )
                    return
            owner[minutes] = len(owners)
            owners.append((name, shift))


def _called(name: str | None) -> str:
    return "the project's calendar" if name is None else f"calendar {quoted(name)}"
