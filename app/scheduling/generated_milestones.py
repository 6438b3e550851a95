"""Generated milestones, in the caller's terms."""

from typing import Any

from app.faults import BadInputError, fault
from app.schemas.project import Project
from app.translation.plan import Plan
from solver.facade import NoScheduleError, Options, generate_milestones, solve


def generated_milestones(
    project: Project, count: int, *, seed: int = 0, weighted: bool = False
) -> list[dict[str, Any]]:
    """Milestones that a random schedule of the project meets, as they stand in a request."""
    try:
        plan = Plan(project, "given").for_solving()
        if plan.choices.modes:
            by_rule = solve(plan.problem, Options("priority", rule="R0", seed=seed)).schedule
            plan = plan.with_picks(plan.choices.picks(by_rule.selection))
        while True:
            milestones = generate_milestones(plan.problem, count, seed=seed, weighted=weighted)
            if (further := plan.laid_out_beyond(milestones[-1].deadline)) is None:
                break
            plan = further
    except (ValueError, NoScheduleError) as error:
        raise BadInputError([fault((), f"No milestones were generated: {error}.")]) from None

    documents = []
    for number, milestone in enumerate(milestones, start=1):
        deadline = plan.timeline.number(milestone.deadline - 1) + 1
        document: dict[str, Any] = {"id": f"M{number}", "deadline": deadline}
        if weighted:
            document["weight"] = int(milestone.weight)
        if milestone.activities is not None:
            document["activities"] = [
                plan.activity_id(each)
                for each in milestone.activities
                if each < len(project.activities) and each not in plan.spanning
            ] or None
        documents.append(document)
    return documents
