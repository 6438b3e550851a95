"""The insertion algorithms W1 to W3 with the criteria K1 to K3, and plain priority scheduling.

The list P grows by one activity a step. Each step tries candidates at positions and keeps the best
trial. The kernel can stop after any trial and carry on later, which is how limits bind it.
"""

from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.compiled.arrays import Ints, entries, ints, zeros
from solver.compiled.intrinsics import copy
from solver.compiled.jit import inline, kernel
from solver.kernels.decoders import (
    Decoder,
    decode_serial,
    new_decoder,
    ready_time,
)
from solver.kernels.objective import Objective, new_objective, score
from solver.kernels.parallel_decoder import Sweep, decode_parallel, new_sweep
from solver.model.modes import Draft
from solver.model.problem import Problem
from solver.options import Options
from solver.paper.rules import rule_order
from solver.running.budget import Budget

_CURSOR = np.dtype(
    [
        ("placed", np.int64),  # the length of P
        ("candidate", np.int64),  # the next trial moves the activity at this place in the list
        ("position", np.int64),  # to this one; -1 for the first that is allowed
        ("best_overrun", np.float64),
        ("best_cost", np.float64),
        ("best_candidate", np.int64),
        ("best_position", np.int64),
    ]
)


class _Variant(NamedTuple):
    every_ready_activity: bool
    every_position: bool
    with_the_rest: bool
    by_makespan: bool
    parallel: bool


class _Run(NamedTuple):
    variant: _Variant
    objective: Objective
    order: Ints
    """P, followed by all other activities in rule order."""
    is_placed: Ints
    settled: Ints
    """The starts of the trial that gave P."""
    best_start: Ints
    trial: Ints
    start: Ints
    cursor: NDArray[Any]


def by_priority(
    problem: Problem, options: Options, budget: Budget, order: Ints | None = None
) -> Ints:
    """Decode the rule order, which the caller may have at hand."""
    order = rule_order(problem, options.rule, options.seed) if order is None else order
    starts = zeros(problem.size)

    def decode() -> int:
        starts[:] = decoded(problem, order, parallel=options.sgs == "parallel")
        return 1

    budget.run_slice(decode)
    return starts


def by_insertion(
    problem: Problem, options: Options, budget: Budget, order: Ints | None = None
) -> Ints:
    """Build a list by insertion, and decode it."""
    budget.spend(1)  # set aside for the answer
    order = insertion_order(problem, options, budget, order)
    return decoded(problem, order, parallel=options.sgs == "parallel")


def insertion_order(
    problem: Problem, options: Options, budget: Budget, order: Ints | None = None
) -> Ints:
    """Build the activity list by insertion. If the budget ends, the rest stays in rule order."""
    order = rule_order(problem, options.rule, options.seed) if order is None else order.copy()
    run, decoder = _new_run(problem, options, order), new_decoder(problem)
    advance = partial(_advance, run, decoder, new_sweep(problem, decoder))
    while run.cursor["placed"][0] < problem.size and not budget.is_over():
        budget.run_slice(partial(advance, min(budget.passes_per_slice(), budget.schedules_left)))
        budget.report(lambda: Draft(decoded(problem, run.order, parallel=run.variant.parallel)))
    return run.order


def decoded(problem: Problem, order: Ints, *, parallel: bool = False) -> Ints:
    """Decode a list of all activities into start times, in periods."""
    decoder, start = new_decoder(problem), zeros(problem.size)
    if parallel:
        decode_parallel(decoder, new_sweep(problem, decoder), order, start)
    else:
        decode_serial(decoder, order, start)
    return start * problem.tick


def _new_run(problem: Problem, options: Options, order: Ints) -> _Run:
    variant = _Variant(
        every_ready_activity=options.algorithm != "W1",
        every_position=options.algorithm != "W2",
        with_the_rest=options.criterion == "K1",
        by_makespan=options.criterion == "K2",
        parallel=options.sgs == "parallel",
    )
    objective, size = new_objective(problem), problem.size
    return _Run(
        variant,
        objective,
        order,
        is_placed=zeros(size),
        settled=zeros(size),
        best_start=zeros(size),
        trial=zeros(size),
        # An activity that no trial holds finishes at 0, so that it counts for no milestone.
        start=ints(-problem.durations // problem.tick),
        cursor=np.array([(0, 0, -1, np.inf, np.inf, 0, 0)], dtype=_CURSOR),
    )


@kernel
def _advance(run: _Run, decoder: Decoder, sweep: Sweep, trials: int) -> int:
    """Make up to `trials` trials, and say how many were made."""
    at = run.cursor[0]
    for made in range(trials):
        if at.placed == len(run.order):
            return made
        _try(run, decoder, sweep, at)
        if at.position > at.placed:
            at.candidate, at.position = _next_candidate(run, decoder, at), -1
            if at.candidate == len(run.order):
                _keep_best(run, at)
    return trials


@inline
def _try(run: _Run, decoder: Decoder, sweep: Sweep, at: Any) -> None:
    """Score the trial under the cursor, and move on to the next position that can differ."""
    variant, activity = run.variant, run.order[at.candidate]
    if at.position < 0:
        at.position = _first_position(run, decoder, activity, at.placed)
    copy(run.order, run.trial)
    _move_forward(run.trial, at.candidate, at.position)
    trial = run.trial[: len(run.trial) if variant.with_the_rest else at.placed + 1]
    if variant.parallel:
        decode_parallel(decoder, sweep, trial, run.start)
    else:
        decode_serial(decoder, trial, run.start)
    outcome = score(run.objective, run.start, decoder.length, 0.0)
    cost = outcome.overrun, outcome.makespan if variant.by_makespan else outcome.cost

    while at.position < at.placed and not _holds_up(run, decoder, activity, run.order[at.position]):
        at.position += 1
    # On a tie the lower index wins, then the later position.
    best = at.best_overrun, at.best_cost
    if cost < best or (cost == best and activity <= run.order[at.best_candidate]):
        at.best_overrun, at.best_cost = cost
        at.best_candidate, at.best_position = at.candidate, at.position
        copy(run.start, run.best_start)
    run.start[activity] = -decoder.length[activity]
    at.position += 1


@inline
def _holds_up(run: _Run, decoder: Decoder, activity: int, follower: int) -> bool:
    """Tell whether the schedule may change if the two swap places in the trial just decoded."""
    start = run.start
    if run.variant.parallel:
        return bool(ready_time(decoder, follower, start) <= start[activity] < start[follower])
    return bool(start[follower] != run.settled[follower])


@inline
def _first_position(run: _Run, decoder: Decoder, activity: int, placed: int) -> int:
    links, position = decoder.predecessors, placed
    while run.variant.every_position and position > 0:
        for link in entries(links, activity):
            if links.item[link] == run.order[position - 1]:
                return position
        position -= 1
    return position


@inline
def _next_candidate(run: _Run, decoder: Decoder, at: Any) -> int:
    """Return the place of the step's next ready activity, or the end of the list."""
    links = decoder.predecessors
    if run.variant.every_ready_activity:
        for place in range(at.candidate + 1, len(run.order)):
            for link in entries(links, run.order[place]):
                if not run.is_placed[links.item[link]]:
                    break
            else:
                return place
    return len(run.order)


@inline
def _keep_best(run: _Run, at: Any) -> None:
    run.is_placed[run.order[at.best_candidate]] = True
    _move_forward(run.order, at.best_candidate, at.best_position)
    copy(run.best_start, run.settled)
    at.placed += 1
    # The first of the rest is always ready, since the whole list keeps the precedences.
    at.candidate, at.best_overrun = at.placed, np.inf


@inline
def _move_forward(order: Ints, source: int, target: int) -> None:
    activity = order[source]
    copy(order[target:source], order[target + 1 :])
    order[target] = activity
