"""How durations vary, and drawing them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from solver.compiled.arrays import Floats, Ints, ints, zeros
from solver.compiled.jit import inline, kernel
from solver.compiled.random_numbers import uniform
from solver.model.modes import Choices, Selection
from solver.model.problem import Problem

PARTS = 1000
"""The parts of a period. Durations are drawn this finely, or a short activity could never vary."""
_SHAPES, _QUANTILES = 512, 1024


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

    def given(self, selection: Selection) -> "Uncertainty":
        low, high = self.optimistic.copy(), self.pessimistic.copy()
        for activity, choice in selection.items():
            low[activity], high[activity] = self.of_modes[activity][choice.mode]
        return replace(
            self, optimistic=low, pessimistic=high, selection={**self.selection, **selection}
        )


class Distributions(NamedTuple):
    """The distribution of each activity's remaining duration, in parts of a period."""

    low: Floats
    width: Floats
    shape: Ints
    quantiles: Floats
    correlation: float

    def draw(self, rng: Ints, runs: int) -> Ints:
        """Draw a row of random durations for each run."""
        durations = zeros(runs, len(self.low))
        _draw(self, rng, durations)
        return durations


def distributions(problem: Problem, uncertainty: Uncertainty) -> Distributions:
    spans = (uncertainty.optimistic, problem.durations, uncertainty.pessimistic)
    low, planned, high = ((span - uncertainty.done) * float(PARTS) for span in spans)
    mode = (planned - low) / np.maximum(high - low, 1e-9)
    shapes, shape = np.unique(np.round(mode * _SHAPES), return_inverse=True)
    quantiles = np.array([_pert_quantiles(each / _SHAPES) for each in shapes])
    return Distributions(low, high - low, ints(shape), quantiles, float(uncertainty.correlation))


def _pert_quantiles(mode: float) -> Floats:
    """Tabulate the beta distribution on 0..1 with this mode, at even steps of probability."""
    edges = np.linspace(0, 1, 2 * _QUANTILES + 1)
    middles = (edges[:-1] + edges[1:]) / 2
    mass = np.cumsum(np.append(0, middles ** (4 * mode) * (1 - middles) ** (4 - 4 * mode)))
    return np.interp(np.linspace(0, 1, _QUANTILES + 1), mass / mass[-1], edges)


@kernel
def _draw(of: Distributions, rng: Ints, durations: Ints) -> None:
    own_share = math.sqrt(1 - of.correlation)
    for run in range(len(durations)):
        common = math.sqrt(of.correlation) * _normal(rng) if of.correlation else 0.0
        for activity in range(len(of.low)):
            if of.correlation:
                level = math.erfc(-(common + own_share * _normal(rng)) / math.sqrt(2)) / 2
            else:
                level = uniform(rng)
            durations[run, activity] = _quantile(of, activity, level)


@inline
def _normal(rng: Ints) -> float:
    """Draw a standard normal number by the Box-Muller transform."""
    return math.sqrt(-2 * math.log(1 - uniform(rng))) * math.cos(2 * math.pi * uniform(rng))


@inline
def _quantile(of: Distributions, activity: int, level: float) -> int:
    place, shape = level * _QUANTILES, of.shape[activity]
    step = min(int(place), _QUANTILES - 1)
    below, above = of.quantiles[shape, step], of.quantiles[shape, step + 1]
    share = below + (place - step) * (above - below)
    return int(of.low[activity] + share * of.width[activity] + 0.5)
