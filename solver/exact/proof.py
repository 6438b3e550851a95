"""The search's best schedule, improved and proved by CP-SAT.

CP-SAT can take any amount of memory, and on a large model it is deaf to a request to stop. So it
runs in a child process, which is killed when the time is up.
"""

import warnings

from solver.bounds import Bounds
from solver.cpu_cores import shared_cores
from solver.exact.settling import Standing, settle
from solver.kernels.arrays import Ints
from solver.obstacles import NoScheduleError
from solver.options import Options
from solver.problem import Problem
from solver.processes.child import ChildLostError
from solver.processes.pool import Pool
from solver.schedule import evaluate
from solver.search.optimize import search
from solver.time_budget import Budget

_SEARCH_SHARE = 0.25
_OUT_OF_MEMORY = (
    'Method "exact" ran out of memory, so this is the best schedule found until then, without a '
    'proof. Method "optimize" would spend the whole time limit on the search.'
)


def prove(
    problem: Problem, options: Options, budget: Budget, bounds: Bounds
) -> tuple[Ints, Bounds]:
    with budget.narrowed(_SEARCH_SHARE):
        standing = Standing(evaluate(problem, search(problem, options, budget, bounds)), bounds)
    if bounds.reached_by(standing.best) and standing.is_at_its_bound(problem, "moved"):
        budget.stopped_by = "optimal"
    elif not budget.is_over():
        standing = _settle_in_child(problem, options.seed, budget, standing)
    return standing.best.starts, standing.bounds


def _settle_in_child(problem: Problem, seed: int, budget: Budget, standing: Standing) -> Standing:
    try:
        with shared_cores().lend() as threads, _children.child() as child:
            child.start(settle, problem, standing, seed, threads)
            while not child.has_answered and not budget.is_over():
                standing = [standing, *child.listen(0.02)][-1]
                budget.report(standing.best.starts.copy)
            if child.has_answered:
                if (verdict := child.result()) == "infeasible":
                    raise NoScheduleError(problem, standing.best.starts, "proved")
                budget.stopped_by = verdict
    except ChildLostError:
        warnings.warn(_OUT_OF_MEMORY, stacklevel=1)
    return standing


def _prepare() -> None:
    from solver.solving import warm_up

    warm_up("exact")


_children = Pool(_prepare, most_idle=1)
