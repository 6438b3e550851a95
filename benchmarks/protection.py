"""Protection weights: `optimize` at 1 s beside the paper's best variant on the same instances."""

from statistics import mean

from tqdm import tqdm

from benchmarks.common import arguments, instances, load, print_table
from benchmarks.paper import mean_outcomes
from solver import Options, solve


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--instances", type=int, default=96, help="per set")
    args = parser.parse_args()
    samples = {name: instances(args.data / name, args.instances) for name in ("j30", "j90")}
    papers = {name: mean_outcomes(paths, name) for name, paths in samples.items()}
    rows = []
    for name, means in papers.items():
        best = max(means, key=lambda run: means[run][0])
        problems = (load(path, "protection") for path in tqdm(samples[name], name))
        schedules = [solve(problem, Options(time_limit=1)).schedule for problem in problems]
        theirs, ours = means[best][0], mean(float(each.f) for each in schedules)
        variant = f"{best.algorithm}, {best.criterion}, {best.rule}, {best.sgs}"
        gain, missed = f"{ours / theirs - 1:.1%}", sum(not each.deadlines_met for each in schedules)
        rows.append([name, variant, f"{theirs:.1f}", f"{ours:.1f}", gain, missed])
    print_table(["Set", "Best variant", "Its F", "F of optimize", "Gain", "Deadlines missed"], rows)


if __name__ == "__main__":
    main()
