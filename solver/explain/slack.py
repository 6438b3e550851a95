"""How far each activity can slip, pushing others along, with the order on each resource kept.

Two users of a resource are in order if one finishes before the other starts. While all such pairs
stay in order, activities that come to run together also ran together before, and so they fit.
"""

from functools import partial
from itertools import count

import numpy as np
from numpy.typing import NDArray

from solver.compiled.arrays import NEVER, Ints, Rows, entries, ints, rows
from solver.compiled.jit import kernel
from solver.explain.resource_load import Load
from solver.model import stages
from solver.model.problem import Problem
from solver.model.working_time import (
    WorkingTime,
    advance,
    last_start_by_links,
    last_start_to_finish_by,
)
from solver.schedule import Schedule

_USUAL_ROUNDS = 20


def slack(problem: Problem, schedule: Schedule) -> Ints:
    """Return each slack: until a milestone (if it feeds none, the project) is late or later."""
    starts, finishes = schedule.starts, problem.network.finishes(schedule.starts)
    load = Load(problem, starts, in_pieces=np.zeros(len(problem.capacities), dtype=bool))
    limits = np.maximum(stages.deadlines(problem), stages.completions(problem, finishes))
    due = stages.finish_limits(problem, limits, NEVER)
    due = np.minimum(due, _capacity_drops(problem, finishes, load))
    if problem.calendars is not None:
        _stop_before_paused_work(problem, starts, finishes, load, due)

    late = late_starts(problem, starts, finishes, due)
    if (feeds_none := stages.nearest_milestones(problem) < 0).any():
        in_time = late_starts(problem, starts, finishes, np.minimum(due, schedule.makespan))
        late[feeds_none] = in_time[feeds_none]
    # Work slips to the beginning of a period that counts, and an instant to the end of one.
    lasts = problem.durations > 0
    return ints(np.maximum(problem.counted(late + lasts) - lasts - problem.counted(starts), 0))


def _stop_before_paused_work(
    problem: Problem, starts: Ints, finishes: Ints, load: Load, due: Ints
) -> None:
    """Lower `due` so that work that ends in another's pause slips only until both would work."""
    user, resource, _ = problem.demands.T
    crowded = load.free(resource, finishes[user] - 1) < 0
    users = rows(len(problem.capacities), resource, user, user)
    squeezed = ints(problem.demands[crowded])
    _limit_by_paused_work(problem.network.working, users, squeezed, ints(starts), finishes, due)


@kernel
def _limit_by_paused_work(
    working: WorkingTime, users: Rows, demands: Ints, start: Ints, finish: Ints, due: Ints
) -> None:
    for activity, resource, _ in demands:
        for entry in entries(users, resource):
            other, time = users.value[entry], finish[activity]
            if start[other] < time <= finish[other] and advance(working, other, time - 1, 1) > time:
                while time < due[activity]:
                    together = advance(working, other, time, 1) - 1
                    time = advance(working, activity, together, 1) - 1
                    if time == together:
                        due[activity] = min(due[activity], time)


def _capacity_drops(problem: Problem, finishes: Ints, load: Load) -> Ints:
    """Find for each activity the next time that a resource drops below its peak load so far."""
    due, (user, used, _) = np.full(problem.size, NEVER), problem.demands.T
    for resource in np.unique(problem.absences[:, 0]):
        time, carried, capacity = load.of(resource)
        too_little = (capacity[1:] < capacity[:-1]) & (
            capacity[1:] < np.maximum.accumulate(carried)[:-1]
        )
        drops, users = np.append(time[1:][too_little], NEVER), user[used == resource]
        next_drop = drops[np.searchsorted(drops, finishes[users])]
        due[users] = np.minimum(due[users], next_drop)
    return due


def late_starts(
    problem: Problem,
    starts: Ints,
    finishes: Ints,
    due: Ints,
    is_ordered: NDArray[np.bool_] | None = None,
) -> Ints:
    """Return the latest starts that keep the order on all resources, or those in `is_ordered`."""
    demands = problem.demands
    demands = demands if is_ordered is None else demands[is_ordered[demands[:, 1]]]
    # One queue per resource, by start. `follower` is the first place that is in order behind each.
    user, resource, _ = demands.T
    user, resource, _ = demands[np.lexsort((user, starts[user], resource))].T
    keys = Load.key(resource, starts[user])
    follower = np.searchsorted(keys, Load.key(resource, finishes[user]))
    queue_end = np.searchsorted(resource, resource, "right")
    places = rows(problem.size, user, np.arange(len(user)), ints(follower))
    order = ints(np.argsort(starts, kind="stable")[::-1])

    network = problem.network
    late = np.minimum(network.starts_to_finish_by(due), problem.latest_starts)
    pull_back = partial(
        _pull_back, network.working, network.onward, places, ints(queue_end), problem.durations
    )
    overtaken = network.before[starts[network.after] <= starts[network.before]]
    for rounds in count():  # more than two only where a link leads back in time
        before, late = late, network.latest_starts(late)
        if not pull_back(order, np.full(len(user), NEVER), late):
            break
        # Such a link can close a circle that only a pause allows, and pulls back without end.
        if problem.calendars is not None and rounds > _USUAL_ROUNDS:
            circling = overtaken[late[overtaken] < before[overtaken]]
            late[circling] = (starts + np.minimum(late, problem.horizon))[circling] // 2
    return late


@kernel
def _pull_back(
    working: WorkingTime,
    successors: Rows,
    places: Rows,
    queue_end: Ints,
    duration: Ints,
    order: Ints,
    least: Ints,
    late: Ints,
) -> bool:
    """Make one backward pass over `late`. `least` is the least late start from each place on."""
    changed = False
    for activity in order:
        latest = last_start_by_links(working, successors, activity, late[activity], late)
        for entry in entries(places, activity):
            if places.value[entry] < queue_end[places.item[entry]]:
                due = least[places.value[entry]]
                if len(working.spans):
                    latest = min(latest, last_start_to_finish_by(working, activity, due))
                else:
                    latest = min(latest, due - duration[activity])
        for entry in entries(places, activity):
            place = places.item[entry]
            least[place] = min(latest, least[place + 1] if place + 1 < queue_end[place] else NEVER)
        changed |= latest < late[activity]
        late[activity] = latest
    return changed
