"""Rerun table 3 of Klimek and Łebkowski: every algorithm, criterion and decoder on j30 and j90."""

import math
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from itertools import product
from pathlib import Path
from typing import get_args

import numpy as np
from tqdm import tqdm

from benchmarks.common import arguments, instances, load, print_table
from solver import Options, solve
from solver.compiled.arrays import Floats
from solver.options import Algorithm, Criterion, Rule, Scheme
from solver.warming import warm_up_all

# R6 and R18 give the same order as R5 and R17.
RULES = [rule for rule in get_args(Rule) if rule not in ("R6", "R18")]
VARIANTS = [
    Options("insertion", algorithm, criterion, sgs=sgs, time_limit=math.inf)
    for algorithm, criterion, sgs in product(*map(get_args, (Algorithm, Criterion, Scheme)))
]


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--instances", type=int, help="per set; all by default")
    args = parser.parse_args()
    warm_up_all()
    for name in ("j30", "j90"):
        means = mean_outcomes(instances(args.data / name, args.instances), name)
        print_table(
            [name, "Decoder", "Mean ms", "Best mean F", "Best rules"],
            [describe(variant, means) for variant in VARIANTS],
        )


def runs(variant: Options) -> list[Options]:
    """The variant with each rule that can change it. W2 and W3 consult the rule under K1 alone."""
    matters = variant.algorithm == "W1" or variant.criterion == "K1"
    return [replace(variant, rule=rule) for rule in RULES] if matters else [variant]


def describe(variant: Options, means: dict[Options, Floats]) -> list[str]:
    best = sorted(runs(variant), key=lambda run: -means[run][0])[:4]
    f, seconds = means[best[0]]
    rules = ", ".join(run.rule for run in best) if len(best) > 1 else "any"
    name = f"{variant.algorithm}, {variant.criterion}"
    return [name, variant.sgs, f"{1000 * seconds:.1f}", f"{f:.1f}", rules]


def mean_outcomes(paths: list[Path], label: str) -> dict[Options, Floats]:
    """Mean F and mean seconds of every run."""
    every_run = [run for variant in VARIANTS for run in runs(variant)]
    with ProcessPoolExecutor() as pool:
        each = pool.map(partial(outcomes, every_run), paths)
        means = np.mean(list(tqdm(each, label, total=len(paths))), axis=0)
    return dict(zip(every_run, means, strict=True))


def outcomes(runs: list[Options], path: Path) -> list[tuple[float, float]]:
    problem = load(path, "protection")
    solutions = (solve(problem, options) for options in runs)
    return [(float(each.schedule.f), each.seconds) for each in solutions]


if __name__ == "__main__":
    main()
