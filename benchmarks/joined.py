"""Many j120 instances as one project, against solving them one by one in the same time."""

import random
from pathlib import Path

from benchmarks.common import (
    Document,
    arguments,
    best_makespans,
    gap,
    instances,
    load_document,
    print_table,
    with_options,
)
from benchmarks.versions import solve_here, versions

SECONDS = {8: 2, 80: 10}
"""The time limit, by the number of instances."""


def main() -> None:
    parser = arguments(__doc__, checkout=True)
    parser.add_argument("--only", type=int, choices=SECONDS, help="how many instances to join")
    args = parser.parse_args()
    best, rows = best_makespans(args.data), []
    with versions(args.checkout) as sides:
        for count in [args.only] if args.only else SECONDS:
            paths, seconds = instances(args.data / "j120", count), SECONDS[count]
            known = sum(best[path.name] for path in paths)
            singly = [with_options(load_document(p), time_limit=seconds / count) for p in paths]
            alone = sum(solve_here(each)["makespan"] for each in singly)
            for name, in_a_row in (("Side by side", False), ("In a row", True)):
                plan = with_options(joined(paths, in_a_row=in_a_row), time_limit=seconds)
                totals = [*(total(run(plan)) for run in sides.values()), alone]
                gaps = [f"{gap(each, known):.2f}" for each in totals]
                rows.append([name, len(plan["activities"]), seconds, *gaps])
    print_table(["Gap, %", "Activities", "Seconds", *sides, "One by one"], rows)


def total(result: Document) -> int:
    """The sum of the instances' makespans."""
    return int(sum(each["completion"] for each in result["milestones"]) or result["makespan"])


def joined(paths: list[Path], *, in_a_row: bool) -> Document:
    """The instances' activities in a random order, all using one more resource that never binds.

    In a row, each instance waits for the one before it. Side by side, each has a milestone.
    """
    plan: Document = {"activities": [], "precedences": [], "milestones": []}
    plan["resources"] = [{"id": "shared", "capacity": 100 * len(paths)}]
    last_ones: list[str] = []
    for path in paths:
        part, own = load_document(path), f"{path.stem} "
        plan["resources"] += [each | {"id": own + each["id"]} for each in part["resources"]]
        for task in part["activities"]:
            demands = {own + name: amount for name, amount in task["demands"].items()}
            task |= {"id": own + task["id"], "demands": {"shared": 1} | demands}
        names = [task["id"] for task in part["activities"]]
        links = [
            (own + each["predecessor"], own + each["successor"]) for each in part["precedences"]
        ]
        if in_a_row:
            predecessors, successors = map(set, zip(*links, strict=True))
            links += [(i, j) for i in last_ones for j in names if j not in successors]
            last_ones = [name for name in names if name not in predecessors]
        else:
            milestone = {"id": path.stem, "deadline": 1000, "weight": 1, "activities": names}
            plan["milestones"].append(milestone)
        plan["activities"] += part["activities"]
        plan["precedences"] += [{"predecessor": i, "successor": j} for i, j in links]
    random.Random(0).shuffle(plan["activities"])
    return plan


if __name__ == "__main__":
    main()
