"""Many j120 instances as one project, against solving them one by one in the same time."""

import random
from pathlib import Path

import numpy as np

from benchmarks.common import arguments, best_makespans, gap, instances, load, print_table
from benchmarks.other_version import Solve, solver_of
from solver import Milestone, Options, Problem, solve


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("checkout", type=Path, help="the folder of the version to compare with")
    args = parser.parse_args()
    best, rows = best_makespans(args.data), []
    with solver_of(args.checkout) as theirs:
        for count, seconds in ((8, 2), (80, 10)):
            paths = instances(args.data / "j120", count)
            parts, known = list(map(load, paths)), [best[path.name] for path in paths]
            singly = [solve(each, Options(time_limit=seconds / count)) for each in parts]
            alone = gap(sum(each.schedule.makespan for each in singly), sum(known))
            for name, in_a_row in (("Side by side", False), ("In a row", True)):
                problem = joined(parts, in_a_row=in_a_row)
                gaps = [gap(total(each, problem, seconds), sum(known)) for each in (solve, theirs)]
                rows.append([name, problem.size, seconds, *(f"{g:.2f}" for g in (*gaps, alone))])
    print_table(["Gap, %", "Activities", "Seconds", "Leeway", "The other", "One by one"], rows)


def total(run: Solve, problem: Problem, seconds: float) -> int:
    schedule = run(problem, Options(time_limit=seconds)).schedule
    return sum(each.completion for each in schedule.milestones) or schedule.makespan


def joined(parts: list[Problem], *, in_a_row: bool) -> Problem:
    """In a random order, and all using one more resource that never binds."""
    size = sum(each.size for each in parts)
    index = np.array(random.Random(0).sample(range(size), size))
    durations, capacities = np.zeros(size, dtype=int), [100 * len(parts)]
    demands, links, milestones = [[each, 0, 1] for each in range(size)], [], []
    last_ones = np.zeros(0, dtype=int)
    for part in parts:
        own, index = index[: part.size], index[part.size :]
        durations[own] = part.durations
        demands += [[own[i], len(capacities) + r, amount] for i, r, amount in part.demands.tolist()]
        capacities += part.capacities.tolist()
        links += [(own[i], own[j], offset) for i, j, offset in part.links.tolist()]
        if in_a_row:
            first_ones = own[part.predecessors.lengths() == 0]
            links += [(i, j, durations[i]) for i in last_ones for j in first_ones]
            last_ones = own[part.successors.lengths() == 0]
        else:
            milestones.append(Milestone(1000, tuple(own.tolist())))
    return Problem(
        durations, capacities=capacities, demands=demands, links=links, milestones=milestones
    )


if __name__ == "__main__":
    main()
