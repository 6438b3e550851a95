"""The agendas of one group's work."""

from app.faults import BadInputError
from app.results.agenda import Agenda
from app.schemas.request import SolveRequest
from app.schemas.result import Result
from app.views.scope import Scope


def agenda_of(request: SolveRequest, result: Result, group: str | None) -> Agenda:
    """Without a group, it has all the work."""
    if group is None:
        return Agenda(request, result)
    scope = Scope(request, group)
    return Agenda(request, result, scope.activities, scope.name)


def earlier_agenda(request: SolveRequest, result: Result, group: str | None) -> Agenda | None:
    """Do the same for an earlier solve. Return None if the group had no work in it."""
    try:
        activities = None if group is None else Scope(request, group).activities
    except BadInputError:
        return None
    return Agenda(request, result, activities)
