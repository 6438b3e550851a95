"""Giving a planner's own file back, with a solve's dates."""

from app.faults import BadInputError, fault
from app.formats.detect import opened
from app.formats.export import Exported, ExportFormat
from app.formats.imported import Hints
from app.formats.msproject import nodes
from app.formats.msproject.reading import read_msproject
from app.formats.msproject.write_back import write_back_msproject
from app.formats.planner.levelling import changes
from app.formats.xer import tables
from app.formats.xer.projects import projects_of
from app.formats.xer.reading import read_xer
from app.formats.xer.write_back import write_back_xer
from app.limits import Limits
from app.schemas.request import SolveRequest
from app.schemas.result import Result

WRITTEN_BACK: tuple[ExportFormat, ...] = ("xer", "msproject")


def write_back(
    data: bytes, request: SolveRequest, result: Result, limits: Limits, hints: Hints
) -> Exported:
    """Of the hints, `project` and `encoding` count."""
    name, text, _ = opened(data, hints)
    if name == "msproject":
        plan = read_msproject(nodes.parse(text, limits), limits, hints)
        return Exported(name, write_back_msproject(data, plan, changes(plan, request, result, limits)))
    if name == "xer":
        found = tables.parse(text, limits)
        named = [key for key, each in projects_of(found).items() if each.name == request.name]
        plan = read_xer(found, limits, hints.project or (named[0] if len(named) == 1 else None))
        return Exported(name, write_back_xer(data, plan, changes(plan, request, result, limits), limits))
    detail = (
        f"Dates can be written back only into XER or MS Project XML, and this is {name}. Save the "
        "plan in one of those, or ask for a fresh export."
    )
    raise BadInputError([fault((), detail)])
