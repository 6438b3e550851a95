"""Named people: Taillard's job shops, plain and as ordinary plans, beside another checkout."""

import random
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from statistics import mean

import numpy as np
from tqdm import tqdm

from benchmarks import cpsat
from benchmarks.common import arguments, best_makespans, gap, print_table
from benchmarks.other_version import Solve, solver_of
from solver import Milestone, Options, Problem, solve
from solver.compiled.arrays import ints


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("checkout", type=Path, help="the folder of the version to compare with")
    parser.add_argument("--long", type=int, default=4, help="how many get runs of 10 s")
    parser.add_argument("--only-lateness", action="store_true")
    args = parser.parse_args()
    best = best_makespans(args.data / "jobshop")
    paths = [args.data / "jobshop" / name for name in sorted(best) if name < "ta51"]
    sample = [paths[(2 * at + 1) * len(paths) // (2 * args.long)] for at in range(args.long)]

    def gaps(run: Solve, form: Callable[[Path], Problem], chosen: list[Path], limit: float) -> str:
        found = (run(form(path), Options(time_limit=limit)).schedule for path in tqdm(chosen))
        return f"{mean(map(gap, (s.makespan for s in found), (best[p.name] for p in chosen))):.2f}"

    with solver_of(args.checkout) as theirs:
        sides: list[Solve] = [solve, theirs]
        if not args.only_lateness:
            traces = [(cpsat.run(job_shop(path), 10), best[path.name]) for path in tqdm(sample)]
            by_cpsat = mean(gap(trace.at(11) or np.inf, known) for trace, known in traces)
            runs = [
                ("1 s", job_shop, paths, 1, "–"),
                ("10 s", job_shop, sample, 10, f"{by_cpsat:.2f}"),
                ("As plans, 1 s", as_plan, paths, 1, "–"),
            ]
            print_table(
                ["Mean gap, %", "Instances", "Leeway", "The other", "CP-SAT"],
                [
                    [name, len(chosen), *(gaps(each, form, chosen, limit) for each in sides), last]
                    for name, form, chosen, limit, last in runs
                ],
            )
        pairs = [
            [float(each(problem, Options(time_limit=1)).schedule.lateness) for each in sides]
            for problem in map(with_due_dates, tqdm(paths))
        ]
    print_table(
        ["Mean lateness at 1 s", "The other's", "Instances with more than the other's"],
        [
            [
                *(f"{mean(side):,.0f}" for side in zip(*pairs, strict=True)),
                sum(a > b for a, b in pairs),
            ]
        ],
    )


def job_shop(path: Path) -> Problem:
    """The file has the counts, and then a line for each job, of machines and durations."""
    _, machines, *numbers = map(int, path.read_text().split())
    machine, durations = ints(numbers).reshape(-1, 2).T
    return Problem(
        durations,
        capacities=[1] * machines,
        demands=[(index, used, 1) for index, used in enumerate(machine)],
        links=[(i, i + 1, durations[i]) for i in range(len(durations)) if (i + 1) % machines],
    )


def as_plan(path: Path) -> Problem:
    """With a deadline, a crew that never binds, and a second person on a third of the tasks.

    Each second person helps one machine or one job, so the best makespan stays what it was.
    """
    problem, rng = job_shop(path), random.Random(path.name)
    machines = len(problem.capacities)
    crew, demands = machines, problem.demands.tolist()
    for task, machine, _ in problem.demands.tolist():
        demands.append([task, crew, rng.randint(1, 3)])
        if rng.random() < 1 / 3:
            demands.append([task, crew + 1 + rng.choice([machine, machines + task // machines]), 1])
    return problem.but(
        capacities=[1] * machines + [3 * machines] + [1] * (machines + problem.size // machines),
        demands=demands,
        milestones=[Milestone(int(problem.durations.sum()) // 4)],
    )


def with_due_dates(path: Path) -> Problem:
    """Each job is due at one and a half times its work, with a weight of 1, 2 or 4."""
    problem, rng = job_shop(path), random.Random(path.name)
    steps = len(problem.capacities)
    work = problem.durations.reshape(-1, steps).sum(axis=1).tolist()
    return problem.but(
        milestones=[
            Milestone(
                3 * own // 2, (steps * job + steps - 1,), Fraction(rng.choice([1, 2, 2, 2, 4]))
            )
            for job, own in enumerate(work)
        ]
    )


if __name__ == "__main__":
    main()
