"""Packing a long project from its start to its end, a few dozen activities at a time.

A pass over thousands of activities changes many places at once, and loses in one what it gains in
another. Here a trial decodes only the window, and is judged there: by how early it gets the scarce
resources' work done, without making urgent work late. Each thread takes a stretch of the list.
"""

import math
from collections.abc import Iterator
from functools import partial
from itertools import count
from typing import NamedTuple

import numpy as np

from solver.compiled.arrays import Floats, Ints, Rows, entries, ints, zeros
from solver.compiled.jit import inline, kernel
from solver.compiled.random_numbers import below, new_rng, uniform
from solver.kernels.decoders import Decoder, book, for_another_thread, place
from solver.kernels.profile import clear
from solver.model import graph, stages
from solver.running.budget import Budget
from solver.running.threads import run_threads
from solver.search.incumbent import Incumbent
from solver.search.justification import forward_decoder
from solver.search.lists import move
from solver.search.method import Grant, Method

_LEAST_WINDOWS = 25
_WINDOW_PER_RUNNING, _SMALLEST_WINDOW, _LARGEST_WINDOW = 3.3, 24, 110
_STEP = 5
"""The window moves on by so many activities."""
_FIRST_TRIALS, _MOST_TRIALS = 20, 3000
_TRIALS_PER_SLICE, _MOST_WINDOWS_PER_SLICE = 5000, 20
_LAST_PROGRESS = 0.97
"""The share of the budget at which a sweep aims to end."""
_PROBED_SHARE = 0.15
"""Of its stretch. A sweep that is behind from then on is given up."""
# Costs count in mean durations, for an activity of mean weight.
_TEMPERATURE, _HOPELESS = 0.07, 1.8
_MARGIN, _URGENCY = 1.8, 0.55
"""An activity pays the square of how far it comes within this margin of its latest start."""
_GAIN_MEMORY, _LEAST_GAIN = 0.01, -0.2
_FIRST, _BOOKED = 0, 1


class _Costs(NamedTuple):
    weight: Floats
    before: Ints
    """The starts that the sweep began with."""
    latest: Ints
    unit: float


class _Sweep(NamedTuple):
    order: Ints
    width: int
    cursor: Ints
    """The window's first place in the list, and the place up to which the list is booked."""
    gain: Floats
    """By how much the latest activities start earlier than before."""
    start: Ints
    tried: Ints
    """As `start`, but during a trial."""
    rng: Ints


def _unsuited(best: Incumbent) -> str | None:
    width, free = _width(best), best.problem.size - len(best.problem.fixed)
    is_long = width <= _LARGEST_WINDOW and free >= _LEAST_WINDOWS * width
    return None if is_long else "Too many of the activities run at the same time."


def repack(best: Incumbent, grant: Grant) -> bool:
    """It ends with the first sweep that gains nothing."""
    for seed in count(grant.seed):
        before = best.schedule.score
        _sweep(best, seed, grant.budget)
        if grant.budget.is_over() or best.schedule.score == before:
            break
    return False


METHOD = Method("rolling_horizon", repack, _unsuited, least_activities=500)


def _sweep(best: Incumbent, seed: int, budget: Budget) -> None:
    """One sweep, with as many trials as the budget allows."""
    problem, costs, width = best.problem, _costs(best), _width(best)
    before = graph.order_by(problem.successors, best.schedule.starts)
    after, progress = before.copy(), budget.gauge(None)
    threads = budget.threads_now
    cuts = np.linspace(0, problem.size, threads + 1).astype(int).tolist()

    def packer(thread: int) -> Iterator[None]:
        first, end = cuts[thread : thread + 2]
        decoder, size = for_another_thread(problem.derived(forward_decoder)), problem.size
        own, rng = before[:end].copy(), new_rng(seed, thread)
        sweep = _Sweep(own, width, ints([first, 0]), np.zeros(1), zeros(size), zeros(size), rng)
        trials, spent, made = _FIRST_TRIALS, 0.0, 0.0
        while sweep.cursor[_FIRST] < end:
            affordable = min((budget.schedules_left - 1) * size // width, _TRIALS_PER_SLICE)
            trials, began = min(trials, affordable), progress()
            windows = max(min(affordable // max(trials, 1), _MOST_WINDOWS_PER_SLICE), 1)
            budget.run_slice(partial(_roll, decoder, sweep, costs, trials, windows))
            is_probed = sweep.cursor[_FIRST] > first + max(_PROBED_SHARE * (end - first), 4 * width)
            if is_probed and sweep.gain[0] < _LEAST_GAIN * costs.unit:
                after[first:end] = before[first:end]
                return
            after[first:end] = own[first:]
            spent, made = 0.7 * spent + progress() - began, 0.7 * made + trials * windows
            left = max(end - sweep.cursor[_FIRST], 1) / _STEP
            in_reach = (_LAST_PROGRESS - progress()) * made / max(spent, 1e-9)
            trials = int(np.clip(in_reach / left, 1, _MOST_TRIALS))
            yield

    run_threads(packer, threads, best, budget, until_all_end=True)
    best.try_list(after, budget)


def _width(best: Incumbent) -> int:
    problem, starts = best.plain, best.schedule.starts
    users = np.setdiff1d(problem.demands[:, 0], problem.fixed[:, 0])
    if not len(users):
        return _LARGEST_WINDOW + 1
    finishes = problem.network.finishes(starts[users], users)
    running = (finishes - starts[users]).sum() / (finishes.max() - starts[users].min())
    return max(int(_WINDOW_PER_RUNNING * running * problem.size / len(users)), _SMALLEST_WINDOW)


def _costs(best: Incumbent) -> _Costs:
    problem, tick = best.problem, best.problem.tick
    user, resource, amount = problem.demands.T
    work = amount / problem.capacities[resource] * problem.durations[user]
    load = np.bincount(resource, work)
    weight = np.bincount(user, work * (load / load.max())[resource] ** 2, problem.size)

    completion = best.schedule.completion
    due = stages.finish_limits(problem, completion[:-1], completion[-1])
    ceiling = np.minimum(problem.network.starts_to_finish_by(due), problem.latest_starts)
    return _Costs(
        weight / weight.mean() + 0.05,
        best.schedule.starts // tick,
        problem.network.latest_starts(ceiling) // tick,
        float(np.mean(problem.network.finishes(best.schedule.starts) - best.schedule.starts))
        / tick,
    )


@kernel
def _roll(decoder: Decoder, sweep: _Sweep, costs: _Costs, trials: int, windows: int) -> int:
    """Gives the work that it did, in passes over the whole project."""
    order, cursor, placed = sweep.order, sweep.cursor, 0
    if cursor[_BOOKED] == 0:
        clear(decoder.profile)
    for _ in range(windows):
        first, end = cursor[_FIRST], min(cursor[_FIRST] + sweep.width, len(order))
        if first >= end:
            break
        for activity in order[cursor[_BOOKED] : end]:
            sweep.start[activity] = place(decoder, activity, sweep.tried)
        cursor[_BOOKED] = end
        for _ in range(trials):
            placed += _try_a_shift(decoder, sweep, costs, first, end)
        _book_up_to(decoder, sweep, end)
        _sort_by_start(decoder.predecessors, sweep, first, end)
        for activity in order[first : first + _STEP]:
            gain = costs.before[activity] - sweep.start[activity]
            sweep.gain[0] += min(_GAIN_MEMORY * costs.weight[activity], 1) * (gain - sweep.gain[0])
        cursor[_FIRST] += _STEP
    return 1 + placed // len(sweep.start)


@inline
def _try_a_shift(decoder: Decoder, sweep: _Sweep, costs: _Costs, first: int, end: int) -> int:
    """Gives how many activities it placed."""
    order, start, tried = sweep.order, sweep.start, sweep.tried
    source, wanted = first + below(sweep.rng, end - first), first + below(sweep.rng, end - first)
    target = _as_far_as_links_allow(decoder.predecessors, order, source, wanted)
    low, high = min(source, target), max(source, target)
    if low == high:
        return 0
    _book_up_to(decoder, sweep, low)
    move(order, source, target)
    loss, is_changed, reached = 0.0, False, low
    while reached < end and (reached <= high or (is_changed and loss <= _HOPELESS)):
        activity, reached = order[reached], reached + 1
        time = place(decoder, activity, sweep.tried)
        loss += _cost(sweep, costs, activity, time) - _cost(sweep, costs, activity, start[activity])
        is_changed |= time != start[activity]

    if loss <= 0 or loss < min(-_TEMPERATURE * math.log(uniform(sweep.rng)), _HOPELESS):
        for activity in order[low:reached]:
            start[activity] = tried[activity]
        sweep.cursor[_BOOKED] = reached
    else:
        for activity in order[low:reached]:
            book(decoder, activity, tried[activity], -1)
            tried[activity] = start[activity]
        move(order, target, source)
    return reached - low


@inline
def _cost(sweep: _Sweep, costs: _Costs, activity: int, start: int) -> float:
    """The latest starts come forward by what the sweep has gained so far."""
    urgency = max((start + sweep.gain[0] - costs.latest[activity]) / costs.unit + _MARGIN, 0)
    return float(costs.weight[activity] * start / costs.unit + _URGENCY * urgency**2)


@inline
def _book_up_to(decoder: Decoder, sweep: _Sweep, until: int) -> None:
    booked = sweep.cursor[_BOOKED]
    for activity in sweep.order[min(until, booked) : max(until, booked)]:
        book(decoder, activity, sweep.start[activity], 1 if booked < until else -1)
    sweep.cursor[_BOOKED] = until


@inline
def _as_far_as_links_allow(links: Rows, order: Ints, source: int, target: int) -> int:
    at = source
    while at > target and not _follows(links, order[source], order[at - 1]):
        at -= 1
    while at < target and not _follows(links, order[at + 1], order[source]):
        at += 1
    return at


@inline
def _sort_by_start(links: Rows, sweep: _Sweep, first: int, end: int) -> None:
    order, start = sweep.order, sweep.start
    for source in range(first + 1, end):
        target = source
        while target > first and start[order[target - 1]] > start[order[source]]:
            target -= 1
        move(order, source, _as_far_as_links_allow(links, order, source, target))


@inline
def _follows(links: Rows, activity: int, other: int) -> bool:
    found = False
    for link in entries(links, activity):
        found |= links.item[link] == other
    return found
