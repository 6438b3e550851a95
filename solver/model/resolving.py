"""Turning a problem with choices into a plain one, by making the choices or by relaxing them."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from solver.compiled.arrays import Ints, ints
from solver.model.calendars import ALWAYS
from solver.model.modes import Choices, Mode, Selection, calendars_followed, kinds_of
from solver.model.problem import MAX_AMOUNT, MAX_TIME, Problem

_MOST_POOLS = 24

_last_chosen = WeakKeyDictionary[Problem, tuple[Selection, Problem]]()
"""The last result of `chosen` for each problem, since a solve asks for the same one many times."""


def chosen(problem: Problem, selection: Selection) -> Problem:
    """Apply a selection of modes and teams to a problem. Choices that it leaves out stay open.

    Plain decoders take fixed work as given. So decode it only for a selection with a schedule.
    """
    if problem.choices is None or not selection:
        return problem
    if (last := _last_chosen.get(problem)) is None or last[0] != selection:
        last = _last_chosen[problem] = dict(selection), _chosen(problem, problem.choices, selection)
    return last[1]


def _chosen(problem: Problem, choices: Choices, selection: Selection) -> Problem:
    durations, demands, followed = problem.durations.tolist(), [], {}
    known: dict[object, tuple[list[tuple[int, int]], tuple[int, ...]]] = {}
    for activity, (place, team) in selection.items():
        mode = choices.modes[activity][place]
        if (
            key := (id(mode.candidates), mode.demands, mode.calendars, mode.has_own_calendar, team)
        ) not in known:
            amounts = dict(mode.demands)
            for resource in team:
                amounts[resource] = amounts.get(resource, 0) + choices.unit
            members = [mode.candidates[bisect_left(mode.candidates, (each,))] for each in team]
            usual = problem.calendars.counting if problem.calendars else ALWAYS
            known[key] = list(amounts.items()), calendars_followed(mode, members, usual)
        durations[activity], (own, followed[activity]) = mode.duration, known[key]
        demands += [(activity, *each) for each in own]
    reassigned = [each for each, choice in selection.items() if choices.is_reassigned(each, choice)]
    return _with(
        problem,
        ints(durations),
        demands,
        followed,
        reassigned=[*problem.reassigned, *reassigned],
        choices=choices.without(selection),
    )


def relaxed(problem: Problem) -> Problem:
    """Return a relaxation without choices, whose bounds and obstacles hold for every selection.

    Each activity takes its least duration and its least demands.
    """
    if (choices := problem.choices) is None:
        return problem
    durations, surplus = problem.durations.copy(), np.zeros(problem.size, dtype=np.int64)
    followed, demands = {}, []
    for modes, activities, common, is_steady in problem.derived(_with_common_calendars):
        shortest = durations[activities] = min(mode.duration for mode in modes)
        longest = max(mode.duration for mode in modes)
        surplus[activities] = 2 * MAX_TIME if problem.calendars else longest - shortest
        followed.update(dict.fromkeys(activities, common))
        if is_steady:
            demands += [(activity, *each) for each in _least(modes) for activity in activities]

    # A longer mode can start earlier and still finish late enough.
    links = problem.precedences
    lag = np.maximum(links.lag - links.to_finish * surplus[links.after], -MAX_TIME)
    return _with(
        problem,
        durations,
        demands,
        followed,
        precedences=links._replace(lag=lag),
        reassigned=[*problem.reassigned, *(a for a, c in choices.baseline.items() if c.mode < 0)],
        choices=None,
    )


def pooled(problem: Problem) -> Problem:
    """Return `relaxed` with a further resource for each pool of those that replace each other."""
    loose, choices = problem.derived(relaxed), problem.choices
    if choices is None or not (pools := list(_pools(problem, choices))):
        return loose
    demands = [
        (activity, number, amount)
        for number, (_, users) in enumerate(pools, start=len(problem.capacities))
        for activities, amount in users
        for activity in activities
    ]
    return loose.but(
        demands=np.concatenate([loose.demands, ints(demands).reshape(-1, 3)]),
        capacities=np.append(problem.capacities, [capacity for capacity, _ in pools]),
    )


def modes_by_activity(problem: Problem) -> Iterator[Sequence[Mode]]:
    """Yield each activity's modes. An activity that has no choice gets a single mode."""
    modes, calendars = problem.choices.modes if problem.choices else {}, problem.calendars
    demands = defaultdict[int, list[tuple[int, int]]](list)
    for activity, resource, amount in problem.demands.tolist():
        demands[activity].append((resource, amount))
    for activity, duration in enumerate(problem.durations.tolist()):
        followed = calendars.followed[activity] if calendars else ()
        yield modes.get(activity) or [
            Mode(duration, tuple(demands[activity]), calendars=followed, has_own_calendar=True)
        ]


def _with(
    problem: Problem,
    durations: Ints,
    demands: Sequence[tuple[int, int, int]],
    followed: Mapping[int, tuple[int, ...]],
    **changes: Any,
) -> Problem:
    if (calendars := problem.calendars) and (choices := problem.choices):
        ending = [
            activity
            for activity, own in followed.items()
            if choices.weeks and not choices.week_of(own)
        ]
        calendars = calendars.followed_by(
            [followed.get(activity, own) for activity, own in enumerate(calendars.followed)],
            np.union1d(calendars.ending, ints(ending)),
        )
    return problem.but(
        durations=durations,
        demands=np.concatenate([problem.demands, ints(demands).reshape(-1, 3)]),
        calendars=calendars,
        **changes,
    )


class _Alike(NamedTuple):
    """Activities that have the same modes."""

    modes: Sequence[Mode]
    activities: list[int]
    common: tuple[int, ...]
    """The calendars that they follow under any choice."""
    is_steady: bool
    """Whether they take time and follow just those calendars under any choice."""


def _with_common_calendars(problem: Problem) -> list[_Alike]:
    known, found = dict[object, tuple[tuple[int, ...], bool]](), []
    for modes, activities in problem.choices.alike if problem.choices else ():
        common, is_steady = tuple[int, ...](), all(mode.duration for mode in modes)
        if is_steady and problem.calendars:
            key = tuple(
                (id(mode.candidates), mode.calendars, mode.has_own_calendar) for mode in modes
            )
            if key not in known:
                kinds = set().union(*(kinds_of(mode, problem.calendars.counting) for mode in modes))
                known[key] = tuple(sorted(set.intersection(*map(set, kinds)))), len(kinds) == 1
            common, is_steady = known[key]
        found.append(_Alike(modes, activities, common or (ALWAYS,), is_steady))
    return found


def _least(modes: Sequence[Mode]) -> Iterator[tuple[int, int]]:
    demands = [dict(mode.demands) for mode in modes]
    return ((resource, min(own.get(resource, 0) for own in demands)) for resource in demands[0])


def _pools(problem: Problem, choices: Choices) -> Iterator[tuple[int, list[tuple[list[int], int]]]]:
    """Yield pools of resources, each as its capacity and the activities' least demands on it."""
    holders: dict[tuple[int, int], frozenset[int]] = {}
    needs: dict[int, list[list[tuple[frozenset[int], int]]]] = defaultdict(list)
    steady = [each for each in problem.derived(_with_common_calendars) if each.is_steady]
    for group, (modes, *_) in enumerate(steady):
        for mode in modes:
            own = [(frozenset([resource]), amount) for resource, amount in mode.demands]
            for skill, count in enumerate(mode.headcounts):
                if (key := (id(mode.candidates), skill)) not in holders:
                    able = (each.resource for each in mode.candidates if each.skills >> skill & 1)
                    holders[key] = frozenset(able)
                own.append((holders[key], count * choices.unit))
            needs[group].append(own)

    everything = frozenset().union(*(p for modes in needs.values() for m in modes for p, _ in m))
    pools = list(dict.fromkeys([everything, *holders.values()]))[:_MOST_POOLS]
    for pool in pools:  # it grows, by the unions of those in it
        unions = dict.fromkeys(pool | other for other in pools)
        pools += [each for each in unions if each not in pools][: _MOST_POOLS - len(pools)]
    for pool in pools:
        if 0 < (capacity := sum(problem.capacities[list(pool)].tolist())) <= MAX_AMOUNT:
            is_within = {each: each <= pool for each in holders.values()}
            least = (
                min(sum(n for of, n in mode if is_within.get(of, of <= pool)) for mode in modes)
                for modes in needs.values()
            )
            yield capacity, list(zip((each.activities for each in steady), least, strict=True))
