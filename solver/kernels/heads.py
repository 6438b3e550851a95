"""When each activity could start if only absences and fixed activities stood in its way."""

import numpy as np

from solver.compiled.arrays import NEVER, Ints, zeros
from solver.compiled.jit import kernel
from solver.kernels.decoders import Decoder, first_fit, has_calendars, new_decoder, ready_time
from solver.model.problem import Problem
from solver.model.working_time import finish_of


def earliest_possible_starts(problem: Problem) -> Ints:
    """Return a lower bound on each start. One past its latest start means there is no schedule."""
    if not len(problem.absences) and not len(problem.fixed):
        return problem.network.earliest_starts(problem.releases)
    earliest, latest = zeros(problem.size), np.maximum(problem.latest_starts, 0) // problem.tick
    decoder = new_decoder(problem)
    decoder.pauses.pieces[:] = NEVER  # nothing is booked, so no pause has to be passed over
    _place_each(decoder, problem.order, latest, zeros(problem.size), earliest)
    return earliest * problem.tick


@kernel
def _place_each(decoder: Decoder, order: Ints, latest: Ints, start: Ints, earliest: Ints) -> None:
    for activity in order:
        ready = ready_time(decoder, activity, start)
        earliest[activity] = first_fit(decoder, activity, ready)
        # An activity that can't be placed should not make its successors look impossible too.
        start[activity] = min(earliest[activity], latest[activity])
        if has_calendars(decoder):
            finish = finish_of(decoder.pauses.working, activity, start[activity])
            decoder.length[activity] = finish - start[activity]
