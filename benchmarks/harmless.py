"""The mean gap to the best known makespan, with additions that leave the best makespan as it is."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import mean
from typing import NamedTuple

from tqdm import tqdm

from benchmarks.choice_instances import load_choices
from benchmarks.common import (
    Document,
    arguments,
    best_known,
    best_makespans,
    gap,
    instances,
    load_document,
    print_table,
    spread,
    with_options,
)
from benchmarks.harmless_additions import FORMS, DressedPlan
from benchmarks.job_shops import job_shop, job_shop_paths
from benchmarks.joined import joined
from benchmarks.versions import Solve, versions


class Instance(NamedTuple):
    plan: Document
    best_known: int
    seconds: float = 1


def main() -> None:
    parser = arguments(__doc__, checkout=True)
    parser.add_argument("--sets", nargs="+", choices=SETS, default=list(SETS))
    parser.add_argument("--forms", nargs="+", choices=FORMS, default=list(FORMS))
    parser.add_argument("--instances", type=int, default=6, help="of each set that is not joined")
    parser.add_argument("--joins", type=int, default=2, help="plans of each joined set")
    parser.add_argument("--seeds", type=int, default=1, help="runs of each instance in each form")
    parser.add_argument("--seconds", type=float, help="in place of 1 s, and 2 s for joined sets")
    args = parser.parse_args()
    sets = {
        name: SETS[name](args.data, args.joins if name in JOINED else args.instances)
        for name in args.sets
    }
    if args.seconds:
        sets = {name: [i._replace(seconds=args.seconds) for i in own] for name, own in sets.items()}
    with versions(args.checkout) as sides:
        gaps = {
            (side, form, name): mean_gap(run, sets[name], form, args.seeds)
            for form in tqdm(args.forms)
            for name in sets
            for side, run in sides.items()
        }

    def cell(side: str, form: str, name: str) -> str:
        own, plain = gaps[side, form, name], gaps.get((side, "plain", name))
        return f"{own:.2f}" + ("" if form == "plain" or plain is None else f" ({own - plain:+.2f})")

    for side in sides:
        print_table(
            [f"{side}: mean gap, % (against plain)", *(f"{n} ({len(s)})" for n, s in sets.items())],
            ([form, *(cell(side, form, name) for name in sets)] for form in args.forms),
        )


def mean_gap(run: Solve, sample: list[Instance], form: str, seeds: int) -> float:
    gaps = []
    for plan, best, seconds in sample:
        dressed = DressedPlan(plan, best, FORMS[form])
        for seed in range(seeds):
            result = run(with_options(dressed.request, time_limit=seconds, seed=seed))
            gaps.append(gap(dressed.makespan(result), best))
    return mean(gaps)


def hard_j120(data: Path, count: int) -> list[Instance]:
    """From the quarter of the set whose best known makespans lie furthest above their bounds."""
    best, bound = best_makespans(data), best_known(data, "lower_bound")
    paths = instances(data / "j120")
    by_hardness = sorted(paths, key=lambda path: bound[path.name] / best[path.name])
    hardest = set(by_hardness[: len(paths) // 4])
    chosen = spread([path for path in paths if path in hardest], count, centred=True)
    return [Instance(load_document(path), best[path.name]) for path in chosen]


def job_shops(data: Path, count: int) -> list[Instance]:
    best, paths = best_makespans(data / "jobshop"), job_shop_paths(data)
    return [
        Instance(job_shop(path), best[path.name]) for path in spread(paths, count, centred=True)
    ]


def with_modes(name: str, data: Path, count: int) -> list[Instance]:
    best = best_makespans(data / name)
    paths = spread([p for p in instances(data / name) if p.name in best], count, centred=True)
    return [Instance(load_choices(path), best[path.name]) for path in paths]


def joined_j120(data: Path, count: int, *, in_a_row: bool) -> list[Instance]:
    """Each plan joins eight instances from all over the set."""
    best, paths = best_makespans(data), instances(data / "j120", 8 * count)
    return [
        Instance(joined(eight, in_a_row=in_a_row), sum(best[path.name] for path in eight), 2)
        for eight in (paths[first::count] for first in range(count))
    ]


JOINED = {
    "in-a-row": partial(joined_j120, in_a_row=True),
    "side-by-side": partial(joined_j120, in_a_row=False),
}
SETS: dict[str, Callable[[Path, int], list[Instance]]] = {
    "j120": hard_j120,
    "jobshop": job_shops,
    "flexible": partial(with_modes, "flexible"),
    "mmlib100": partial(with_modes, "mmlib100"),
    **JOINED,
}

if __name__ == "__main__":
    main()
