"""The checks that the queries for a result's load and for its agendas share."""

from collections.abc import Collection, Sequence
from datetime import date, datetime

from app.faults import BadInputError, ParameterError, fault, quoted, suggestion
from app.schemas.project import Project, Resource
from app.schemas.zones import in_zone

TO_BEFORE_FROM = 'The query parameter "to" must not be before "from".'


def local_time(parameter: str, time: date, project: Project) -> date:
    """Check a date or a time in a query against the project's calendar, and put it on its clock."""
    if project.calendar is None:
        detail = 'The solve has no calendar, so "from" and "to" must be period numbers.'
        raise ParameterError(parameter, detail)
    if not isinstance(time, datetime):
        return time
    if time.tzinfo and not project.time_zone:
        raise ParameterError(
            parameter,
            f'The query parameter "{parameter}" has an offset, but the solve\'s calendar has '
            'no "time_zone". Write local time without an offset or a Z.',
        )
    return in_zone(time, project.time_zone) if project.time_zone else time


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
