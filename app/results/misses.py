"""Why each missed deadline is missed."""

from app.results.critical_chains import longest_chain
from app.schemas.explanations import Missed
from app.translation.plan import Plan
from solver.facade import Bounds, Miss, Schedule, misses


def missed_deadlines(plan: Plan, schedule: Schedule, bounds: Bounds) -> dict[int, Missed]:
    """By the milestone's index."""
    return {
        index: Missed(
            proved=miss.cause != "search",
            cause=miss.cause,
            earliest_completion=miss.earliest,
            activities=[plan.project.activities[each].id for each in miss.chain] or None,
            resource=None if miss.resource is None else plan.project.resources[miss.resource].id,
            detail=_sentence(plan, miss),
        )
        for index, miss in misses(plan.problem, schedule, bounds, longest_chain(plan)).items()
    }


def _sentence(plan: Plan, miss: Miss) -> str:
    floor = f"It can't be complete before {plan.timeline.shown(miss.earliest, as_finish=True)}."
    if miss.cause == "links":
        return (
            f"Unavoidable: {plan.activity_names(miss.chain)} can't be done in time, whatever else "
            f"waits. {floor}"
        )
    if miss.resource is not None:
        return (
            f"Unavoidable: {plan.resource_name(miss.resource)} has too much work to do first. "
            f"{floor}"
        )
    if miss.cause == "competition":
        return "It competes with other deadlines, and it is proved that no schedule is less late."
    return "Not achieved in the time given, and not proved impossible. More time may meet it."
