"""Do the percentiles of the end hold? A back-test on finished projects, cross-validated by project.

No fit leans on Leeway's default here, since that was fitted to these same projects.
"""

import json
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from app.calibration.backtest import backtest
from app.calibration.fitting import LEVELS, fit, pinball_loss
from app.calibration.history import History
from app.limits import Limits
from app.validation.reading import read_project
from benchmarks.common import (
    Document,
    arguments,
    instances,
    load_document,
    print_table,
    with_options,
)
from benchmarks.versions import versions


def main() -> None:
    parser = arguments(__doc__, checkout=True)
    args = parser.parse_args()
    paths = sorted((args.data / "finished").glob("*.json"))
    histories = [History(read_project(finished(path), Limits())) for path in paths]
    print("Fitted to all:", fit(histories, default_weight=0).model_dump())
    print_table(
        [
            *("Planned time gone", "Projects", "p50 met", "p80 met", "p95 met", "Loss"),
            *("Plain, on the planned rest", "Plain, on the rescheduled rest"),
        ],
        (
            [
                f"{stage.elapsed:.0%}",
                stage.projects,
                *(f"{x.met:.0%} ({x.low:.0%} to {x.high:.0%})" for x in stage.coverage),
                *(f"{each:.4f}" for each in (stage.loss, *plain_losses(histories, stage.elapsed))),
            ]
            for stage in backtest(histories, default_weight=0).stages
        ),
    )
    if args.checkout:
        print_table(["10,000 runs", "Seconds"], timings(args.data, args.checkout))


def finished(path: Path) -> Document:
    record = json.loads(path.read_bytes())
    for each in record["project"]["activities"]:
        each["actual_start"], each["actual_finish"] = record["actual"][each["id"]]
    return dict(record["project"])


def plain_losses(histories: list[History], stage: float) -> Iterator[float]:
    """The other projects' quantiles of actual over planned length, times the time that is left."""
    running = [each for each in histories if stage in each.outlooks]
    ratios = [np.quantile([x.actual for x in histories if x is not own], LEVELS) for own in running]
    rescheduled = [each.outlooks[stage].planned_end / each.planned for each in running]
    for ends in (np.ones(len(running)), np.array(rescheduled)):
        forecasts = stage + np.array(ratios) * (ends - stage)[:, np.newaxis]
        yield pinball_loss(forecasts, np.array([each.actual for each in running]))


def timings(data: Path, checkout: Path) -> Iterator[list[str]]:
    """Of each version's default model, on 10 j120 instances. Each takes the best of three turns."""
    options = {"method": "priority", "simulations": 10_000}
    plans = [with_options(load_document(x), **options) for x in instances(data / "j120", 10)]
    with versions(checkout) as sides:
        seconds = np.zeros((len(plans), 3, len(sides)))
        for plan, turn, side in np.ndindex(seconds.shape):
            began = time.perf_counter()
            list(sides.values())[side](plans[plan])
            seconds[plan, turn, side] = time.perf_counter() - began
    for name, mean in zip(sides, seconds.min(axis=1).mean(axis=0), strict=True):
        yield [name, f"{mean:.3f}"]


if __name__ == "__main__":
    main()
