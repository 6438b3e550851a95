"""The search's best schedule, improved and proved by CP-SAT."""

import math
from collections import deque
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import replace

from ortools.sat.python import cp_model

from solver.baseline import fewest_moves
from solver.bounds import Bounds
from solver.cpu_cores import shared_cores
from solver.exact.model import Goal, Model
from solver.exact.variables import OutOfTimeError
from solver.kernels.arrays import Ints, ints
from solver.kernels.objective import weight_unit
from solver.kernels.shifting import shifted_left
from solver.obstacles import NoScheduleError
from solver.options import Options
from solver.problem import Problem
from solver.schedule import Schedule, evaluate
from solver.search.optimize import search
from solver.time_budget import Budget

_SEARCH_SHARE = 0.25


def prove(
    problem: Problem, options: Options, budget: Budget, bounds: Bounds
) -> tuple[Ints, Bounds]:
    with budget.narrowed(_SEARCH_SHARE):
        best = evaluate(problem, search(problem, options, budget, bounds))
    proof = _Proof(problem, options, budget, bounds, best)
    with suppress(OutOfTimeError):
        proof.complete()
    return proof.best.starts, proof.bounds


class _Proof:
    def __init__(
        self, problem: Problem, options: Options, budget: Budget, bounds: Bounds, best: Schedule
    ) -> None:
        self._problem, self._seed, self._budget = problem, options.seed, budget
        self.bounds, self.best = bounds, best

    def complete(self) -> None:
        """Settle the goals one after another, each with those before it held at their best."""
        problem = self._problem
        if self.bounds.reached_by(self.best) and self._is_at_its_bound("moved"):
            self._budget.stopped_by = "optimal"
            return
        # A better schedule may be a longer one, unless the makespan is all that counts.
        horizon = problem.horizon if problem.milestones or self.best.overrun else self.best.makespan
        model = Model(problem, self.bounds, horizon, self._budget.is_over)
        for goal in model.goals:
            if not (self._is_at_its_bound(goal) or self._minimize(model, goal)):
                return
            model.hold(goal, self.best)
        self._budget.stopped_by = "optimal" if model.has_true_weights else "completed"

    def _is_at_its_bound(self, goal: Goal) -> bool:
        bound = fewest_moves(self._problem) if goal == "moved" else getattr(self.bounds, goal)
        return not self.best.overrun and getattr(self.best, goal) == bound

    def _minimize(self, model: Model, goal: Goal) -> bool:
        """Whether CP-SAT reached the goal's optimum."""
        model.cp.minimize(model.goals[goal])
        if not self.best.overrun:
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

        status = running.result() if running.done() else cp_model.UNKNOWN
        if status == cp_model.INFEASIBLE:
            raise NoScheduleError(self._problem, self.best.starts, "proved")
        self._take(found)
        solved = status == cp_model.OPTIMAL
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
        elif goal == "makespan" and not self._problem.milestones:
            # With milestones this floor holds only beside the best F, so it bounds nothing else.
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
