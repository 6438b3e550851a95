"""What each method does with a problem whose fixed starts are settled."""

from typing import NamedTuple

from solver.bounds import Bounds, prove_bounds
from solver.compiled.arrays import NEVER, Ints
from solver.explain.uncertainty import Uncertainty
from solver.finish.priorities import by_priorities
from solver.kernels.flexible.prepared import Flexible
from solver.model.problem import Problem
from solver.model.resolving import chosen
from solver.obstacles import finishes_unless_stuck
from solver.on_time.modes import as_planned, likeliest_choices, with_cautious_modes
from solver.on_time.search import search_on_time
from solver.options import Options
from solver.paper.insertion import by_insertion, by_priority, decoded
from solver.paper.rules import rule_order
from solver.running.budget import Budget, unlimited
from solver.schedule import Draft, evaluate
from solver.search.choices.outline import repair_choices, search_choices
from solver.search.choices.rule import by_rule
from solver.search.methods.replanning.method import replan
from solver.search.optimize import repair, search

_REPAIR_SHARE, _PRIORITIES_SHARE = 0.25, 0.15
_SHARE_BEFORE_A_PROOF, _SHARE_BEFORE_RUNS = 0.25, 0.3


class Task(NamedTuple):
    problem: Problem
    options: Options
    budget: Budget
    bounds: Bounds
    first: Draft | None = None
    """A schedule to begin with, or to fall back on."""


class Answer(NamedTuple):
    draft: Draft
    bounds: Bounds
    """A proof may have tightened them."""
    repaired: bool = False


def run_method(task: Task, uncertainty: Uncertainty | None = None) -> Answer:
    """With an `uncertainty`, for the objective `on_time`."""
    problem, options, budget, bounds, first = task
    if uncertainty:
        return Answer(_on_time(task, uncertainty), bounds)
    if options.method in ("insertion", "priority"):
        draft, repaired = by_rule_or_repair(problem, options, budget)
        is_stuck = repaired and evaluate(problem, *draft).overrun
        return Answer(first if first and is_stuck else draft, bounds, repaired)
    with budget.leaving(_PRIORITIES_SHARE * bool(len(problem.priorities))):
        draft, bounds = _prove(task) if options.method == "exact" else (_optimize(task), bounds)
    if len(problem.priorities):
        draft = by_priorities(problem, draft, options.seed, budget)
    return Answer(draft, bounds)


def by_rule_or_repair(problem: Problem, options: Options, budget: Budget) -> tuple[Draft, bool]:
    """One of the paper's methods. Also gives whether the search had to make a schedule of it."""
    construct = by_insertion if options.method == "insertion" else by_priority
    with budget.leaving(_REPAIR_SHARE * may_overrun(problem)):
        if problem.choices:
            draft, order = by_rule(flexible := Flexible(problem), options, budget)
            if not evaluate(problem, *draft).overrun:
                plain, budget.selection = chosen(problem, draft.selection), draft.selection
                again = draft._replace(starts=construct(plain, options, budget, order))
                draft = draft if evaluate(plain, again.starts).overrun else again
        else:
            draft = Draft(construct(problem, options, budget))
    if not (may_overrun(problem) and evaluate(problem, *draft).overrun):
        return draft, False
    stopped_by = budget.stopped_by
    if problem.choices:
        draft = repair_choices(flexible, draft, options.seed, budget)
    else:
        draft = Draft(repair(problem, draft.starts, options, budget))
    if not evaluate(problem, *draft).overrun:
        budget.stopped_by = stopped_by
    return draft, True


def in_one_pass(problem: Problem) -> Draft:
    """By the default rule, and outside any budget."""
    if problem.choices is None:
        return Draft(decoded(problem, rule_order(problem, Options.rule)))
    return by_rule(Flexible(problem), Options(), unlimited())[0]


def rough_finishes(problem: Problem) -> Ints:
    """A first idea of how long the project takes. As `finishes_unless_stuck`."""
    starts, selection = in_one_pass(problem)
    return finishes_unless_stuck(chosen(problem, selection), starts)


def may_overrun(problem: Problem) -> bool:
    """Whether a decoded list can fail to be a schedule."""
    if problem.choices is None:
        return bool((problem.latest_starts < NEVER).any())
    has_endings = (problem.absences[:, 2] == NEVER).any() or len(problem.choices.weeks)
    return bool(len(problem.fixed) or problem.choices.budgets or has_endings)


def _optimize(task: Task) -> Draft:
    problem, options, budget, bounds, first = task

    def search_freely(problem: Problem) -> Draft:
        if problem.choices:
            return search_choices(problem, options, budget, bounds, first)
        return Draft(search(problem, options, budget, bounds, first))

    if problem.move_cost:
        return replan(problem, search_freely, first, options.seed, budget, bounds)
    return search_freely(problem)


def _prove(task: Task) -> tuple[Draft, Bounds]:
    from solver.exact.proof import prove

    with task.budget.narrowed(_SHARE_BEFORE_A_PROOF):
        draft = _optimize(task)
    return prove(task.problem, draft, task.options.seed, task.budget, task.bounds)


def _on_time(task: Task, uncertainty: Uncertainty) -> Draft:
    problem, options, budget, bounds, first = task
    if not (problem.choices or problem.move_cost or len(problem.priorities) or first):
        return Draft(search_on_time(problem, uncertainty, options, budget, bounds))
    with budget.narrowed(_SHARE_BEFORE_RUNS):
        drafts = [run_method(task).draft]
    if evaluate(problem, *drafts[0]).overrun:
        return run_method(task._replace(first=drafts[0])).draft
    if cautious := with_cautious_modes(problem, uncertainty):
        with budget.narrowed(_SHARE_BEFORE_RUNS), budget.unreported():
            safer = _optimize(Task(cautious, options, budget, prove_bounds(cautious)))
        drafts.append(as_planned(problem, safer, options.seed, budget))
    return likeliest_choices(problem, drafts, uncertainty, options, budget)
