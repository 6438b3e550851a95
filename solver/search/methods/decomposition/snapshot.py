"""A schedule, with what it takes to tell its parts apart and to cut one out."""

from functools import cached_property

import numpy as np

from solver.compiled.arrays import Ints, ints
from solver.explain.resource_load import Load, shortages
from solver.explain.slack import late_starts
from solver.model import stages
from solver.search.incumbent import Incumbent


class Snapshot:
    def __init__(self, best: Incumbent) -> None:
        problem, network, schedule = best.problem, best.problem.network, best.schedule
        self.problem, self.objective, self.starts = problem, best.objective, schedule.starts
        self.finishes, self.load = network.finishes(self.starts), Load(problem, self.starts)
        self.completions = schedule.completion[:-1] * problem.tick
        self.makespan = int(schedule.completion[-1]) * problem.tick
        self.ready = network.ready_times(self.starts[network.before])
        """For each of the network's links, the first start that it allows."""

        user, resource, _ = problem.demands.T
        ready = network.first_starts(problem.releases).copy()
        np.maximum.at(ready, network.after, self.ready)
        lacked = (self.starts > ready)[user] & shortages(problem, self.starts, self.load)[1]
        self.waits = ints(np.bincount(resource[lacked], minlength=len(problem.capacities)))
        """How many activities each resource holds up."""
        self.has_waited = np.bincount(user[lacked], minlength=problem.size) > 0

    @cached_property
    def slack(self) -> Ints:
        """How far each activity can slip before anything is complete later than it is now."""
        due = stages.finish_limits(self.problem, self.completions, self.makespan)
        late = late_starts(self.problem, self.starts, self.finishes, due, self.waits > 0)
        return ints(np.maximum(late - self.starts, 0))
