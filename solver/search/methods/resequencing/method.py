"""The search for plans in which people or machines, each on one task at a time, set the dates.

A tabu search shortens the longest path, and hands work to other people where there is a choice.
"""

import numpy as np

from solver.search.incumbent import Incumbent
from solver.search.method import Grant, Method
from solver.search.methods.resequencing.breeding import Breeding
from solver.search.methods.resequencing.disjunctive_graph import (
    exclusive_demands,
)
from solver.search.methods.resequencing.reassigning import Reassigning

_LEAST_ACTIVITIES = 60
_LEAST_EXCLUSIVE_SHARE = 0.3
_LONGEST_HORIZON = 1 << 27
"""The longest horizon in ticks, since the graph counts in 32 bits."""
_LARGEST_FOR_REASSIGNING = 2000


def _unsuited(best: Incumbent) -> str | None:
    problem = best.plain
    users = np.unique(exclusive_demands(problem)[:, 0])
    share = len(users) / max(len(np.setdiff1d(problem.demands[:, 0], problem.fixed[:, 0])), 1)
    if len(users) < _LEAST_ACTIVITIES or share < _LEAST_EXCLUSIVE_SHARE:
        return "Too few activities need a person or a machine that does one thing at a time."
    return None if problem.room // problem.tick < _LONGEST_HORIZON else "The project is too long."


def resequence(best: Incumbent, grant: Grant) -> bool:
    """Run tabu searches. They end early if no order on the exclusive resources can be better."""
    if best.problem.choices and best.problem.size <= _LARGEST_FOR_REASSIGNING:
        Reassigning(best, grant.seed, grant.budget).run()
    else:
        Breeding(best.with_choices_made(), grant.seed, grant.budget).run()
    return not grant.budget.is_over()


METHOD = Method("resequencing", resequence, _unsuited, _LEAST_ACTIVITIES, makes_choices=True)
