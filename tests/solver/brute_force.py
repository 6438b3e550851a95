"""Every schedule worth having of a very small problem."""

from tests.solver.reference import Reference


class BruteForce(Reference):
    def lists(self, placed=()):
        if len(placed) == self.n:
            yield placed
        for activity in self.ready_activities(placed):
            yield from self.lists((*placed, activity))

    def active_schedules(self):
        """Those in which no activity can start earlier alone, where all links are finish-start."""
        distinct = {tuple(self.listed(self.serial(order))) for order in self.lists()}
        return [dict(enumerate(starts)) for starts in distinct]

    def lateness(self, start):
        weights = self.weights(start) if self.weighting == "given" else [1] * len(self.milestones)
        return sum(w * max(-r, 0) for w, r in zip(weights, self.reserves(start), strict=True))

    def rank(self, start):
        return self.lateness(start), -self.f(start), self.makespan(start)

    def can_start_earlier(self, start):
        """The activities that could, with all others staying where they are."""
        for activity in range(self.n):
            load = self.load_of({i: t for i, t in start.items() if i != activity})
            times = range(self.ready(activity, start), start[activity])
            if any(self.fits(activity, time, load) for time in times):
                yield activity

    def load_of(self, start):
        load = self.empty_load()
        for activity, time in start.items():
            self.book(activity, time, load)
        return load
