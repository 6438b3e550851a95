"""Plans in which every feature binds: 1 s of this version against 10 s of another checkout."""

import json
from collections.abc import Callable, Iterable
from pathlib import Path
from statistics import mean

from tqdm import tqdm

from benchmarks import mixed_plans
from benchmarks.common import Document, arguments, instances, print_table, with_options
from benchmarks.versions import versions

FAMILIES: dict[str, Callable[[Path, int], Iterable[Document]]] = {
    "team": lambda _, count: map(mixed_plans.team, range(count)),
    "j120": lambda data, count: map(mixed_plans.from_instance, instances(data / "j120", count)),
    "large": lambda _, count: map(mixed_plans.large, range(count)),
    "large-team": lambda _, count: (mixed_plans.team(seed, 1000, 60) for seed in range(count)),
}


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("checkout", type=Path, help="the folder of the version to compare with")
    parser.add_argument("--families", nargs="*", choices=FAMILIES, default=list(FAMILIES))
    parser.add_argument("--requests", type=Path, help="a folder of JSON files, as one more family")
    parser.add_argument("--instances", type=int, default=10, help="of each made-up family")
    parser.add_argument("--seconds", type=float, default=1, help="for this version")
    parser.add_argument("--other-seconds", type=float, default=10, help="for the other")
    parser.add_argument("--each", action="store_true", help="print every plan's results too")
    args = parser.parse_args()
    families = {name: list(FAMILIES[name](args.data, args.instances)) for name in args.families}
    if args.requests:
        if not (paths := sorted(args.requests.glob("*.json"))):
            parser.error(f"There is no JSON file in {args.requests}.")
        families[args.requests.name] = [json.loads(path.read_bytes()) for path in paths]

    with versions(args.checkout) as sides:
        runs = list(zip(sides.values(), (args.seconds, args.other_seconds), strict=True))
        results = {
            name: [
                [rank(run(with_options(plan, time_limit=limit))) for run, limit in runs]
                for plan in tqdm(plans, name)
            ]
            for name, plans in families.items()
        }
    if args.each:
        print_table(
            ["Lateness, F and makespan", *sides],
            (
                [f"{name} {number}", *(f"{late:g}, {-f:g}, {end:g}" for late, f, end in pair)]
                for name, pairs in results.items()
                for number, pair in enumerate(pairs)
            ),
        )
    results["All"] = [pair for pairs in results.values() for pair in pairs]
    heading = ["Family", "Plans", "Ahead", "Level", "Behind", "Level or ahead"]
    print_table(
        [*heading, "Mean F", "The other's", "Mean lateness", "The other's"],
        ([name, *figures(pairs)] for name, pairs in results.items()),
    )


def rank(result: Document) -> tuple[float, float, float]:
    """The levels of the objective, each the lower the better."""
    return result["lateness"], -result["F"], result["makespan"]


def figures(pairs: list[list[tuple[float, float, float]]]) -> list[object]:
    ahead, level = sum(a < b for a, b in pairs), sum(a == b for a, b in pairs)
    sides = list(zip(*pairs, strict=True))
    return [
        *(len(pairs), ahead, level, len(pairs) - ahead - level),
        f"{(ahead + level) / len(pairs):.0%}",
        *(f"{mean(-f for _, f, _ in side):.1f}" for side in sides),
        *(f"{mean(lateness for lateness, _, _ in side):.1f}" for side in sides),
    ]


if __name__ == "__main__":
    main()
