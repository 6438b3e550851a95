"""The outline: search by F, search again with weights from runs, evolve by runs, and race."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

import numpy as np

from solver.baseline import closest_to_baseline
from solver.bounds import Bounds, prove_bounds
from solver.explain.uncertainty import Uncertainty
from solver.kernels.arrays import Floats, Ints, ints
from solver.kernels.objective import new_objective
from solver.kernels.shifting import shifted_right
from solver.options import Options
from solver.problem import Problem
from solver.schedule import Schedule, evaluate
from solver.search.incumbent import Incumbent
from solver.search.on_time.breeding import Island
from solver.search.on_time.goal import Goal
from solver.search.on_time.race import race
from solver.search.on_time.trials import OutOfBudgetError, Trials
from solver.search.optimize import search
from solver.search.threads import run_threads
from solver.time_budget import Budget, StoppedBy

_FIRST_SHARE, _LATENESS_SHARE, _REWEIGHTING_SHARE, _BEFORE_THE_RACE = 0.1, 0.5, 0.35, 0.88
"""Each is a share of what is left."""
_REWEIGHTINGS = 3
_PILOT_SHARE, _FEWEST_PILOT_RUNS, _MOST_PILOT_RUNS = 0.02, 8, 300
_RUNS_TO_EVOLVE = 10
"""For each activity. With fewer, the time is better spent on the search by F."""


def search_on_time(
    problem: Problem,
    uncertainty: Uncertainty,
    options: Options,
    budget: Budget,
    bounds: Bounds,
    starts: Ints | None = None,
) -> Ints:
    """`starts` takes the place of the first search by F.

    What it gives has been run as it stands, so late work is late, and needless moves are undone.
    """
    if starts is None:
        with budget.narrowed(_FIRST_SHARE):
            starts = search(problem, options, budget, bounds)
    if len(problem.baseline):
        starts = closest_to_baseline(problem, starts)
    found = [_finished(problem, starts)]
    if found[0].rank()[:2] > (0, bounds.lateness):
        with budget.narrowed(1 if found[0].overrun else _LATENESS_SHARE):
            found = _least_late([_search_again(problem, found[0], options, budget), *found])
    if budget.is_over() or found[0].overrun:
        return found[0].starts
    is_settled = False
    with suppress(OutOfBudgetError):
        is_settled = _add_likelier(
            Trials(problem, uncertainty, options.seed, budget), found, options
        )
    if not budget.is_over():
        limit: StoppedBy = "max_schedules" if budget.must_repeat else "time_limit"
        budget.stopped_by = "converged" if is_settled else limit
    return _least_late(found)[0].starts


def _add_likelier(trials: Trials, found: list[Schedule], options: Options) -> bool:
    """The best so far is kept first. Gives whether there seems to be nothing more to find."""
    problem, budget = trials.problem, trials.budget
    trials.run_schedules([found[0].starts], 1)
    reach = budget.schedules_in_reach(by_last_slice=True)
    runs = int(np.clip(_PILOT_SHARE * reach, _FEWEST_PILOT_RUNS, _MOST_PILOT_RUNS))
    pilot = trials.run_schedules([found[0].starts], runs)
    goal = Goal(problem, trials.runs.horizon, pilot)
    if problem.milestones and not goal.blurred_misses(pilot, 0.5).any():
        with budget.narrowed(0.97):
            found.append(_search_again(problem, found[0], options, budget))

    evolves = reach > _RUNS_TO_EVOLVE * problem.size
    with (
        budget.narrowed(_REWEIGHTING_SHARE if evolves else _BEFORE_THE_RACE),
        suppress(OutOfBudgetError),
    ):
        found.extend(_reweighted(trials, goal, found[0], pilot, options))
    is_settled = False
    if evolves:
        with budget.narrowed(_BEFORE_THE_RACE):
            evolved = _evolved(trials, goal, found, options.seed)
            is_settled = not budget.is_over(next_step=1000)
        found += evolved
    found.insert(0, race(trials, goal, _least_late(found)))
    return is_settled


def _reweighted(
    trials: Trials, goal: Goal, last: Schedule, pilot: Ints, options: Options
) -> Iterator[Schedule]:
    problem, budget = trials.problem, trials.budget
    rounds, weights = _REWEIGHTINGS if len(problem.milestones) > 1 else 1, None
    for done in range(rounds):
        if done:
            pilot = trials.run_schedules([last.starts], pilot.shape[1])
        gains = _marginal_gains(goal, pilot)
        weights = gains if weights is None else (weights + gains) / 2
        with budget.narrowed(1 / (rounds - done)), budget.unreported():
            own = replace(options, seed=options.seed + 1 + done)
            last = _search_again(problem, last, own, budget, weights)
        yield last


def _finished(problem: Problem, starts: Ints) -> Schedule:
    is_sound = not (starts > problem.latest_starts).any()
    return evaluate(
        problem, shifted_right(problem, starts) if is_sound and len(problem.late) else starts
    )


def _least_late(schedules: list[Schedule]) -> list[Schedule]:
    least = min(each.rank()[:2] for each in schedules)
    distinct = {each.starts.tobytes(): each for each in schedules}
    return [each for each in distinct.values() if each.rank()[:2] == least]


def _marginal_gains(goal: Goal, pilot: Ints) -> Floats:
    lead = (goal.deadlines - np.median(pilot[0], axis=0)) / goal.deviations / 2
    gains = (goal.weights * np.exp(-np.minimum(lead**2, 50) / 2) / goal.deviations)[:-1]
    return np.asarray(gains / gains.sum()) if len(gains) else gains


def _search_again(
    problem: Problem,
    best: Schedule,
    options: Options,
    budget: Budget,
    weights: Floats | None = None,
) -> Schedule:
    own = problem
    if not len(problem.baseline):
        own = own.but(baseline=np.column_stack([np.arange(problem.size), best.starts]))
    if weights is not None:
        milestones = [
            replace(each, weight=Fraction(math.ceil(100 * weight)))
            for each, weight in zip(problem.milestones, weights, strict=True)
        ]
        own = own.but(milestones=milestones, weighting="given")
    return _finished(problem, search(own, options, budget, prove_bounds(own)))


def _evolved(trials: Trials, goal: Goal, founders: list[Schedule], seed: int) -> list[Schedule]:
    problem, budget = trials.problem, trials.budget
    first = ints([each.starts // problem.tick for each in founders])
    best = Incumbent(problem, new_objective(problem), founders[0].starts, lambda _: False)
    islands: dict[int, Island] = {}
    leaders = [first[0]] * budget.threads

    def worker(thread: int) -> Iterator[None]:
        with suppress(OutOfBudgetError):
            island = islands[thread] = Island(
                trials.for_thread(thread), goal, first, (seed, thread)
            )
            for _ in island.generations(leaders):
                leaders[thread] = island.members.starts[0]
                yield

    run_threads(worker, budget.threads, best, budget)
    return [
        _finished(problem, each * problem.tick)
        for island in islands.values()
        for each in island.members.starts
    ]
