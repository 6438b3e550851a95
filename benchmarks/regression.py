"""Seeded runs on j120 beside another checkout: the passes a second."""

from collections.abc import Iterable
from statistics import median

from tqdm import tqdm

from benchmarks.common import (
    Document,
    arguments,
    instances,
    load_document,
    print_table,
    with_options,
)
from benchmarks.real_plans import as_real_plan
from benchmarks.versions import Solve, versions


def main() -> None:
    parser = arguments(__doc__, checkout=True)
    parser.add_argument("--instances", type=int, default=20)
    args = parser.parse_args()
    paths = instances(args.data / "j120", args.instances)
    sets = {
        "Makespan": [load_document(path) for path in paths],
        "Weighted milestones": [load_document(path, "weighted") for path in paths],
        "Protection weights": [load_document(path, "protection") for path in paths],
        "Lags, releases and windows": list(map(as_real_plan, paths)),
    }
    with versions(args.checkout) as sides:
        rows = [[name, *speeds(tqdm(each, name), [*sides.values()])] for name, each in sets.items()]
    print_table(["Passes a second on j120, median", *sides, "Ratio, median"], rows)


def speeds(plans: Iterable[Document], sides: list[Solve]) -> list[str]:
    """The versions take turns three times, and the quickest run of each counts.

    An instance is left out if a search ends too soon to tell.
    """
    rates = []
    for plan in plans:
        request = with_options(plan, time_limit=60, seed=1, max_schedules=15_000)
        turns = [[run(request)["stats"] for run in sides] for _ in range(3)]
        if min(stats["schedules"] for stats in turns[0]) > 5000:
            own_runs = zip(*turns, strict=True)
            rates.append([max(s["schedules"] / s["seconds"] for s in own) for own in own_runs])
    if not rates:
        return ["–"] * (len(sides) + 1)
    medians = [f"{median(side):,.0f}" for side in zip(*rates, strict=True)]
    return [*medians, f"{median(each[0] / each[-1] for each in rates):.2f}"]


if __name__ == "__main__":
    main()
