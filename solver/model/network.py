"""Time arithmetic on durations and links, without regard to resources.

Bounds, rules, explanations and the exact model all ask here, so they need not know whether work
pauses. The checker keeps arithmetic of its own.
"""

import numpy as np
from numpy.typing import ArrayLike

from solver.compiled.arrays import Ints, Rows, ints, rows, zeros
from solver.model import graph, working_time
from solver.model.calendars import Calendars, one_calendar
from solver.model.links import Links

Activities = Ints | slice

EVERY = slice(None)


class Network:
    """The activity network on one calendar, where a link is a constant offset between starts."""

    def __init__(self, durations: Ints, predecessors: Rows, successors: Rows, order: Ints) -> None:
        self._durations, self._order = durations, order
        self._predecessors = predecessors
        self.onward = successors
        """The links by predecessor. A value is an offset, or with calendars the link's number."""
        self.working = one_calendar()
        self.before, self.after = ints(predecessors.item), predecessors.owners()
        """The two activities of each link, in the order of their successors."""
        self.first_link = ints(predecessors.first)

    def finishes(self, starts: Ints, activities: Activities = EVERY) -> Ints:
        return starts + self._durations[activities]

    def first_starts(self, times: Ints, activities: Activities = EVERY) -> Ints:
        """Return each activity's first start at or after its time that its calendars allow."""
        return times

    def last_starts(self, times: Ints, activities: Activities = EVERY) -> Ints:
        """Return each activity's last start at or before its time that its calendars allow."""
        return times

    def starts_to_finish_by(self, times: Ints, activities: Activities = EVERY) -> Ints:
        """Return the last start at which each activity still finishes by its time."""
        return times - self._durations[activities]

    def ready_times(self, starts: Ints, links: Activities = EVERY) -> Ints:
        """Return the first start that each link allows, given the start of its predecessor."""
        return starts + self._predecessors.value[links]

    def last_starts_before(self, starts: Ints) -> Ints:
        """Return the last start that each link allows its predecessor, given its successor's."""
        return starts - self._predecessors.value

    def earliest_starts(self, floor: Ints) -> Ints:
        """Return the earliest starts that keep every link, with none before its `floor`."""
        return graph.earliest_starts(self._predecessors, self._order, floor)

    def latest_starts(self, ceiling: Ints) -> Ints:
        """Return the latest starts that keep every link, with none after its `ceiling`."""
        return graph.latest_starts(self.onward, self._order, ceiling)

    def pieces(self, starts: Ints, activities: Ints, overnight: ArrayLike = 0) -> Ints:
        """List the stretches of work, as `Calendars.pieces` does."""
        return np.column_stack([np.arange(len(starts)), starts, self.finishes(starts, activities)])

    def links_into(self, activity: int) -> slice:
        return slice(*self.first_link[activity : activity + 2])


class CalendarNetwork(Network):
    def __init__(self, durations: Ints, links: Links, order: Ints, calendars: Calendars) -> None:
        self._durations, self._order, self._calendars = durations, order, calendars
        self.working = calendars.for_kernels(durations, links)
        self.before, self.after = self.working.links.T[:2]
        self.first_link = self.working.first_link
        self.onward = rows(len(durations), self.before, self.after, np.arange(len(self.before)))

    def finishes(self, starts: Ints, activities: Activities = EVERY) -> Ints:
        return self._converted(starts, activities, working_time.FINISH)

    def first_starts(self, times: Ints, activities: Activities = EVERY) -> Ints:
        return self._converted(times, activities, working_time.FIRST_START)

    def last_starts(self, times: Ints, activities: Activities = EVERY) -> Ints:
        return self._converted(times, activities, working_time.LAST_START)

    def starts_to_finish_by(self, times: Ints, activities: Activities = EVERY) -> Ints:
        return self._converted(times, activities, working_time.LAST_START_TO_FINISH_BY)

    def ready_times(self, starts: Ints, links: Activities = EVERY) -> Ints:
        times = ints(starts)
        working_time.find_ready_times(self.working, _listed(links, len(self.before)), times)
        return times

    def last_starts_before(self, starts: Ints) -> Ints:
        times = ints(starts)
        working_time.find_last_starts(self.working, times)
        return times

    def earliest_starts(self, floor: Ints) -> Ints:
        starts = ints(floor)
        working_time.pass_forward(self.working, self._order, starts, zeros(len(starts)))
        return starts

    def latest_starts(self, ceiling: Ints) -> Ints:
        starts = ints(ceiling)
        working_time.pass_backward(self.working, self._order, starts)
        return starts

    def pieces(self, starts: Ints, activities: Ints, overnight: ArrayLike = 0) -> Ints:
        finishes = self.finishes(starts, activities)
        return self._calendars.pieces(activities, starts, finishes, overnight)

    def _converted(self, times: Ints, activities: Activities, to: int) -> Ints:
        times, listed = ints(times), _listed(activities, len(self._durations))
        working_time.convert_times(self.working, to, listed, times)
        return times


def _listed(chosen: Activities, count: int) -> Ints:
    return np.arange(*chosen.indices(count)) if isinstance(chosen, slice) else ints(chosen)
