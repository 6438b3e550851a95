"""The search where there are choices: evolve them with the lists, then search with them made.

Where they suit, reassigning gets a trial and then the time if it gains, and crashing gets half.
"""

from solver.bounds import Bounds
from solver.kernels.flexible.prepared import Flexible
from solver.kernels.objective import new_objective
from solver.kernels.shifting import shifted_left
from solver.model.problem import Problem
from solver.model.resolving import chosen
from solver.options import Options
from solver.running.budget import Budget
from solver.schedule import Draft, best_of, evaluate
from solver.search.choices.evolution import FlexibleEvolution, FlexibleIncumbent
from solver.search.choices.rule import by_rule
from solver.search.methods.crashing import method as crashing
from solver.search.methods.replanning.method import with_fewer_moves
from solver.search.methods.resequencing import reassigning
from solver.search.optimize import gains, ideal, improve, pursue

_SHARE_OF_CHOOSING = 0.9
_SHARE_BEFORE_REASSIGNING, _TRIAL_SHARE = 0.12, 0.1
_SHARE_BEFORE_CRASHING = 0.5
"""Crashing gains most where links and budgets bind, and evolution where resources do."""
_SHARE_FOR_THE_BASELINE = 0.1


def search_choices(
    problem: Problem, options: Options, budget: Budget, bounds: Bounds, first: Draft | None
) -> Draft:
    flexible, is_ideal = Flexible(problem), ideal(problem, bounds)
    first = best_of(problem, first, by_rule(flexible, Options(), budget)[0])
    if len(problem.baseline):
        first = with_fewer_moves(flexible, first, options.seed, budget, _SHARE_FOR_THE_BASELINE)
    choice = flexible.layout.choice(first.selection)
    best = FlexibleIncumbent(flexible, new_objective(problem), first.starts, choice, is_ideal)
    with budget.leaving(_SHARE_FOR_THE_BASELINE * bool(len(problem.baseline))):
        found = pursue(best, _improve, options.seed, budget)
    if len(problem.baseline):
        found = with_fewer_moves(flexible, found, options.seed, budget, 1)
    if evaluate(problem, *found).overrun or not best.workspace.overtaking:
        return found
    # A pass that went by guessed times can leave some idle.
    return found._replace(starts=shifted_left(chosen(problem, found.selection), found.starts))


def repair_choices(flexible: Flexible, draft: Draft, seed: int, budget: Budget) -> Draft:
    """Search from a schedule that exceeds a budget or misses a time, until it does neither."""
    objective, choice = new_objective(flexible.problem), flexible.layout.choice(draft.selection)
    best = FlexibleIncumbent(
        flexible, objective, draft.starts, choice, lambda each: not each.score.overrun
    )
    if FlexibleEvolution(best, seed, budget).run():
        budget.stopped_by = "converged"
    return best.draft()


def _improve(best: FlexibleIncumbent, seed: int, budget: Budget, patience: float) -> None:
    with budget.narrowed(_SHARE_OF_CHOOSING):
        is_settled = _improve_choices(best, seed, budget, patience)
    if best.is_ideal() or best.schedule.score.overrun:
        is_settled = is_settled or FlexibleEvolution(best, seed + 1, budget).run(patience)
    else:
        plain, budget.selection = best.as_chosen(), best.draft().selection
        improve(plain, seed, budget, patience)
        best.take_back(plain)
    if is_settled and not budget.is_over():
        budget.stopped_by = "converged"
    elif not is_settled:
        budget.ran_out()


def _improve_choices(best: FlexibleIncumbent, seed: int, budget: Budget, patience: float) -> bool:
    """Gives whether there seems to be nothing more to find."""
    evolution = FlexibleEvolution(best, seed, budget)
    if reassigning.suits(best):
        with budget.narrowed(_SHARE_BEFORE_REASSIGNING):
            evolution.run(patience)
        if _is_sound(best) and gains(reassigning.reassign, best, seed, budget, _TRIAL_SHARE):
            gains(reassigning.reassign, best, seed + 1, budget, 1)
    if not crashing.suits(best):
        return evolution.run(patience)
    with budget.narrowed(_SHARE_BEFORE_CRASHING):
        is_settled = evolution.run(patience)
    if _is_sound(best):
        gains(crashing.crash, best, seed, budget, 1)
    return (is_settled and not budget.is_over()) or evolution.run(patience)


def _is_sound(best: FlexibleIncumbent) -> bool:
    return not best.schedule.score.overrun
