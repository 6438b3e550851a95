"""What held each activity until its start, and the chains that follow from that."""

from enum import IntEnum

import numpy as np

from solver.explain.resource_load import Load, shortages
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
        network = problem.network
        self._finishes = network.finishes(starts)
        self.kind = np.full(problem.size, Driver.NOTHING)
        self.activity, self.resource = np.full((2, problem.size), -1)

        self._note_resources(problem, starts, load)
        self._note(Driver.RELEASE, np.flatnonzero(starts == network.first_starts(problem.releases)))
        tight = network.ready_times(starts[network.before]) == starts[network.after]
        self._floats = np.zeros(problem.size, dtype=bool)
        """Work that was put late, and so touches its successor without holding it up."""
        for activity in problem.order[np.isin(problem.order, problem.late)].tolist():
            own = network.links_into(activity)
            is_driven = not self._floats[network.before[own][tight[own]]].all()
            self._floats[activity] = self.kind[activity] == Driver.NOTHING and not is_driven
        tight &= ~self._floats[network.before]
        self._note(Driver.LINK, network.after[tight], network.before[tight])
        self._note(Driver.FIXED, problem.fixed[:, 0])

    def _note_resources(self, problem: Problem, starts: Ints, load: Load) -> None:
        """It lacked a resource in its period before. So that resource came free, or came back."""
        user, resource, amount = problem.demands.T
        earlier, lacked = shortages(problem, starts, load)
        self._note(Driver.AVAILABILITY, user[lacked], resource=resource[lacked])

        demand, begin, end = load.bookings.T
        freed = Load.key(resource[demand], end)
        by_time = np.lexsort((demand, -amount[demand], freed))
        waiting = np.flatnonzero(lacked)
        place = np.searchsorted(freed[by_time], Load.key(resource, earlier)[waiting], "right")
        last = np.searchsorted(freed[by_time], Load.key(resource, starts[user])[waiting], "right")
        while len(waiting := waiting[left := place < last]):
            place, last = place[left], last[left]
            giver = by_time[place]
            found = begin[giver] <= earlier[waiting]
            held = waiting[found]
            self._note(Driver.RESOURCE, user[held], user[demand[giver[found]]], resource[held])
            place = np.where(found, last, place + 1)

    def chain(self, activities: tuple[int, ...] | None, longest: int) -> list[int]:
        """What sets the last finish among these activities, or among all, from first to last."""
        among = np.arange(len(self.kind)) if activities is None else np.array(activities)
        last = (2 * self._finishes[among] - self._floats[among]).argmax()
        link, seen = int(among[last]), dict[int, None]()
        # A link that leads back in time can close a circle with a resource.
        while link >= 0 and link not in seen and len(seen) < longest:
            seen[link] = None
            link = int(self.activity[link])
        return list(reversed(seen))

    def _note(
        self, kind: Driver, held: Ints, by: Ints | int = -1, resource: Ints | int = -1
    ) -> None:
        self.kind[held], self.activity[held], self.resource[held] = kind, by, resource
