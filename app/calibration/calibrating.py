"""From finished projects, as a caller gives them, to a tested model."""

from collections.abc import Iterator, Mapping
from typing import Any

from app.calibration.backtest import backtest
from app.calibration.fitting import fit
from app.calibration.history import History
from app.faults import BadInputError, Fault, fault, listing
from app.limits import Limits
from app.schemas.calibration import MOST_PROJECTS, Calibration
from app.validation.reading import read_project

_FEW = 20


def listed_projects(document: Any) -> dict[str, Any]:
    """Return the projects of a request to `/calibrate`, keyed by the names that messages use."""
    if not (isinstance(document, dict) and document.keys() == {"projects"}):
        raise BadInputError([fault((), 'The body must be an object with just "projects".')])
    if not isinstance(document["projects"], list):
        raise BadInputError([fault(("projects",), '"projects" must be a list.')])
    return {f"Project {at + 1}": each for at, each in enumerate(document["projects"])}


def calibrate(projects: Mapping[str, Any], limits: Limits) -> Calibration:
    """Fit and test the model. `projects` maps each project's name in messages to its JSON."""
    if not 0 < len(projects) <= MOST_PROJECTS:
        detail = f"There must be from 1 to {MOST_PROJECTS} projects, and not {len(projects):,}."
        raise BadInputError([fault(("projects",), detail)])
    histories, room = dict[str, History](), limits.max_activities
    for at, (name, document) in enumerate(projects.items()):
        try:
            request = read_project(document, limits)
            if (room := room - len(request.activities)) < 0:
                limit = limits.name("max_activities")
                raise BadInputError([fault((), f"The projects have more activities than {limit}.")])
            work = (each for each in request.activities if not each.spanning)
            if lacking := [each.id for each in work if each.actual_finish is None]:
                detail = f'It is not finished, since {listing(lacking)} have no "actual_finish".'
                raise BadInputError([fault(("activities",), detail)])
            histories[name] = History(request)
        except BadInputError as error:
            raise BadInputError(
                Fault(pointer=f"/projects/{at}{each.pointer}", detail=f"{name}: {each.detail}")
                for each in error.faults
            ) from None
    listed = list(histories.values())
    return Calibration(
        experience=fit(listed), backtest=backtest(listed), warnings=list(_doubts(histories))
    )


def _doubts(histories: Mapping[str, History]) -> Iterator[str]:
    if len(histories) < _FEW:
        yield (
            f"With fewer than {_FEW} projects, the back-test can say little about p95. Its `low` "
            "and `high` show how little."
        )
    as_planned = (
        x for x, own in histories.items() if own.overruns and not own.overruns.ratios.any()
    )
    if names := list(as_planned):
        yield (
            f"Every activity took exactly its planned duration in {listing(names)}. If a tool has "
            "overwritten the planned durations with the actual ones, the fit is too hopeful."
        )
