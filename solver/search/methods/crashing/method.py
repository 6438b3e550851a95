"""Attempts to bring one milestone, or the project's end, forward by a tick, with none put back."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from solver.compiled.arrays import Floats, Ints, ints
from solver.compiled.random_numbers import new_rng
from solver.model import graph
from solver.model.resolving import chosen
from solver.running.budget import Budget
from solver.running.threads import run_threads
from solver.search.choices.evolution import FlexibleEvolution, FlexibleIncumbent
from solver.search.incumbent import Decoded
from solver.search.methods.crashing.model import Crashable, longest_tick
from solver.search.methods.crashing.weighting import State, new_state, resolve

_MOST_ACTIVITIES, _LONGEST_MEAN_DURATION, _MOST_CELLS = 1000, 40, 50_000
"""The second is in ticks, and the third in ticks times resources."""
_SWEEPS_PER_STAGE, _GROWTH = 250, 1.5
_WHEN_LATE, _OF_THE_END = 20, 0.1
"""How much more often a goal is tried: a late milestone, and the end beside the lightest one."""


def suits(best: FlexibleIncumbent) -> bool:
    problem, layout = best.problem, best.flexible.layout
    if problem.calendars or problem.size > _MOST_ACTIVITIES or not _open(best):
        return False
    tick = longest_tick(problem, durations := layout.durations[: len(layout.modes)])
    cells = (len(problem.capacities) + 1) * best.schedule.completion[-1] // tick
    return bool(cells <= _MOST_CELLS and durations.mean() <= _LONGEST_MEAN_DURATION * tick)


def crash(best: FlexibleIncumbent, seed: int, budget: Budget) -> None:
    """It ends early once it has long found nothing."""
    run_threads(_Crashing(best, seed, budget).attempts, budget.threads, best, budget)


def _open(best: FlexibleIncumbent) -> list[int]:
    """The activities whose modes it may change. The others keep their modes and teams."""
    fixed = set(best.problem.fixed[:, 0].tolist())
    return [
        activity
        for activity, modes in best.flexible.layout.choices.modes.items()
        if len(modes) > 1 and activity not in fixed and not any(each.headcounts for each in modes)
    ]


class _Crashing:
    def __init__(self, best: FlexibleIncumbent, seed: int, budget: Budget) -> None:
        self._best, self._seed, self._budget = best, seed, budget
        self._layout, self._open = best.flexible.layout, ints(_open(best))
        kept = dict(best.draft().selection)
        for activity in self._open.tolist():
            del kept[activity]
        self._crashable = Crashable(chosen(best.problem, kept), self._layout.prices.of_budgets)
        self._evolution = FlexibleEvolution(best, seed, budget)

    def attempts(self, thread: int) -> Iterator[None]:
        """Each begins with the best schedule. They get longer while none succeeds."""
        best, budget, rng = self._best, self._budget, np.random.default_rng([self._seed, thread])
        own, odds, stages, fruitless = new_rng(self._seed, thread), self._odds(), 1.0, 0
        while odds.any() and fruitless < best.problem.size**4 / 8:
            before, goal = best.schedule, rng.choice(len(odds), p=odds / odds.sum())
            if (state := self._state(before, goal, own)) is None:
                odds[goal] = 0
                continue
            work = partial(resolve, self._crashable.model, state)
            for _ in range(int(stages)):
                made = budget.run_in_slices(work, _SWEEPS_PER_STAGE)
                fruitless += made + 1
                if made < _SWEEPS_PER_STAGE and not budget.is_over():
                    self._offer(before, state)
                yield
                if made < _SWEEPS_PER_STAGE or best.schedule is not before:
                    break
            if best.schedule is before:
                stages *= _GROWTH ** (1 / np.count_nonzero(odds))
            else:
                odds, stages, fruitless = self._odds() * (odds > 0), max(stages / _GROWTH, 1), 0

    def _odds(self) -> Floats:
        """For each milestone, and then for the end."""
        objective, completion = self._best.objective, self._best.schedule.completion
        weight = np.ones(len(objective.weight)) if objective.by_protection else objective.weight
        rate = np.where(completion[:-1] > objective.deadline, _WHEN_LATE, 1)
        return np.append(weight * rate, _OF_THE_END * min(weight, default=1))

    def _state(self, schedule: Decoded, goal: int, rng: Ints) -> State | None:
        crashable, members = self._crashable, self._best.objective.members
        targets = schedule.completion.copy()
        targets[goal] -= crashable.tick
        finish_by = np.full(len(schedule.starts), targets[-1])
        np.minimum.at(finish_by, members.item, targets[members.owners()])
        if (windows := crashable.windows(finish_by)) is None:
            return None
        mode = crashable.model.first_mode[:-1].copy()
        mode[self._open] += schedule.choice[self._open] - self._layout.first_mode[self._open]
        return new_state(crashable, windows, mode, schedule.starts // crashable.tick, rng)

    def _offer(self, before: Decoded, state: State) -> None:
        choice, place = before.choice.copy(), state.mode - self._crashable.model.first_mode[:-1]
        choice[self._open] = self._layout.first_mode[self._open] + place[self._open]
        order = graph.order_by(self._best.problem.successors, ints(state.ends[::2]))
        self._evolution.try_list(order, choice)
