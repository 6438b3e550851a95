"""The order of preferences: the one place that says which of two schedules is the better.

`score_of` is plain arithmetic, so the same function serves every reader. The kernels compile it for
floats, results apply it to fractions, `exact` to CP-SAT's expressions, and the test whether a
schedule is optimal to the bounds.
"""

from typing import Any, NamedTuple


class Measures(NamedTuple):
    """The measures of a schedule that its score is made from. Lateness and F are weighted."""

    overrun: Any
    """By how much it misses latest starts and budgets. Above 0, the schedule is infeasible."""
    lateness: Any
    f: Any
    makespan: Any
    charged_makespan: Any
    """The makespan in the periods that count, if moves cost and there is no milestone. Else 0."""
    moved: Any
    """How many activities have another start, mode or team than in the baseline."""


class Score(NamedTuple):
    """The objective's levels. Lower wins, and each level only breaks ties in those before it."""

    overrun: Any
    lateness: Any
    cost: Any
    makespan: Any
    moved: Any


def score_of(measured: Measures, move_cost: Any) -> Score:
    return Score(
        overrun=measured.overrun,
        lateness=measured.lateness,
        cost=move_cost * measured.moved - measured.f + measured.charged_makespan,
        makespan=measured.makespan,
        moved=measured.moved,
    )
