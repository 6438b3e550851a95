"""Dispatching, for a project in which far more activities could start than a few resources allow.

There the end depends on keeping the resources full, and little on the links. So time moves from
one finish to the next, and each time the activities start that are worth most and fit. A resource
is worth the more, the closer its remaining work comes to that of the busiest. Calendars and
absences are left to the decoder, which gets the activities in the order of these starts.
"""

import math
from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.compiled.arrays import NEVER, Floats, Ints, Rows, entries, ints, rows, zeros
from solver.compiled.intrinsics import lowest_bit
from solver.compiled.jit import inline, kernel
from solver.model import graph, stages
from solver.running.threads import run_threads
from solver.search.incumbent import Incumbent
from solver.search.method import Grant, Method

_MOST_RESOURCES, _MOST_STAGES, _MOST_CANDIDATES = 30, 8, 200
_STARTS_PER_SLICE = 2000
_MUTATION = 0.4
_CLOCK = np.dtype([(name, np.int64) for name in ("now", "next", "started", "running", "word")])


class _Rule(NamedTuple):
    work_scale: float = 5.0
    """In mean durations. With so much less work than the busiest, a resource is worth 1 / e."""
    path_scale: float = 2.0
    """The same for the path from an activity to its stage's end."""
    path_worth: float = 1.0
    idle_worth: float = 1.0
    """What a wholly idle resource adds to its worth, as a share."""
    stage_discount: float = 3.0
    """Work is worth so many times less for each stage that it is ahead of the current one."""


class _Project(NamedTuple):
    """Activities are numbered by stage and then by latest start. A stage ends at a completion."""

    duration: Ints
    successors: Rows
    needs: Rows
    capacity: Ints
    stage: Ints
    path: Ints
    mean_duration: float


class _Progress(NamedTuple):
    clock: NDArray[Any]
    blockers: Ints
    """How many predecessors have yet to start; -1 once the activity has."""
    eligible: Ints
    """A bit for each activity with no blockers. None is set before the clock's `word`."""
    time: Ints
    """When the activity is ready, and once it has started, when it finishes."""
    free: Ints
    work: Floats
    """By stage and resource: how long the work that is left up to that stage's end takes."""
    busiest: Floats
    worth: Floats
    discount: Floats
    running: Ints
    candidates: Ints
    order: Ints


def _unsuited(best: Incumbent) -> str | None:
    used = len(np.unique(best.plain.demands[:, 1]))
    return None if 0 < used <= _MOST_RESOURCES else f"It is for 1 to {_MOST_RESOURCES} resources."


def dispatch(best: Incumbent, grant: Grant) -> bool:
    """It tries the usual rule, and then varies the rule at random."""
    budget, seed = grant.budget, grant.seed
    activities, project = _by_urgency(best)
    releases, best_rule = best.problem.releases[activities], _Rule()

    def try_rule(rule: _Rule) -> bool:
        progress = _at_the_outset(project, releases)
        while progress.clock["started"] < len(activities) and not budget.is_over():
            budget.run_slice(partial(_advance, project, progress, rule))
        if budget.is_over():
            return False
        before = best.schedule.score
        return best.try_list(activities[progress.order], budget).score < before

    def tuner(thread: int) -> Iterator[None]:
        nonlocal best_rule
        rng = np.random.default_rng([seed, thread])
        while True:
            rule = _Rule(*(best_rule * rng.lognormal(0, _MUTATION, len(best_rule))).tolist())
            if try_rule(rule):
                best_rule = rule
            yield

    if try_rule(best_rule) or not grant.is_trial:
        run_threads(tuner, budget.threads, best, budget)
    return False


METHOD = Method("dispatching", dispatch, _unsuited, least_activities=500)


def _by_urgency(best: Incumbent) -> tuple[Ints, _Project]:
    problem, completion = best.problem, best.schedule.completion
    links, order, size = problem.successors, problem.order, problem.size
    due = stages.finish_limits(problem, completion[:-1], completion[-1])
    due = graph.latest_starts(links._replace(value=zeros(len(links.value))), order, due)
    latest = graph.latest_starts(links, order, due - problem.durations)
    ends, stage = np.unique(due, return_inverse=True)
    stage = stage * min(len(ends), _MOST_STAGES) // len(ends)
    activities = graph.topological_order(links, np.lexsort((latest, stage)))
    number = np.argsort(activities)
    (before, after, offset), (user, resource, amount) = problem.links.T, problem.demands.T
    used, resource = np.unique(resource, return_inverse=True)
    return activities, _Project(
        problem.durations[activities],
        rows(size, number[before], number[after], offset),
        rows(size, number[user], resource, amount),
        problem.capacities[used],
        ints(stage[activities]),
        (due - latest)[activities],
        float(problem.durations.mean()),
    )


def _at_the_outset(project: _Project, releases: Ints) -> _Progress:
    size, user, resource = len(releases), project.needs.owners(), project.needs.item
    blockers = ints(np.bincount(project.successors.item, minlength=size))
    eligible = np.packbits(np.append(blockers == 0, zeros(-size % 64)), bitorder="little")
    work = np.zeros((project.stage.max() + 1, len(project.capacity)))
    share = project.needs.value / project.capacity[resource]
    np.add.at(work, (project.stage[user], resource), share * project.duration[user])
    return _Progress(
        np.zeros(1, dtype=_CLOCK),
        blockers,
        eligible.view(np.int64),
        releases.copy(),
        project.capacity.copy(),
        work.cumsum(axis=0),
        np.zeros(len(work)),
        np.zeros_like(work),
        np.zeros(len(work)),
        *zeros(3, size),
    )


@kernel
def _advance(project: _Project, progress: _Progress, rule: _Rule) -> int:
    """Gives no passes. The one that decodes the finished list stands for this work too."""
    clock = progress.clock[0]
    goal = min(clock.started + _STARTS_PER_SLICE, len(progress.order))
    while clock.started < goal:
        clock.now, clock.next = clock.next, NEVER
        _release_finished(project, progress)
        count = _find_candidates(project, progress)
        if count:
            _set_worth(project, progress, rule, project.stage[progress.candidates[0]])
        while count:
            chosen, most = -1, -1.0
            for activity in progress.candidates[:count]:
                worth = _worth(project, progress, rule, activity)
                if worth > most:
                    chosen, most = activity, worth
            _start(project, progress, chosen)
            count = _drop_unfit(project, progress, count)
    return 0


@inline
def _release_finished(project: _Project, progress: _Progress) -> None:
    clock, needs, kept = progress.clock[0], project.needs, 0
    for activity in progress.running[: clock.running]:
        if progress.time[activity] <= clock.now:
            for need in entries(needs, activity):
                progress.free[needs.item[need]] += needs.value[need]
        else:
            progress.running[kept], kept = activity, kept + 1
            clock.next = min(clock.next, progress.time[activity])
    clock.running = kept


@inline
def _find_candidates(project: _Project, progress: _Progress) -> int:
    """Of the most urgent activities with no blockers, those that can start now."""
    clock, seen, count = progress.clock[0], 0, 0
    while not progress.eligible[clock.word]:
        clock.word += 1
    for word in range(clock.word, len(progress.eligible)):
        bits = progress.eligible[word]
        while bits:
            activity, bits, seen = 64 * word + lowest_bit(bits), bits & (bits - 1), seen + 1
            if progress.time[activity] > clock.now:
                clock.next = min(clock.next, progress.time[activity])
            else:
                progress.candidates[count], count = activity, count + 1
        if seen >= _MOST_CANDIDATES:
            break
    return _drop_unfit(project, progress, count)


@inline
def _drop_unfit(project: _Project, progress: _Progress, count: int) -> int:
    needs, kept = project.needs, 0
    for activity in progress.candidates[:count]:
        fits = progress.blockers[activity] == 0
        for need in entries(needs, activity):
            fits &= needs.value[need] <= progress.free[needs.item[need]]
        progress.candidates[kept], kept = activity, kept + fits
    return kept


@inline
def _set_worth(project: _Project, progress: _Progress, rule: _Rule, current: int) -> None:
    scale, discount = rule.work_scale * project.mean_duration, 1.0
    for stage in range(current, len(progress.work)):
        busiest = 0.0
        for work in progress.work[stage]:
            busiest = max(busiest, work)
        for resource, work in enumerate(progress.work[stage]):
            progress.worth[stage, resource] = math.exp((work - busiest) / scale)
        progress.busiest[stage], progress.discount[stage] = busiest, discount
        discount /= rule.stage_discount


@inline
def _worth(project: _Project, progress: _Progress, rule: _Rule, activity: int) -> float:
    needs, stage = project.needs, project.stage[activity]
    excess = (project.path[activity] - progress.busiest[stage]) / project.mean_duration
    worth = 0.0
    if excess > -8 * rule.path_scale:
        worth = rule.path_worth * math.exp(min(excess / rule.path_scale, 50))
    for need in entries(needs, activity):
        resource = needs.item[need]
        capacity = project.capacity[resource]
        for_idleness = 1 + rule.idle_worth * progress.free[resource] / capacity
        worth += progress.worth[stage, resource] * for_idleness * needs.value[need] / capacity
    return float(worth * progress.discount[stage])


@inline
def _start(project: _Project, progress: _Progress, activity: int) -> None:
    clock, needs, links = progress.clock[0], project.needs, project.successors
    progress.order[clock.started] = activity
    clock.started += 1
    progress.blockers[activity] = -1
    progress.eligible[activity >> 6] &= ~(1 << (activity & 63))
    progress.time[activity] = clock.now + project.duration[activity]
    clock.next = min(clock.next, progress.time[activity])
    progress.running[clock.running] = activity
    clock.running += len(entries(needs, activity)) > 0
    for need in entries(needs, activity):
        resource = needs.item[need]
        progress.free[resource] -= needs.value[need]
        work = needs.value[need] / project.capacity[resource] * project.duration[activity]
        for stage in range(project.stage[activity], len(progress.work)):
            progress.work[stage, resource] -= work
    for link in entries(links, activity):
        successor = int(np.int64(links.item[link]))
        progress.time[successor] = max(progress.time[successor], clock.now + links.value[link])
        progress.blockers[successor] -= 1
        if progress.blockers[successor] == 0:
            progress.eligible[successor >> 6] |= 1 << (successor & 63)
            clock.word = min(clock.word, successor >> 6)
            clock.next = min(clock.next, max(progress.time[successor], clock.now))
