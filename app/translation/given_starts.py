"""A caller's list of starts, on the solver's axis."""

from collections.abc import Collection, Sequence

import numpy as np

from app.calendars.timeline import Timeline
from app.schemas.fields import Time
from app.schemas.project import Start
from app.translation.parts import Parts
from app.translation.working_time import OWN, next_periods
from solver.facade import ALWAYS, NEVER, Ints, Problem, ints


def given_starts(
    listed: Sequence[Start],
    index: dict[str, int],
    parts: Parts,
    problem: Problem,
    timeline: Timeline,
    start_milestones: Collection[int] = (),
) -> Ints:
    """For every part. That of an activity which is not listed is far in the past.

    A date or a period number can stand for several times. Then the one counts that the part's links
    and its release lead to. Failing that, an activity of no duration is at the end of its day, as
    results write it, unless it is a start milestone. Spanning work, and a rest that has no
    `resume`, start as early as they can.
    """
    times: dict[int, Time | None] = dict.fromkeys(np.flatnonzero(parts.is_spanning).tolist())
    for each in listed:
        if not parts.is_spanning[own := index[each.id]]:
            times |= {own: each.resume, int(parts.first[own]): each.start}
    timeline.learn(times.values())
    known = {part: time for part, time in times.items() if time is not None}
    start, network = np.full(problem.size, -NEVER), problem.network
    start[list(known)] = [timeline.period(time, up=True) for time in known.values()]
    if timeline.merged:
        _round_to_working_time(start, known, problem, timeline)

    fixed = dict(zip(*problem.fixed.T.tolist(), strict=True))
    mornings = _Mornings(problem, timeline)
    for part in problem.order.tolist():
        time = times.get(part, 0)
        is_open = (
            time is None
            or not problem.durations[part]
            or (timeline.merged and isinstance(time, int))
        )
        if part not in times or not is_open:
            continue
        own_links = network.links_into(part)
        ready = network.ready_times(start[network.before[own_links]], own_links)
        released = network.first_starts(problem.releases[[part]], ints([part]))
        earliest = (
            fixed[part]
            if part in fixed and (time is None or timeline.merged)
            else int(np.max(ready, initial=released[0]))
        )
        if time is None:
            start[part] = earliest
        elif start[part] != earliest:
            first, last = sorted([int(start[part]), timeline.period(time, up=True, whole_day=True)])
            if timeline.merged and (
                first <= earliest <= last or mornings.may_show(part, earliest, time)
            ):
                start[part] = earliest
            elif part not in start_milestones:
                start[part] = _default(part, time, first, last, problem, timeline)
    return start


def next_openings(problem: Problem, instants: Ints, times: Ints) -> Ints:
    """When each one's next working period begins. Without a calendar it goes by the project's."""
    if (calendars := problem.calendars) is None:
        return times
    own = [calendars.followed[each] for each in instants.tolist()]
    usual = calendars.followed_by([(OWN,) if each == (ALWAYS,) else each for each in own])
    return next_periods(usual, np.arange(len(instants)), times)


class _Mornings:
    """Monday morning can stand for Friday evening, though other calendars work in between."""

    def __init__(self, problem: Problem, timeline: Timeline) -> None:
        self._problem, self._timeline = problem, timeline
        self._shown: dict[int, int] = {}

    def may_show(self, part: int, start: int, time: Time) -> bool:
        """Asked in the order of the links, since an instant takes those that follow it along."""
        problem, network = self._problem, self._problem.network
        if problem.durations[part] or isinstance(time, int):
            return False
        opening = int(next_openings(problem, ints([part]), ints([start]))[0])
        before = network.before[network.links_into(part)].tolist()
        latest = max([opening, *(self._shown.get(each, opening) for each in before)])
        if not start <= self._timeline.period(time, up=True) <= latest:
            return False
        self._shown[part] = latest
        return True


def _round_to_working_time(
    start: Ints, known: dict[int, Time], problem: Problem, timeline: Timeline
) -> None:
    """As on one calendar, but never over a day or a period that the project works."""
    parts = ints([part for part, time in known.items() if not isinstance(time, int)])
    rounded = problem.network.first_starts(start[parts], parts)
    day_ends = ints([timeline.period(known[part], up=True, whole_day=True) for part in parts])
    is_near = (problem.counted(rounded) == problem.counted(start[parts])) | (rounded < day_ends)
    start[parts[is_near]] = rounded[is_near]


def _default(
    part: int, time: Time, first: int, last: int, problem: Problem, timeline: Timeline
) -> int:
    """The end of a day or the beginning of a period, or else a time that it works before that."""
    if timeline.merged is None:
        return last
    for candidate in (
        (first, last) if isinstance(time, int) and not problem.durations[part] else (last, first)
    ):
        if (found := int(problem.network.first_starts(ints([candidate]), ints([part]))[0])) <= last:
            return found
    return last
