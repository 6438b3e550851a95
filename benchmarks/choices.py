"""Modes, budgets and skills on the public sets: the gap to the best known makespans."""

import csv
from pathlib import Path
from statistics import mean

from tqdm import tqdm

from app.faults import BadInputError
from app.limits import Limits
from app.scheduling.solving import solve_request, warm_up_everything
from app.validation.reading import read_request
from benchmarks import cpsat_choices
from benchmarks.choice_instances import load_choices
from benchmarks.common import arguments, gap, instances, print_table, spread

SECONDS = {"mmlib50": 1, "mmlib100": 1, "j30mm": 1, "mspsp-1a": 1, "mspsp-1b": 1, "flexible": 2}
LONG_SECONDS = 10


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--only", nargs="+", choices=SECONDS, default=list(SECONDS))
    parser.add_argument("--long", type=int, default=10, help="instances of each MMLIB set at 10 s")
    parser.add_argument("--duels", type=int, default=10, help="instances of each set beside CP-SAT")
    args = parser.parse_args()
    warm_up_everything()
    rows, duels = [], []
    for name in args.only:
        with (args.data / name / "best-known.csv").open() as table:
            known = {row["instance"]: row for row in csv.DictReader(table)}
        paths = [path for path in instances(args.data / name) if path.name in known]
        found = {path: makespan(path, SECONDS[name]) for path in tqdm(paths, name)}
        rows.append([name, SECONDS[name], *figures(found, known, "cpo_10s")])
        if name.startswith("mmlib") and args.long:
            longer = {path: makespan(path, LONG_SECONDS) for path in tqdm(spread(paths, args.long))}
            rows.append([name, LONG_SECONDS, *figures(longer, known, "cpo_60s")])
        if some := spread([path for path in paths if found[path]], args.duels):
            duels.append([name, SECONDS[name], *duel(some, found, known, SECONDS[name])])
    print_table(
        [
            "Set",
            "Seconds",
            "Feasible",
            "Solved",
            "Infeasible, with a schedule",
            "Mean gap",
            "CP Optimizer's",
            "Mean makespan",
            "Best known",
        ],
        rows,
    )
    print_table(["Set", "Seconds", "Instances", "Mean gap", "CP-SAT's", "CP-SAT found none"], duels)


def makespan(path: Path, seconds: float) -> int | None:
    try:
        document = load_choices(path) | {"options": {"time_limit": seconds}}
        return solve_request(read_request(document, Limits())).makespan
    except BadInputError:
        return None


def figures(
    found: dict[Path, int | None], known: dict[str, dict[str, str]], column: str
) -> list[object]:
    """CP Optimizer's published gap is that in this column, on the same instances."""
    feasible = {path: known[path.name] for path in found if known[path.name]["best_makespan"]}
    solved = [
        (own, int(row["best_makespan"]), row.get(column))
        for path, row in feasible.items()
        if (own := found[path])
    ]
    theirs = [gap(int(other), best) for _, best, other in solved if other]
    return [
        *(len(feasible), len(solved), sum(own is not None for own in found.values()) - len(solved)),
        f"{mean(gap(own, best) for own, best, _ in solved):.2f}%",
        f"{mean(theirs):.2f}%" if theirs else "",
        f"{mean(own for own, _, _ in solved):.2f}",
        f"{mean(best for _, best, _ in solved):.2f}",
    ]


def duel(
    paths: list[Path],
    found: dict[Path, int | None],
    known: dict[str, dict[str, str]],
    seconds: float,
) -> list[object]:
    """At equal time. Where CP-SAT finds nothing, the instance is left out of both means."""
    gaps = []
    for path in tqdm(paths):
        best, ours = int(known[path.name]["best_makespan"]), found[path]
        if ours and (
            theirs := cpsat_choices.makespan(read_request(load_choices(path), Limits()), seconds)
        ):
            gaps.append((gap(ours, best), gap(theirs, best)))
    means = [f"{mean(each):.2f}%" for each in zip(*gaps, strict=True)] or ["", ""]
    return [len(paths), *means, len(paths) - len(gaps)]


if __name__ == "__main__":
    main()
