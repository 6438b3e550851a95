"""Schedules of dated plans by the literal reading: the earliest, the best, and what is feasible."""

from collections import Counter
from functools import cache
from itertools import count

from tests.support.dated_plans import LAST_DAY, Wall
from tests.support.readings import Reading


class Schedules(Wall, Reading):
    """A schedule gives, for each activity that is not spanning, when what is left of it starts.

    Times between which no calendar in use works are the same time.
    """

    def __init__(self, plan):
        super().__init__(plan)
        self.names = sorted(
            name for name, each in self.activities.items() if "spanning" not in each
        )
        used = {each for name in self.activities for each in self.followed(name)[0]}
        used |= {
            link.get("lag_calendar")
            for link in plan["precedences"]
            if link["lag"] or link["type"] == "SF"
        }
        self.used = {None} | used - {"any"}
        for name in ("works", "ends", "history", "floor", "morning", "evening", "held"):
            setattr(self, name, cache(getattr(self, name)))
        self.threshold_of, self.is_fact = cache(self.threshold_of), cache(self.is_fact)
        self.links_into, self.periods = cache(self.links_into), cache(self.periods)

    def morning(self, time):
        return next(t for t in count(time) if any(self.is_open(each, t) for each in self.used))

    def evening(self, time):
        first = self.begin
        earlier = (
            t for t in range(time, first, -1) if any(self.is_open(c, t - 1) for c in self.used)
        )
        return next(earlier, first)

    def threshold_of(self, index, before):
        return Wall.threshold(self, self.plan["precedences"][index], before)

    def threshold(self, link, before):
        return self.threshold_of(self.plan["precedences"].index(link), before)

    def is_fact(self, name):
        """Whether it has finished, or goes straight on."""
        activity = self.activities[name]
        if "actual_start" not in activity or "actual_finish" in activity:
            return "actual_start" in activity
        for link in self.links_into(name):
            end = "actual_finish" if link["type"][0] == "F" else "actual_start"
            if link["lag"] > 0 or end not in self.activities[link["predecessor"]]:
                return False
        after = (
            self.boundary(self.plan["status_time"])
            if "status_time" in self.plan
            else self.history(name)[-1] + 1
        )
        return self.periods(name, after)[0] >= self.floor(name)

    def fixed_time(self, name):
        since = max(self.boundary(self.activities[name]["fixed_start"]), self.floor(name))
        return next(time for time in count(since) if self.works(name, time))

    def periods_until(self, time):
        return self.count(0, time - 1) + 1

    def candidates(self, name, until=None, since=0):
        """Its possible starts, links and other work aside."""
        if name in self.fixed and not self.is_under_way:
            until = self.fixed[name] + 1
        first = self.fixed.get(name, self.floor(name))
        time = self.morning(first if self.is_fact(name) else max(first, since))
        while until is None or time < until or self.is_fact(name):
            is_instant = not self.activities[name]["duration"]
            if self.can_start(name, time) or (
                is_instant and self.can_start(name, self.evening(time))
            ):
                yield time
                if self.is_fact(name):
                    return
            time = self.morning(time + 1)

    def keeps_links(self, starts, name):
        """Those into it from the others that have a start."""
        return all(
            self.keeps(link, self.ends(before, starts[before]), starts[name])
            for link in self.links_into(name)
            if (before := link["predecessor"]) in starts
        )

    def held(self, name, start):
        rest = [] if "actual_finish" in self.activities[name] else self.periods(name, start)
        return self.load(name, rest)

    def load(self, name, periods):
        """A pair of a resource and a period for each unit."""
        units = Counter(self.activities[name]["demands"]).elements()
        return [(each, time) for each in units for time in periods]

    def fits(self, starts, name):
        """Facts always do."""
        if self.ends(name, starts[name])[1] > LAST_DAY * self.per_day:
            return False
        load = Counter(each for pair in starts.items() for each in self.held(*pair))
        for other in self.names:
            load.update(self.load(other, self.history(other)))
        return self.is_fact(name) or all(
            load[resource, time] <= self.capacity(resource, time)
            for resource, time in self.held(name, starts[name])
        )

    def capacity(self, name, time):
        for each in self.resources[name].get("availability", ()):
            if self.boundary(each["from"]) <= time < self.boundary(each["to"], 1):
                return each["capacity"]
        return self.resources[name]["capacity"]

    def allows(self, starts, newest):
        """Whether `newest` breaks nothing beside the others that have a start."""
        return all(self.keeps_links(starts, name) for name in starts) and self.fits(starts, newest)

    def is_feasible(self, starts):
        return all(
            start in self.candidates(name, start + 1, since=start)
            and self.keeps_links(starts, name)
            and self.fits(starts, name)
            for name, start in starts.items()
        )

    def earliest(self):
        starts = {}
        for name in self.names:
            starts[name] = next(
                t for t in self.candidates(name) if self.keeps_links(starts | {name: t}, name)
            )
        return starts

    def completions(self, starts):
        """Of each milestone, and last of the project."""
        finish = {name: self.evening(self.ends(name, start)[1]) for name, start in starts.items()}
        groups = [each["activities"] or finish for each in self.plan["milestones"]]
        first = self.begin
        return [
            max(finish.get(name, first) for name in group) if group else first
            for group in (*groups, finish)
        ]

    def starts_in(self, result):
        starts = {}
        for each in result["activities"]:
            if (name := each["id"]) in self.names:
                activity = self.activities[name]
                if "actual_start" in activity:
                    starts[name] = (
                        self.time(each["resume_at"])
                        if "resume_at" in each
                        else next(self.candidates(name))
                    )
                else:
                    starts[name] = self.morning(self.time(each["start_at"]))
                if self.unit == "day" and not activity["duration"]:
                    starts[name] = [starts[name], self.morning(self.time(each["start_at"]) + 1)]
        return starts
