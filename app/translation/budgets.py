"""What a project whose choices are made spends of its budgets."""

from collections.abc import Iterator
from fractions import Fraction

from app.faults import quoted
from app.schemas.fields import exact, plain
from app.schemas.project import Project


def spending(project: Project) -> dict[str, Fraction]:
    """By the budget's id."""
    spent = {each.id: Fraction() for each in project.resources if not each.renewable}
    for activity in project.activities if spent else ():
        for name in spent.keys() & activity.demands.keys():
            spent[name] += exact(activity.demands[name])
    return spent


def overspending(project: Project) -> Iterator[tuple[int, str]]:
    """The index of each budget that is exceeded, with a sentence."""
    spent = spending(project)
    for index, each in enumerate(project.resources):
        if spent.get(each.id, 0) > exact(each.capacity):
            taken = f"{plain(spent[each.id])} of {quoted(each.id)}"
            yield index, f"The activities take {taken}, whose budget is {each.capacity}."
