"""Running a part of the search on all of a solve's threads.

The threads never wait for each other. A thread that sleeps can take a millisecond to wake, which
is the time for a hundred schedules. The price is that their interleaving shapes the result, so a
solve that has to repeat exactly uses one thread.
"""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from threading import Event
from typing import Protocol

from solver.running.budget import Budget
from solver.running.cpu_cores import shared_cores

Worker = Callable[[int], Iterator[None]]
"""From a thread's number to its work, which yields wherever it can be paused or ended."""

_IDLE_SECONDS = 0.02


class Best(Protocol):
    """What keeps the best schedule that the threads have found."""

    def is_ideal(self) -> bool: ...

    def report(self, budget: Budget) -> None: ...


def run_threads(
    worker: Worker, count: int, best: Best, budget: Budget, *, until_all_end: bool = False
) -> None:
    """Until the first thread's work ends, the budget does, or the best schedule is ideal.

    While other solves need the cores, further threads pause, unless each has work that must end.
    """
    cores, over = shared_cores(), Event()

    def help_out(thread: int) -> None:
        steps = worker(thread)
        while not (over.is_set() or budget.is_over()):
            if thread >= cores.share and not until_all_end:
                over.wait(_IDLE_SECONDS)
            elif next(steps, True):
                return

    with ThreadPoolExecutor(count, thread_name_prefix="search") as pool:
        helpers = [pool.submit(help_out, thread) for thread in range(1, count)]
        try:
            steps = worker(0)
            while not (best.is_ideal() or budget.is_over() or next(steps, True)):
                best.report(budget)
            if until_all_end:
                wait(helpers)
        finally:
            over.set()
    for helper in helpers:
        helper.result()
