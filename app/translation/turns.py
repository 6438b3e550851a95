"""Which rests of begun work have to take turns, since together they overload a resource."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np

from app.schemas.project import Project
from app.translation.capacity import Span, Steps
from app.translation.parts import Parts
from app.translation.progress import Begun
from solver.facade import NEVER, Ints


def rests_in_turn(
    project: Project,
    begun: Mapping[int, Begun],
    parts: Parts,
    facts: Ints,
    overloads: Sequence[tuple[int, Span]],
    capacities: Sequence[Steps],
) -> dict[int, list[int]]:
    """List, by resource, the indices of begun activities whose remaining work must take turns.

    `facts` are those of `Parts.facts`.

    A rest goes straight on if waiting might never end: where it needs more than the resource has in
    the long run, or where one of its people leaves for good.
    """
    if not overloads:
        return {}
    resumes = np.full(len(parts.owner), NEVER)
    for index, each in begun.items():
        is_known = project.status_time is not None or project.activities[index].remaining
        resumes[index] = each.resumes if each.rest and is_known else NEVER
    part, resource, begin, end, amount = facts[facts[:, 3] > resumes[facts[:, 0]]].T
    begin = np.maximum(begin, resumes[part])
    in_the_long_run = np.array([each.value[-1] for each in capacities])
    going_on = {*part[amount > in_the_long_run[resource]].tolist()}
    going_on.update(parts.calendars.ending if parts.calendars else ())

    found, now = defaultdict[int, set[int]](set), begin.min(initial=NEVER)
    for overloaded, (first, last, _) in (each for each in overloads if each[1][1] > now):
        rows = np.flatnonzero((resource == overloaded) & (begin < last) & (first < end))
        clashing = rows[_overlap(begin[rows].clip(min=first), end[rows].clip(max=last))]
        found[overloaded].update(part[clashing].tolist())
    return {each: sorted(rests - going_on) for each, rests in found.items() if rests - going_on}


def _overlap(begin: Ints, end: Ints) -> Ints:
    """The indices of the stretches that overlap another."""
    begun_before_its_end = np.searchsorted(np.sort(begin), end)
    ended_by_its_beginning = np.searchsorted(np.sort(end), begin, "right")
    return np.flatnonzero(begun_before_its_end - ended_by_its_beginning > 1)
