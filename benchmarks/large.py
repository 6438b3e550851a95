"""Large projects: a tenth of the time of another checkout, and MPLIB beside published makespans."""

from pathlib import Path

from benchmarks import synthetic
from benchmarks.common import arguments, as_problem, instances, load, print_table
from benchmarks.other_version import solver_of
from benchmarks.scale import SHAPES
from solver import Options, Solution, solve

PUBLISHED = {343: 1363, 686: 902, 1002: 310, 1345: 1206, 1688: 2325, 2029: 1115}
"""The better of CP Optimizer and CP-SAT after 900 s, from PyJobShop/Experiments."""


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("checkout", type=Path, help="the folder of the version to compare with")
    parser.add_argument("--only", choices=["plans", "mplib"])
    args = parser.parse_args()
    with solver_of(args.checkout) as theirs:
        if args.only != "mplib":
            problems = {name: load(args.data / "plans" / name) for name in ("p6-7.xer", "p6-8.xer")}
            for name, shape in SHAPES.items():
                problems[name] = as_problem(synthetic.project(10_000, **shape))
            print_table(
                ["Project", "In 2 s", "Passes a second", "The other in 20 s", "Passes a second"],
                [
                    [
                        name,
                        *figures(solve(problem, Options(time_limit=2))),
                        *figures(theirs(problem, Options(time_limit=20))),
                    ]
                    for name, problem in problems.items()
                ],
            )
        if args.only != "plans":
            rows = []
            for path in instances(args.data / "mplib"):
                problem, number = load(path).but(milestones=()), int(path.stem.split("_")[-1])
                found = (each(problem, Options(time_limit=5)) for each in (solve, theirs))
                rows.append([number, *(s.schedule.makespan for s in found), PUBLISHED[number]])
            print_table(["Portfolio", "Makespan in 5 s", "The other's", "Published"], rows)


def figures(solution: Solution) -> list[str]:
    schedule = solution.schedule
    value = f"F {int(schedule.f):,}, " * bool(schedule.milestones) + f"end {schedule.makespan:,}"
    return [value, f"{solution.schedules / solution.seconds:,.0f}"]


if __name__ == "__main__":
    main()
