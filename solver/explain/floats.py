"""Total and free float as planners' tools count them, which is without regard to resources."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.compiled.arrays import NEVER, Ints, ints
from solver.model import stages
from solver.model.calendars import ALWAYS
from solver.model.problem import Problem


class Floats(NamedTuple):
    """How many of its own working periods each activity can slip from its start."""

    total: Ints
    """Until a deadline, a fixed start or the project's end is passed. It may be negative."""
    free: Ints
    """Until a successor has to move or the project ends later. It is 0 at least."""


def floats(problem: Problem, starts: Ints, latest: Ints, has_begun: NDArray[np.bool_]) -> Floats:
    """Work out the floats of a schedule.

    `latest` has the last start that each activity's own constraints allow, in place of the
    problem's fixed starts. Of an activity that `has_begun`, only the finish can slip.
    """
    links = problem.precedences
    links = links.at((links.from_finish == 1) | ~has_begun[links.before])
    problem = problem.but(precedences=links, links=(), demands=(), fixed=(), yielding=())
    network, end = problem.network, int(problem.network.finishes(starts).max())

    # A deadline for the whole project takes the place of its end, as "must finish by" does in P6.
    has_deadline = any(each.activities is None for each in problem.milestones)
    due = stages.finish_limits(problem, stages.deadlines(problem), NEVER if has_deadline else end)
    latest = np.minimum(latest, problem.latest_starts)
    late = network.latest_starts(np.minimum(network.starts_to_finish_by(due), latest))

    free = network.starts_to_finish_by(np.full(problem.size, end))
    free = np.minimum(free, problem.latest_starts)
    np.minimum.at(free, network.before, network.last_starts_before(starts[network.after]))
    return Floats(
        _own_periods(problem, starts, late), np.maximum(_own_periods(problem, starts, free), 0)
    )


def _own_periods(problem: Problem, begins: Ints, ends: Ints) -> Ints:
    """Count each activity's working periods between two times, as negative if the end is first."""
    if (calendars := problem.calendars) is None:
        return ends - begins
    periods = calendars.worked(np.arange(problem.size), *np.sort([begins, ends], axis=0))
    # An activity of no duration that has no calendar goes by the project's.
    has_none = np.array([each == (ALWAYS,) for each in calendars.kinds])[calendars.kind]
    periods[has_none] = abs(problem.counted(ends) - problem.counted(begins))[has_none]
    # Late by any time is late by a period, as it is for a milestone.
    return ints(np.where(ends < begins, -np.maximum(periods, 1), periods))
