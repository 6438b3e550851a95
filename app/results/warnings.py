"""What was accepted although it is odd, and what had to be assumed."""

from collections.abc import Iterator
from datetime import date
from itertools import chain, islice

from app.calendars.timeline import Timeline
from app.calendars.working_calendar import day_of
from app.faults import MOST_FAULTS, quoted
from app.schemas.project import Activity
from app.translation.plan import Plan
from solver.facade import Schedule


def warnings(plan: Plan, schedule: Schedule) -> list[str]:
    about_activities = (
        f"Activity {quoted(activity.id)} {remark}"
        for activity in plan.project.activities
        for remark in _remarks(activity, plan.timeline)
    )
    found = chain(
        _holidays(plan, schedule), _broken_links(plan, schedule), _overloads(plan), about_activities
    )
    listed = list(islice(found, MOST_FAULTS))
    return listed + ["There are more warnings than these."] * (next(found, None) is not None)


def _holidays(plan: Plan, schedule: Schedule) -> Iterator[str]:
    calendar = plan.timeline.calendar
    if calendar and (year := calendar.last_known_year):
        last = max([schedule.makespan, *(each.deadline for each in schedule.milestones)])
        if last > calendar.period(date(year, 12, 31), up=True, whole_day=True):
            yield f"The country's holidays are known up to {year}. None are counted after that."


def _broken_links(plan: Plan, schedule: Schedule) -> Iterator[str]:
    for precedence in plan.project.precedences if plan.begun else ():
        before, after, offset = plan.link(precedence)
        if after in plan.begun and schedule.starts[after] < schedule.starts[before] + offset:
            yield (
                f"Begun work {quoted(precedence.successor)} breaks its {precedence.type} link "
                f"from {quoted(precedence.predecessor)}. The actuals were kept."
            )


def _overloads(plan: Plan) -> Iterator[str]:
    demands = plan.problem.demands
    for resource, (begin, end, too_much) in plan.overloads:
        users = demands[demands[:, 1] == resource, 0].tolist()
        running = [
            i for i in users if i in plan.begun and plan.begun[i][0] <= begin < plan.begun[i][1]
        ]
        yield (
            f"The progress of {plan.activity_names(running)} takes {plan.amount(too_much)} more of "
            f"{plan.resource_name(resource)} than there is {plan.timeline.shown_span(begin, end)}. "
            "The actuals were kept."
        )


def _remarks(activity: Activity, timeline: Timeline) -> Iterator[str]:
    fixed, actual = activity.fixed_start, timeline.actual(activity)
    if actual is None:
        if isinstance(fixed, date) and _was_moved(activity, fixed, timeline):
            at = timeline.shown(timeline.not_before(fixed))
            yield f"is fixed at {fixed}, when no working period begins. It starts at {at}."
        return
    start, finish = actual
    is_finished = activity.actual_finish is not None
    if start < timeline.not_before(activity.release):
        yield "started before its release. The actuals were kept."
    if fixed is not None and start != timeline.not_before(fixed):
        yield "did not start at its fixed start. The actuals were kept."
    if (finish if is_finished else start) > timeline.status_time:
        yield "has progress after the status time. The actuals were kept."
    if not is_finished and activity.remaining is None:
        yield f'has no "remaining". It was taken to be {finish - max(start, timeline.status_time)}.'


def _was_moved(activity: Activity, fixed: date, timeline: Timeline) -> bool:
    period = timeline.not_before(fixed)
    written = [timeline.shown(period)] + [timeline.shown(period, as_finish=True)] * (
        not activity.duration
    )
    by_day = timeline.calendar is not None and timeline.calendar.unit == "day"
    return not any(
        each.startswith((day_of(fixed) if by_day else fixed).isoformat()) for each in written
    )
