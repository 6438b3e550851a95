"""Some activities of a schedule as a problem of their own.

All other work stands, as releases and absences. What follows them is one last activity, which each
must precede by as much as it does now. So whatever time they gain, all that follows can gain too.
"""

from fractions import Fraction

import numpy as np

from solver.compiled.arrays import Ints, ints
from solver.model.calendars import ALWAYS
from solver.model.problem import MAX_TIME, Milestone, Problem
from solver.search.methods.decomposition.snapshot import Snapshot

_TIE_BREAK = Fraction(1, 100)
"""Of the least weight. The last activity gets it where no milestone waits for it."""


class Subproblem:
    """Its time 0 is `origin` in the whole project."""

    def __init__(self, snapshot: Snapshot, part: Ints, own: Ints) -> None:
        self._snapshot, self._part, self._own = snapshot, part, own
        whole = snapshot.problem
        self._place = np.full(whole.size, -1)
        self._place[own] = np.arange(len(own))
        members = snapshot.objective.members
        self._listing, self._listed = members.owners(), ints(members.item)
        self._completed, self._feeds = self._milestones_waiting()

        releases = self._releases()
        before, after, _ = whole.links.T
        is_first = ~np.isin(own, after[self._place[before] >= 0])
        self.origin = int(min(releases[is_first].min(), snapshot.starts[own].min()))
        self._until = 2 * int(snapshot.finishes[own].max()) - self.origin
        """Beyond any schedule that is worth having."""
        links, end, due = self._links()
        used, demands, absences = self._resources()
        calendars = None
        if whole.calendars is not None:
            calendars, links[:, 5] = whole.calendars.excerpt(
                own, links[:, 5], self.origin, self._until
            )
        self.starts = np.append(snapshot.starts[own], end) - self.origin
        self.problem = Problem(
            np.append(whole.durations[own], 0),
            capacities=whole.capacities[used],
            demands=demands,
            absences=absences,
            precedences=links,
            releases=np.append(np.maximum(releases - self.origin, 0), 0),
            milestones=self._milestones(end, due),
            calendars=calendars,
        )

    def _crossing(self, *, inward: bool) -> Ints:
        """The network's links that have only their successor here, or only their predecessor."""
        network = self._snapshot.problem.network
        has_before, has_after = self._place[network.before] >= 0, self._place[network.after] >= 0
        return ints(np.flatnonzero((has_after == inward) & (has_before != inward)))

    def _releases(self) -> Ints:
        snapshot, incoming = self._snapshot, self._crossing(inward=True)
        releases = snapshot.problem.releases[self._own]
        successors = self._place[snapshot.problem.network.after[incoming]]
        np.maximum.at(releases, successors, snapshot.ready[incoming])
        return ints(np.minimum(releases, snapshot.starts[self._own]))

    def _milestones_waiting(self) -> tuple[Ints, Ints]:
        """Those whose last activity is here; and the entries by which others list one of these."""
        snapshot, is_here = self._snapshot, self._place[self._listed] >= 0
        is_last = snapshot.finishes[self._listed] == snapshot.completions[self._listing]
        completed = np.unique(self._listing[is_here & is_last])
        return completed, ints(np.flatnonzero(is_here & ~np.isin(self._listing, completed)))

    def _due_times(self) -> Ints:
        """The finishes up to which nothing outside gets later."""
        snapshot, network = self._snapshot, self._snapshot.problem.network
        due = np.full(len(self._own), snapshot.makespan)
        limits = snapshot.completions[self._listing[self._feeds]]
        np.minimum.at(due, self._place[self._listed[self._feeds]], limits)
        outgoing = self._crossing(inward=False)
        before, after = network.before[outgoing], network.after[outgoing]
        room = np.maximum((snapshot.starts + snapshot.slack)[after] - snapshot.ready[outgoing], 0)
        np.minimum.at(due, self._place[before], snapshot.finishes[before] + room)
        return due

    def _links(self) -> tuple[Ints, int, int]:
        """With those to the last activity. Also gives when that starts, and when it is due."""
        whole, own, due = self._snapshot.problem, self._own, self._due_times()
        links = np.column_stack(whole.all_precedences)
        links = links[(self._place[links[:, :2]] >= 0).all(axis=1)]
        links[:, :2], links[:, 2] = self._place[links[:, :2]], np.maximum(links[:, 2], -MAX_TIME)

        before, after, lag, from_finish, to_finish, _ = links.T
        gap = lag + whole.durations[own[after]] * (1 - to_finish)
        is_in_time_anyway = (from_finish == 1) & (lag >= 0) & (due[after] - gap <= due[before])
        ends = np.setdiff1d(np.arange(len(own)), before[is_in_time_anyway])
        last_due = min(int(due[ends].max()), self._until)
        onward = np.tile(ints([0, len(own), 0, 1, 0, ALWAYS]), (len(ends), 1))
        onward[:, 0], onward[:, 2] = ends, np.maximum(last_due - due[ends], 0)
        end = int((self._snapshot.finishes[own[ends]] + onward[:, 2]).max())
        return np.concatenate([links, onward]), end, last_due

    def _milestones(self, end: int, due: int) -> list[Milestone]:
        """Those that are completed here, and one for all that come after."""
        objective, place = self._snapshot.objective, self._place[self._listed]
        own = [
            Milestone(
                max(int(objective.deadline[each]) - self.origin, -MAX_TIME),
                tuple(place[(place >= 0) & (self._listing == each)].tolist()),
                Fraction(objective.weight[each]),
            )
            for each in self._completed.tolist()
        ]
        if not own:
            return []
        weight = self._weight_after()
        deadline = max(end, due if weight else self._until) - self.origin
        if not weight or end < due:
            weight = _TIE_BREAK * min(each.weight for each in own)
        return [*own, Milestone(deadline, (len(self._own),), weight)]

    def _weight_after(self) -> Fraction:
        snapshot, objective = self._snapshot, self._snapshot.objective
        successors = snapshot.problem.network.after[self._crossing(inward=False)]
        is_after = objective.members.lengths() == 0
        is_after[self._listing[self._feeds]] = True
        is_after[self._listing[np.isin(self._part[self._listed], self._part[successors])]] = True
        is_after[self._completed] = False
        return Fraction(objective.weight[is_after].sum())

    def _resources(self) -> tuple[Ints, Ints, Ints]:
        """Those in use, the demands on them, and the absences that all other work makes.

        One that is shared and has held nothing up is left out.
        """
        snapshot, whole = self._snapshot, self._snapshot.problem
        user, resource, amount = whole.demands.T
        is_own = self._place[user] >= 0
        is_shared = np.bincount(resource[~is_own], minlength=len(whole.capacities)) > 0
        is_kept = is_own & ((snapshot.waits > 0) | ~is_shared)[resource]
        used, number = np.unique(resource[is_kept], return_inverse=True)
        demands = np.column_stack([self._place[user[is_kept]], number, amount[is_kept]])

        is_in_the_way = np.isin(resource, used) & ~is_own
        demand, *times = snapshot.load.bookings[is_in_the_way[snapshot.load.bookings[:, 0]]].T
        work = np.column_stack([resource[demand], *times, amount[demand]])
        taken = np.concatenate([work, whole.absences[np.isin(whole.absences[:, 0], used)]])
        taken[:, 0] = np.searchsorted(used, taken[:, 0])
        taken[:, 1:3] = np.clip(taken[:, 1:3], self.origin, self._until) - self.origin
        return used, demands, _added_up(taken, whole.capacities[used])


def _added_up(spans: Ints, capacities: Ints) -> Ints:
    """Rows of (resource, begin, end, amount) that no longer overlap."""
    resource, time = np.tile(spans[:, 0], 2), spans[:, 1:3].T.ravel()
    order = np.lexsort((time, resource))
    resource, time = resource[order], time[order]
    load = np.cumsum(np.append(spans[:, 3], -spans[:, 3])[order])
    amount = np.minimum(load, capacities[resource])
    found = np.column_stack([resource[:-1], time[:-1], time[1:], amount[:-1]])
    return found[(found[:, 1] < found[:, 2]) & (found[:, 3] > 0)]
