"""The serial decoder beside a plain jitted loop over periods and resources, on j120."""

import time
from collections.abc import Callable
from typing import Any

import numpy as np
from tqdm import tqdm

from benchmarks.common import arguments, instances, load, print_table
from solver import Problem
from solver.compiled.arrays import Ints, Rows, entries, ints, zeros
from solver.compiled.jit import inline, kernel
from solver.kernels.decoders import Decoder, decode_serial, new_decoder
from solver.paper.rules import rule_order


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--instances", type=int, default=60)
    args = parser.parse_args()
    plain, ours = np.mean(
        [compare(load(path)) for path in tqdm(instances(args.data / "j120", args.instances))],
        axis=0,
    )
    print_table(
        ["Plain loop, µs", "Serial decoder, µs", "Ratio"],
        [[f"{plain * 1e6:.1f}", f"{ours * 1e6:.1f}", f"{plain / ours:.2f}"]],
    )


def compare(problem: Problem) -> tuple[float, float]:
    orders = random_orders(problem, 300)
    demand = zeros(problem.size, len(problem.capacities))
    demand[problem.demands[:, 0], problem.demands[:, 1]] = problem.demands[:, 2]
    load = zeros(problem.horizon, len(problem.capacities))
    project = (problem.durations, problem.predecessors, demand, problem.capacities, load)
    theirs, ours = zeros(*orders.shape), zeros(*orders.shape)
    seconds = (
        best_time(decode_all_plainly, *project, orders, theirs) / len(orders),
        best_time(decode_all, new_decoder(problem), orders, ours) / len(orders),
    )
    assert (theirs == ours * problem.tick).all()
    return seconds


def random_orders(problem: Problem, count: int) -> Ints:
    return ints([rule_order(problem, "R0", seed) for seed in range(count)])


def best_time(function: Callable[..., None], *args: Any) -> float:
    times = []
    for _ in range(4):
        began = time.perf_counter()
        function(*args)
        times.append(time.perf_counter() - began)
    return min(times)


@kernel
def decode_all(decoder: Decoder, orders: Ints, starts: Ints) -> None:
    for row in range(len(orders)):
        decode_serial(decoder, orders[row], starts[row])


@kernel
def decode_all_plainly(
    duration: Ints,
    links: Rows,
    demand: Ints,
    capacity: Ints,
    load: Ints,
    orders: Ints,
    starts: Ints,
) -> None:
    for row in range(len(orders)):
        start, makespan = starts[row], 0
        for activity in orders[row]:
            begin = 0
            for link in entries(links, activity):
                begin = max(begin, start[links.item[link]] + links.value[link])
            begin = first_fit(load, demand[activity], capacity, begin, duration[activity])
            for period in range(begin, begin + duration[activity]):
                for resource in range(len(capacity)):
                    load[period, resource] += demand[activity, resource]
            start[activity] = begin
            makespan = max(makespan, begin + duration[activity])
        load[:makespan] = 0


@inline
def first_fit(load: Ints, demand: Ints, capacity: Ints, begin: int, duration: int) -> int:
    period = begin
    while period < begin + duration:
        for resource in range(len(capacity)):
            if load[period, resource] + demand[resource] > capacity[resource]:
                begin = period + 1
                break
        period += 1
    return begin


if __name__ == "__main__":
    main()
