"""The one translation out: from indices and periods to ids and dates."""

from typing import Any

from app.results.activities import scheduled_activities
from app.results.milestones import milestone_results
from app.results.resource_use import resource_use
from app.results.warnings import warnings
from app.schemas.fields import plain
from app.translation.plan import Plan
from solver.schedule import Schedule


def figures(schedule: Schedule) -> dict[str, Any]:
    """The fields of `Figures`."""
    return {
        "F": plain(schedule.f),
        "makespan": schedule.makespan,
        "deadlines_met": schedule.deadlines_met,
        "lateness": plain(schedule.lateness),
    }


def breakdown(plan: Plan, schedule: Schedule) -> dict[str, Any]:
    """The fields of `Breakdown`."""
    activities = scheduled_activities(plan, schedule)
    return figures(schedule) | {
        "weighting": plan.problem.weighting,
        "activities": activities,
        "milestones": milestone_results(plan, schedule, activities),
        "resources": resource_use(plan, schedule),
        "warnings": warnings(plan, schedule),
    }
