"""Why each missed deadline is missed."""

from collections import Counter
from functools import cache

import numpy as np

from app.faults import quoted
from app.results.critical_chains import longest_chain
from app.results.lost_time import Culprit, LostTime, ready_times
from app.schemas.explanations import Missed
from app.schemas.project import Window
from app.translation.plan import Plan
from solver.facade import Bounds, Miss, Problem, Schedule, earliest_possible_starts, misses


def missed_deadlines(
    plan: Plan, posed: Problem, schedule: Schedule, bounds: Bounds
) -> dict[int, Missed]:
    """By the milestone's index. Proofs are of the problem as it was `posed`, with its choices."""
    found, problem = misses(posed, schedule, bounds, longest_chain(plan)), plan.problem
    culprits = _culprits(plan, found)
    return {
        index: Missed(
            proved=miss.cause != "search",
            cause=culprit.kind if (culprit := culprits.get(index)) else miss.cause,
            earliest_completion=problem.completion_period(
                miss.earliest, problem.milestones[index].deadline
            ),
            activities=plan.activity_ids(miss.chain) or None,
            resource=_resource(plan, miss, culprit),
            calendar=culprit.owner if culprit and culprit.kind == "calendar" else None,
            window=culprit.window if culprit else None,
            detail=_sentence(plan, miss, culprit),
        )
        for index, miss in found.items()
    }


def _culprits(plan: Plan, found: dict[int, Miss]) -> dict[int, Culprit]:
    """Where a chain that is too long would be in time but for calendars, leave and windows."""
    problem, culprits = plan.problem, {}
    chains = {index: miss.chain for index, miss in found.items() if miss.chain}
    if not chains or not (problem.calendars or len(problem.absences)):
        return {}
    starts = earliest_possible_starts(problem)
    finishes, ready = problem.network.finishes(starts), ready_times(plan, starts)
    lost_time = LostTime(plan)
    could_start = problem.network.first_starts(ready)

    @cache
    def losses(part: int) -> Counter[Culprit]:
        first, start = int(could_start[part]), int(starts[part])
        lost = lost_time.to_time_off(part, int(ready[part]), first)
        lost += lost_time.to_time_off(part, start, int(finishes[part]))
        if windows := dict(lost_time.to_windows(part, first, start)):
            lost[max(windows, key=windows.__getitem__)] += int(
                np.diff(problem.counted([first, start]))[0]
            )
        return lost

    for index, chain in chains.items():
        lost, deadline = Counter[Culprit](), problem.milestones[index].deadline
        for part in chain:
            lost.update(losses(part))
        late = problem.completion_period(int(finishes[chain[-1]]), deadline) - problem.counted(
            deadline
        )
        if lost.total() >= late:
            culprits[index] = lost.most_common(1)[0][0]
    return culprits


def _resource(plan: Plan, miss: Miss, culprit: Culprit | None) -> str | None:
    if culprit and culprit.kind != "calendar":
        return culprit.owner
    return None if miss.resource is None else plan.project.resources[miss.resource].id


def _obstacle(plan: Plan, culprit: Culprit) -> str:
    name = quoted(culprit.owner)
    if culprit.kind == "calendar":
        return f"the time off in the calendar {name}."
    if culprit.window is None:
        return f"the times at which there is too little of {name}."
    resource = next(each for each in plan.project.resources if each.id == culprit.owner)
    stretch = (resource.leave if culprit.kind == "leave" else resource.availability)[culprit.window]
    when = plan.timeline.shown_span(*plan.timeline.window(stretch, widest=True))
    if not isinstance(stretch, Window):
        return f"the leave of {name} {when}."
    advice = ' Work never pauses over "availability". If this is a day off, give it as "leave".'
    return f"the window {when} in which {name} has a capacity of {stretch.capacity}." + advice * (
        not stretch.capacity
    )


def _sentence(plan: Plan, miss: Miss, culprit: Culprit | None) -> str:
    floor = f"It can't be complete before {plan.timeline.shown(miss.earliest, as_finish=True)}."
    if culprit:
        chain = plan.activity_names(miss.chain)
        return (
            f"Unavoidable: {chain} can't be done in time because of {_obstacle(plan, culprit)} "
            f"{floor}"
        )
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
    if miss.cause == "resource":
        return f"Unavoidable: whoever does it, there is too much work to do first. {floor}"
    if miss.cause == "competition":
        return "It competes with other deadlines, and it is proved that no schedule is less late."
    return "Not achieved in the time given, and not proved impossible. More time may meet it."
