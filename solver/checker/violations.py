"""The one schedule checker. It shares no code with the decoders, so that it can catch them out."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from solver.checker.counting import Counting
from solver.compiled.arrays import Ints
from solver.model.modes import Choice, Choices, Selection
from solver.model.problem import Problem


@dataclass(frozen=True)
class EarlyStart:
    activity: int
    release: int


@dataclass(frozen=True)
class BrokenLink:
    predecessor: int
    successor: int
    earliest: int
    """The first start of the successor that the link allows."""


@dataclass(frozen=True)
class MissedFixedStart:
    activity: int
    start: int


@dataclass(frozen=True)
class OutsideWorkingTime:
    """The activity starts when its calendars do not work."""

    activity: int


@dataclass(frozen=True)
class Overload:
    """From `begin` up to `end`, these activities need more of a resource than its capacity."""

    resource: int
    begin: int
    end: int
    load: int
    capacity: int
    activities: tuple[int, ...]


Violation = EarlyStart | BrokenLink | MissedFixedStart | OutsideWorkingTime | Overload


@dataclass(frozen=True)
class ImpossibleChoice:
    """The activity has none of its modes, or a team that its mode can't have."""

    activity: int


@dataclass(frozen=True)
class Overspent:
    budget: int
    spent: int


def find_choice_violations(
    problem: Problem, selection: Selection
) -> Iterator[ImpossibleChoice | Overspent]:
    """Yield the faults in the modes, teams and budgets, which do not depend on start times."""
    if (choices := problem.choices) is None:
        return
    spent = Counter[int]()
    for activity, modes in choices.modes.items():
        choice = selection.get(activity)
        if choice is None or not _is_possible(problem, choices, activity, choice):
            yield ImpossibleChoice(activity)
        else:
            spent.update(dict(modes[choice.mode].costs))
    for budget, most in enumerate(choices.budgets):
        if spent[budget] > most:
            yield Overspent(budget, spent[budget])


def _is_possible(problem: Problem, choices: Choices, activity: int, choice: Choice) -> bool:
    if not 0 <= choice.mode < len(choices.modes[activity]):
        return False
    mode = choices.modes[activity][choice.mode]
    needed = [skill for skill, count in enumerate(mode.headcounts) for _ in range(count)]
    places = (bisect_left(mode.candidates, (who,)) for who in choice.team)
    can = {each.resource: each.skills for at in places for each in mode.candidates[at : at + 1]}
    demands = dict(mode.demands)
    return len(choice.team) == len(needed) and all(
        can.get(who, 0) >> skill & 1
        and demands.get(who, 0) + choice.team.count(who) * choices.unit <= problem.capacities[who]
        for skill, who in zip(needed, choice.team, strict=True)
    )


def find_violations(problem: Problem, starts: Ints) -> Iterator[Violation]:
    """Yield everything that makes a schedule infeasible. A missed deadline does not."""
    for activity in np.setdiff1d(np.flatnonzero(starts < problem.releases), problem.fixed[:, 0]):
        yield EarlyStart(int(activity), int(problem.releases[activity]))
    for activity, start in problem.fixed[starts[problem.fixed[:, 0]] != problem.fixed[:, 1]]:
        yield MissedFixedStart(int(activity), int(start))
    if problem.calendars is None:
        before, after, offset = problem.links.T
        for i, j, gap in problem.links[starts[after] < starts[before] + offset]:
            yield BrokenLink(int(i), int(j), int(starts[i] + gap))
    else:
        yield from _calendar_violations(problem, Counting(problem.calendars), starts)
    yield from find_overloads(problem, starts, problem.demands)


def _calendar_violations(problem: Problem, counting: Counting, starts: Ints) -> Iterator[Violation]:
    """Check working times and links. The kernels' finishes are first verified by counting."""
    everyone, finishes = np.arange(problem.size), problem.network.finishes(starts)
    is_instant = problem.durations == 0
    assert (counting.worked(everyone, starts, finishes) == problem.durations).all()
    assert (is_instant | (counting.worked(everyone, finishes - 1, finishes) == 1)).all()
    outside = counting.worked(everyone, starts - is_instant, starts + 1) == 0
    ending = counting.calendars.ending
    outside[ending] |= finishes[ending] > counting.calendars.extent
    yield from map(OutsideWorkingTime, np.flatnonzero(outside).tolist())

    links, network = problem.all_precedences, problem.network
    broken = links.at(~counting.keeps(links, starts, finishes))
    for i, j in np.unique(np.column_stack([broken.before, broken.after]), axis=0).tolist():
        own = np.flatnonzero((network.before == i) & (network.after == j))
        yield BrokenLink(i, j, int(network.ready_times(starts[network.before[own]], own).max()))


def is_feasible(problem: Problem, starts: Ints) -> bool:
    return next(find_violations(problem, starts), None) is None


def find_overloads(problem: Problem, starts: Ints, demands: Ints) -> Iterator[Overload]:
    """Find the overloads that these demands alone cause. An absence counts as one more load."""
    activity, resource, amount = demands.T
    begin, end = starts[activity], starts[activity] + problem.durations[activity]
    if problem.calendars is None:
        return _overloads(problem, activity, np.column_stack([resource, begin, end, amount]))

    # Pieces are many, and matter only where the work would not fit without its pauses.
    end = problem.network.finishes(begin, activity)
    work = np.column_stack([resource, begin, end, amount])
    resources, *_, over = _sweep(problem, work)
    close = np.flatnonzero(np.isin(resource, resources[:-1][over]))
    row, *piece = Counting(problem.calendars).pieces(activity[close], begin[close], end[close])
    row = close[row]
    return _overloads(problem, activity[row], np.column_stack([resource[row], *piece, amount[row]]))


def _sweep(problem: Problem, work: Ints) -> tuple[Ints, Ints, Ints, NDArray[np.bool_]]:
    """Return each change of load: its resource, time, new load, and whether that is an overload."""
    spans = np.concatenate([work, problem.absences])
    resources, times = np.tile(spans[:, 0], 2), np.concatenate([spans[:, 1], spans[:, 2]])
    order = np.lexsort((times, resources))
    resources, times = resources[order], times[order]
    # Every resource ends on a load of 0, so one running sum serves them all. Where huge loads
    # could overflow, Python's integers take over.
    kind = np.int64 if spans[:, 3].sum(dtype=float) < 2**62 else object
    loads = np.cumsum(np.concatenate([spans[:, 3], -spans[:, 3]])[order], dtype=kind)
    over = (loads > problem.capacities[resources])[:-1] & (times[:-1] < times[1:])
    return resources, times, loads, over


def _overloads(problem: Problem, activity: Ints, work: Ints) -> Iterator[Overload]:
    """Yield the overloads that `work` causes. It has rows of (resource, begin, end, amount)."""
    resource, begin, end, amount = work.T
    resources, times, loads, over = _sweep(problem, work)
    for at in np.flatnonzero(over):
        running = (resource == resources[at]) & (begin <= times[at]) & (times[at] < end)
        load = sum(amount[running].tolist())
        capacity = int(problem.capacities[resources[at]]) - (int(loads[at]) - load)
        span = int(resources[at]), int(times[at]), int(times[at + 1])
        yield Overload(*span, load, capacity, tuple(activity[running].tolist()))
