"""Begun work, split into the part that is done and can't move, and the rest."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from app.calendars.timeline import Timeline
from app.schemas.fields import Time
from app.schemas.project import Activity, Project
from app.translation.handover import may_be_handed_over
from app.translation.working_time import OWN
from solver.facade import ALWAYS, Calendars, Ints, ints


@dataclass(frozen=True)
class Begun:
    start: int
    done: int
    """The periods worked from the start on."""
    followed: tuple[int, ...]
    """The calendars that they were worked in."""
    rest: int | None
    """None if it has finished."""
    resumes: int
    """When the rest goes on, or with `may_wait` can at the earliest."""
    may_wait: bool


def is_under_way(project: Project) -> bool:
    return any(each.actual_start is not None for each in project.activities)


def begun_work(
    project: Project,
    timeline: Timeline,
    calendars: Calendars | None,
    followed_so_far: Mapping[int, tuple[int, ...]],
) -> dict[int, Begun]:
    """Describe each begun activity, by its index.

    `followed_so_far` has the calendars of the people who began each one.
    """
    listed = {
        index: each
        for index, each in enumerate(project.activities)
        if each.actual_start is not None and not each.spanning
    }
    if not listed:
        return {}
    activities, rows = list(listed.values()), np.arange(len(listed))
    own = [followed_so_far[index] if calendars else (ALWAYS,) for index in listed]
    start, stop = ints([actual_times(each, timeline) for each in activities]).T
    past = future = None
    if calendars:
        future = calendars.followed_by([calendars.followed[index] for index in listed])
        past = calendars.followed_by(own)
        start, stop, own = _in_working_time(activities, start, stop, timeline, past)
        past = calendars.followed_by(own)

    is_finished = np.array([each.actual_finish is not None for each in activities])
    duration = ints([each.duration for each in activities])
    remaining = ints([-1 if each.remaining is None else each.remaining for each in activities])
    resume = ints(
        [-1 if each.resume is None else timeline.not_before(each.resume) for each in activities]
    )
    if project.status_time is None:
        # Nothing says how far it has got but its own figures.
        planned = _advance(
            past,
            start,
            np.where(remaining < 0, duration * (resume >= 0), duration - remaining).clip(0),
        )
        stop = np.where(
            is_finished, stop, np.where(resume < 0, planned, np.minimum(planned, resume))
        )
    else:
        stop = np.where(is_finished, stop, timeline.status_time)
    stop = np.maximum(stop, start)
    done = _worked(past, start, stop)
    rest = np.where(remaining < 0, np.maximum(duration - done, 0), remaining)

    directly = np.where(
        rest > 0, _advance(future, stop, np.ones_like(rows)) - 1, _advance(past, start, done)
    )
    is_open = np.array([may_be_handed_over(each) for each in activities])
    directly = np.where(is_open & (rest > 0), stop, directly)  # other people may work sooner
    retained = _retained(project)
    may_wait = is_open | (resume > directly) | [each.id in retained for each in activities]
    return {
        index: Begun(
            int(start[row]),
            int(done[row]),
            own[row],
            None if is_finished[row] else int(rest[row]),
            int(max(directly[row], resume[row])),
            bool(may_wait[row] and not is_finished[row]),
        )
        for row, index in enumerate(listed)
    }


def actual_times(activity: Activity, timeline: Timeline) -> tuple[int, int]:
    """The start of begun work, and its finish, or the start again if it has none."""
    began, ended = activity.actual_start, activity.actual_finish
    assert began is not None
    start = max(timeline.period(began, up=False), 0)
    if ended is None:
        return start, start
    if activity.duration == 0 and began == ended:
        # It may follow or precede that day's other work. After is the more usual.
        is_first = start == 0 or began in (activity.release, activity.fixed_start)
        instant = timeline.period(began, up=True, whole_day=not is_first)
        return instant, instant
    return start, max(timeline.period(ended, up=True, whole_day=True), start)


def _in_working_time(
    activities: list[Activity], start: Ints, finish: Ints, timeline: Timeline, calendars: Calendars
) -> tuple[Ints, Ints, list[tuple[int, ...]]]:
    """Round actual dates inward to working time.

    If they show that work was done in the project's working time while its own calendars were off,
    the actual dates win over the calendars.
    """

    def boundary(time: Time | None, *, is_end: bool) -> int:
        return 0 if time is None else timeline.period(time, up=is_end, whole_day=is_end)

    one, by_project = np.ones_like(start), calendars.followed_by([(OWN,)] * len(start))
    own_start = _advance(calendars, start, one) - 1
    own_finish = _advance(calendars, finish, -one) + 1
    usual_start = _advance(by_project, start, one) - 1
    usual_finish = _advance(by_project, finish, -one) + 1
    first_day_ends = ints([boundary(each.actual_start, is_end=True) for each in activities])
    last_day_begins = ints([boundary(each.actual_finish, is_end=False) for each in activities])
    is_open = np.array([each.actual_finish is None for each in activities])
    start_fits = (own_start <= usual_start) | (own_start < first_day_ends)
    finish_fits = is_open | (own_finish >= usual_finish) | (own_finish > last_day_begins)

    first = np.where(start_fits, own_start, usual_start)
    last = np.where(finish_fits, own_finish, usual_finish)
    is_empty = ~is_open & (first >= last)
    is_usual = (first == usual_start) & (is_open | (last == usual_finish))
    choice = np.select([is_empty, start_fits & finish_fits, is_usual], [0, 1, 2], 0)
    followed = [
        ((ALWAYS,), own, (OWN,))[each] for each, own in zip(choice, calendars.followed, strict=True)
    ]
    return np.where(is_empty, start, first), np.where(is_empty, finish, last), followed


def _retained(project: Project) -> set[str]:
    """The activities with a link that may still hold back their rest."""
    if project.out_of_sequence != "retain":
        return set()
    by_id = {each.id: each for each in project.activities}
    return {
        link.successor
        for link in project.precedences
        if not (before := by_id[link.predecessor]).spanning
        and (
            link.lag > 0
            or (before.actual_finish if link.type[0] == "F" else before.actual_start) is None
        )
    }


def _advance(calendars: Calendars | None, times: Ints, work: Ints) -> Ints:
    return calendars.advance(np.arange(len(times)), times, work) if calendars else times + work


def _worked(calendars: Calendars | None, begin: Ints, end: Ints) -> Ints:
    if calendars is None:
        return end - begin
    row, first, last = calendars.pieces(np.arange(len(begin)), begin, end).T
    return ints(np.bincount(row, last - first, len(begin)))
