"""What the literal readings of a plan share: which schedule is the better, and brute force."""

from fractions import Fraction
from functools import cached_property
from math import inf
from typing import NamedTuple


class Rank(NamedTuple):
    """The lower, the better. It never falls as more activities get a start."""

    yielded: int = 0
    frozen_moved: int = 0
    frozen_reassigned: int = 0
    lateness: int = 0
    cost: Fraction = Fraction(0)
    end: int = 0
    moved: int = 0
    starts_by_priority: tuple = ()

    def in_proofs(self):
        """What `optimal` speaks of."""
        return self.lateness, self.cost, self.end


NO_SCHEDULE = Rank(inf)


class Reading:
    """A subclass says what times mean, and has `plan`, `activities` and `names`.

    A schedule maps names to starts. It may lack some.
    """

    @cached_property
    def is_under_way(self):
        return any("actual_start" in each for each in self.activities.values())

    @cached_property
    def fixed(self):
        return {
            name: self.fixed_time(name)
            for name, each in self.activities.items()
            if "fixed_start" in each
        }

    @cached_property
    def baseline(self):
        return {each["id"]: self.time(each["start"]) for each in self.plan.get("baseline", ())}

    @cached_property
    def options(self):
        return self.plan.get("options", {})

    @cached_property
    def frozen(self):
        until = self.boundary(self.options["frozen_until"]) if "frozen_until" in self.options else 0
        return {name for name, start in self.baseline.items() if start < until} - set(self.fixed)

    @cached_property
    def priorities(self):
        """The names that have each, from the highest down."""
        of = {name: self.activities[name].get("priority", 0) for name in self.names}
        levels = sorted(set(of.values()), reverse=True)
        return [[name for name in of if of[name] == each] for each in levels if levels[1:]]

    def shifted(self, starts):
        return {
            name
            for name, before in self.baseline.items()
            if name in starts and self.ends(name, starts[name])[0] != before
        }

    def moved(self, starts):
        return self.shifted(starts) | self.plan.get("reassigned", set())

    def reserves(self, starts):
        pairs = zip(self.plan["milestones"], self.completions(starts), strict=False)
        return [self.reserve(each["deadline"], time) for each, time in pairs]

    def f(self, starts):
        pairs = zip(self.plan["milestones"], self.reserves(starts), strict=True)
        return sum(each["weight"] * reserve for each, reserve in pairs)

    def rank(self, starts):
        pairs = list(zip(self.plan["milestones"], self.reserves(starts), strict=True))
        end, moved = self.completions(starts)[-1], len(self.moved(starts))
        cost = -sum(each["weight"] * reserve for each, reserve in pairs)
        if move_cost := self.options.get("move_cost"):
            cost += moved * Fraction(str(move_cost)) + (0 if pairs else self.periods_until(end))
        shifted = self.shifted(starts)
        kept = self.frozen.intersection(starts) - shifted
        return Rank(
            sum(starts.get(name, time) - time for name, time in self.fixed.items()),
            len(self.frozen & shifted),
            len(kept & self.plan.get("reassigned", set())),
            sum(each["weight"] * max(-reserve, 0) for each, reserve in pairs),
            cost,
            end,
            moved,
            tuple(sum(starts.get(name, 0) for name in names) for names in self.priorities),
        )

    def best_rank(self, until, best=NO_SCHEDULE):
        """Over every start before `until`, if that beats `best`."""
        facts = set(filter(self.is_fact, self.names))

        def extend(starts, candidates):
            nonlocal best
            if not candidates:
                best = min(best, self.rank(starts))
                return
            left = {}
            for name, own in candidates.items():
                left[name] = list(self._promising(starts, name, own, best))
                if not left[name]:
                    return
            name = min(left, key=lambda each: (each not in facts, len(left[each])))
            for start in left.pop(name):
                extend(starts | {name: start}, left)

        extend({}, {name: self.candidates(name, until) for name in self.names})
        return best

    def _promising(self, starts, name, candidates, best):
        for start in candidates:
            if self.rank(more := starts | {name: start}) < best:
                if self.allows(more, name):
                    yield start
            elif start >= self.baseline.get(name, start):
                return  # from here on, later is only worse
