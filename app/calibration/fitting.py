"""Fitting the parameters of `experience`: durations first, and then the waiting that is left."""

import math
from collections.abc import Sequence
from itertools import product

import numpy as np

from app.calibration.history import History
from app.schemas.experience import Experience
from app.translation.experience import weighted_median
from solver.facade import Floats, Trend

LEVELS = np.array([0.5, 0.8, 0.95])
"""The percentiles that are fitted and tested."""
DEFAULT_WEIGHT = 5
"""The default counts for so many projects."""

_RUNS = 200
_DEVIATIONS_PER_MEDIAN_ONE = 1.4826
"""Of a normal distribution."""
_MOST_LOG_WAIT, _LEAST_LOG_WAIT, _GRID = 1.0, -0.6, np.linspace(-1, 1, 5)


def fit(histories: Sequence[History], default_weight: float = DEFAULT_WEIGHT) -> Experience:
    """Fit the model to finished projects. With few of them, it stays near the default."""
    if not histories:
        return Experience()
    share = own_share(len(histories), default_weight)
    of_durations = _towards_the_default(_of_durations(histories), share)
    without_waiting = Experience(**of_durations, wait=0, wait_tail=0)
    of_waiting = _towards_the_default(_of_waiting(histories, without_waiting), share)
    return Experience(**of_durations, **of_waiting)


def own_share(projects: int, default_weight: float) -> float:
    """Return how far a fit to so many projects rests on them, and not on the default."""
    return projects / (projects + default_weight)


def pinball_loss(forecasts: Floats, actual: Floats) -> float:
    """Return the mean pinball loss of percentile forecasts. True percentiles minimize it.

    `forecasts` has a row of `LEVELS` for each actual value.
    """
    error = actual[:, np.newaxis] - forecasts
    return float(np.maximum(LEVELS * error, (LEVELS - 1) * error).mean())


def _towards_the_default(own: dict[str, float], share: float) -> dict[str, float]:
    default = Experience().model_dump()
    return {name: round(share * x + (1 - share) * default[name], 3) for name, x in own.items()}


def _of_durations(histories: Sequence[History]) -> dict[str, float]:
    """Fit the duration parameters from medians, since reported actual dates have gross errors."""
    if not (known := [each.overruns for each in histories if each.overruns]):
        return {}
    deviations = np.concatenate([abs(each.ratios - each.median) for each in known])
    weights = np.concatenate([each.weights for each in known])
    own = min(weighted_median(deviations, weights) * math.sqrt(2) / math.log(2), 1)
    means = np.array([each.mean for each in known])
    between = _DEVIATIONS_PER_MEDIAN_ONE * np.median(abs(means - np.median(means)))
    by_chance = np.median([own**2 / each.sample_size for each in known])
    found = {"overrun": max(min(math.expm1(np.median(means)), 4), -0.9), "activity_spread": own}
    if len(known) > 2:
        found["project_spread"] = min(math.sqrt(max(between**2 - by_chance, 0)), 1)
    return found


def _of_waiting(histories: Sequence[History], without: Experience) -> dict[str, float]:
    """Find the waiting parameters that forecast the ends best.

    Waiting stretches all remaining work alike, so the same simulated runs serve every trial.
    """
    cases = [(each, outlook) for each in histories for outlook in each.outlooks.values()]
    now = np.array([[outlook.now / each.planned] for each, outlook in cases])
    left = np.array([outlook.ends(without, _RUNS) / each.planned for each, outlook in cases]) - now
    lateness = np.array([[outlook.lateness] for _, outlook in cases])
    actual = np.array([each.actual for each, _ in cases])
    # Even steps of probability, in another order for each case.
    levels = np.tile((np.arange(_RUNS) + 0.5) / _RUNS, (len(cases), 1))
    levels = np.random.default_rng(0).permuted(levels, axis=1)

    def loss(point: tuple[float, float]) -> float:
        ends = now + left * Trend(0, 0, 0, *point, lateness).paces(levels)
        return pinball_loss(np.quantile(ends, LEVELS, axis=1).T, actual)

    wait, tail, reach = 0.2, 0.4, 0.8
    for _ in range(8):
        waits = (wait + reach * _GRID).clip(_LEAST_LOG_WAIT, _MOST_LOG_WAIT).tolist()
        tails = (tail + reach * _GRID).clip(0, 1).tolist()
        (wait, tail), reach = min(product(waits, tails), key=loss), reach / 2
    return {"wait": math.expm1(wait), "wait_tail": tail}
