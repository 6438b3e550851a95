"""What counts as a miss in the runs. Without milestones, it is to end after the best p80."""

import numpy as np
from numpy.typing import NDArray

from solver.compiled.arrays import Floats, Ints
from solver.explain.risk import chance_weights
from solver.explain.uncertainty import PARTS
from solver.model import stages
from solver.model.problem import Problem

_LEVEL = 0.8


class Goal:
    """Completions are by schedule, by run, and by milestone with the project's end last."""

    def __init__(self, problem: Problem, horizon: int, pilot: Ints) -> None:
        self.weights, self._has_deadlines = chance_weights(problem), bool(problem.milestones)
        self.deadlines = np.append(np.minimum(stages.deadlines(problem) * PARTS, horizon), 0)
        low, high = np.quantile(pilot[0], [0.16, 0.84], axis=0)
        self.deviations = np.maximum((high - low) / 2, 1)
        """Of each completion. They differ little between good schedules."""
        self.follow(pilot)

    def follow(self, completions: Ints) -> None:
        """Take the best p80 from these runs."""
        if not self._has_deadlines:
            ends = np.quantile(completions, _LEVEL, axis=1, method="inverted_cdf")
            self.deadlines = ends.min(axis=0)

    def misses(self, completions: Ints) -> Floats:
        """The weighted share of the deadlines that each run misses."""
        return np.asarray((completions > self.deadlines) @ self.weights)

    def at_risk(self, completions: Ints) -> NDArray[np.bool_]:
        """Of one schedule: whether any run comes close to each deadline that counts."""
        is_close = completions.max(axis=0) > self.deadlines - self.deviations / 2
        return np.asarray(is_close & (self.weights > 0))

    def blurred_misses(self, completions: Ints | Floats, width: float) -> Floats:
        """A miss sets in smoothly, within so many deviations of the deadline.

        So a few runs tell two schedules apart, and yet all that are safe tie.
        """
        late = np.clip((completions - self.deadlines - 0.5) / (width * self.deviations), -1, 1)
        return np.asarray((0.5 + late * (0.75 - 0.25 * late * late)) @ self.weights)
