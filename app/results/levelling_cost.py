"""What resource limits add to a project, and which resources make the difference."""

from collections.abc import Iterator, Sequence
from datetime import date
from functools import cached_property

import numpy as np

from app.faults import listing
from app.results.lost_time import ready_times
from app.schemas.explanations import ResourceUse
from app.translation.plan import Plan
from solver.facade import Driver, Drivers, Ints, Load, Schedule, ints

WARNING_BEGINS = "Resource limits move the end by"

_LEAST_DAYS = 60
_LEAST_SHARE = 0.25
_MOST_NAMED = 3
_LEAST_SHARE_NAMED = 0.1


class Levelling:
    """A schedule beside the one that its links and dates would allow. Times are the solver's."""

    def __init__(self, plan: Plan, starts: Ints) -> None:
        self._plan, self._starts, network = plan, starts, plan.problem.network
        self.finishes = network.finishes(starts)
        self.unlimited_finishes = network.finishes(network.earliest_starts(plan.problem.releases))
        self.end, self.unlimited_end = int(self.finishes.max()), int(self.unlimited_finishes.max())

    def chain(self, parts: tuple[int, ...] | None = None) -> list[int]:
        """What sets the last finish among these parts, or the project's end."""
        return self._drivers.chain(parts, self._plan.problem.size)

    def bottlenecks(self, parts: tuple[int, ...] | None = None) -> dict[int, float]:
        """The resources that this chain waits for the most, with their shares of its waiting.

        A step waits from when its links let it start, but not from before the step that had its
        resource began, so that a queue counts once and not once for each of its members. Resources
        that it lacked together share its wait.
        """
        problem, drivers, starts = self._plan.problem, self._drivers, self._starts
        chain = ints(self.chain(parts))
        held = chain[np.isin(drivers.kind[chain], [Driver.RESOURCE, Driver.AVAILABILITY])]
        user, resource, amount = problem.demands[np.isin(problem.demands[:, 0], held)].T
        just_before = problem.network.last_starts(starts[user] - 1, user)
        is_lacked = self._load.free(resource, just_before) < amount
        user, resource = user[is_lacked], resource[is_lacked]

        giver = drivers.activity[user]
        since = np.maximum(self._ready[user], np.where(giver < 0, 0, starts[giver]))
        lengths = np.maximum(starts[user] - since, 1) / np.bincount(user)[user]
        waits = np.bincount(resource, lengths / lengths.sum())
        longest = np.argsort(-waits, kind="stable")[:_MOST_NAMED].tolist()
        least = min(_LEAST_SHARE_NAMED, waits.max(initial=0))
        return {each: round(float(waits[each]), 9) for each in longest if waits[each] >= least}

    @cached_property
    def _drivers(self) -> Drivers:
        return Drivers(self._plan.problem, self._starts, self._load)

    @cached_property
    def _load(self) -> Load:
        return Load(self._plan.problem, self._starts)

    @cached_property
    def _ready(self) -> Ints:
        return self._plan.problem.network.first_starts(ready_times(self._plan, self._starts))


def levelling_cost(plan: Plan, schedule: Schedule, uses: Sequence[ResourceUse]) -> Iterator[str]:
    """Limits from a planner's tool are often defaults, and levelling to those can add years."""
    timeline = plan.timeline
    if timeline.axis is None or not uses:
        return
    levelling = Levelling(plan, schedule.starts)
    unlimited, end = levelling.unlimited_end, levelling.end
    shown = [timeline.shown(time, as_finish=True)[:10] for time in (unlimited, end)]
    is_much = end - unlimited >= _LEAST_SHARE * (unlimited - timeline.status_time)
    if not is_much or any(each[4] != "-" for each in shown):
        return
    days = (date.fromisoformat(shown[1]) - date.fromisoformat(shown[0])).days
    if days >= _LEAST_DAYS and (named := [uses[each].id for each in levelling.bottlenecks()]):
        yield (
            f"{WARNING_BEGINS} {days:,} calendar days, from {shown[0]} to {shown[1]}. Check the "
            f"capacity of what the work that sets the end waits for: {listing(named)}."
        )
