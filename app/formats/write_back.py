"""Giving a planner's own file back, with a solve's durations, progress, links and dates.

The first three are written, and the file is read again. That checks them, and shows which tasks
need a constraint to keep their dates.
"""

from app.faults import BadInputError, fault
from app.formats.detect import opened
from app.formats.export import Exported, ExportFormat
from app.formats.imported import Hints
from app.formats.msproject import nodes
from app.formats.msproject.reading import read_msproject
from app.formats.msproject.write_back import write_back_msproject
from app.formats.msproject.write_work import write_work_msproject
from app.formats.planner.edited_links import EditedLinks
from app.formats.planner.edited_tasks import check_same_work, edited_tasks
from app.formats.planner.levelling import changes
from app.formats.planner.model import FilePlan
from app.formats.planner.solved import Solved
from app.formats.planner.tools import MS_PROJECT, P6
from app.formats.xer import tables
from app.formats.xer.projects import projects_of
from app.formats.xer.reading import read_xer
from app.formats.xer.write_back import write_back_xer
from app.formats.xer.write_work import write_work_xer
from app.limits import Limits
from app.schemas.request import SolveRequest
from app.schemas.result import Result

WRITTEN_BACK: tuple[ExportFormat, ...] = ("xer", "msproject")


def write_back(
    data: bytes, request: SolveRequest, result: Result, limits: Limits, hints: Hints
) -> Exported:
    """Write a solve into the planner's file. Only `project`, `encoding` and `level` hints count."""
    kind, plan = _read(data, request, limits, hints)
    first, solved = plan, Solved(request, result, plan)
    own = solved.project_of(plan, limits)
    tasks = edited_tasks(plan, own, solved)
    links = EditedLinks(plan, own, solved, tool := P6 if kind == "xer" else MS_PROJECT)
    if links.edits and any(each.code == "levelling_delay" for each in plan.notices.listed()):
        # With `level=none` such delays were read as lags, which are no change to the links.
        other = _read(data, request, limits, hints.model_copy(update={"level": "none"}))[1]
        as_lags = EditedLinks(other, solved.project_of(other, limits), solved, MS_PROJECT)
        links = min(links, as_lags, key=lambda each: len(each.edits))

    edited = None
    if tasks or links.edits:
        if kind == "xer":
            data = write_work_xer(data, plan, tasks, links.edits, limits)
        else:
            data = write_work_msproject(data, plan, tasks, links.edits)
        plan, edited = _read(data, request, limits, hints)[1], {each.old.id for each in tasks}
        own = solved.project_of(plan, limits)
        check_same_work(plan, own, solved)

    moves = changes(plan, own, solved, edited, warnings := links.not_shown(plan, own))
    if kind == "xer":
        data = write_back_xer(data, plan, moves, limits)
    else:
        data = write_back_msproject(data, plan, moves, first)
    if warnings and links.edits:  # a date that overruled a link may have moved by now
        plan = _read(data, request, limits, hints)[1]
        warnings = links.not_shown(plan, solved.project_of(plan, limits))
    changes_of_the_clocks = filter(None, [solved.dating.about_clock_changes(tool)])
    return Exported(kind, data, [*warnings, *moves.warnings, *changes_of_the_clocks])


def _read(
    data: bytes, request: SolveRequest, limits: Limits, hints: Hints
) -> tuple[ExportFormat, FilePlan]:
    name, text, _ = opened(data, hints)
    if name == "msproject":
        return name, read_msproject(nodes.parse(text, limits), limits, hints)
    if name == "xer":
        found = tables.parse(text, limits)
        named = [key for key, each in projects_of(found).items() if each.name == request.name]
        wanted = hints.project or (named[0] if len(named) == 1 else None)
        return name, read_xer(found, limits, wanted)
    detail = (
        f"Dates can be written back only into XER or MS Project XML, and this is {name}. Save the "
        "plan in one of those, or ask for a fresh export."
    )
    raise BadInputError([fault((), detail)])
