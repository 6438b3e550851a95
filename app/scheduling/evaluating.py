"""Scoring a caller's own schedule."""

from itertools import islice
from typing import Literal

from pydantic import Field

from app.faults import MOST_FAULTS
from app.results import breakdown, critical_chains
from app.schemas.replies import Reply, if_present
from app.schemas.request import EvaluateRequest
from app.schemas.result import Breakdown, Move
from app.translation.plan import Plan
from app.validation.infeasibility import overload_sentence
from solver import checker
from solver.kernels.arrays import zeros
from solver.schedule import evaluate

_MOST_VIOLATIONS = 10 * MOST_FAULTS
_MOST_NAMED = 200


class Violation(Reply):
    """A rule of the project that the schedule breaks."""

    kind: Literal["precedence", "capacity", "release", "fixed_start"]
    """`release` covers the status time too, and `fixed_start` an actual start."""
    activities: list[str] = Field(description=f"Those involved, {_MOST_NAMED} at most.")
    resource: str | None = if_present()
    """For `capacity`: the resource."""
    begin: int | None = if_present()
    """For `capacity`: the first period of the overload."""
    end: int | None = if_present()
    """For `capacity`: the period after its last."""
    detail: str
    """The same in a sentence."""


class Evaluation(Breakdown):
    """A caller's schedule, scored. Slack and critical chains are given only if it is feasible."""

    feasible: bool
    """Whether it breaks no rule. A missed deadline is not a broken rule."""
    violations: list[Violation]
    """Every rule that it breaks."""
    moved: list[Move] | None = if_present()
    """With a baseline: the activities that start at another time than there."""


def evaluate_request(request: EvaluateRequest) -> Evaluation:
    plan = Plan(request, request.weighting, request.baseline)
    activities, given = plan.starts(request.schedule).T
    starts = zeros(plan.problem.size)
    starts[activities] = given
    schedule = evaluate(plan.problem, starts)
    found = checker.find_violations(plan.problem, starts)
    violations = [_violation(plan, each) for each in islice(found, _MOST_VIOLATIONS)]
    evaluation = Evaluation(
        **breakdown.breakdown(plan, schedule),
        feasible=not violations,
        violations=violations,
        moved=breakdown.moves(plan, schedule) if request.baseline else None,
    )
    if next(found, None):
        evaluation.warnings.append(f"Only the first {_MOST_VIOLATIONS:,} violations are listed.")
    if unused := sorted(request.options.model_dump(exclude_defaults=True).keys() - {"weighting"}):
        evaluation.warnings.append(f"These options are for solving only: {', '.join(unused)}.")
    if evaluation.feasible:
        critical_chains.add_slack_and_chains(evaluation, plan, schedule)
    return evaluation


def _violation(plan: Plan, found: checker.Violation) -> Violation:
    def ids(*indices: int) -> list[str]:
        return [plan.project.activities[index].id for index in indices[:_MOST_NAMED]]

    name, shown = plan.activity_names, plan.timeline.shown
    match found:
        case checker.BrokenLink(before, after, earliest):
            detail = (
                f"{name([after])} starts before {shown(earliest)}, which its link from "
                f"{name([before])} requires."
            )
            return Violation(kind="precedence", activities=ids(before, after), detail=detail)
        case checker.EarlyStart(activity, release):
            detail = f"{name([activity])} may not start before {shown(release)}."
            return Violation(kind="release", activities=ids(activity), detail=detail)
        case checker.MissedFixedStart(activity, start):
            detail = f"{name([activity])} has to start at {shown(start)}."
            return Violation(kind="fixed_start", activities=ids(activity), detail=detail)
        case checker.Overload():
            return Violation(
                kind="capacity",
                activities=ids(*found.activities),
                resource=plan.project.resources[found.resource].id,
                begin=found.begin,
                end=found.end,
                detail=overload_sentence(plan, found),
            )
