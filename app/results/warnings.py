"""What was accepted although it is odd, and what had to be assumed."""

from collections.abc import Iterator
from datetime import date
from itertools import chain, islice

import numpy as np

from app.calendars.public_holidays import public_holidays
from app.calendars.timeline import Timeline
from app.calendars.working_days import day_of
from app.faults import MOST_FAULTS, listing, quoted
from app.results.ignored_leave import ignored_leave
from app.results.lost_time import LostTime, ready_times
from app.results.notices import Code, notice
from app.results.times import Times
from app.schemas.fields import Time
from app.schemas.notice import Notice
from app.schemas.project import Activity, Project
from app.schemas.zones import clock_change, in_zone
from app.translation.plan import Plan
from app.translation.skills import Workforce
from app.validation.time_checks import field_at
from solver.facade import Schedule, earliest_possible_starts, ints

_MOST_OF_A_KIND = 10
_KEPT = "The actuals were kept."


def about_the_plan(plan: Plan, schedule: Schedule, times: Times) -> list[Notice]:
    about_activities = (
        notice(code, f"Activity {quoted(activity.id)} {remark}", [activity.id])
        for index, activity in enumerate(plan.project.activities)
        for code, remark in _remarks(plan, times, index)
    )
    found = chain(
        _holidays(plan, schedule),
        _not_given(plan),
        _a_few(
            _unclear_times(plan.asked), "more_unclear_times", "times that are skipped or repeated"
        ),
        _a_few(_broken_links(plan, times), "more_links_broken", "links that begun work breaks"),
        _a_few(
            _overloads(plan, times), "more_overloads", "times when begun work exceeds a capacity"
        ),
        _a_few(_turns(plan), "more_overloads", "resources on which begun work takes turns"),
        _long_waits(plan),
        _spanning(plan),
        ignored_leave(plan, times),
        about_activities,
    )
    listed = list(islice(found, MOST_FAULTS))
    if next(found, None):
        listed.append(notice("more_warnings", "There are more warnings than these."))
    return listed


def passed_over_modes(plan: Plan) -> Iterator[Notice]:
    """The modes that can never be chosen, in a plan whose choices are still open."""
    workforce = Workforce(plan.asked)
    found = (
        notice(
            "mode_impossible",
            f"Mode {quoted(mode.id)} of activity {quoted(activity.id)} is never chosen: "
            f"it {obstacle.cause}.",
            [activity.id],
        )
        for activity in (plan.asked.activities[index] for index in plan.choices.ways)
        for mode in activity.modes
        if (obstacle := workforce.obstacle(mode))
    )
    return _a_few(found, "more_modes_impossible", "modes that can never be chosen")


def _not_given(plan: Plan) -> Iterator[Notice]:
    if unknown := plan.unknown_in_baseline:
        yield notice(
            "unknown_in_baseline",
            f"The baseline has {listing(unknown)}, which the project does not. "
            "Those starts were skipped.",
            unknown,
        )
    if plan.assumed:
        yield notice(
            "choice_assumed",
            f"For the begun work {listing(plan.assumed)}, the mode or the people had to be "
            'assumed. Give "mode" and "assigned", on the activity or in the baseline.',
            plan.assumed,
        )


def _unclear_times(project: Project) -> Iterator[Notice]:
    if (zone := project.time_zone) is None:
        return
    for location, time in project.unclear_times:
        subject = f"{time.isoformat()} as {field_at(project, location)}"
        meant = in_zone(time, zone).isoformat()
        ids = [project.activities[int(location[1])].id] if location[0] == "activities" else []
        if clock_change(time, zone) > 0:
            message = f"does not exist in {zone}, as the clocks go forward. It was read as {meant}."
            yield notice("time_skipped", f"{subject} {message}", ids)
        else:
            message = (
                f"comes twice in {zone}, as the clocks go back. It was read as the first, {meant}. "
                "Write it with its offset to say which you mean."
            )
            yield notice("time_repeated", f"{subject} {message}", ids)


def _a_few(notices: Iterator[Notice], code: Code, what: str) -> Iterator[Notice]:
    """Yield the first few notices. If there are more, add one with this code that counts them."""
    found = list(notices)
    yield from found[:_MOST_OF_A_KIND]
    if len(found) > _MOST_OF_A_KIND:
        message = f"There are {len(found):,} {what}. Only the first {_MOST_OF_A_KIND} are listed."
        yield notice(code, message, (name for each in found for name in each.activities))


def _holidays(plan: Plan, schedule: Schedule) -> Iterator[Notice]:
    if (calendar := plan.timeline.calendar) is None:
        return
    last = max([schedule.makespan, *(each.deadline for each in plan.problem.milestones)])
    countries = dict.fromkeys(each.country for each in (calendar.days, *plan.working.other_days))
    for country in filter(None, countries):
        known = public_holidays(country, calendar.start.year)
        past_the_full, past_the_last = (
            last > plan.timeline.deadline(date(year, 12, 31))
            for year in (known.last_full_year, known.last_year)
        )
        if past_the_full and known.last_full_year < known.last_year:
            yield notice(
                "holidays_incomplete",
                f"From {known.last_full_year + 1} on, the holidays of {quoted(country)} are known "
                'only in part. List the others under "holidays".',
            )
        if past_the_last:
            yield notice(
                "holidays_unknown",
                f"The holidays of {quoted(country)} are known up to {known.last_year}. None are "
                "counted after that.",
            )


def _broken_links(plan: Plan, times: Times) -> Iterator[Notice]:
    calendars = plan.problem.calendars
    for place in np.flatnonzero(np.isin(plan.links[:, 1], list(plan.begun))):
        before, after, lag, from_finish, to_finish, calendar = plan.links[place].tolist()
        ends = ints(
            [
                (times.finish if from_finish else times.start)[before],
                (times.finish if to_finish else times.start)[after],
            ]
        )
        origin, target = (
            calendars.work_before(calendar, ends)
            if calendars and (lag or to_finish > from_finish)
            else ends
        )
        if target - origin < lag and before not in plan.spanning:
            link = plan.project.precedences[place]
            outcome = (
                "Its remaining work waits for that link."
                if after in times.resume and plan.project.out_of_sequence == "retain"
                else _KEPT
            )
            what = "the lag of its" if origin <= target else "its"
            yield notice(
                "link_broken",
                f"Begun work {quoted(link.successor)} breaks {what} {link.type} link from "
                f"{quoted(link.predecessor)}. {outcome}",
                [link.successor, link.predecessor],
            )


def _overloads(plan: Plan, times: Times) -> Iterator[Notice]:
    demands, timeline = plan.problem.demands, plan.timeline
    is_begun = np.isin(demands[:, 0], list(plan.begun))
    for resource, (first, last, too_much) in plan.overloads:
        users = demands[is_begun & (demands[:, 1] == resource), 0]
        ids = plan.activity_ids(
            users[(times.start[users] < last) & (first < times.finish[users])].tolist()
        )
        amount = round(plan.amount(too_much), 3) or plan.amount(too_much)
        excess = f"{amount} more of {plan.resource_name(resource)} than there is"
        is_over = all(plan.begun[plan.index[name]].rest is None for name in ids)
        now = last if is_over else min(max(timeline.status_time, first), last)
        # Nobody has said when work changed hands, so its past load is not known.
        is_known = not any(plan.project.activities[plan.index[x]].assigned_before for x in ids)
        if first < now and is_known:
            when = timeline.shown_span(first, now)
            message = (
                f"By the actual dates, the work on {listing(ids)} took {excess} {when}. {_KEPT}"
            )
            yield notice("past_overload", message, ids)
        if now < last:
            is_away = not plan.capacities[resource].at(ints([now]))[0]
            yield notice(
                "ongoing_overload",
                f"The begun work {listing(ids)} needs {excess} {timeline.shown_span(now, last)}, "
                "and was left running." + ' To pause it, give those days as "leave".' * is_away,
                ids,
            )


def _turns(plan: Plan) -> Iterator[Notice]:
    for resource, rests in plan.in_turn.items():
        ids, name = plan.activity_ids(rests), plan.resource_name(resource)
        message = (
            f"There is not enough of {name} for all begun work to go on at once, so what is left "
            f"of {listing(ids)} is done in turn."
        )
        yield notice("rests_in_turn", message, ids)


def _long_waits(plan: Plan) -> Iterator[Notice]:
    """Warn about work that waits for one long gap between windows, as it can't pause over them."""
    problem = plan.problem
    if not len(problem.absences):
        return
    starts, lost_time = earliest_possible_starts(problem), LostTime(plan)
    ready = problem.network.first_starts(ready_times(plan, starts))
    waits = problem.counted(starts) - problem.counted(ready)
    for part in np.flatnonzero(waits > problem.durations).tolist():
        windows = dict(lost_time.to_windows(part, ready[part], starts[part]))
        if windows and waits[part] - sum(windows.values()) >= problem.durations[part]:
            yield notice(
                "long_wait",
                f"Activity {plan.activity_names([part])} waits until "
                f"{plan.timeline.shown(starts[part])}, "
                "since no earlier gap in the availability of "
                f"{listing([each.owner for each in windows])} "
                'is long enough. Work pauses over "leave" and over a resource\'s own "calendar", '
                'but never over "availability".',
                [plan.activity_id(part)],
            )


def _spanning(plan: Plan) -> Iterator[Notice]:
    spanning = (plan.project.activities[index] for index in plan.spanning)
    if loaded := [each.id for each in spanning if any(each.demands.values())]:
        yield notice(
            "spanning_demands_ignored",
            "Spanning activities never delay other work, so the demands of "
            f"{listing(loaded)} are not counted.",
            loaded,
        )
    between = plan.links[plan.parts.is_spanning[plan.links[:, :2]].all(axis=1), :2]
    if linked := plan.activity_ids(between.ravel().tolist()):
        message = f"Links between the spanning activities {listing(linked)} have no effect."
        yield notice("spanning_links_ignored", message, linked)


def _remarks(plan: Plan, times: Times, index: int) -> Iterator[tuple[Code, str]]:
    """The warnings about one activity, each as its code and a sentence without its subject."""
    activity, timeline = plan.project.activities[index], plan.timeline
    start = int(times.start[index])
    fixed, begun = activity.fixed_start, plan.begun.get(index)
    if begun is None:
        if (
            fixed is not None
            and not activity.spanning
            and _was_moved(activity, fixed, start, timeline)
        ):
            yield (
                "fixed_start_rounded",
                f"is fixed at {fixed}, when no working period begins. It starts at "
                f"{timeline.shown(start)}.",
            )
        return
    if start < timeline.not_before(activity.release):
        yield "started_before_release", f"started before its release. {_KEPT}"
    if fixed is not None and timeline.number(start) != timeline.number(timeline.not_before(fixed)):
        yield "started_off_fixed_start", f"did not start at its fixed start. {_KEPT}"
    reached = start if begun.rest is not None else times.finish[index]
    if plan.project.status_time is not None and timeline.number(reached) > timeline.number(
        timeline.status_time
    ):
        yield (
            "progress_after_status_time",
            "has progress after the status time. It was kept as given.",
        )
    if begun.rest is not None and activity.remaining is None:
        unit = f"working {timeline.calendar.unit}" if timeline.calendar else "period"
        left = f"{begun.rest:,} {unit}{'s' * (begun.rest != 1)}"
        yield "remaining_assumed", f'has no "remaining". What is left was taken to be {left}.'


def _was_moved(activity: Activity, fixed: Time, start: int, timeline: Timeline) -> bool:
    if isinstance(fixed, int):
        return start != timeline.not_before(fixed)
    written = [timeline.shown(start)] + [timeline.shown(start, as_finish=True)] * (
        not activity.duration
    )
    by_day = timeline.calendar is not None and timeline.calendar.unit == "day"
    return not any(
        each.startswith((day_of(fixed) if by_day else fixed).isoformat()) for each in written
    )
