"""Drawing the durations of runs at random."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.compiled.arrays import Floats, Ints, ints, zeros
from solver.compiled.jit import inline, kernel
from solver.compiled.random_numbers import uniform
from solver.explain.uncertainty import PARTS, Range, Uncertainty
from solver.model.problem import Problem

_SHAPES, _QUANTILES = 512, 1024
_LEVELS = np.linspace(0, 1, _QUANTILES + 1)
_FINE = 10**6
"""Factors and chances are drawn as so many parts of 1."""


class Source(NamedTuple):
    """One thing that is uncertain: an activity's own duration, or a risk."""

    is_risk: bool
    number: int


class _Variables(NamedTuple):
    """Each is drawn as its `low`, plus its `width` times a quantile of its `shape`."""

    low: Floats
    width: Floats
    shape: Ints
    quantiles: Floats
    correlation: float
    correlated: int
    """So many of the first variables have that correlation."""


class Distributions:
    """The variables are each activity's rest, three for each risk, and two for a trend."""

    def __init__(self, problem: Problem, uncertainty: Uncertainty) -> None:
        self._uncertainty, size, done = uncertainty, problem.size, uncertainty.done
        spans = (uncertainty.optimistic, problem.durations, uncertainty.pessimistic)
        ranges = [np.column_stack([(each - done) * float(PARTS) for each in spans])]
        for risk in uncertainty.risks:
            own = np.array([Range(0, 0, 1), risk.factor, risk.delay], dtype=float)
            ranges.append(own * [[_FINE], [_FINE], [PARTS]])
        low, likely, high = np.concatenate(ranges).T.copy()
        self._planned, self._varies = likely[:size], (low < high)[:size]
        self._longest = (uncertainty.longest - done) * PARTS
        behind = np.broadcast_to(uncertainty.unassessed, size) * PARTS * self._varies
        self._running, self._behind = np.flatnonzero(behind), behind[behind > 0]

        width = high - low
        modes = np.round((likely - low) / np.maximum(width, 1e-9) * _SHAPES)
        modes, shape = np.unique(modes, return_inverse=True)
        shape[size::3] = len(modes)
        tables = [*(_pert_quantiles(each / _SHAPES) for each in modes), _LEVELS]
        if trend := uncertainty.trend:
            levels = _LEVELS.clip(0.5 / _QUANTILES, 1 - 0.5 / _QUANTILES)
            free = np.flatnonzero(self._varies & uncertainty.lacks_estimates)
            low[free], width[free], shape[free] = 0, likely[free], len(tables)
            low, width = np.append(low, [0, 0]), np.append(width, [_FINE, _FINE])
            shape = np.append(shape, [len(tables) + 1, len(tables) + 2])
            tables += [trend.activity_factors(levels), trend.project_factors(levels)]
            tables.append(trend.paces(levels))
        correlation = float(uncertainty.correlation)
        self._variables = _Variables(low, width, ints(shape), np.array(tables), correlation, size)

    def draw(self, rng: Ints, runs: int, without: Source | None = None) -> Ints:
        """Draw a row for each run: the durations that are left, and then the pace, all in parts.

        The same `rng` gives the same runs with and `without` one source of uncertainty.
        """
        size, drawn = len(self._planned), zeros(runs, len(self._variables.low) + 1)
        _draw(self._variables, rng, drawn)
        if without and not without.is_risk:
            drawn[:, without.number] = self._planned[without.number]
        if not (self._uncertainty.trend or self._uncertainty.risks):
            drawn[:, size] = PARTS
            return drawn
        found = zeros(runs, size + 1)
        factor, pace = drawn[:, -3:-1].T / _FINE if self._uncertainty.trend else np.ones((2, runs))
        drawn[:, self._running] += ints(np.outer(1 - 1 / factor, self._behind))
        _scale(drawn, factor * pace, self._varies, self._longest, found)
        found[:, size] = np.round(pace * PARTS)
        self._add_risks(drawn[:, size:], found, without)
        return found

    def spreads(self) -> Floats:
        """Return roughly how widely each activity's own duration varies, in parts."""
        of, size = self._variables, len(self._planned)
        return np.asarray(of.width[:size] * of.quantiles.std(axis=1)[of.shape[:size]])

    def _add_risks(self, drawn: Ints, durations: Ints, without: Source | None) -> None:
        """All factors come before all delays, so that the order of the risks does not matter."""
        for is_delay in (False, True):
            for number, risk in enumerate(self._uncertainty.risks):
                level, factor, delay = drawn[:, 3 * number : 3 * number + 3].T
                happens = (level < risk.probability * _FINE) | (risk.probability == 1)
                runs = np.flatnonzero(happens & (without != Source(True, number)))[:, np.newaxis]
                own = durations[runs, risk.activities]
                changed = own + delay[runs] if is_delay else np.round(own * (factor[runs] / _FINE))
                longest = self._longest[risk.activities]
                durations[runs, risk.activities] = np.minimum(changed, longest)


def _pert_quantiles(mode: float) -> Floats:
    """Tabulate the beta distribution on 0..1 with this mode, at even steps of probability."""
    edges = np.linspace(0, 1, 2 * _QUANTILES + 1)
    middles = (edges[:-1] + edges[1:]) / 2
    mass = np.cumsum(np.append(0, middles ** (4 * mode) * (1 - middles) ** (4 - 4 * mode)))
    return np.interp(_LEVELS, mass / mass[-1], edges)


@kernel
def _draw(of: _Variables, rng: Ints, drawn: Ints) -> None:
    own_share = math.sqrt(1 - of.correlation)
    for run in range(len(drawn)):
        common = math.sqrt(of.correlation) * _normal(rng) if of.correlation else 0.0
        for variable in range(len(of.low)):
            if of.correlation and variable < of.correlated:
                level = math.erfc(-(common + own_share * _normal(rng)) / math.sqrt(2)) / 2
            else:
                level = uniform(rng)
            drawn[run, variable] = _quantile(of, variable, level)


@kernel
def _scale(
    drawn: Ints, factors: Floats, varies: NDArray[np.bool_], longest: Floats, durations: Ints
) -> None:
    for run, factor in enumerate(factors):
        for activity, most in enumerate(longest):
            scaled = drawn[run, activity] * (factor if varies[activity] else 1.0)
            durations[run, activity] = int(min(max(scaled, 0.0), most) + 0.5)


@inline
def _normal(rng: Ints) -> float:
    """Draw a standard normal number by the Box-Muller transform."""
    return math.sqrt(-2 * math.log(1 - uniform(rng))) * math.cos(2 * math.pi * uniform(rng))


@inline
def _quantile(of: _Variables, variable: int, level: float) -> int:
    place, shape = level * _QUANTILES, of.shape[variable]
    step = min(int(place), _QUANTILES - 1)
    below, above = of.quantiles[shape, step], of.quantiles[shape, step + 1]
    share = below + (place - step) * (above - below)
    return int(of.low[variable] + share * of.width[variable] + 0.5)
