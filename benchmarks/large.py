"""Large projects: a tenth of the time of another checkout, and MPLIB beside published makespans."""

from pathlib import Path

from benchmarks import synthetic
from benchmarks.common import (
    Document,
    arguments,
    instances,
    load_document,
    print_table,
    with_options,
)
from benchmarks.scale import SHAPES
from benchmarks.versions import Solve, versions

PLANS = ("p6-7.xer", "p6-8.xer")
PUBLISHED = {343: 1363, 686: 902, 1002: 310, 1345: 1206, 1688: 2325, 2029: 1115}
"""The better of CP Optimizer and CP-SAT after 900 s, from PyJobShop/Experiments."""


def main() -> None:
    parser = arguments(__doc__, checkout=True)
    projects = [*PLANS, *SHAPES]
    parser.add_argument("--only", nargs="+", choices=[*projects, "plans", "mplib"])
    args = parser.parse_args()
    asked = args.only or ["plans", "mplib"]
    with versions(args.checkout) as sides:
        if names := [name for name in projects if name in asked or "plans" in asked]:
            print_table(
                ["Project", "Version", "Seconds", "Result", "Passes a second"],
                (
                    [name, side, limit, *figures(run, project(args.data, name), limit)]
                    for name in names
                    for (side, run), limit in zip(sides.items(), (2, 20), strict=False)
                ),
            )
        if "mplib" in asked:
            rows = []
            for path in instances(args.data / "mplib"):
                plan = with_options(load_document(path) | {"milestones": []}, time_limit=5)
                number = int(path.stem.split("_")[-1])
                found = [run(plan)["makespan"] for run in sides.values()]
                rows.append([number, *found, PUBLISHED[number]])
            print_table(["Makespan in 5 s", *sides, "Published"], rows)


def project(data: Path, name: str) -> Document:
    if name in PLANS:
        plan = load_document(data / "plans" / name)
        for resource in plan["resources"]:
            resource.pop("assumed_capacity", None)  # only a label, which release 1.1 would refuse
        return plan
    return synthetic.project(10_000, **SHAPES[name])


def figures(run: Solve, plan: Document, seconds: float) -> list[str]:
    result = run(with_options(plan, time_limit=seconds))
    value = f"F {int(result['F']):,}, " * bool(result["milestones"]) + f"end {result['makespan']:,}"
    return [value, f"{result['stats']['schedules'] / result['stats']['seconds']:,.0f}"]


if __name__ == "__main__":
    main()
