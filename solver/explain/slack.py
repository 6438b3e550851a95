"""How far each activity can slip, pushing others along, with the order on each resource kept.

Two users of a resource are in order if one finishes before the other starts. While all such pairs
stay in order, activities that come to run together also ran together before, and so they fit.
"""

import numpy as np

from solver import stages
from solver.explain.resource_load import Load
from solver.kernels import graph
from solver.kernels.arrays import NEVER, Ints, Rows, entries, ints, rows
from solver.kernels.jit import kernel
from solver.problem import Problem
from solver.schedule import Schedule


def slack(problem: Problem, schedule: Schedule, load: Load) -> Ints:
    """Until a milestone is late or later; for an activity that feeds none, until the project is."""
    starts, due = schedule.starts, _capacity_drops(problem, schedule.starts, load)
    for milestone, outcome in zip(problem.milestones, schedule.milestones, strict=True):
        listed = slice(None) if milestone.activities is None else list(milestone.activities)
        due[listed] = np.minimum(due[listed], max(outcome.deadline, outcome.completion))

    late = _late_starts(problem, starts, due)
    if (feeds_none := stages.nearest_milestones(problem) < 0).any():
        in_time = _late_starts(problem, starts, np.minimum(due, schedule.makespan))
        late[feeds_none] = in_time[feeds_none]
    return late - starts


def _capacity_drops(problem: Problem, starts: Ints, load: Load) -> Ints:
    """For each activity, the next time at which a resource has too little for its load so far."""
    due, (user, used, _) = np.full(problem.size, NEVER), problem.demands.T
    for resource in np.unique(problem.absences[:, 0]):
        time, carried, capacity = load.of(resource)
        too_little = (capacity[1:] < capacity[:-1]) & (
            capacity[1:] < np.maximum.accumulate(carried)[:-1]
        )
        drops, users = np.append(time[1:][too_little], NEVER), user[used == resource]
        next_drop = drops[np.searchsorted(drops, starts[users] + problem.durations[users])]
        due[users] = np.minimum(due[users], next_drop)
    return due


def _late_starts(problem: Problem, starts: Ints, due: Ints) -> Ints:
    # One queue per resource, by start. `follower` is the first place that is in order behind each.
    user, resource, _ = problem.demands.T
    user, resource, _ = problem.demands[np.lexsort((user, starts[user], resource))].T
    keys = Load.key(resource, starts[user])
    follower = np.searchsorted(keys, Load.key(resource, starts[user] + problem.durations[user]))
    queue_end = np.searchsorted(resource, resource, "right")
    places = rows(problem.size, user, np.arange(len(user)), ints(follower))
    order = ints(np.argsort(starts, kind="stable")[::-1])

    late = np.minimum(due - problem.durations, problem.latest_starts)
    while True:  # more than twice only where a link leads back in time
        late = graph.latest_starts(problem.successors, problem.order, late)
        least = np.full(len(user), NEVER)
        if not _pull_back(
            problem.successors, places, ints(queue_end), problem.durations, order, least, late
        ):
            return late


@kernel
def _pull_back(
    successors: Rows,
    places: Rows,
    queue_end: Ints,
    duration: Ints,
    order: Ints,
    least: Ints,
    late: Ints,
) -> bool:
    """From the last starter to the first. `least` is the least late start from each place on."""
    changed = False
    for activity in order:
        latest = late[activity]
        for link in entries(successors, activity):
            latest = min(latest, late[successors.item[link]] - successors.value[link])
        for entry in entries(places, activity):
            if places.value[entry] < queue_end[places.item[entry]]:
                latest = min(latest, least[places.value[entry]] - duration[activity])
        for entry in entries(places, activity):
            place = places.item[entry]
            least[place] = min(latest, least[place + 1] if place + 1 < queue_end[place] else NEVER)
        changed |= latest < late[activity]
        late[activity] = latest
    return changed
