"""What is uncertain about a project: its durations, its waiting, and events that may happen."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from statistics import NormalDist
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.compiled.arrays import Floats, Ints
from solver.model.modes import Choices, Selection
from solver.model.problem import MAX_TIME

PARTS = 1000
"""The parts of a period. Durations are drawn this finely, or a short activity could never vary."""
MOST_STRETCH = 8
"""Under a `Trend`, nothing takes more than so many times its pessimistic length."""
_LEAST_PACE, _EARLY_TAIL_SHARE = 0.3, 0.25


class Range(NamedTuple):
    """A PERT distribution."""

    optimistic: float
    likely: float
    pessimistic: float


class Risk(NamedTuple):
    """An event. If it happens, the activities' durations are multiplied, and then lengthened."""

    probability: float
    activities: Ints
    factor: Range
    delay: Range


class Trend(NamedTuple):
    """How the work that is left turns out, going by finished projects. All are logarithms.

    Each run draws a factor and a pace for the whole project, and a factor for each activity. The
    pace stands for late starts. It stretches durations, lags, and the time until each release.
    """

    overrun: float
    project_spread: float
    """The mean and the standard deviation of the project's factor, which is normal."""
    activity_spread: float
    """The standard deviation of an activity's own factor, which has Laplace's long tails."""
    wait: float
    wait_tail: float
    """The median of the pace, and the scale of its exponential upper tail."""
    lateness: float | Floats = 1
    """A pace's distance from its median counts this many times over. It is no logarithm."""

    def project_factors(self, levels: Floats) -> Floats:
        """Return the quantiles at these levels of probability, as do the next two."""
        normal = np.array([NormalDist().inv_cdf(each) for each in levels])
        return np.asarray(np.exp(self.overrun + self.project_spread * normal))

    def activity_factors(self, levels: Floats) -> Floats:
        scale = self.activity_spread / math.sqrt(2)
        return np.exp(_laplace(levels, scale, scale))

    def paces(self, levels: Floats) -> Floats:
        tails = _laplace(levels, _EARLY_TAIL_SHARE * self.wait_tail, self.wait_tail)
        pace = np.asarray(math.exp(self.wait) * (1 + self.lateness * np.expm1(tails)))
        return pace.clip(_LEAST_PACE, MOST_STRETCH)


def _laplace(levels: Floats, below: float, above: float) -> Floats:
    return np.where(levels < 0.5, below * np.log(2 * levels), -above * np.log(2 - 2 * levels))


@dataclass(frozen=True)
class Uncertainty:
    """Each duration follows a PERT distribution whose most likely value is the planned one."""

    optimistic: Floats
    pessimistic: Floats
    done: Ints
    """The periods of each activity that are worked already. They are history, and stay out."""
    correlation: float = 0
    """The correlation between any two durations, in a Gaussian copula with one common factor."""
    of_modes: Mapping[int, Sequence[tuple[float, float]]] = field(default_factory=dict)
    """For each activity, the optimistic and the pessimistic duration of each of its modes."""
    choices: Choices | None = None
    selection: Selection = field(default_factory=dict)
    """The choices that were Leeway's to make, and those that it has made. In a run, work that is
    held up can go to other candidates of its mode."""
    preference: Sequence[int] = ()
    """A rank for each resource. Of colleagues who would do equally well, the lowest steps in."""
    risks: Sequence[Risk] = ()
    trend: Trend | None = None
    """It applies to every duration that has a range."""
    lacks_estimates: NDArray[np.bool_] | bool = True
    """With a trend: the activities whose own factor takes the place of their range."""
    unassessed: Ints | int = 0
    """With a trend: what is done of running work whose rest nobody has estimated anew. If the
    project is slower than planned, so was this part, and the rest has to make up for it."""
    now: int = 0
    """With a trend: the time from which the pace counts."""

    def given(self, selection: Selection) -> "Uncertainty":
        low, high = self.optimistic.copy(), self.pessimistic.copy()
        for activity, choice in selection.items():
            low[activity], high[activity] = self.of_modes[activity][choice.mode]
        return replace(
            self, optimistic=low, pessimistic=high, selection={**self.selection, **selection}
        )

    @property
    def longest(self) -> Floats:
        """No run gives an activity a longer duration than this."""
        rest = self.pessimistic - self.done
        if self.trend:
            rest = np.where(
                self.optimistic < self.pessimistic, MOST_STRETCH * (rest + self.unassessed), rest
            )
        for risk in self.risks:
            longer = rest[risk.activities] * max(risk.factor.pessimistic, 1)
            rest[risk.activities] = np.minimum(longer + risk.delay.pessimistic, MAX_TIME)
        return rest + self.done
