"""The checks that the queries for a result's load and for its agendas share."""

from collections.abc import Collection, Sequence

from app.faults import BadInputError, fault, quoted, suggestion
from app.schemas.project import Resource

NO_DATES = 'The solve has no calendar, so "from" and "to" must be period numbers.'
TO_BEFORE_FROM = 'The query parameter "to" must not be before "from".'


def chosen(asked: Collection[str], known: Sequence[str], noun: str) -> list[str]:
    """Return the known ids that a query asks for, or all of them if it asks for none."""
    asked = set(asked)
    if unknown := sorted(asked.difference(known)):
        raise BadInputError(
            fault((), f"The solve has no {noun} {quoted(name)}.{suggestion(name, known)}")
            for name in unknown
        )
    return [name for name in known if name in asked or not asked]


def chosen_resources(asked: Collection[str], resources: Sequence[Resource], what: str) -> list[str]:
    """Do the same for resources. A budget is never chosen, as it lacks `what` the query is for."""
    if budgets := [each.id for each in resources if not each.renewable and each.id in asked]:
        raise BadInputError(
            fault((), f"The resource {quoted(name)} is a budget, which has no {what}.")
            for name in budgets
        )
    return chosen(asked, [each.id for each in resources if each.renewable], "resource")
