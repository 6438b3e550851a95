"""Filling in why a feasible schedule is as it is."""

import numpy as np

from app.schemas.explanations import ChainStep, HeldBy, Missed, ResourceUse
from app.schemas.replies import echo
from app.schemas.result import Breakdown
from app.translation.capacity import Steps, load_steps
from app.translation.plan import Plan
from solver.bounds import Bounds
from solver.explain.critical_chains import Driver, Drivers
from solver.explain.misses import Miss, misses
from solver.explain.resource_load import Load
from solver.explain.slack import slack
from solver.kernels.arrays import Ints, rows
from solver.schedule import Schedule

_MOST_CHAIN_STEPS = 100_000
"""In all chains together. Thousands of milestones could each have a chain of thousands."""

_HELD_BY: dict[int, HeldBy] = {
    Driver.LINK: "link",
    Driver.RESOURCE: "resource",
    Driver.AVAILABILITY: "availability",
}


def add_slack_and_chains(result: Breakdown, plan: Plan, schedule: Schedule) -> None:
    problem, load = plan.problem, Load(plan.problem, schedule.starts)
    drivers, longest = Drivers(problem, schedule.starts, load), _longest_chain(plan)
    groups = [milestone.activities for milestone in problem.milestones] or [None]
    chains = [drivers.chain(group, longest) for group in groups]
    if any(len(chain) == longest and drivers.activity[chain[0]] >= 0 for chain in chains):
        result.warnings.append(f"Critical chains are cut to their last {longest} activities.")

    baseline = dict(zip(*problem.baseline.T, strict=True))
    steps = {
        index: ChainStep(
            **result.activities[index].model_dump(include={"id", "start", "finish"}),
            held_by=_held_by(
                plan, index, drivers.kind[index], baseline.get(index) == schedule.starts[index]
            ),
            resource=None
            if (used := drivers.resource[index]) < 0
            else plan.project.resources[used].id,
        )
        for index in set().union(*chains)
    }
    listed = [[steps[index] for index in chain] for chain in chains]
    result.critical_chain = None if result.milestones else listed[0]
    for milestone, chain in zip(result.milestones, listed, strict=False):
        milestone.critical_chain = chain
    for index, own in enumerate(slack(problem, schedule, load).tolist()):
        result.activities[index].slack, result.activities[index].critical = own, index in steps


def add_misses(result: Breakdown, plan: Plan, schedule: Schedule, bounds: Bounds) -> None:
    for index, miss in misses(plan.problem, schedule, bounds, _longest_chain(plan)).items():
        result.milestones[index].missed = Missed(
            proved=miss.cause != "search",
            cause=miss.cause,
            earliest_completion=miss.earliest,
            activities=[plan.project.activities[each].id for each in miss.chain] or None,
            resource=None if miss.resource is None else plan.project.resources[miss.resource].id,
            detail=_sentence(plan, miss),
        )


def loads(plan: Plan, starts: Ints) -> list[Steps]:
    """For each resource."""
    problem = plan.problem
    user, resource, amount = problem.demands.T
    by_resource = rows(len(problem.capacities), resource, user, amount)
    begin = starts[by_resource.item]
    spans = np.column_stack([begin, begin + problem.durations[by_resource.item], by_resource.value])
    return [
        load_steps(spans[first:end])
        for first, end in zip(by_resource.first, by_resource.first[1:], strict=False)
    ]


def resource_use(plan: Plan, schedule: Schedule) -> list[ResourceUse]:
    uses = []
    for resource, load, capacity in zip(
        plan.project.resources, loads(plan, schedule.starts), plan.capacities, strict=True
    ):
        work, offered = load.area(schedule.makespan), capacity.area(schedule.makespan)
        uses.append(
            ResourceUse(
                **echo(resource),
                peak=plan.amount(int(load.value.max())),
                mean=work / plan.scale / max(schedule.makespan, 1),
                utilization=work / offered if offered else 0,
            )
        )
    return uses


def _longest_chain(plan: Plan) -> int:
    return _MOST_CHAIN_STEPS // max(len(plan.problem.milestones), 1)


def _held_by(plan: Plan, index: int, kind: int, at_baseline: bool) -> HeldBy:
    if kind == Driver.FIXED:
        return "actual_start" if index in plan.begun else "fixed_start"
    if kind == Driver.RELEASE:
        if (
            plan.timeline.not_before(plan.project.activities[index].release)
            > plan.timeline.status_time
        ):
            return "release"
        return "status_time" if plan.timeline.status_time else "project_start"
    return _HELD_BY.get(kind, "baseline" if at_baseline else "nothing")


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
