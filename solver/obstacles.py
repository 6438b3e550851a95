"""Why a problem has no schedule, or why none was found."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from solver.checker.violations import Overload, find_overloads
from solver.compiled.arrays import NEVER, Ints, ints
from solver.kernels.heads import earliest_possible_starts
from solver.model.modes import Draft
from solver.model.problem import Problem
from solver.model.resolving import chosen, relaxed
from solver.running.budget import StoppedBy


@dataclass(frozen=True)
class Stuck:
    """An activity that comes too late for its fixed start, or for its resources' last window."""

    activity: int
    ready: int
    """The earliest start that its links and its release allow."""
    waits_for: tuple[int, ...]
    """The chain of predecessors that sets that time, nearest first."""
    resources: tuple[int, ...]
    """The resources that it lacks, or for a fixed activity those that its predecessors use."""


class NoScheduleError(Exception):
    """No feasible schedule was found. Only if `why` is "proved" is it certain that none exists."""

    def __init__(
        self, problem: Problem, attempt: Draft, why: StoppedBy | Literal["proved"]
    ) -> None:
        super().__init__(f"no schedule keeps the fixed starts, the windows and the budgets ({why})")
        self.why = why
        self.stuck = _stuck(chosen(problem, attempt.selection), attempt.starts)
        """What went wrong in the best attempt."""
        self.selection = attempt.selection


def find_obstacles(problem: Problem) -> Iterator[Overload | Stuck]:
    """Yield what rules out every schedule and shows without a search. There may be other causes."""
    if not (len(problem.fixed) or len(problem.absences) or problem.calendars):
        return
    problem = problem.derived(relaxed)
    if (problem.latest_starts == NEVER).all():
        return
    of_fixed = problem.demands[np.isin(problem.demands[:, 0], problem.fixed[:, 0])]
    clash = None
    for clash in find_overloads(problem, problem.releases, of_fixed):
        yield clash
    if clash is None:
        yield from _stuck(problem, earliest_possible_starts(problem))


def finishes_unless_stuck(problem: Problem, starts: Ints) -> Ints:
    """Return the finishes, or all 0 if some work has outlasted its calendars or its resources.

    Such work lands beyond the calendars' extent however far they are laid out.
    """
    finishes = problem.network.finishes(starts)
    if problem.calendars is None:
        return finishes
    is_late = (finishes > problem.calendars.extent) & (starts > problem.latest_starts)
    is_stuck = (
        is_late.any() and (starts > problem.but(fixed=(), yielding=()).latest_starts)[is_late].any()
    )
    return np.zeros_like(finishes) if is_stuck else finishes


def chain_of_links(problem: Problem, starts: Ints, activity: int) -> Iterator[tuple[int, int]]:
    """Walk back from an activity: yield each predecessor that holds it longest, and until when."""
    network = problem.network
    while (own := network.links_into(activity)).start < own.stop:
        until = network.ready_times(starts[network.before[own]], own)
        released = network.first_starts(problem.releases[[activity]], ints([activity]))[0]
        if until.max() <= released and until.max() < max(starts[activity], 1):
            return  # it is its own release that holds it, or nothing at all
        activity = int(network.before[own][until.argmax()])
        yield activity, int(until.max())
        if activity in problem.fixed[:, 0]:
            return


def _stuck(problem: Problem, starts: Ints) -> Iterator[Stuck]:
    capped = np.minimum(starts, np.maximum(problem.latest_starts, 0))
    user, resource, amount = problem.demands.T
    least = problem.capacities.copy()
    np.minimum.at(
        least, problem.absences[:, 0], least[problem.absences[:, 0]] - problem.absences[:, 3]
    )

    for activity in np.flatnonzero(starts > problem.latest_starts).tolist():
        chain = list(chain_of_links(problem, capped, activity))
        ready = max([int(problem.releases[activity]), *(until for _, until in chain[:1])])
        waits_for = tuple(predecessor for predecessor, _ in chain)
        if activity in problem.fixed[:, 0]:
            involved = np.isin(user, waits_for)
        else:
            involved = (user == activity) & (amount > least[resource])
        yield Stuck(activity, ready, waits_for, tuple(np.unique(resource[involved]).tolist()))
