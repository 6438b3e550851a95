"""Filling in why a feasible schedule is as it is."""

from app.schemas.explanations import ChainStep, HeldBy
from app.schemas.result import Breakdown
from app.translation.plan import Plan
from solver.explain.critical_chains import Driver, Drivers
from solver.explain.resource_load import Load
from solver.explain.slack import slack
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
    drivers, longest = Drivers(problem, schedule.starts, load), longest_chain(plan)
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


def longest_chain(plan: Plan) -> int:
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
