"""Weighted milestones: `optimize` beside CP-SAT, on generated ones and on MPLIB portfolios."""

from collections.abc import Iterable
from statistics import mean

from tqdm import tqdm

from benchmarks import cpsat
from benchmarks.common import arguments, instances, load, print_table
from solver import Options, Problem, solve

HEADING = ["Set", "Instances", "Ahead", "Level", "Behind", "Mean F", "CP-SAT's mean F"]
HEADING += ["CP-SAT found nothing", "Deadlines missed"]


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--instances", type=int, default=24, help="of j90 and j120; half of RG300")
    args = parser.parse_args()
    rows = []
    for name, count in (("j90", 1), ("j120", 1), ("rg300", 2)):
        paths = instances(args.data / name, args.instances // count)
        rows.append(duel(f"{name}, 1 s", (load(p, "weighted") for p in tqdm(paths, name)), 1))
    portfolios = tqdm(instances(args.data / "mplib"), "mplib")
    rows.append(duel("mplib, 10 s", map(load, portfolios), 10))
    print_table(HEADING, rows)


def duel(name: str, problems: Iterable[Problem], seconds: float) -> list[object]:
    """Against CP-SAT at 10 s. The means are over the instances on which it found a schedule."""
    pairs, unsolved, missed = [], 0, 0
    for problem in problems:
        schedule = solve(problem, Options(time_limit=seconds)).schedule
        missed += not schedule.deadlines_met
        if (theirs := cpsat.run(problem, 10).at(11)) is None:
            unsolved += 1
        else:
            pairs.append((float(schedule.f), theirs))
    return [
        name,
        len(pairs) + unsolved,
        sum(ours > theirs for ours, theirs in pairs) + unsolved,
        sum(ours == theirs for ours, theirs in pairs),
        sum(ours < theirs for ours, theirs in pairs),
        *(f"{mean(pair[side] for pair in pairs):.1f}" if pairs else "–" for side in (0, 1)),
        unsolved,
        missed,
    ]


if __name__ == "__main__":
    main()
