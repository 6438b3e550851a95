"""Moving single activities of a feasible schedule: left, right, or back to the baseline."""

import numpy as np

from solver.compiled.arrays import Ints, Rows, ints, zeros
from solver.compiled.jit import inline, kernel
from solver.kernels.decoders import (
    Decoder,
    book,
    first_fit,
    has_calendars,
    new_decoder,
    new_mirror,
    packing_for,
    ready_time,
)
from solver.kernels.profile import clear
from solver.model import stages
from solver.model.problem import Problem
from solver.model.working_time import WorkingTime, finish_of, last_start_by_links


def shifted_left(problem: Problem, starts: Ints, first: Ints | None = None) -> Ints:
    """Move activities to their baseline starts where that is free, and others as early as they go.

    No milestone gets later. Decoding the list by start times would promise that only where no link
    has a negative offset. The `first` round may go by another order than that of the starts.
    """
    tick, links, decoder = problem.tick, _links_in_ticks(problem), new_decoder(problem)
    # Rounding down to ticks keeps it feasible: each tick takes the load of its last period.
    start, home = ints(starts // tick), zeros(problem.size) - 1
    home[problem.baseline[:, 0]] = problem.baseline[:, 1] // tick
    if first is not None:
        _shift_each(decoder, links, first, home, _latest_harmless(problem, starts) // tick, start)
    while True:
        latest = _latest_harmless(problem, start * tick) // tick
        by_start = ints(np.argsort(start, kind="stable"))
        # Those that go back to a later start make room for each other if the last goes first.
        moved = _shift_each(decoder, links, ints(by_start[::-1]), home, latest, start)
        if not _shift_each(decoder, links, by_start, home, latest, start) and not moved:
            return start * tick


def shifted_right(problem: Problem, starts: Ints) -> Ints:
    """Move `problem.late` as late as they go, with no other move and no milestone later."""
    tick, links = problem.tick, _links_in_ticks(problem)
    mirror, start = new_mirror(problem, packing_for(problem)), ints(starts // tick)
    latest = _latest_harmless(problem, starts) // tick
    order = ints(problem.order[np.isin(problem.order, problem.late)][::-1])
    pivot, working = problem.room // tick, problem.network.working
    while _delay_each(mirror, working, links, pivot, order, latest, start):
        pass
    return start * tick


def _links_in_ticks(problem: Problem) -> Rows:
    links = problem.network.onward
    return links._replace(value=links.value // problem.tick)


def _latest_harmless(problem: Problem, starts: Ints) -> Ints:
    """Return the latest starts at which neither a milestone nor the project ends later."""
    finish = problem.network.finishes(starts)
    due = stages.finish_limits(problem, stages.completions(problem, finish), finish.max())
    return ints(np.minimum(problem.network.starts_to_finish_by(due), problem.latest_starts))


@kernel
def _shift_each(
    decoder: Decoder, successors: Rows, order: Ints, home: Ints, latest: Ints, start: Ints
) -> bool:
    working, moved = decoder.pauses.working, False
    clear(decoder.profile)
    for activity in order:
        book(decoder, activity, start[activity], 1)
    for activity in order:
        if start[activity] == home[activity]:
            continue
        book(decoder, activity, start[activity], -1)
        ready, target = ready_time(decoder, activity, start), home[activity]
        last = last_start_by_links(working, successors, activity, latest[activity], start)
        if not ready <= target <= last or first_fit(decoder, activity, target) != target:
            target = min(first_fit(decoder, activity, ready), start[activity])
        book(decoder, activity, target, 1)
        moved |= target != start[activity]
        start[activity] = target
    return moved


@kernel
def _delay_each(
    mirror: Decoder,
    working: WorkingTime,
    successors: Rows,
    pivot: int,
    order: Ints,
    latest: Ints,
    start: Ints,
) -> bool:
    """Move each activity to its latest start, which is its first fit in the mirror."""
    moved = False
    clear(mirror.profile)
    for activity in range(len(start)):
        book(mirror, activity, pivot - _finish(mirror, working, activity, start[activity]), 1)
    for activity in order:
        now = pivot - _finish(mirror, working, activity, start[activity])
        last = last_start_by_links(working, successors, activity, latest[activity], start)
        book(mirror, activity, now, -1)
        target = first_fit(mirror, activity, pivot - _finish(mirror, working, activity, last))
        book(mirror, activity, min(target, now), 1)
        moved |= target < now
        start[activity] = pivot - min(target, now) - mirror.length[activity]
    return moved


@inline
def _finish(mirror: Decoder, working: WorkingTime, activity: int, start: int) -> int:
    if has_calendars(mirror):
        return finish_of(working, activity, start)
    return int(start + mirror.length[activity])
