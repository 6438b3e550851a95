"""A solve that is to be written back, and the planner's file that it is compared with."""

from collections.abc import Mapping, Sequence

from app.faults import BadInputError, fault, listing
from app.formats.planner.carrying import as_shown
from app.formats.planner.dating import Dating
from app.formats.planner.importing import import_as_shown
from app.formats.planner.model import FilePlan
from app.limits import Limits
from app.schemas.project import Activity
from app.schemas.request import SolveRequest
from app.schemas.result import Result
from app.translation.picks import has_choice

_MOST_NAMED = 5
_ADVICE = "Send the file that the solve was made from, or ask for a fresh export."


class Solved:
    def __init__(self, request: SolveRequest, result: Result, plan: FilePlan) -> None:
        if request.calendar is None and not (plan.note and plan.note.undated):
            detail = "The solve has no calendar, so it has no dates for this file."
            raise BadInputError(fault((), each) for each in (detail, _ADVICE))
        self._with_choice = {each.id: each for each in request.activities if has_choice(each)}
        self.request = as_shown(request, result)
        self.activities = {each.id: each for each in self.request.activities}
        self.dating = Dating(self.request, result, plan.start.date())
        self.placements = dict(zip(self.activities, self.dating.placements(), strict=True))

    def has_modes(self, name: str) -> bool:
        return name in self._with_choice and bool(self._with_choice[name].modes)

    def project_of(self, plan: FilePlan, limits: Limits) -> SolveRequest:
        """Read the file's own project, which must have the same tasks; note a new status time.

        The project's activities and precedences are in the order of the plan's tasks and links.
        """
        if plan.note:
            plan.note.undated = False
        own = import_as_shown(plan, limits).checked(limits)
        self._check_same_tasks(own)
        timeline = self.dating.timeline
        if self.request.status_time is not None and (
            own.status_time is None or timeline.not_before(own.status_time) != timeline.status_time
        ):
            plan.new_status_time = self.dating.start(timeline.status_time)
        return own

    def _check_same_tasks(self, own: SolveRequest) -> None:
        solved, filed = self.activities, {each.id: each for each in own.activities}
        shared = [(filed[name], solved[name]) for name in filed if name in solved]
        problems = {
            "only in the solve": [each for name, each in solved.items() if name not in filed],
            "only in the file": [each for name, each in filed.items() if name not in solved],
            "named otherwise": [a for a, b in shared if a.name and b.name and a.name != b.name],
            "given other people or another mode's resources": [
                a for a, b in shared if a.id in self._with_choice and a.demands != b.demands
            ],
        }
        refuse(problems)


def refuse(problems: Mapping[str, list[Activity]], advice: Sequence[str] = (_ADVICE,)) -> None:
    """Raise an error if any of these problems concerns a task."""
    if details := [said_of(found, what) for what, found in problems.items() if found]:
        raise BadInputError(fault((), each) for each in (*details, *advice))


def said_of(activities: Sequence[Activity], what: str) -> str:
    names = [(each.name or each.id)[:60] for each in activities]
    count = "1 task is" if len(names) == 1 else f"{len(names):,} tasks are"
    return f"{count} {what}: {listing(names, _MOST_NAMED)}."
