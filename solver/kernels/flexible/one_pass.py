"""Single passes of the flexible decoder, for Python to call."""

import numpy as np

from solver.compiled.arrays import Ints, ints, zeros
from solver.compiled.jit import kernel
from solver.compiled.random_numbers import new_rng
from solver.kernels.flexible.decoder import EARLY, FlexibleDecoder, decode, own_decoder
from solver.kernels.flexible.prepared import Flexible
from solver.kernels.flexible.scoring import note_reassignments
from solver.kernels.objective import Objective, own_objective, score
from solver.model.levels import Score


class OnePass:
    """Decodes and scores lists for one thread. `objective` has the last pass's completions."""

    def __init__(self, flexible: Flexible, objective: Objective) -> None:
        self._decoder = own_decoder(flexible.forward, new_rng(0))._replace(target=flexible.targets)
        self._problem = flexible.problem
        self.objective = own_objective(objective)._replace(tick=1)

    def __call__(
        self, order: Ints, choice: Ints, hold: Ints, freedom: int, not_before: Ints | None = None
    ) -> tuple[Score, Ints, Ints]:
        """Return the score, the starts, and the choice as the decoder has changed it.

        Activities whose hold is `EARLY` wait for their times in `not_before`.
        """
        problem, release = self._problem, self._decoder.release
        release[:] = problem.releases
        if not_before is not None:
            np.maximum(release, not_before.clip(max=problem.horizon) * (hold == EARLY), out=release)
        self._decoder.hold[:], self._decoder.freedom[:] = hold, freedom
        start, choice = zeros(len(order)), ints(choice)
        return _decode(self._decoder, self.objective, order, choice, start), start, choice


@kernel
def _decode(
    decoder: FlexibleDecoder, objective: Objective, order: Ints, choice: Ints, start: Ints
) -> Score:
    missed = decode(decoder, order, choice, start, 0.0)
    note_reassignments(decoder.tables, objective, choice)
    return score(objective, start, decoder.length, missed)
