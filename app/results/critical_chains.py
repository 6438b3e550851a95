"""Which activities set each date, and how far the others can slip."""

from collections.abc import Collection
from dataclasses import dataclass

from app.schemas.explanations import ChainStep, HeldBy
from app.translation.plan import Plan
from solver.facade import Driver, Drivers, Load, Schedule, slack

_MOST_CHAIN_STEPS = 100_000
"""In all chains together. Thousands of milestones could each have a chain of thousands."""

_HELD_BY: dict[int, HeldBy] = {
    Driver.LINK: "link",
    Driver.RESOURCE: "resource",
    Driver.AVAILABILITY: "availability",
}


@dataclass(frozen=True)
class Criticality:
    chains: list[list[ChainStep]]
    """One for each milestone, or one for the project if it has none."""
    critical: Collection[int]
    slack: list[int]
    warnings: list[str]


def criticality(plan: Plan, schedule: Schedule) -> Criticality:
    """Of a feasible schedule."""
    problem, load = plan.problem, Load(plan.problem, schedule.starts)
    drivers, longest = Drivers(problem, schedule.starts, load), longest_chain(plan)
    groups = [milestone.activities for milestone in problem.milestones] or [None]
    chains = [drivers.chain(group, longest) for group in groups]
    are_cut = any(len(chain) == longest and drivers.activity[chain[0]] >= 0 for chain in chains)

    baseline = dict(zip(*problem.baseline.T, strict=True))
    steps = {}
    for index in set().union(*chains):
        start, used = int(schedule.starts[index]), drivers.resource[index]
        steps[index] = ChainStep(
            id=plan.project.activities[index].id,
            start=start,
            finish=start + int(problem.durations[index]),
            held_by=_held_by(plan, index, drivers.kind[index], baseline.get(index) == start),
            resource=None if used < 0 else plan.project.resources[used].id,
        )
    return Criticality(
        chains=[[steps[index] for index in chain] for chain in chains],
        critical=steps.keys(),
        slack=slack(problem, schedule, load).tolist(),
        warnings=[f"Critical chains are cut to their last {longest} activities."] * are_cut,
    )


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
