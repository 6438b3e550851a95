"""Moving single activities of a feasible schedule: to the left, or back to the baseline."""

import numpy as np

from solver import stages
from solver.kernels.arrays import Ints, Rows, entries, ints, zeros
from solver.kernels.decoders import Decoder, new_decoder, ready_time
from solver.kernels.jit import kernel
from solver.kernels.profile import book, clear, earliest_start, unbook
from solver.problem import Problem


def shifted_left(problem: Problem, starts: Ints) -> Ints:
    """Move activities to their baseline starts where that is free, and others as early as they go.

    No milestone gets later. Decoding the list by start times would promise that only where no link
    has a negative offset.
    """
    tick, links, decoder = problem.tick, problem.successors, new_decoder(problem)
    links = links._replace(value=links.value // tick)
    # Rounding down to ticks keeps it feasible: each tick takes the load of its last period.
    start, home = ints(starts // tick), zeros(problem.size) - 1
    home[problem.baseline[:, 0]] = problem.baseline[:, 1] // tick
    while True:
        latest = _latest_harmless(problem, start * tick) // tick
        by_start = ints(np.argsort(start, kind="stable"))
        # Those that go back to a later start make room for each other if the last goes first.
        moved = _shift_each(decoder, links, ints(by_start[::-1]), home, latest, start)
        if not _shift_each(decoder, links, by_start, home, latest, start) and not moved:
            return start * tick


def _latest_harmless(problem: Problem, starts: Ints) -> Ints:
    """The starts up to which neither a milestone nor the project ends later."""
    finish, members = starts + problem.durations, stages.members(problem)
    completion = zeros(len(problem.milestones))
    np.maximum.at(completion, members.owners(), finish[members.item])
    due = np.full(problem.size, finish.max())
    np.minimum.at(due, members.item, completion[members.owners()])
    return ints(np.minimum(due - problem.durations, problem.latest_starts))


@kernel
def _shift_each(
    decoder: Decoder, successors: Rows, order: Ints, home: Ints, latest: Ints, start: Ints
) -> bool:
    profile, moved = decoder.profile, False
    clear(profile)
    for activity in order:
        book(profile, activity, start[activity])
    for activity in order:
        if start[activity] == home[activity]:
            continue
        unbook(profile, activity, start[activity])
        ready, last = ready_time(decoder, activity, start), latest[activity]
        for link in entries(successors, activity):
            last = min(last, start[successors.item[link]] - successors.value[link])
        target = home[activity]
        if not ready <= target <= last or earliest_start(profile, activity, target) != target:
            target = earliest_start(profile, activity, ready)
        book(profile, activity, target)
        moved |= target != start[activity]
        start[activity] = target
    return moved
