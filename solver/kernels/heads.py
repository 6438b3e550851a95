"""When each activity could start if only absences and fixed activities stood in its way."""

import numpy as np

from solver.kernels import graph
from solver.kernels.arrays import Ints, zeros
from solver.kernels.decoders import Decoder, new_decoder, ready_time
from solver.kernels.jit import kernel
from solver.kernels.profile import earliest_start
from solver.problem import Problem


def earliest_possible_starts(problem: Problem) -> Ints:
    """No schedule starts an activity earlier. A time past its latest start means there is none."""
    if not len(problem.absences) and not len(problem.fixed):
        return graph.earliest_starts(problem.predecessors, problem.order, problem.releases)
    earliest, latest = zeros(problem.size), np.maximum(problem.latest_starts, 0) // problem.tick
    _place_each(new_decoder(problem), problem.order, latest, zeros(problem.size), earliest)
    return earliest * problem.tick


@kernel
def _place_each(decoder: Decoder, order: Ints, latest: Ints, start: Ints, earliest: Ints) -> None:
    for activity in order:
        ready = ready_time(decoder, activity, start)
        earliest[activity] = earliest_start(decoder.profile, activity, ready)
        # An activity that can't be placed should not make its successors look impossible too.
        start[activity] = min(earliest[activity], latest[activity])
