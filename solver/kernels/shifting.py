"""Taking the idle time out of a schedule that no decoder made."""

import numpy as np

from solver.kernels.arrays import Ints, ints
from solver.kernels.decoders import Decoder, new_decoder, ready_time
from solver.kernels.jit import kernel
from solver.kernels.profile import book, clear, earliest_start, unbook
from solver.problem import Problem


def shifted_left(problem: Problem, starts: Ints) -> Ints:
    """Move activities of a feasible schedule earlier until none can move. None gets later.

    Decoding the list by start times would do that only where no link has a negative offset.
    """
    # Rounding down to ticks keeps it feasible: each tick takes the load of its last period.
    decoder, start = new_decoder(problem), ints(starts // problem.tick)
    while _shift_each(decoder, ints(np.argsort(start, kind="stable")), start):
        pass
    return start * problem.tick


@kernel
def _shift_each(decoder: Decoder, order: Ints, start: Ints) -> bool:
    profile, moved = decoder.profile, False
    clear(profile)
    for activity in order:
        book(profile, activity, start[activity])
    for activity in order:
        unbook(profile, activity, start[activity])
        earliest = earliest_start(profile, activity, ready_time(decoder, activity, start))
        book(profile, activity, earliest)
        moved |= earliest < start[activity]
        start[activity] = earliest
    return moved
