"""Each method of the search is taken away in turn, on the kind of project that it is meant for."""

from collections.abc import Callable
from pathlib import Path
from statistics import mean
from unittest.mock import patch

from benchmarks import harmless, mixed_plans, replanning, synthetic
from benchmarks.common import (
    Document,
    arguments,
    instances,
    load_document,
    print_table,
    with_options,
)
from benchmarks.scale import SHAPES
from benchmarks.versions import solve_here, warm_up
from solver.search.methods import METHODS

Plans = Callable[[Path], list[Document]]


def _of_set(name: str, count: int) -> Plans:
    return lambda data: [each.plan for each in harmless.SETS[name](data, count)]


def _mplib(data: Path) -> list[Document]:
    return [load_document(path) | {"milestones": []} for path in instances(data / "mplib", 3)]


def _changed_j120(data: Path) -> list[Document]:
    """A move costs as much as a period on every milestone."""
    plans = [replanning.changed(path, 1)[0] for path in instances(data / "j120", 6)]
    return [
        with_options(each, move_cost=round(sum(m["weight"] for m in each["milestones"]), 1))
        for each in plans
    ]


TRIALS: list[tuple[str, str, Plans]] = [
    ("decomposition", "Eight j120 in a row", _of_set("in-a-row", 2)),
    ("replanning", "j120 after a change", _changed_j120),
    ("evolution", "Hard j120", _of_set("j120", 6)),
    ("crashing", "MMLIB100", _of_set("mmlib100", 6)),
    ("crashing", "Teams", lambda _: [mixed_plans.team(seed) for seed in range(4)]),
    ("resequencing", "Job shops", _of_set("jobshop", 4)),
    ("dispatching", "5,000, wide", lambda _: [synthetic.project(5000, **SHAPES["wide"])] * 2),
    ("justification", "5,000, deep", lambda _: [synthetic.project(5000, **SHAPES["deep"])] * 2),
    ("rolling_horizon", "MPLIB", _mplib),
]


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--only", nargs="+", choices=sorted({name for name, _, _ in TRIALS}))
    args = parser.parse_args()
    warm_up()
    rows = []
    for name, title, make in TRIALS:
        if args.only and name not in args.only:
            continue
        plans = make(args.data)
        figure = "F" if plans[0].get("milestones") else "makespan"
        figure += " less moves" * ("baseline" in plans[0])
        with_it = mean_of(plans)
        with patch("solver.solving.METHODS", [each for each in METHODS if each.name != name]):
            rows.append([name, title, len(plans), figure, with_it, mean_of(plans)])
    print_table(["Method", "Projects", "Runs", "Mean at 1 s", "With it", "Without it"], rows)


def mean_of(plans: list[Document]) -> str:
    requests = (with_options(plan, time_limit=1, seed=seed) for seed, plan in enumerate(plans))
    return f"{mean(map(figure_of, requests)):,.1f}"


def figure_of(request: Document) -> float:
    """F less the cost of the moves, or without milestones the makespan."""
    result = solve_here(request)
    moves = request["options"].get("move_cost", 0) * len(result.get("moved") or ())
    return float(result["F"] - moves if result["milestones"] else result["makespan"])


if __name__ == "__main__":
    main()
