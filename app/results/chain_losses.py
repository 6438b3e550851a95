"""Why a chain of activities is too long for a deadline, where its links are not the reason."""

from collections import Counter
from collections.abc import Sequence
from functools import cache, cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from app.results.lost_time import Culprit, LostTime, ready_times, required_times
from app.translation.plan import Plan
from solver.facade import Ints, Load, earliest_possible_starts, ints


class _Link(NamedTuple):
    from_finish: bool
    to_finish: bool
    time: int
    """When its lag ends."""


class _Loss(NamedTuple):
    periods: int
    """The project's periods that an activity loses in all."""
    by_culprit: Counter[Culprit]
    """A period that several take from it counts for each."""


class ChainLosses:
    """The time that chains lose if only time off, windows and fixed work stand in their way."""

    def __init__(self, plan: Plan) -> None:
        self._plan, self._lost_time = plan, LostTime(plan)
        self._problem = problem = plan.problem.without_yielding()
        self._starts = starts = earliest_possible_starts(problem)
        self._finishes, self._ready = problem.network.finishes(starts), ready_times(plan, starts)
        self._could_start = problem.network.first_starts(self._ready)
        self._required = required_times(plan, starts)
        self._link, self._loss = cache(self._tightest_link), cache(self._loss_of)

    def main_culprit(self, chain: Sequence[int], deadline: int) -> Culprit | None:
        """Return what costs the chain the most, if it would be in time but for all its losses."""
        problem, links = self._problem, [self._link(*pair) for pair in pairwise(chain)]
        periods, lost = 0, Counter[Culprit]()
        for part, into, onward in zip(chain, [None, *links], [*links, None], strict=True):
            loss = self._loss(part, into, onward is None or onward.from_finish)
            periods += loss.periods
            lost.update(loss.by_culprit)
        completion = problem.completion_period(int(self._finishes[chain[-1]]), deadline)
        is_enough = periods >= completion - problem.counted(deadline)
        return lost.most_common(1)[0][0] if lost and is_enough else None

    def _tightest_link(self, before: int, after: int) -> _Link | None:
        links = self._problem.all_precedences
        first, end = np.searchsorted(links.after, [after, after + 1], sorter=self._by_successor)
        own = self._by_successor[first:end]
        if not len(own := own[links.before[own] == before]):
            return None
        length = self._finishes[after] - self._starts[after]
        link = own[np.argmax(self._required[own] - length * links.to_finish[own])]
        ends = bool(links.from_finish[link]), bool(links.to_finish[link])
        return _Link(*ends, int(self._required[link]))

    def _loss_of(self, part: int, into: _Link | None, until_finish: bool) -> _Loss:
        """Only the time between the two ends at which the chain meets the part delays the chain."""
        if self._is_history(part):
            return _Loss(0, Counter())
        first, start = int(self._could_start[part]), int(self._starts[part])
        since = into.time if into and into.to_finish else int(self._ready[part])
        stretches = [(since, first), (max(since, start), int(self._finishes[part]))]
        periods, gained, lost = 0, 0, Counter[Culprit]()
        for begin, end in stretches[: 1 + until_finish]:
            if begin < end:
                off, extra = self._lost_time.beside_the_project(part, begin, end)
                periods, gained = periods + off, gained + extra
                lost += self._lost_time.to_time_off(part, begin, end)
        # A calendar that is off on Tuesday makes up for it if it works on Saturday.
        lost -= Counter({each: gained for each in lost if each.kind == "calendar"})
        periods = min(periods, lost.total())
        if first < start and (obstacle := self._obstacle(part, first, start)):
            waited = int(np.diff(self._problem.counted([first, start]))[0])
            periods += waited
            lost[obstacle] += waited
        return _Loss(periods, lost)

    def _is_history(self, part: int) -> bool:
        """Whether a part is work that is done, so that its pauses have no bearing on the rest."""
        plan = self._plan
        activity = plan.project.activities[index := int(plan.parts.owner[part])]
        is_rest_given = activity.remaining is not None and plan.project.status_time is not None
        return activity.actual_finish is not None or (part != index and is_rest_given)

    def _obstacle(self, part: int, first: int, start: int) -> Culprit | None:
        """Find what keeps a part from starting between these times, although it could work."""
        if windows := dict(self._lost_time.to_windows(part, first, start)):
            return max(windows, key=windows.__getitem__)
        problem = self._problem
        _, resource, amount = problem.demands[problem.demands[:, 0] == part].T
        just_before = problem.network.last_starts(ints([start - 1]), ints([part]))
        lacking = resource[self._fixed_load.free(resource, just_before) < amount]
        resources = self._plan.project.resources
        return Culprit("resource", resources[lacking[0]].id) if len(lacking) else None

    @cached_property
    def _by_successor(self) -> Ints:
        return np.argsort(self._problem.all_precedences.after, kind="stable")

    @cached_property
    def _fixed_load(self) -> Load:
        problem = self._problem
        is_fixed = np.isin(problem.demands[:, 0], problem.fixed[:, 0])
        return Load(problem.but(demands=problem.demands[is_fixed]), problem.releases)
