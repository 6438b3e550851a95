"""The search's best schedule, improved and proved by CP-SAT."""

import math
from collections import deque
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import replace

from ortools.sat.python import cp_model

from solver.bounds import Bounds
from solver.budget import Budget
from solver.cores import shared_cores
from solver.exact.model import Goal, Model, OutOfTimeError
from solver.kernels.arrays import Ints, ints
from solver.kernels.objective import weight_unit
from solver.kernels.shifting import shifted_left
from solver.options import Options
from solver.problem import Problem
from solver.schedule import Schedule, evaluate
from solver.search.rounds import search

_SEARCH_SHARE = 0.25


def prove(
    problem: Problem, options: Options, budget: Budget, bounds: Bounds
) -> tuple[Ints, Bounds]:
    with budget.narrowed(_SEARCH_SHARE):
        best = evaluate(problem, search(problem, options, budget, bounds))
    proof = _Proof(problem, options, budget, bounds, best)
    with suppress(OutOfTimeError):
        if bounds.reached_by(best) or proof.complete():
            budget.stopped_by = "optimal"
    return proof.best.starts, proof.bounds


class _Proof:
    def __init__(
        self, problem: Problem, options: Options, budget: Budget, bounds: Bounds, best: Schedule
    ) -> None:
        self._problem, self._seed, self._budget = problem, options.seed, budget
        self.bounds, self.best = bounds, best

    def complete(self) -> bool:
        """Settle lateness, then F, then makespan, each with those before it held at their best."""
        # A better schedule may be a longer one, unless the makespan is all that counts.
        horizon = self._problem.horizon if self._problem.milestones else self.best.makespan
        model = Model(self._problem, self.bounds, horizon, self._budget.is_over)
        for goal in model.goals:
            at_bound = getattr(self.best, goal) == getattr(self.bounds, goal)
            if not (at_bound or self._minimize(model, goal)):
                return False
            model.hold(goal, self.best)
        return model.has_true_weights

    def _minimize(self, model: Model, goal: Goal) -> bool:
        """Whether CP-SAT reached the goal's optimum."""
        model.cp.minimize(model.goals[goal])
        model.start_from(self.best)
        solver, found = cp_model.CpSolver(), _Found(model.starts)
        solver.best_bound_callback = found.on_bound
        # The budget ends it. This limit is for a stop request that comes before it listens.
        solver.parameters.max_time_in_seconds = max(self._budget.seconds_left, 0) + 0.1
        solver.parameters.random_seed = self._seed % 2**31
        solver.parameters.catch_sigint_signal = False

        with shared_cores().lend() as threads:
            solver.parameters.num_workers = threads
            thread = ThreadPoolExecutor(1, thread_name_prefix="cp-sat")
            running = thread.submit(solver.solve, model.cp, found)
            thread.shutdown(wait=False)
            while wait([running], timeout=0.02).not_done and not self._budget.is_over():
                self._take(found)
                self._budget.report(self.best.starts.copy)
            # On a large model it can take seconds to notice, so it is left to end by itself.
            for _ in range(2):
                solver.stop_search()
                wait([running], timeout=0.02)

        self._take(found)
        solved = running.done() and running.result() == cp_model.OPTIMAL
        floor = solver.value(model.goals[goal]) if solved else found.floor
        if floor is not None and model.has_true_weights:
            self._tighten(goal, floor)
        return solved

    def _take(self, found: "_Found") -> None:
        if found.newest:
            # CP-SAT leaves idle time wherever that costs its goal nothing.
            other = evaluate(self._problem, shifted_left(self._problem, found.newest.pop()))
            self.best = min(self.best, other, key=Schedule.rank)

    def _tighten(self, goal: Goal, floor: int) -> None:
        bounds, unit = self.bounds, weight_unit(self._problem)
        if goal == "lateness":
            self.bounds = replace(bounds, lateness=max(bounds.lateness, floor * unit))
        elif goal == "f":
            self.bounds = replace(bounds, f=min(bounds.f, -floor * unit))
        elif not self._problem.milestones:  # otherwise the floor holds only beside the best F
            self.bounds = replace(bounds, makespan=max(bounds.makespan, floor))


class _Found(cp_model.CpSolverSolutionCallback):
    """What CP-SAT's threads have reported."""

    def __init__(self, starts: list[cp_model.IntVar]) -> None:
        super().__init__()
        self._indices = [start.index for start in starts]
        self.newest: deque[Ints] = deque(maxlen=1)
        self.floor: int | None = None

    def on_solution_callback(self) -> None:
        self.newest.append(ints(list(self.response_proto.solution))[self._indices])

    def on_bound(self, bound: float) -> None:
        if math.isfinite(bound):
            self.floor = math.floor(bound)
