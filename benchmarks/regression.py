"""Seeded runs on j120 beside another checkout: the passes a second."""

from pathlib import Path
from statistics import median

from tqdm import tqdm

from benchmarks.common import arguments, instances, load, print_table
from benchmarks.other_version import Solve, solver_of
from benchmarks.real_plans import as_real_plan
from solver import Options, Problem, solve


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("checkout", type=Path, help="the folder of the version to compare with")
    parser.add_argument("--instances", type=int, default=20)
    args = parser.parse_args()
    paths = instances(args.data / "j120", args.instances)
    sets = {
        "Makespan": [load(path) for path in paths],
        "Weighted milestones": [load(path, "weighted") for path in paths],
        "Protection weights": [load(path, "protection") for path in paths],
        "Lags, releases and windows": list(map(as_real_plan, paths)),
    }
    with solver_of(args.checkout) as theirs:
        rows = [
            [name, f"{speed_ratio(tqdm(each, name), theirs):.2f}"] for name, each in sets.items()
        ]
    print_table(["j120", "Passes a second, against the other's"], rows)


def speed_ratio(problems: "tqdm[Problem]", theirs: Solve) -> float:
    """Each takes turns three times, and its quickest run counts."""
    options, ratios = Options(time_limit=60, seed=1, max_schedules=15_000), []
    for problem in problems:
        runs = [(solve(problem, options), theirs(problem, options)) for _ in range(3)]
        if min(run.schedules for run in runs[0]) > 5000:
            ours, other = (
                max(r[side].schedules / r[side].seconds for r in runs) for side in (0, 1)
            )
            ratios.append(ours / other)
    return median(ratios)


if __name__ == "__main__":
    main()
