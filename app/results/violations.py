"""The rules that a caller's own schedule breaks."""

from app.schemas.evaluation import MOST_NAMED, Violation
from app.translation.plan import Plan
from app.validation.infeasibility import overload_sentence
from solver import facade


def violation(plan: Plan, found: facade.Violation) -> Violation:
    def ids(*indices: int) -> list[str]:
        return plan.activity_ids(indices[:MOST_NAMED])

    name, shown = plan.activity_names, plan.timeline.shown
    match found:
        case facade.BrokenLink(before, after, earliest):
            detail = (
                f"{name([after])} starts before {shown(earliest)}, which its link from "
                f"{name([before])} requires."
            )
            return Violation(kind="precedence", activities=ids(before, after), detail=detail)
        case facade.EarlyStart(activity, release):
            detail = f"{name([activity])} may not start before {shown(release)}."
            return Violation(kind="release", activities=ids(activity), detail=detail)
        case facade.MissedFixedStart(activity, start):
            detail = f"{name([activity])} has to start at {shown(start)}."
            return Violation(kind="fixed_start", activities=ids(activity), detail=detail)
        case facade.OutsideWorkingTime(activity):
            detail = (
                f"{name([activity])} is put at a time when its calendars or its resources are off."
            )
            return Violation(kind="calendar", activities=ids(activity), detail=detail)
        case facade.Overload():
            return Violation(
                kind="capacity",
                activities=ids(*found.activities),
                resource=plan.project.resources[found.resource].id,
                begin=plan.timeline.number(found.begin),
                end=plan.timeline.number(found.end),
                detail=overload_sentence(plan, found),
            )
