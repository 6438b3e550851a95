"""Large projects: quality and memory, the cost of a schedule, and how well time limits hold."""

import resource
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from typing import Any

import numpy as np

from benchmarks import synthetic
from benchmarks.common import arguments, as_problem, print_table
from benchmarks.decoder import best_time, decode_all, random_orders
from solver import Options, Problem, solve
from solver.kernels.decoders import new_decoder
from solver.warming import warm_up_all

SHAPES: dict[str, dict[str, Any]] = {
    "deep": {},
    "wide": {"reach": 10_000},
    "200 resources": {"resources": 200, "reach": 2000},
}
METHODS = {
    "optimize": {},
    "exact": {"method": "exact"},
    "insertion W3 K1": {"method": "insertion", "algorithm": "W3"},
    "insertion W3 K1 parallel": {"method": "insertion", "algorithm": "W3", "sgs": "parallel"},
    "priority R11 parallel": {"method": "priority", "rule": "R11", "sgs": "parallel"},
}


def main() -> None:
    arguments(__doc__, data=False).parse_args()
    warm_up_all()
    # A process each, so that the peak of memory is that solve's own.
    with ProcessPoolExecutor(1, get_context("forkserver"), max_tasks_per_child=1) as pool:
        print_table(
            ["Shape", "F by rule", "F", "Ceiling", "Makespan", "Floor", "Seconds", "Peak MB"],
            pool.map(solve_large, SHAPES),
        )
    print_table(
        ["Activities", "Shape", "Decoding, µs", "In minutes, µs", "Ratio", "Ratio in the search"],
        (cost(size, shape) for size in (100, 1000, 10_000) for shape in SHAPES),
    )
    problems = [as_problem(synthetic.project(10_000, **shape)) for shape in SHAPES.values()]
    print_table(
        ["Method", "Longest at a limit of 0.1 s", "Longest at 1 s"],
        (
            [name, *(f"{longest(problems, limit, options):.2f}" for limit in (0.1, 1))]
            for name, options in METHODS.items()
        ),
    )


def solve_large(shape: str) -> list[object]:
    problem = as_problem(synthetic.project(10_000, **SHAPES[shape]))
    solution, by_rule = solve(problem, Options(time_limit=5)), solve(problem, Options("priority"))
    schedule, bounds = solution.schedule, solution.bounds
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
    figures = [by_rule.schedule.f, schedule.f, bounds.f, schedule.makespan, bounds.makespan]
    return [shape, *figures, f"{solution.seconds:.2f}", peak]


def cost(size: int, shape: str) -> list[object]:
    in_days = synthetic.project(size, **SHAPES[shape])
    days, minutes = as_problem(in_days), as_problem(synthetic.in_minutes(in_days))
    decoding = [decoding_seconds(problem) for problem in (days, minutes)]
    runs = [solve(problem, Options(max_schedules=3_000_000 // size)) for problem in (days, minutes)]
    searching = [run.seconds / run.schedules for run in runs]
    ratio = f"{searching[1] / searching[0]:.1f}" if min(r.schedules for r in runs) > 50 else "–"
    microseconds = (f"{seconds * 1e6:,.1f}" for seconds in decoding)
    return [size, shape, *microseconds, f"{decoding[1] / decoding[0]:.1f}", ratio]


def decoding_seconds(problem: Problem) -> float:
    orders = random_orders(problem, 50_000 // problem.size)
    return best_time(decode_all, new_decoder(problem), orders, np.zeros_like(orders)) / len(orders)


def longest(problems: list[Problem], limit: float, options: Any) -> float:
    times = []
    for problem in problems:
        began = time.perf_counter()
        solve(problem, Options(time_limit=limit, **options))
        times.append(time.perf_counter() - began)
    return max(times)


if __name__ == "__main__":
    main()
