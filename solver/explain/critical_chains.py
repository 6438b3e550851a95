"""What held each activity until its start, and the chains that follow from that."""

from enum import IntEnum

import numpy as np

from solver.explain.resource_load import Load
from solver.kernels.arrays import Ints
from solver.problem import Problem


class Driver(IntEnum):
    NOTHING = 0
    AVAILABILITY = 1
    RESOURCE = 2
    RELEASE = 3
    LINK = 4
    FIXED = 5


class Drivers:
    """By activity. Where several things hold one, the last kind in `Driver` is named."""

    def __init__(self, problem: Problem, starts: Ints, load: Load) -> None:
        self._finishes = starts + problem.durations
        self.kind = np.full(problem.size, Driver.NOTHING)
        self.activity, self.resource = np.full((2, problem.size), -1)

        # It lacked a resource one period earlier. So that resource came free, or came back.
        user, resource, amount = problem.demands.T
        lacked = (starts[user] > 0) & (
            load.free(resource, np.maximum(starts[user] - 1, 0)) < amount
        )
        self._note(Driver.AVAILABILITY, user[lacked], resource=resource[lacked])
        freed = Load.key(resource, self._finishes[user])
        by_time = np.lexsort((-amount, freed))
        wanted = Load.key(resource, starts[user])
        giver = by_time[np.minimum(np.searchsorted(freed[by_time], wanted), len(user) - 1)]
        handed = lacked & (freed[giver] == wanted)
        self._note(Driver.RESOURCE, user[handed], user[giver[handed]], resource[handed])

        self._note(Driver.RELEASE, np.flatnonzero(starts == problem.releases))
        before, after, offset = problem.links.T
        tight = starts[before] + offset == starts[after]
        self._note(Driver.LINK, after[tight], before[tight])
        self._note(Driver.FIXED, problem.fixed[:, 0])

    def chain(self, activities: tuple[int, ...] | None, longest: int) -> list[int]:
        """What sets the last finish among these activities, or among all, from first to last."""
        among = np.arange(len(self.kind)) if activities is None else np.array(activities)
        link, seen = int(among[self._finishes[among].argmax()]), dict[int, None]()
        # A link that leads back in time can close a circle with a resource.
        while link >= 0 and link not in seen and len(seen) < longest:
            seen[link] = None
            link = int(self.activity[link])
        return list(reversed(seen))

    def _note(
        self, kind: Driver, held: Ints, by: Ints | int = -1, resource: Ints | int = -1
    ) -> None:
        self.kind[held], self.activity[held], self.resource[held] = kind, by, resource
