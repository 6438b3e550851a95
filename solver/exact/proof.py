"""The search's best schedule, improved and proved by CP-SAT.

CP-SAT can take any amount of memory, and on a large model it is deaf to a request to stop. So it
runs in a child process, which is killed when the time is up.
"""

import warnings
from functools import partial

from solver.bounds import Bounds, ideal_score
from solver.exact.settling import Standing, is_ideal, load_kernels, settle
from solver.model.levels import MAIN_LEVELS
from solver.model.modes import Draft
from solver.model.problem import Problem
from solver.obstacles import NoScheduleError
from solver.processes.child import ChildLostError
from solver.processes.pool import Pool
from solver.running.budget import Budget, StoppedBy
from solver.running.cpu_cores import shared_cores
from solver.schedule import evaluate

_SHARE_FOR_TIES = 0.25
"""Of the time that is left once the main levels are proved."""
_OUT_OF_MEMORY = (
    'Method "exact" ran out of memory, so this is the best schedule found until then, without a '
    'proof. Method "optimize" would spend the whole time limit on the search.'
)


def prove(
    problem: Problem, draft: Draft, seed: int, budget: Budget, bounds: Bounds
) -> tuple[Draft, Bounds, StoppedBy]:
    best, stopped_by = evaluate(problem, *draft), None
    is_proved = best.score[:MAIN_LEVELS] == ideal_score(problem, bounds)[:MAIN_LEVELS]
    standing = Standing(best, bounds, is_proved)
    if budget.is_over() or (is_proved and is_ideal(problem, standing)):
        return draft, bounds, "optimal" if is_proved else budget.stopped_by
    for_ties: Budget | None = None
    try:
        with shared_cores().lend() as threads, _children.child() as child:
            child.start(settle, problem, standing, seed, threads)
            while not child.has_answered and not (for_ties or budget).is_over():
                standing = [standing, *child.listen(0.02)][-1]
                budget.report(partial(getattr, standing.best, "draft"))
                if standing.is_proved and not for_ties:
                    for_ties = budget.share(_SHARE_FOR_TIES)
            if child.has_answered and (stopped_by := child.result()) == "infeasible":
                raise NoScheduleError(problem, standing.best.draft, "proved")
    except ChildLostError:
        if not standing.is_proved:
            warnings.warn(_OUT_OF_MEMORY, stacklevel=1)
    if standing.is_proved:
        return standing.best.draft, standing.bounds, "optimal"
    return standing.best.draft, standing.bounds, stopped_by or budget.stopped_by


_children = Pool(load_kernels, most_idle=1)
