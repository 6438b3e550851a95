"""Evolving schedules by how they fare in runs.

All members are judged on the same runs, of which each generation renews a few, so that none
survives by luck. Children get a few of them first, and only the promising ones get all.
"""

import math
from collections.abc import Iterator
from copy import copy

import numpy as np

from solver.kernels.arrays import Floats, Ints, ints
from solver.search.on_time.goal import Goal
from solver.search.on_time.trials import Candidates, Trials

_MEMBERS, _CHILDREN = 16, 200
_STAGES, _KEPT = (2, 8, 32), 0.25
"""How many runs a child has had after each stage, and the share that goes on to the next."""
_RUN_AT_ALL = 0.5
_RENEWED = 3
_BLUR = 2.0
_JUSTIFIED, _CROSSED, _SHIFTS, _SHIFT_IN_DURATIONS = 0.5, 0.5, 3, 1.1
_REMEMBERED_GENERATIONS = 10
_KEY_STEPS = 16
_OVERRUN_AND_LATENESS = 2


class Island:
    """One thread's population, from the best member to the worst."""

    def __init__(self, trials: Trials, goal: Goal, founders: Ints, seeds: tuple[int, int]) -> None:
        self._trials, self._goal, self._rng = trials, copy(goal), np.random.default_rng(seeds)
        self._durations = trials.draw(_STAGES[-1])
        self.members = trials.plan(founders * _KEY_STEPS)
        self._completions = trials.run(self.members.orders, self._durations)
        self._select(self.members, self._completions)
        self._seen: set[int] = set()

    def generations(self, visitors: list[Ints]) -> Iterator[None]:
        """As many as can pay on a project of this size. `visitors` has the islands' leaders."""
        for generation in range(20 + self._trials.problem.size**3 // 8):
            if generation % _REMEMBERED_GENERATIONS == 0:
                self._seen = {hash(each.tobytes()) for each in self.members.starts}
            self._renew_runs()
            parents = self._rng.integers(len(self.members.starts), size=_CHILDREN)
            keys = np.vstack([self._keys(parents), *(each * _KEY_STEPS for each in visitors)])
            parents = np.append(parents, np.zeros(len(visitors), int))
            children = self._trials.plan(keys, int(_JUSTIFIED * len(keys)))
            self._try(children, parents)
            yield

    def _keys(self, parents: Ints) -> Ints:
        """A parent's starts, with a stretch in the order of another member, and a few shifts."""
        rng, starts, problem = self._rng, self.members.starts, self._trials.problem
        count, end = len(parents), starts.max() + 1
        own, other = starts[parents], starts[rng.integers(len(starts), size=count)]
        begin = end * rng.uniform(-0.2, 1, (count, 1))
        length = end * rng.uniform(0.1, 0.6, (count, 1)) * (rng.random((count, 1)) < _CROSSED)
        keys = np.where((begin <= own) & (own < begin + length), begin + length * other / end, own)

        child = rng.integers(count, size=_SHIFTS * count)
        reach = _SHIFT_IN_DURATIONS * max(problem.durations.mean() / problem.tick, 1)
        keys[child, rng.integers(problem.size, size=len(child))] += rng.normal(0, reach, len(child))
        return ints(keys * _KEY_STEPS)

    def _try(self, children: Candidates, parents: Ints) -> None:
        rows = self._worth_running(children)
        of_members = self._misses(self._completions)
        completions = self._completions[:1, :0].repeat(len(rows), axis=0)
        for runs in _STAGES:
            if done := completions.shape[1]:
                of_parents = of_members[parents[rows]]
                luck = of_parents[:, :done].mean(axis=1) - of_parents.mean(axis=1)
                expected = self._misses(completions).mean(axis=1) - luck
                best = _ranking(children.scores[rows], expected)[: math.ceil(_KEPT * len(rows))]
                rows, completions = rows[best], completions[best]
            more = self._trials.run(children.orders[rows], self._durations[done:runs])
            completions = np.concatenate([completions, more], axis=1)
        self._select(
            self.members.joined(children.at(rows)), np.concatenate([self._completions, completions])
        )

    def _worth_running(self, children: Candidates) -> Ints:
        """The better of the new ones, if their runs drift from the plan as the leader's do."""
        rows = []
        for row, starts in enumerate(children.starts):
            if (mark := hash(starts.tobytes())) not in self._seen:
                self._seen.add(mark)
                rows.append(row)
        drift = self._completions[0].mean(axis=0) / np.maximum(self.members.completions[0], 1)
        expected = self._goal.blurred_misses(children.completions[rows] * drift, 2 * _BLUR)
        best = _ranking(children.scores[rows], expected)[: math.ceil(_RUN_AT_ALL * len(rows))]
        return ints(rows)[best]

    def _renew_runs(self) -> None:
        durations = self._trials.draw(_RENEWED)
        completions = self._trials.run(self.members.orders, durations)
        self._durations = np.concatenate([durations, self._durations[:-_RENEWED]])
        self._completions = np.concatenate([completions, self._completions[:, :-_RENEWED]], axis=1)

    def _select(self, among: Candidates, completions: Ints) -> None:
        best = _ranking(among.scores, self._misses(completions).mean(axis=1))[:_MEMBERS]
        self.members, self._completions = among.at(best), completions[best]
        self._goal.follow(self._completions[:1])

    def _misses(self, completions: Ints) -> Floats:
        return self._goal.blurred_misses(completions, _BLUR)


def _ranking(scores: Floats, misses: Floats) -> Ints:
    """By overrun and lateness, then by misses, then by the rest of the score."""
    levels = np.insert(scores.T, _OVERRUN_AND_LATENESS, misses.round(12), axis=0)
    return ints(np.lexsort(levels[::-1]))
