"""The rules that a caller's own schedule breaks."""

from collections.abc import Iterator, Mapping

from app.faults import quoted
from app.schemas.evaluation import MOST_NAMED, Violation
from app.translation.budgets import overspending
from app.translation.known_picks import known_picks
from app.translation.picks import Pick, differs, way_of
from app.translation.plan import Plan
from app.translation.skills import Workforce
from app.validation.choice_checks import team_faults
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


def choice_violations(plan: Plan, picks: Mapping[str, Pick]) -> Iterator[Violation]:
    """Find the rules on modes, teams and budgets that a plan with these picks breaks."""
    known, assumed = known_picks(plan.asked, plan.baseline)
    for name in assumed:
        del known[name]
    workforce = Workforce(plan.asked)
    for activity in plan.asked.activities:
        pick, who = picks.get(activity.id, Pick()), f"Activity {quoted(activity.id)}"
        given = known.get(activity.id, Pick.of(activity))
        causes = [
            cause for _, cause in team_faults(workforce, way_of(activity, pick) or activity, pick)
        ]
        if (
            activity.handover
            and activity.actual_start is not None
            and activity.actual_finish is None
        ):
            given = Pick(given.mode)
        if differs(pick, given):
            reason = "was given" if activity.actual_start is None else "began with"
            causes.append(f"it has to keep the mode and the people that it {reason}.")
        for cause in causes:
            yield Violation(kind="choice", activities=[activity.id], detail=f"{who}: {cause}")
    for index, detail in overspending(plan.project):
        name = plan.project.resources[index].id
        users = [each.id for each in plan.project.activities if each.demands.get(name)]
        yield Violation(kind="budget", activities=users[:MOST_NAMED], resource=name, detail=detail)
