"""Forecasting each finished project by a model that was fitted to the others."""

import math
from collections.abc import Iterator, Sequence
from statistics import NormalDist

import numpy as np

from app.calibration.fitting import DEFAULT_WEIGHT, LEVELS, fit, own_share, pinball_loss
from app.calibration.history import STAGES, History
from app.schemas.calibration import Backtest, Coverage, Stage

_FOLDS, _RUNS, _CONFIDENCE = 5, 1000, 0.9


def backtest(histories: Sequence[History], default_weight: float = DEFAULT_WEIGHT) -> Backtest:
    """Cross-validate the fit: split the projects into five folds, and leave each out in turn."""
    forecasts: dict[float, list[list[float]]] = {stage: [] for stage in STAGES}
    for fold in range(min(_FOLDS, len(histories))):
        others = [each for at, each in enumerate(histories) if at % _FOLDS != fold]
        experience = fit(others, default_weight)
        for each in histories[fold::_FOLDS]:
            for stage, outlook in each.outlooks.items():
                ends = np.quantile(outlook.ends(experience, _RUNS), LEVELS, method="inverted_cdf")
                forecasts[stage].append([each.actual, *np.ceil(ends) / each.planned])
    return Backtest(
        projects=len(histories),
        own_share=round(own_share(len(histories), default_weight), 3),
        stages=[_stage(stage, rows) for stage, rows in forecasts.items() if rows],
    )


def _stage(elapsed: float, rows: list[list[float]]) -> Stage:
    """Score one stage's forecasts. Each row has a project's actual end, then its percentiles."""
    actual, forecasts = np.array(rows)[:, 0], np.array(rows)[:, 1:]
    met = (actual[:, np.newaxis] <= forecasts).mean(axis=0)
    return Stage(
        elapsed=elapsed,
        projects=len(rows),
        coverage=list(_coverage(met.tolist(), len(rows))),
        loss=round(pinball_loss(forecasts, actual), 4),
    )


def _coverage(shares: list[float], count: int) -> Iterator[Coverage]:
    z = NormalDist().inv_cdf((1 + _CONFIDENCE) / 2)
    for level, share in zip(LEVELS.tolist(), shares, strict=True):
        middle = (share * count + z * z / 2) / (count + z * z)
        reach = z * math.sqrt(share * (1 - share) * count + z * z / 4) / (count + z * z)
        met, low, high = (abs(round(x, 3)) for x in (share, middle - reach, middle + reach))
        yield Coverage(percentile=round(100 * level), met=met, low=low, high=high)
