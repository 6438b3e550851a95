"""Generated milestones, in the caller's terms."""

from typing import Any

from app.faults import BadInputError, fault
from app.schemas.project import Project
from app.translation.plan import Plan
from solver.facade import generate_milestones


def generated_milestones(
    project: Project, count: int, *, seed: int = 0, weighted: bool = False
) -> list[dict[str, Any]]:
    """Milestones that a random schedule of the project meets, as they stand in a request."""
    try:
        milestones = generate_milestones(
            Plan(project, "given").problem, count, seed=seed, weighted=weighted
        )
    except ValueError as error:
        raise BadInputError([fault((), f"No milestones were generated: {error}.")]) from None

    documents = []
    for number, milestone in enumerate(milestones, start=1):
        document: dict[str, Any] = {"id": f"M{number}", "deadline": milestone.deadline}
        if weighted:
            document["weight"] = int(milestone.weight)
        if milestone.activities is not None:
            document["activities"] = [project.activities[each].id for each in milestone.activities]
        documents.append(document)
    return documents
