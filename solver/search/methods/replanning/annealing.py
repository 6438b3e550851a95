"""Simulated annealing on the flexible decoder, in rounds that each begin with the best schedule."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import count
from threading import Lock

import numpy as np

from solver.compiled.arrays import Floats, Ints, ints, zeros
from solver.compiled.random_numbers import new_rng
from solver.compiled.sorting import new_sorter
from solver.kernels.flexible.decoder import (
    AS_CHOSEN,
    AT_TARGET,
    BEST_MODE,
    EARLY,
    NO_TARGET,
    RESERVED,
    FlexibleDecoder,
    own_decoder,
)
from solver.kernels.flexible.prepared import Flexible
from solver.kernels.flexible.tables import END, FIRST, RESOURCE, Layout
from solver.kernels.objective import new_objective, own_objective, weight_unit
from solver.model import graph
from solver.model.levels import Score
from solver.model.modes import Draft
from solver.model.problem import Problem
from solver.running.budget import Budget
from solver.running.threads import run_threads
from solver.search.baseline import baseline_order
from solver.search.methods.replanning.neighbourhood import (
    BEST,
    CURRENT,
    TRIAL,
    Context,
    State,
)
from solver.search.methods.replanning.steps import (
    FROZEN_MOVED,
    FROZEN_REASSIGNED,
    OVERRUN,
    SCORE,
    YIELDED,
    anneal,
    compared,
)

_FIRST_ROUND, _GROWTH, _FRUITLESS_ROUNDS = 300, 3, 4
_STAGES, _LEVELS = 12, SCORE + len(Score._fields)
_MOST_REPEATABLE_STEPS = 100
"""The most steps at one heat (temperature), where the clock must not decide their number."""
_RATES = {OVERRUN: 100, YIELDED: 50, FROZEN_MOVED: 30, FROZEN_REASSIGNED: 0.5}
_LATENESS_RATE, _MAKESPAN_RATE = 3, 0.01
"""The rates are measured in moves from the baseline, as the heat is."""
_FIRST_HEAT, _LAST_HEAT = 1.5, 0.25


class Annealing:
    def __init__(
        self, flexible: Flexible, seed: int, budget: Budget, frozen: Ints | None = None
    ) -> None:
        """Set up the search. Only the `frozen` activities are held to their baseline starts."""
        problem = flexible.problem
        self._flexible, self._seed, self._budget = flexible, seed, budget
        self._context = _context(flexible, zeros(0) if frozen is None else frozen)
        self._objective = new_objective(problem.without_yielding())._replace(tick=1)
        self._target = flexible.targets
        self._lock, self._seeds = Lock(), count()
        self._decoder, self._best, self._step = self._new_state()
        self.is_ideal: Callable[[], bool] = lambda: False

    @property
    def levels(self) -> Floats:
        """The annealing's levels (see `steps.py`) for the best schedule so far."""
        return np.asarray(self._best.score[BEST])

    @property
    def score(self) -> Score:
        return Score(*self.levels[SCORE:].tolist())

    def draft(self) -> Draft:
        with self._lock:
            starts, choice = self._best.start[BEST].copy(), self._best.choice[BEST].copy()
        return Draft(starts, self._flexible.layout.selection(choice))

    def offer_the_baseline(self) -> None:
        """Try the baseline, with what no longer fits put into gaps or pushing the rest along."""
        flexible, problem = self._flexible, self._flexible.problem
        order = baseline_order(problem, problem.network.earliest_starts(problem.releases))
        choices = [flexible.as_in_the_baseline(), flexible.cheapest]
        for choice in choices[: 2 if flexible.excess(choices[0]) else 1]:
            for hold in (RESERVED, AT_TARGET):
                self._decoder.hold[:] = np.where(self._target == NO_TARGET, EARLY, hold)
                self._decoder.hold[flexible.layout.to_reserve[:, 0]] = RESERVED
                self._decoder.freedom[:] = BEST_MODE
                self._decode(order, choice)
                if self._budget.seconds_left <= 0 and not (
                    self._budget.must_repeat or self.score.overrun
                ):
                    return

    def offer(self, draft: Draft) -> None:
        self._decoder.hold[:] = self._holds(draft.starts)
        self._decoder.freedom[:] = AS_CHOSEN
        order = graph.order_by(self._flexible.problem.successors, draft.starts)
        self._decode(order, self._flexible.layout.choice(draft.selection))

    def run(self, is_ideal: Callable[[], bool], heat: float = 1) -> bool:
        """Anneal, and return whether it ended because there seems to be nothing more to find."""
        self.is_ideal = is_ideal
        threads = self._budget.threads if len(self._target) > 20 else 1
        run_threads(partial(self._rounds, heat), threads, self, self._budget)
        return self.is_ideal() or not self._budget.is_over()

    def report(self, budget: Budget) -> None:
        budget.report(self.draft)

    def _holds(self, starts: Ints) -> Ints:
        """Return the holds with which decoding leaves a schedule as it is."""
        return np.where((starts == self._target) | (self._context.is_fixed > 0), RESERVED, EARLY)

    def _decode(self, order: Ints, choice: Ints) -> None:
        self._best.order[TRIAL], self._best.choice[TRIAL] = order, choice
        self._best.score[CURRENT] = np.inf
        self._budget.run_slice(partial(self._step, 0.0, 0))

    def _rounds(self, heat: float, thread: int) -> Iterator[None]:
        """Run ever longer rounds, until the longest ones have found nothing for a while."""
        _, state, step = self._new_state()
        length, fruitless = _FIRST_ROUND, 0
        longest = _FIRST_ROUND + 5 * len(self._target) ** 2
        while fruitless < _FRUITLESS_ROUNDS:
            self._begin_with_the_best(state)
            progress = self._gauge(length)
            fruitless += length == longest
            while progress() < 1:
                now = heat * _FIRST_HEAT * (_LAST_HEAT / _FIRST_HEAT) ** progress()
                self._budget.run_in_slices(partial(step, now), self._steps_at_one_heat(length))
                if self._take_if_better(state):
                    fruitless = 0
                yield
            length = min(length * _GROWTH, longest)

    def _gauge(self, length: int) -> Callable[[], float]:
        """Make a round's progress gauge. One that leaves no room for another takes all the rest."""
        budget = self._budget
        schedules = length * budget.threads_now
        is_last = 2 * schedules > budget.schedules_in_reach(by_last_slice=True)
        return budget.gauge(None if is_last and length > _FIRST_ROUND else schedules)

    def _steps_at_one_heat(self, length: int) -> int:
        budget = self._budget
        most = _MOST_REPEATABLE_STEPS if budget.must_repeat else budget.passes_per_slice()
        return min(length // _STAGES, most)

    def _begin_with_the_best(self, state: State) -> None:
        with self._lock:
            for own, best in zip(state[:4], self._best[:4], strict=True):
                own[:] = best[BEST]
        starts = state.start[CURRENT]
        state.hold[:] = self._holds(starts)
        moved = np.flatnonzero((starts != self._target) & (self._target != NO_TARGET))
        state.moved[: len(moved) + 1] = np.append(len(moved), moved)

    def _take_if_better(self, state: State) -> bool:
        with self._lock:
            found = state.score[BEST], state.start[BEST]
            best = self.levels, self._best.start[BEST]
            if is_better := compared(self._context, *found, *best) < 0:
                for own, best_of_all in zip(state[:4], self._best[:4], strict=True):
                    best_of_all[BEST] = own[BEST]
        return is_better

    def _new_state(self) -> tuple[FlexibleDecoder, State, Callable[[float, int], int]]:
        size, rng = len(self._target), new_rng(self._seed, next(self._seeds))
        decoder = own_decoder(self._flexible.forward, rng)._replace(target=self._target)
        state = State(
            order=zeros(3, size),
            start=zeros(3, size),
            choice=zeros(3, len(decoder.tables.baseline)),
            score=np.full((3, _LEVELS), np.inf),
            hold=zeros(size),
            moved=zeros(size + 1),
            key=zeros(size),
            sorter=new_sorter(size),
            rng=rng,
        )
        step = partial(anneal, decoder, own_objective(self._objective), self._context, state)
        return decoder, state, step


def _context(flexible: Flexible, frozen: Ints) -> Context:
    problem = flexible.problem
    fixed = np.setdiff1d(flexible.layout.to_reserve[:, 0], problem.yielding)
    return Context(
        predecessors=problem.predecessors,
        successors=problem.successors,
        topological=problem.order,
        resources=_resource_bits(flexible.layout),
        is_fixed=ints(np.isin(np.arange(problem.size), fixed)),
        yielding=problem.yielding,
        frozen=ints(frozen),
        priority=problem.priorities if len(problem.priorities) else zeros(problem.size),
        by_priority=ints(np.argsort(-problem.priorities, kind="stable")),
        mean_duration=max(float(problem.durations.mean()), 1.0),
        rates=_rates(problem),
    )


def _resource_bits(layout: Layout) -> Ints:
    of_modes = zeros(len(layout.durations))
    np.bitwise_or.at(of_modes, layout.demands[:, 0], 1 << layout.demands[:, 1] % 63)
    rosters, roster = np.unique(layout.rosters[:, [FIRST, END]], axis=0, return_inverse=True)
    bits = 1 << layout.candidates[:, RESOURCE] % 63
    of_teams = ints([np.bitwise_or.reduce(bits[first:end]) for first, end in rosters])
    of_modes = of_modes[: len(layout.modes)] | of_teams[roster.ravel()]
    return ints(np.bitwise_or.reduceat(of_modes, layout.first_mode[:-1]))


def _rates(problem: Problem) -> Floats:
    unit = weight_unit(problem)
    lightest = min((float(each.weight / unit) for each in problem.milestones), default=1.0)
    move = float(problem.move_cost / unit) or lightest
    rates = np.zeros(_LEVELS)
    rates[list(_RATES)] = list(_RATES.values())
    of_levels = {
        "lateness": _LATENESS_RATE / lightest + 1 / move,
        "cost": 1 / move,
        "makespan": _MAKESPAN_RATE,
    }
    rates[SCORE:] = [of_levels.get(name, 0) for name in Score._fields]
    return rates
