"""The one translation in: from ids to indices."""

from dataclasses import fields

import solver
from app.plan.fields import exact
from app.plan.project import Project
from app.plan.request import Options
from solver.problem import Weighting


def to_problem(project: Project, weighting: Weighting) -> solver.Problem:
    activities = project.activities
    index = {activity.id: place for place, activity in enumerate(activities)}
    resource = {each.id: place for place, each in enumerate(project.resources)}
    pairs = [(index[link.predecessor], index[link.successor]) for link in project.precedences]
    return solver.Problem(
        [activity.duration for activity in activities],
        capacities=[each.capacity for each in project.resources],
        demands=[
            (place, resource[name], amount)
            for place, activity in enumerate(activities)
            for name, amount in activity.demands.items()
        ],
        links=[(before, after, activities[before].duration) for before, after in pairs],
        releases=[activity.release or 0 for activity in activities],
        milestones=[
            solver.Milestone(
                each.deadline,
                tuple(index[name] for name in each.activities) if each.activities else None,
                exact(each.weight or 1),
            )
            for each in project.milestones
        ],
        weighting=weighting,
    )


def to_options(options: Options) -> solver.Options:
    names = {field.name for field in fields(solver.Options)}
    return solver.Options(**options.model_dump(include=names, exclude_none=True))
