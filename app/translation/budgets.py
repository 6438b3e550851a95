"""What a project whose choices are made spends of its budgets."""

from collections.abc import Iterator, Mapping
from fractions import Fraction

from app.faults import quoted
from app.schemas.fields import exact, plain
from app.schemas.project import Project
from app.translation.picks import Way


def spending(project: Project) -> dict[str, Fraction]:
    """Return how much the activities spend of each budget, by the budget's id."""
    spent = {each.id: Fraction() for each in project.resources if not each.renewable}
    for activity in project.activities if spent else ():
        for name in spent.keys() & activity.demands.keys():
            spent[name] += exact(activity.demands[name])
    return spent


def budgets_left(project: Project) -> dict[str, Fraction]:
    """Return what is left of each budget, by its id. It is negative where a budget is exceeded."""
    spent = spending(project)
    return {r.id: exact(r.capacity) - spent[r.id] for r in project.resources if r.id in spent}


def beyond_budget(
    other: Way, now: Way, left: Mapping[str, Fraction]
) -> Iterator[tuple[str, Fraction]]:
    """Each budget that has too little left for a change of mode, and how much more that takes."""
    for name in filter(left.__contains__, other.demands):
        more = exact(other.demands[name]) - exact(now.demands.get(name, 0))
        if more > max(left[name], Fraction()):
            yield name, more


def overspending(project: Project) -> Iterator[tuple[int, str]]:
    """The index of each budget that is exceeded, with a sentence."""
    spent = spending(project)
    for index, each in enumerate(project.resources):
        if spent.get(each.id, 0) > exact(each.capacity):
            taken = f"{plain(spent[each.id])} of {quoted(each.id)}"
            yield index, f"The activities take {taken}, whose budget is {each.capacity}."
