"""What each of the options' methods does with a problem whose fixed starts are settled."""

from typing import NamedTuple

from solver.bounds import Bounds, prove_bounds
from solver.compiled.arrays import NEVER, Ints
from solver.explain.uncertainty import Uncertainty
from solver.finish.ties import break_ties, share_for_ties
from solver.model.modes import Draft
from solver.model.problem import Problem
from solver.model.resolving import chosen
from solver.obstacles import finishes_unless_stuck
from solver.on_time.modes import as_planned, likeliest_choices, with_cautious_modes
from solver.on_time.search import search_on_time
from solver.options import Options
from solver.paper.choosing import by_rule
from solver.paper.insertion import by_insertion, by_priority, decoded
from solver.paper.rules import rule_order
from solver.running.budget import Budget, StoppedBy, unlimited
from solver.schedule import evaluate
from solver.search.controller import Controller
from solver.search.optimize import Found, optimize, repair

_REPAIR_SHARE, _SHARE_BEFORE_A_PROOF, _SHARE_BEFORE_RUNS = 0.25, 0.25, 0.3


class Task(NamedTuple):
    problem: Problem
    options: Options
    budget: Budget
    bounds: Bounds
    controller: Controller
    first: Draft | None = None
    """A schedule to begin with, or to fall back on."""


class Answer(NamedTuple):
    draft: Draft
    stopped_by: StoppedBy
    repaired: bool = False
    """Whether the search had to make a schedule of what one of the paper's methods gave."""
    proved: Bounds | None = None
    """The bounds, if a proof may have tightened them."""


def run_method(task: Task, uncertainty: Uncertainty | None = None) -> Answer:
    """With an `uncertainty`, for the objective `on_time`."""
    problem, options, budget, bounds, _, first = task
    if uncertainty:
        return _answer(_on_time(task, uncertainty), budget)
    if options.method in ("insertion", "priority"):
        answer = by_rule_or_repair(problem, options, budget)
        is_stuck = answer.repaired and evaluate(problem, *answer.draft).overrun
        return answer._replace(draft=first) if first and is_stuck else answer
    main = task._replace(budget=budget.share(1 - share_for_ties(problem)))
    answer = _prove(main) if options.method == "exact" else _answer(_optimize(main), budget)
    return answer._replace(draft=break_ties(problem, answer.draft, bounds, budget, options.seed))


def by_rule_or_repair(problem: Problem, options: Options, budget: Budget) -> Answer:
    """One of the paper's methods, and then a search if that gives no feasible schedule."""
    construct = by_insertion if options.method == "insertion" else by_priority
    own = budget.share(1 - _REPAIR_SHARE * may_overrun(problem))
    if problem.choices:
        draft, order = by_rule(problem, options, own)
        if not evaluate(problem, *draft).overrun:
            plain, selection = chosen(problem, draft.selection), draft.selection
            own = own.reported_as(lambda each: each._replace(selection=selection))
            again = Draft(construct(plain, options, own, order), selection)
            draft = draft if evaluate(plain, again.starts).overrun else again
    else:
        draft = Draft(construct(problem, options, own))
    if not (may_overrun(problem) and evaluate(problem, *draft).overrun):
        return Answer(draft, own.stopped_by)
    answer = _answer(repair(problem, draft, budget, options.seed), budget)
    is_stuck = evaluate(problem, *answer.draft).overrun
    return Answer(answer.draft, answer.stopped_by if is_stuck else own.stopped_by, repaired=True)


def in_one_pass(problem: Problem) -> Draft:
    """By the default rule, and outside any budget. Use it through `Problem.derived`."""
    if problem.choices is None:
        return Draft(decoded(problem, rule_order(problem, Options.rule)))
    return by_rule(problem, Options(), unlimited())[0]


def rough_finishes(problem: Problem) -> Ints:
    """A first idea of how long the project takes. As `finishes_unless_stuck`."""
    starts, selection = problem.derived(in_one_pass)
    return finishes_unless_stuck(chosen(problem, selection), starts)


def may_overrun(problem: Problem) -> bool:
    """Whether a decoded list can fail to be a schedule."""
    if problem.choices is None:
        return bool((problem.latest_starts < NEVER).any())
    has_endings = (problem.absences[:, 2] == NEVER).any() or len(problem.choices.weeks)
    return bool(len(problem.fixed) or problem.choices.budgets or has_endings)


def _answer(found: Found, budget: Budget) -> Answer:
    return Answer(found.draft, "converged" if found.is_settled else budget.why_unfinished())


def _optimize(task: Task) -> Found:
    problem, options, budget, bounds, controller, first = task
    return optimize(controller, problem, budget, options.seed, bounds, first)


def _prove(task: Task) -> Answer:
    from solver.exact.proof import prove

    draft = _optimize(task._replace(budget=task.budget.share(_SHARE_BEFORE_A_PROOF))).draft
    draft, bounds, stopped_by = prove(
        task.problem, draft, task.options.seed, task.budget, task.bounds
    )
    return Answer(draft, stopped_by, proved=bounds)


def _on_time(task: Task, uncertainty: Uncertainty) -> Found:
    problem, options, budget, bounds, controller, first = task
    if not (problem.choices or problem.charges_moves or len(problem.priorities) or first):
        return search_on_time(controller, problem, uncertainty, budget, options.seed, bounds)
    drafts = [run_method(task._replace(budget=budget.share(_SHARE_BEFORE_RUNS))).draft]
    if evaluate(problem, *drafts[0]).overrun:
        return _optimize(task._replace(first=drafts[0]))
    if not budget.is_over() and (cautious := with_cautious_modes(problem, uncertainty)):
        share = budget.share(_SHARE_BEFORE_RUNS).unreported()
        safer = optimize(controller, cautious, share, options.seed, prove_bounds(cautious))
        drafts.append(as_planned(problem, safer.draft))
    return likeliest_choices(controller, problem, drafts, uncertainty, budget, options.seed)
