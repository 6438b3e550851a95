"""Makespan: the gap to the best known schedules, for `optimize` and for CP-SAT."""

from pathlib import Path
from statistics import mean

from matplotlib.figure import Figure
from tqdm import tqdm

from benchmarks import cpsat
from benchmarks.common import arguments, best_makespans, gap, instances, load, print_table
from solver import Options, solve

SETS = ("j30", "j120", "rg300")
TIMES = (0.01, 0.03, 0.1, 0.3, 1, 10)


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--sets", nargs="+", choices=SETS, default=SETS)
    parser.add_argument("--instances", type=int, default=600, help="of a set, for the short runs")
    parser.add_argument("--duels", type=int, default=30, help="of j120, beside CP-SAT; or 0")
    parser.add_argument("--plot", type=Path, help="where to draw quality against time")
    args = parser.parse_args()
    best = best_makespans(args.data)

    def gaps(paths: list[Path], options: Options) -> list[float]:
        solved = ((solve(load(path), options), best[path.name]) for path in tqdm(paths))
        return [gap(solution.schedule.makespan, known) for solution, known in solved]

    runs = {
        f"{name}, 1 s": gaps(instances(args.data / name, args.instances), Options(time_limit=1))
        for name in args.sets
    }
    print_table(
        ["Run", "Instances", "Mean gap, %", "At the best known"],
        [
            [name, len(g), f"{mean(g):.2f}", sum(each <= 0 for each in g)]
            for name, g in runs.items()
        ],
    )

    if not args.duels:
        return
    sample = instances(args.data / "j120", args.duels)
    ours = {time: mean(gaps(sample, Options(time_limit=time))) for time in TIMES}
    traces = [(cpsat.run(load(path), max(TIMES)), best[path.name]) for path in tqdm(sample)]
    theirs = {}
    for time in sorted({*TIMES, 3}):
        found = [gap(value, known) for trace, known in traces if (value := trace.at(1.02 * time))]
        if len(found) == len(traces):
            theirs[time] = mean(found)
    print_table(
        ["Seconds", "Gap, %", "CP-SAT's gap, %"],
        [[t, f"{ours[t]:.2f}", f"{theirs[t]:.2f}" if t in theirs else "–"] for t in TIMES],
    )
    if args.plot:
        draw({"Leeway optimize": ours, "CP-SAT": theirs}, len(sample)).savefig(args.plot, dpi=130)


def draw(curves: dict[str, dict[float, float]], count: int) -> Figure:
    figure = Figure(figsize=(6.5, 3.6), layout="constrained")
    axes = figure.subplots()
    for (label, curve), style in zip(curves.items(), ("o-", "s--"), strict=True):
        axes.semilogx(list(curve), list(curve.values()), style, label=label)
    axes.set(xlabel="Seconds, two threads", ylabel="Mean gap to the best known, %", ylim=(0, None))
    axes.set_xticks(TIMES, [f"{time:g}" for time in TIMES])
    axes.set_title(f"Makespan on {count} j120 instances (lower is better)")
    axes.grid(alpha=0.3)
    axes.legend()
    return figure


if __name__ == "__main__":
    main()
