"""The objective `on_time` beside `reserve`, at equal time, judged on runs that neither has seen.

Each project gets four generated milestones, with deadlines of one of these kinds:

tight     Without the generator's 10% margin, so that its random schedule just meets them.
tighter   7% earlier still. Some are then out of reach.
balanced  10% after the completions of a schedule that was optimised for F. That leaves F no
          reserve to misplace, and `on_time` can gain only by a sturdier list.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from statistics import mean

import numpy as np
from tqdm import tqdm

from app.limits import Limits
from app.scheduling.solving import warm_up_everything
from app.schemas import request
from app.translation.plan import Plan
from app.translation.uncertainty import uncertainty
from app.validation.reading import read_request
from benchmarks.common import Milestones, arguments, instances, load_document, print_table
from solver import Options, Problem, solve
from solver.compiled.arrays import Ints
from solver.explain.risk import Simulation, simulate
from solver.methods import rough_finishes
from solver.model.stages import completions
from solver.paper.generator import SLACK

Deadlines = Callable[[Problem], Problem]

HEADING = ["Projects", "Deadlines", "Weights", "Spread", "Missed, F", "Missed, on_time"]
HEADING += ["Fewer", "Better", "Worse"]
ACTIVITIES_IN_RUNS = 360_000
"""For judging one schedule: 3,000 runs of j120."""


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--instances", type=int, default=23, help="of j120, in the first row")
    parser.add_argument("--seconds", type=float, default=1, help="the real plan gets 3 times that")
    parser.add_argument("--first-row", action="store_true", help="and no others")
    args = parser.parse_args()
    warm_up_everything()
    j120, seconds = instances(args.data / "j120", args.instances), args.seconds
    some, rg300 = j120[::4], instances(args.data / "rg300", len(j120[::6]))
    real = [args.data / "plans" / "p6-7.xer"]
    first = misses("j120", j120, tight, "weighted", 0.6, seconds)
    if args.first_row:
        print_table(HEADING, [first])
        return
    print_table(
        HEADING,
        [
            first,
            *(misses("j120", some, tight, "weighted", each, seconds) for each in (0.3, 1.0)),
            misses("j120", some, tight, "protection", 0.6, seconds),
            misses("j120", some, tighter, "weighted", 0.6, seconds),
            misses("j120", some, balanced, "weighted", 0.6, seconds),
            misses("RG300", rg300, tight, "weighted", 0.6, seconds),
            misses("p6-7.xer", real, tight, "weighted", 0.6, 3 * seconds),
        ],
    )
    print_table(
        ["Without milestones, spread 0.6", "p80, shortest", "p80, on_time"],
        [ends("j120", some, seconds), ends("p6-7.xer", real, 3 * seconds)],
    )


def tight(problem: Problem) -> Problem:
    return with_deadlines(
        problem, [math.ceil(each.deadline / SLACK) for each in problem.milestones]
    )


def tighter(problem: Problem) -> Problem:
    deadlines = [math.ceil(0.93 * each.deadline / SLACK) for each in problem.milestones]
    return with_deadlines(problem, deadlines)


def balanced(problem: Problem) -> Problem:
    starts = solve(
        problem, Options(time_limit=math.inf, max_schedules=30_000, seed=2)
    ).schedule.starts
    reached = completions(problem, problem.network.finishes(starts)).tolist()
    return with_deadlines(problem, [math.ceil(each * SLACK) for each in reached])


def with_deadlines(problem: Problem, deadlines: list[int]) -> Problem:
    pairs = zip(problem.milestones, deadlines, strict=True)
    return problem.but(milestones=[replace(each, deadline=time) for each, time in pairs])


def misses(
    name: str,
    paths: Sequence[Path],
    deadlines: Deadlines,
    kind: Milestones,
    spread: float,
    seconds: float,
) -> list[object]:
    """Better and worse count the projects that differ by more than 2 points."""
    shares = []
    for path in tqdm(paths):
        problem, both = compared(path, deadlines, kind, spread, seconds)
        shares.append([1 - each.chance for each in both])
    by_f, on_time = np.transpose(shares)
    return [
        *(f"{name} ({len(paths)})", deadlines.__name__, problem.weighting, spread),
        *(f"{by_f.mean():.1%}", f"{on_time.mean():.1%}"),
        f"{1 - on_time.sum() / by_f.sum():.0%}" if by_f.any() else "",
        *(sum(on_time < by_f - 0.02), sum(on_time > by_f + 0.02)),
    ]


def ends(name: str, paths: Sequence[Path], seconds: float) -> list[str]:
    p80s = []
    for path in tqdm(paths):
        problem, both = compared(path, None, "as in the file", 0.6, seconds)
        p80s.append([int(problem.counted(each.end.percentiles[1] or 0)) for each in both])
    return [f"{name} ({len(paths)})", *(f"{mean(each):,.1f}" for each in zip(*p80s, strict=True))]


def compared(
    path: Path, deadlines: Deadlines | None, kind: Milestones, spread: float, seconds: float
) -> tuple[Problem, list[Simulation]]:
    plan, problem, by_f = solved_by_f(path, deadlines, kind, seconds)
    ranges = uncertainty(plan, request.Options(spread=spread))
    found = solve(problem, Options(time_limit=seconds, objective="on_time"), uncertainty=ranges)
    runs = ACTIVITIES_IN_RUNS // problem.size
    both = by_f, found.schedule.starts
    return problem, [simulate(problem, starts, ranges, runs, seed=1) for starts in both]


@cache
def solved_by_f(
    path: Path, deadlines: Deadlines | None, kind: Milestones, seconds: float
) -> tuple[Plan, Problem, Ints]:
    asked = read_request(load_document(path, kind), Limits())
    plan = Plan(asked, asked.weighting).covering(lambda plan: rough_finishes(plan.problem), 1.5)
    problem = deadlines(plan.problem) if deadlines else plan.problem
    return plan, problem, solve(problem, Options(time_limit=seconds)).schedule.starts


if __name__ == "__main__":
    main()
