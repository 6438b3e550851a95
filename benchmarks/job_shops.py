"""Named people: Taillard's job shops, plain and as ordinary plans, beside another checkout."""

import random
from collections.abc import Callable
from itertools import pairwise
from math import inf
from pathlib import Path
from statistics import mean

from tqdm import tqdm

from benchmarks import cpsat
from benchmarks.common import (
    Document,
    arguments,
    as_problem,
    best_makespans,
    gap,
    print_table,
    spread,
    with_options,
)
from benchmarks.versions import Solve, versions


def main() -> None:
    parser = arguments(__doc__, checkout=True)
    parser.add_argument("--instances", type=int, default=25, help="how many get runs of 1 s")
    parser.add_argument("--long", type=int, default=4, help="how many get runs of 10 s")
    parser.add_argument("--only", choices=["makespan", "lateness"])
    args = parser.parse_args()
    best, every = best_makespans(args.data / "jobshop"), job_shop_paths(args.data)
    paths, sample = spread(every, args.instances), spread(every, args.long, centred=True)

    def gaps(run: Solve, form: Callable[[Path], Document], chosen: list[Path], limit: float) -> str:
        found = (run(with_options(form(path), time_limit=limit)) for path in tqdm(chosen))
        return (
            f"{mean(map(gap, (s['makespan'] for s in found), (best[p.name] for p in chosen))):.2f}"
        )

    with versions(args.checkout) as sides:
        if args.only != "lateness":
            runs = [("1 s", job_shop, paths, 1, "–"), ("As plans, 1 s", as_plan, paths, 1, "–")]
            if sample:
                ends = {p: cpsat.run(as_problem(job_shop(p)), 10).at(11) for p in tqdm(sample)}
                by_cpsat = mean(gap(end or inf, best[path.name]) for path, end in ends.items())
                runs.append(("10 s", job_shop, sample, 10, f"{by_cpsat:.2f}"))
            print_table(
                ["Mean gap, %", "Instances", *sides, "CP-SAT"],
                [
                    [name, len(some), *(gaps(s, form, some, limit) for s in sides.values()), last]
                    for name, form, some, limit, last in runs
                ],
            )
        if args.only != "makespan":
            lateness = [
                [run(with_options(plan, time_limit=1))["lateness"] for run in sides.values()]
                for plan in map(with_due_dates, tqdm(paths))
            ]
            means = [f"{mean(side):,.0f}" for side in zip(*lateness, strict=True)]
            print_table(
                ["With due dates, 1 s", *sides, "Instances with more than the other's"],
                [["Mean lateness", *means, sum(each[0] > each[-1] for each in lateness)]],
            )


def job_shop_paths(data: Path) -> list[Path]:
    """Those up to ta50. The larger ones are easy, since they have many jobs for each machine."""
    names = sorted(best_makespans(data / "jobshop"))
    return [data / "jobshop" / name for name in names if name < "ta51"]


def job_shop(path: Path) -> Document:
    """The file has the counts, and then a line for each job, of machines and durations."""
    _, machines, *numbers = map(int, path.read_text().split())
    tasks: list[Document] = [
        {"id": str(index), "duration": duration, "demands": {f"M{machine}": 1}}
        for index, (machine, duration) in enumerate(zip(numbers[::2], numbers[1::2], strict=True))
    ]
    return {
        "resources": [{"id": f"M{machine}", "capacity": 1} for machine in range(machines)],
        "activities": tasks,
        "precedences": [
            {"predecessor": str(before), "successor": str(after)}
            for before, after in pairwise(range(len(tasks)))
            if after % machines
        ],
    }


def as_plan(path: Path) -> Document:
    """With a deadline, a crew that never binds, and a second person on a third of the tasks.

    Each second person helps one machine or one job, so the best makespan stays what it was.
    """
    plan, rng = job_shop(path), random.Random(path.name)
    machines, helpers = len(plan["resources"]), set()
    for index, task in enumerate(plan["activities"]):
        (machine,) = task["demands"]
        task["demands"]["crew"] = rng.randint(1, 3)
        if rng.random() < 1 / 3:
            helpers.add(helper := f"helper of {rng.choice([machine, index // machines])}")
            task["demands"][helper] = 1
    plan["resources"].append({"id": "crew", "capacity": 3 * machines})
    plan["resources"] += [{"id": helper, "capacity": 1} for helper in sorted(helpers)]
    deadline = sum(task["duration"] for task in plan["activities"]) // 4
    return plan | {"milestones": [{"id": "end", "deadline": deadline, "weight": 1}]}


def with_due_dates(path: Path) -> Document:
    """Each job is due at one and a half times its work, with a weight of 1, 2 or 4."""
    plan, rng = job_shop(path), random.Random(path.name)
    steps, tasks = len(plan["resources"]), plan["activities"]
    jobs = [tasks[first : first + steps] for first in range(0, len(tasks), steps)]
    plan["milestones"] = [
        {
            "id": f"job {number}",
            "deadline": 3 * sum(task["duration"] for task in job) // 2,
            "activities": [job[-1]["id"]],
            "weight": rng.choice([1, 2, 2, 2, 4]),
        }
        for number, job in enumerate(jobs)
    ]
    return plan


if __name__ == "__main__":
    main()
