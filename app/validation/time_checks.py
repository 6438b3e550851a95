"""The checks on a request's times: dates, windows, progress, and lists of starts."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, datetime
from itertools import islice, pairwise

from app.calendars.timeline import Timeline
from app.faults import MOST_FAULTS, Fault, Location, fault, quoted, repeats, suggestion
from app.limits import Limits
from app.schemas.fields import Time
from app.schemas.kinds import Moment, located, times_in
from app.schemas.project import Activity, Project, Resource, Start
from app.schemas.request import SolveRequest
from app.translation.progress import actual_times, is_under_way
from solver.facade import MAX_TIME


def date_faults(project: SolveRequest, timeline: Timeline) -> Iterator[Fault]:
    """List the dates that can't be counted in periods."""
    timeline.learn(times := times_in([project], type(project)))
    yield from _offsets_without_a_zone(project, times)
    if project.calendar is None:
        times |= times_in(project.activities, Activity, steering=False)
        unusable = {time for time in times if isinstance(time, date)}
        cause = 'The date {} as {} needs a "calendar" on the project.'
    else:
        unusable = timeline.further_than(MAX_TIME)
        cause = f"{{}} as {{}} is over {MAX_TIME:,} periods away."
    for location, _, time in located(project, Moment) if unusable else ():
        if time in unusable:
            yield fault(location, cause.format(time, field_at(project, location)))


def time_faults(project: SolveRequest, timeline: Timeline, limits: Limits) -> Iterator[Fault]:
    if unusable := list(islice(date_faults(project, timeline), MOST_FAULTS + 1)):
        yield from unusable
        return

    for index, resource in enumerate(project.resources):
        yield from _window_faults(("resources", index), resource, timeline)
    under_way = is_under_way(project)
    for index, activity in enumerate(project.activities):
        for field, cause in _activity_faults(activity, timeline, under_way):
            yield fault(("activities", index, field), f"Activity {quoted(activity.id)}: {cause}")
    for field in ("baseline", "schedule"):
        yield from _start_faults(field, getattr(project, field, []), project, timeline)
    if (horizon := _horizon(project, timeline)) > limits.max_horizon:
        yield fault(
            ("activities",),
            f"One after another, the activities would end at period {horizon:,}. That is past "
            f"{limits.name('max_horizon')}. Count time in a longer unit, such as hours instead of "
            "minutes.",
        )


def _offsets_without_a_zone(project: SolveRequest, steering: set[Time]) -> Iterator[Fault]:
    def has_offset(time: Time) -> bool:
        return isinstance(time, datetime) and time.tzinfo is not None

    if (calendar := project.calendar) is None or calendar.time_zone:
        return
    recorded = times_in(project.activities, Activity, steering=False)
    if any(map(has_offset, {calendar.start, *steering, *recorded})):
        for location, time in project.times():
            if isinstance(time, datetime) and has_offset(time):
                yield fault(
                    location,
                    f"{time.isoformat()} as {field_at(project, location)} has an offset, and the "
                    '"calendar" has no "time_zone". Give it one, such as "Europe/Warsaw", or write '
                    "local wall-clock time without an offset or a Z.",
                )


def field_at(project: Project, location: Location) -> str:
    """Name a field for a message, such as `"release" of "dig"`."""
    name = quoted([step for step in location if isinstance(step, str)][-1])
    match location:
        case (str(field), int(index), *_) if hasattr(item := getattr(project, field)[index], "id"):
            return f"{name} of {quoted(item.id)}"
    return name


def _is_reversed(begin: Time, end: Time, timeline: Timeline) -> bool:
    if isinstance(begin, date) and isinstance(end, date):
        if isinstance(begin, datetime) and isinstance(end, datetime):
            return begin > end
        return begin.toordinal() > end.toordinal()
    return timeline.period(begin, up=False) > timeline.period(end, up=True, whole_day=True)


def _window_faults(location: Location, resource: Resource, timeline: Timeline) -> Iterator[Fault]:
    who, spans = f"Resource {quoted(resource.id)}", []
    for kind in ("availability", "leave"):
        for place, window in enumerate(getattr(resource, kind)):
            begin, end = window.begin, window.end
            if begin is not None and end is not None and _is_reversed(begin, end, timeline):
                yield fault(
                    (*location, kind, place, "to"), f'{who}: "to" {end} is before "from" {begin}.'
                )
            elif (
                kind == "availability"
                and (span := timeline.window(window, widest=False))[0] < span[1]
            ):
                spans.append((*span, place))
    for (_, end_at, earlier), (begin_at, _, place) in pairwise(sorted(spans)):
        if begin_at < end_at:
            yield fault(
                (*location, "availability", place),
                f"{who}: windows {earlier} and {place} both set the capacity at "
                f"{timeline.shown(begin_at)}. Give each period one capacity.",
            )


def _activity_faults(
    activity: Activity, timeline: Timeline, under_way: bool
) -> Iterator[tuple[str, str]]:
    if activity.actual_start is not None:
        yield from _progress_faults(activity, activity.actual_start, timeline)
        return
    for field in ("actual_finish", "remaining", "resume"):
        if getattr(activity, field) is not None:
            yield field, f'"{field}" needs an "actual_start".'
    if activity.fixed_start is not None:
        start = timeline.period(activity.fixed_start, up=True)
        for floor, name in (
            (0, "the calendar's start"),
            (0 if under_way else timeline.status_time, "the status time, and it has not started"),
            (timeline.not_before(activity.release), "its release"),
        ):
            if start < floor:
                yield "fixed_start", f"its fixed start {activity.fixed_start} is before {name}."
                return


def _progress_faults(
    activity: Activity, start: Time, timeline: Timeline
) -> Iterator[tuple[str, str]]:
    finish = activity.actual_finish
    if timeline.period(start, up=False) < 0:
        yield (
            "actual_start",
            (
                f"it started on {start}, before the calendar's start. Move the calendar's "
                '"start" back to that day.'
            ),
        )
    if finish is not None and _is_reversed(start, finish, timeline):
        yield "actual_finish", f"it finished at {finish}, before it started at {start}."
    if finish is not None and activity.remaining:
        yield "remaining", f"it has finished, and yet has {activity.remaining} remaining."
    if finish is not None and activity.resume is not None:
        yield "resume", f"it has finished, and yet resumes at {activity.resume}."
    elif activity.resume is not None and _is_reversed(start, activity.resume, timeline):
        yield "resume", f"it resumes at {activity.resume}, before it started at {start}."


def _start_faults(
    field: str, listed: Sequence[Start], project: Project, timeline: Timeline
) -> Iterator[Fault]:
    known = dict.fromkeys(activity.id for activity in project.activities)
    for index, name, first in repeats(each.id for each in listed):
        detail = f"Activity {quoted(name)} already has a start at /{field}/{first}."
        yield fault((field, index, "id"), detail)
    for index, each in enumerate(listed):
        if each.id not in known and field == "schedule":
            hint = suggestion(each.id, known)
            yield fault((field, index, "id"), f"There is no activity {quoted(each.id)}.{hint}")
        if each.id in known and timeline.period(each.start, up=True) < 0:
            detail = f"Activity {quoted(each.id)}: {each.start} is before the calendar's start."
            yield fault((field, index, "start"), detail)


def _horizon(project: Project, timeline: Timeline) -> int:
    longest_lag: dict[str, int] = defaultdict(int)
    for link in project.precedences:
        if link.lag > 0:
            longest_lag[link.predecessor] = max(longest_lag[link.predecessor], link.lag)
    latest, total = timeline.status_time, sum(longest_lag.values())
    for activity in project.activities:
        start = timeline.not_before(activity.fixed_start or activity.release)
        length = sum(mode.duration for mode in activity.modes) or activity.duration
        if activity.actual_start is not None:
            start, finish = actual_times(activity, timeline)
            if activity.actual_finish is None:
                resumes = max(start, timeline.status_time, timeline.not_before(activity.resume))
                finish = (
                    max(resumes, start + length)
                    if activity.remaining is None
                    else resumes + activity.remaining
                )
                finish = max(finish, start + length * (project.status_time is None))
            length = finish - start
        latest, total = max(latest, start), total + length
    return latest + total
