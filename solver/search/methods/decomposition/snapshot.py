"""A schedule, with what it takes to tell its parts apart and to cut one out."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from solver.compiled.arrays import Ints, ints
from solver.explain.late_starts import LateStarts
from solver.explain.resource_load import Load, shortages
from solver.kernels.bit_packing import can_bind
from solver.kernels.flexible.tables import END, FIRST, RESOURCE
from solver.kernels.objective import weight_unit
from solver.model import stages
from solver.model.problem import Problem
from solver.model.resolving import chosen
from solver.search.incumbent import Incumbent

_SELDOM = 0.03
"""A resource is loose if it holds up less than this share of its users."""
_MANY_RESOURCES = 12
"""Fewer fit into one or two lanes, so a pass gains little from leaving some out."""


class Snapshot:
    def __init__(self, best: Incumbent, *, is_strict: bool = False) -> None:
        self.whole, self.objective, self.unit = (
            best.problem,
            best.objective,
            weight_unit(best.problem),
        )
        self.starts, self.selection = best.draft(schedule := best.schedule)
        self.problem = problem = chosen(self.whole, self.selection)
        """With the choices made."""
        network, self._layout = problem.network, best.flexible.layout if self.selection else None
        self.finishes, self.load = network.finishes(self.starts), Load(problem, self.starts)
        self.completions, self.makespan = schedule.completion[:-1], int(schedule.completion[-1])
        self.ready = network.ready_times(self.starts[network.before])
        """For each of the network's links, the first start that it allows."""

        user, resource, _ = problem.demands.T
        ready = network.first_starts(problem.releases).copy()
        np.maximum.at(ready, network.after, self.ready)
        lacked = (self.starts > ready)[user] & shortages(problem, self.starts, self.load)[1]
        self.waits = ints(np.bincount(resource[lacked], minlength=len(problem.capacities)))
        """How many activities each resource holds up."""
        self.can_gain = np.bincount(user[lacked], minlength=problem.size) > 0
        """Whether each activity waits for a resource, or has a choice."""
        self.can_gain[list(self.selection)] = True
        self.is_loose = _loose(self.whole, self.waits) & (not is_strict)
        """The resources that parts are searched without."""

    def alternatives(self, activities: Ints) -> Ints:
        """All resources that those of these activities that have a choice may come to use."""
        if (layout := self._layout) is None:
            return ints([])
        is_open = np.isin(
            np.arange(self.whole.size), np.intersect1d(activities, list(self.selection))
        )
        modes = np.flatnonzero(np.repeat(is_open, np.diff(layout.first_mode)))
        rosters = np.unique(layout.rosters[modes][:, [FIRST, END]], axis=0)
        people = (layout.candidates[first:end, RESOURCE] for first, end in rosters)
        return np.unique(
            np.concatenate([layout.demands[np.isin(layout.demands[:, 0], modes), 1], *people])
        )

    def pools(self) -> Ints:
        """For each resource, the lowest of all that can take its place in some activity."""
        pool = np.arange(len(self.whole.capacities))
        seen = set[object]()
        for modes, _ in self.whole.choices.alike if self.whole.choices else ():
            used = [frozenset(dict(mode.demands)) for mode in modes]
            optional = frozenset.union(*used) - frozenset.intersection(*used)
            if (key := (optional, *(id(mode.candidates) for mode in modes))) not in seen:
                seen.add(key)
                joined = pool[
                    [*optional, *(each.resource for mode in modes for each in mode.candidates)]
                ]
                pool[np.isin(pool, joined)] = joined.min(initial=len(pool))
        return pool

    @cached_property
    def slack(self) -> Ints:
        """How far each activity can slip before anything is complete later than it is now."""
        due = stages.finish_limits(self.problem, self.completions, self.makespan)
        problem, starts = self.problem, self.starts
        ceiling = np.minimum(problem.network.starts_to_finish_by(due), problem.latest_starts)
        awaited = LateStarts(problem, starts, self.finishes, self.waits > 0, ignores_others=True)
        late = awaited.up_to(ceiling)
        return ints(np.maximum(late - self.starts, 0))


def _loose(problem: Problem, waits: Ints) -> NDArray[np.bool_]:
    """The resources that seldom hold work up, if a pass spends most of its time on those."""
    users = np.bincount(problem.demands[:, 1], minlength=len(waits)) * can_bind(problem)
    is_loose = waits < _SELDOM * users
    pays = np.count_nonzero(users) >= _MANY_RESOURCES and 2 * (users @ is_loose) > users.sum()
    return np.logical_and(is_loose, pays)
